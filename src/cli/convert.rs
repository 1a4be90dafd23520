//! `throng convert`.

use super::input::Input;
use super::{Failure, say, warn};
use crate::analysis::{export_trajectories, find_trajectory_file, write_file};
use crate::formats::{self, BadInput};

use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    /// A scene as .ron, a JuPedSim scenario as .json or .zip, or a floor as .wkt. From a run's folder or its .sqlite:
    /// PedPy's .txt, or .csv
    out: PathBuf,
}

impl Convert {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let (refuse, kind) = (|problem| BadInput::new(&self.out, [problem]), formats::extension(&self.out));
        self.input.keep_clear_of(&self.out)?;
        let wants_tracks = ["txt", "csv"].contains(&kind.as_str()) || formats::path_on_disk(&self.input.file).is_some();
        if let Some(file) = find_trajectory_file(&self.input.file).filter(|_| wants_tracks) {
            let rows = export_trajectories(&file, &self.out)?;
            say(format_args!("Wrote {rows} rows to {}", self.out.display()));
            return Ok(ExitCode::SUCCESS);
        }
        let loaded = self.input.load()?;
        let exported = formats::export(&loaded.scene, &self.out).map_err(|error| refuse(error.into()))?;
        loaded.warnings.iter().for_each(warn);
        exported.limitations.iter().for_each(|what| warn(format_args!(".{kind} {what}")));
        write_file(&self.out, exported.content)?;
        say(format_args!("Wrote {}", self.out.display()));
        Ok(ExitCode::SUCCESS)
    }
}
