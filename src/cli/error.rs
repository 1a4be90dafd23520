//! Why a command fails, and the exit code that says so.

use crate::analysis::OutputError;
use crate::formats::BadInput;
use std::process::ExitCode;

/// The exit code when the user's input or arguments are at fault. `clap` uses the same.
const EXIT_BAD_INPUT: u8 = 2;

/// A failure that ends a command.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    #[error(transparent)]
    Input(#[from] BadInput),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error("cannot listen for Ctrl-C: {0}")]
    InterruptHandler(std::io::Error),
    #[error(transparent)]
    ThreadPool(#[from] rayon::ThreadPoolBuildError),
    /// The window could not be opened, or its screenshot could not be saved.
    #[cfg(feature = "gui")]
    #[error(transparent)]
    Window(Box<dyn std::error::Error>),
    #[cfg(not(feature = "gui"))]
    #[error("this throng was built without its window; `throng run` works all the same")]
    BuiltWithoutWindow,
}

impl CommandError {
    /// Returns 2 if the input is at fault, and 1 if the machine is.
    pub fn exit_code(&self) -> ExitCode {
        match self {
            Self::Input(_) => ExitCode::from(EXIT_BAD_INPUT),
            Self::Output(error) if error.is_bad_input() => ExitCode::from(EXIT_BAD_INPUT),
            _ => ExitCode::FAILURE,
        }
    }
}
