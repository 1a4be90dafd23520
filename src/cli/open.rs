//! `throng open`, and plain `throng`: showing a scene in the window.

use super::error::CommandError;
use super::input::{SceneArgs, parse_seconds};
use crate::scene::SHOWCASE;
#[cfg(feature = "gui")]
use crate::{formats, gui};
use std::path::PathBuf;
use std::process::ExitCode;

/// The arguments of `throng open`.
#[derive(clap::Args, Default)]
pub struct OpenArgs {
    #[command(flatten)]
    input: SceneArgs,
    /// First simulate this many seconds
    #[arg(long, value_name = "S", value_parser = parse_seconds, allow_negative_numbers = true, default_value = "0")]
    at: f64,
    /// Save a picture of the whole window, and exit
    #[arg(long, value_name = "PNG")]
    screenshot: Option<PathBuf>,
}

impl OpenArgs {
    /// Returns the arguments that plain `throng` stands for.
    pub fn first_showcase_scene() -> Self {
        let (name, _) = SHOWCASE[0];
        Self { input: SceneArgs { file: name.into(), ..SceneArgs::default() }, ..Self::default() }
    }

    #[cfg(feature = "gui")]
    pub fn execute(self) -> Result<ExitCode, CommandError> {
        let loaded = match self.input.load() {
            Ok(loaded) => Some(loaded),
            Err(_) if self.can_offer_import_dialog() => None,
            Err(error) => return Err(error.into()),
        };
        let path = formats::path_on_disk(&self.input.file);
        let launch = gui::Launch { loaded, path, at_s: self.at, screenshot: self.screenshot };
        gui::open(launch).map_err(|error| CommandError::Window(error.into()))?;
        Ok(ExitCode::SUCCESS)
    }

    /// Whether the input is a readable DXF drawing, and someone is there to choose its layers and unit in the window.
    #[cfg(feature = "gui")]
    fn can_offer_import_dialog(&self) -> bool {
        formats::extension(&self.input.file) == "dxf"
            && self.screenshot.is_none()
            && formats::DxfDrawing::read(&self.input.file).is_ok()
    }

    #[cfg(not(feature = "gui"))]
    pub fn execute(self) -> Result<ExitCode, CommandError> {
        Err(CommandError::BuiltWithoutWindow)
    }
}
