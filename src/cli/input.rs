//! The arguments that choose a scene, which most commands share.

use super::console::print_warning;
use crate::formats::{self, BadInput, DxfOptions, LoadedScene};
use crate::routing;
use crate::scene::{MAX_TIME_S, Override, Problem, Scene};
use crate::sim::BuiltScene;
use std::path::{Path, PathBuf};

/// The file to load, and the changes to make to its scene.
#[derive(clap::Args, Default)]
pub struct SceneArgs {
    /// A RON scene, the name of a built-in scene, a JuPedSim scenario (.json, .zip or folder) or a .wkt or .dxf plan
    pub file: PathBuf,
    /// The seed of every random draw [default: the scene's]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Change a value by its dotted path, as in model.contact.enabled=false or spawns.Lobby.count=200
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<Override>,
    #[command(flatten)]
    pub dxf: DxfOptions,
}

/// The error of an output path that would overwrite or add to the input.
#[derive(Debug, thiserror::Error)]
#[error("that would change the input itself; choose another output")]
struct OutputIsInput;

impl From<OutputIsInput> for Problem {
    fn from(error: OutputIsInput) -> Self {
        Self::error(error.to_string())
    }
}

impl SceneArgs {
    /// Loads the scene and applies the overrides and the seed. It is valid, though perhaps half drawn.
    pub fn load(&self) -> Result<LoadedScene, BadInput> {
        self.load_with(|_| {})
    }

    /// Does as [`Self::load`], with a last change of the command's own before the scene is validated.
    pub fn load_with(&self, last_change: impl FnOnce(&mut Scene)) -> Result<LoadedScene, BadInput> {
        let LoadedScene { scene, warnings } = formats::load(&self.file, &self.dxf)?;
        let mut scene = scene.into_inner();
        for change in &self.set {
            scene = change.apply(&scene).map_err(|error| BadInput::new(&self.file, [error.into()]))?;
        }
        if let Some(seed) = self.seed {
            scene.run.seed = seed;
        }
        last_change(&mut scene);
        let scene = scene.validate().map_err(|error| BadInput::new(&self.file, error.problems()))?;
        Ok(LoadedScene { scene, warnings })
    }

    /// Fails if an output is the input, or is a file that would become part of an input scenario folder.
    pub fn check_output_is_separate(&self, out: &Path) -> Result<(), BadInput> {
        let Some(input) = formats::path_on_disk(&self.file).and_then(|path| path.canonicalize().ok()) else {
            return Ok(());
        };
        let is_input = |path: &Path| path.canonicalize().is_ok_and(|path| path == input);
        let is_in_input_folder = std::path::absolute(out).is_ok_and(|out| out.parent().is_some_and(is_input));
        let is_scenario_file = ["json", "wkt"].contains(&formats::extension(out).as_str());
        if is_input(out) || (is_in_input_folder && is_scenario_file) {
            return Err(BadInput::new(out, [OutputIsInput.into()]));
        }
        Ok(())
    }

    /// Builds the scene's geometry, and fails if the scene cannot work. Prints the warnings, and returns them too.
    pub fn build(&self, loaded: LoadedScene) -> Result<(BuiltScene, Vec<String>), BadInput> {
        let built = BuiltScene::new(loaded.scene);
        let problems = loaded.warnings.into_iter().chain(routing::problems(&built));
        let (errors, warnings): (Vec<_>, Vec<_>) = problems.partition(Problem::is_error);
        BadInput::fail_if_any(&self.file, errors)?;
        warnings.iter().for_each(print_warning);
        Ok((built, warnings.into_iter().map(|warning| warning.message).collect()))
    }
}

/// The error of a flag whose value should be a time.
#[derive(Debug, thiserror::Error)]
#[error("expected seconds, from 0 to {MAX_TIME_S}")]
pub struct NotSeconds;

/// Parses the value of a flag that takes a time.
pub fn parse_seconds(text: &str) -> Result<f64, NotSeconds> {
    text.parse().ok().filter(|seconds| (0.0..=MAX_TIME_S).contains(seconds)).ok_or(NotSeconds)
}
