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
        let launch = crate::gui::Launch {
            loaded: self.input.load()?,
            path: crate::formats::on_disk(&self.input.file),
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
