//! `throng convert`.

use super::input::Input;
use super::{Failure, say};
use crate::analysis::{export_tracks, trajectories_at, write};
use crate::formats::{self, BadInput};
use crate::scene::Problem;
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
        let refuse = |problem| BadInput::new(&self.out, [problem]);
        if self.out.canonicalize().is_ok_and(|out| self.input.file.canonicalize().is_ok_and(|file| file == out)) {
            return Err(refuse(Problem::error("that is the input itself; give the output another name")).into());
        }
        if let Some(file) = trajectories_at(&self.input.file) {
            let rows = export_tracks(&file, &self.out)?;
            say(format_args!("Wrote {rows} rows to {}", self.out.display()));
            return Ok(ExitCode::SUCCESS);
        }
        let loaded = self.input.load()?;
        let (content, lost) = formats::export(&loaded.scene, &self.out).map_err(refuse)?;
        loaded.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        lost.iter().for_each(|what| eprintln!("warning: .{} {what}", formats::extension(&self.out)));
        write(&self.out, content)?;
        say(format_args!("Wrote {}", self.out.display()));
        Ok(ExitCode::SUCCESS)
    }
}
