//! `throng open`, and plain `throng`.

use super::Failure;
use super::input::{Input, seconds};
use crate::scene::SHOWCASE;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args, Default)]
pub struct Open {
    #[command(flatten)]
    input: Input,
    /// First simulate this many seconds
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true, default_value = "0")]
    at: f64,
    /// Save a picture of the whole window, and exit
    #[arg(long, value_name = "PNG")]
    screenshot: Option<PathBuf>,
}

impl Open {
    pub(super) fn welcome() -> Self {
        Self { input: Input { file: SHOWCASE[0].0.into(), ..Input::default() }, ..Self::default() }
    }

    #[cfg(feature = "gui")]
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let is_drawing = crate::formats::extension(&self.input.file) == "dxf" && self.screenshot.is_none();
        let can_be_chosen_from =
            || is_drawing && crate::formats::DxfDrawing::read(&self.input.file, &mut Vec::new()).is_ok();
        let launch = crate::gui::Launch {
            loaded: self
                .input
                .load()
                .map(Some)
                .or_else(|error| if can_be_chosen_from() { Ok(None) } else { Err(error) })?,
            path: crate::formats::path_on_disk(&self.input.file),
            at_s: self.at,
            screenshot: self.screenshot,
        };
        crate::gui::open(launch).map_err(Failure::Machine)?;
        Ok(ExitCode::SUCCESS)
    }

    #[cfg(not(feature = "gui"))]
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        Err(Failure::Machine("this throng was built without its window; `throng run` works all the same".into()))
    }
}
