//! `throng convert`: writing a scene, or a run's trajectories, in another format.

use super::console::{print_result, print_warning};
use super::error::CommandError;
use super::input::SceneArgs;
use crate::analysis::{export_trajectories, find_trajectory_file, write_file};
use crate::formats::{self, BadInput};
use std::path::PathBuf;
use std::process::ExitCode;

/// The arguments of `throng convert`.
#[derive(clap::Args)]
pub struct ConvertArgs {
    #[command(flatten)]
    input: SceneArgs,
    /// A scene as .ron, a JuPedSim scenario as .json or .zip, or a floor as .wkt. From a run's folder or its .sqlite:
    /// PedPy's .txt, or .csv
    out: PathBuf,
}

impl ConvertArgs {
    pub fn execute(self) -> Result<ExitCode, CommandError> {
        self.input.check_output_is_separate(&self.out)?;
        if let Some(trajectory_file) = self.trajectory_input() {
            let rows = export_trajectories(&trajectory_file, &self.out)?;
            print_result(format_args!("Wrote {rows} rows to {}", self.out.display()));
        } else {
            self.convert_scene()?;
            print_result(format_args!("Wrote {}", self.out.display()));
        }
        Ok(ExitCode::SUCCESS)
    }

    /// Returns the trajectory file that the input stands for, unless it stands for a scene.
    ///
    /// A folder of results is often named after its built-in scene. Then the output's format says which is meant.
    fn trajectory_input(&self) -> Option<PathBuf> {
        let is_built_in_name = formats::path_on_disk(&self.input.file).is_none();
        let wants_trajectories = ["txt", "csv"].contains(&formats::extension(&self.out).as_str());
        if is_built_in_name && !wants_trajectories { None } else { find_trajectory_file(&self.input.file) }
    }

    fn convert_scene(&self) -> Result<(), CommandError> {
        let loaded = self.input.load()?;
        let exported =
            formats::export(&loaded.scene, &self.out).map_err(|error| BadInput::new(&self.out, [error.into()]))?;
        loaded.warnings.iter().for_each(print_warning);
        let extension = formats::extension(&self.out);
        for limitation in &exported.limitations {
            print_warning(format_args!(".{extension} {limitation}"));
        }
        Ok(write_file(&self.out, exported.content)?)
    }
}
