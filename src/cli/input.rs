//! The arguments that choose a scene, which every command shares.

use crate::formats::{self, BadInput, DxfOptions, LoadedScene};
use crate::scene::{Override, Problem};
use crate::sim::BuiltScene;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Default)]
pub struct Input {
    /// A RON scene, the name of a built-in scene, a JuPedSim scenario (.json, .zip or folder) or a .wkt or .dxf plan
    pub file: PathBuf,
    /// The seed of every random draw [default: the scene's]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Change a value by its dotted path, as in model.contact.enabled=false or spawns.Lobby.count=200
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<Override>,
    #[command(flatten)]
    pub import: DxfOptions,
}

impl Input {
    /// The scene with its overrides and all its values in range, though perhaps half drawn.
    pub fn load(&self) -> Result<LoadedScene, BadInput> {
        let LoadedScene { scene, warnings } = formats::load(&self.file, &self.import)?;
        let mut scene = scene.into_inner();
        for change in &self.set {
            scene = change.apply(&scene).map_err(|error| BadInput::new(&self.file, [error.into()]))?;
        }
        scene.run.seed = self.seed.unwrap_or(scene.run.seed);
        let scene = scene.validate().map_err(|error| BadInput::new(&self.file, error.problems()))?;
        Ok(LoadedScene { scene, warnings })
    }

    /// Refuses an output that is the input, or would spoil the scenario folder that is the input.
    pub fn keep_clear_of(&self, out: &Path) -> Result<(), BadInput> {
        let input = formats::path_on_disk(&self.file).and_then(|file| file.canonicalize().ok());
        let is_input = |path: &Path| input.is_some() && path.canonicalize().ok() == input;
        let folder = std::path::absolute(out).ok().and_then(|out| Some(out.parent()?.to_owned()));
        let spoils = ["json", "wkt"].contains(&formats::extension(out).as_str())
            && folder.is_some_and(|folder| is_input(&folder));
        let problem = (is_input(out) || spoils)
            .then(|| Problem::error("that would change the input itself; choose another output"));
        BadInput::fail_if_any(out, problem.into_iter().collect())
    }

    /// Refuses a scene that cannot work. Prints the warnings, and returns them too.
    pub fn built(&self, LoadedScene { scene, warnings }: LoadedScene) -> Result<(BuiltScene, Vec<String>), BadInput> {
        let built = BuiltScene::new(scene);
        let (errors, warnings): (Vec<_>, Vec<_>) =
            warnings.into_iter().chain(crate::routing::problems(&built)).partition(Problem::is_error);
        BadInput::fail_if_any(&self.file, errors)?;
        warnings.iter().for_each(super::warn);
        Ok((built, warnings.into_iter().map(|warning| warning.message).collect()))
    }
}

/// Parses a time of 0 or more.
pub fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds)).ok_or("expected seconds, from 0 to 10000000")
}
