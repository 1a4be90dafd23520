//! Opening anything that can be a scene, by choosing the reader that its path asks for.

use super::bad_input::BadInput;
use super::dxf::{DxfDrawing, DxfError, DxfOptions};
use super::files::extension;
use super::jupedsim::{self, ScenarioError};
use super::text::{self, TextError};
use super::wkt::{self, WktError};
use crate::scene::{ParseError, Problem, Scene, ValidScene, built_in, built_in_names, suggestion};
use std::path::{Path, PathBuf};

/// A scene whose values are all in range, with warnings about what could not be honoured in reading it.
#[derive(Debug)]
pub struct LoadedScene {
    pub scene: ValidScene,
    pub warnings: Vec<Problem>,
}

/// Why no scene could be read from a path.
#[derive(Debug, thiserror::Error)]
enum LoadError {
    #[error("there is no such file, folder or built-in scene{}", suggestion(name, built_in_names()))]
    NotFound { name: String },
    #[error("throng reads .ron scenes, JuPedSim .json, .zip or folders, and .wkt and .dxf plans")]
    UnknownFormat,
    #[error("--walls, --layer, --unit and --wall-thickness are for DXF plans only")]
    DxfOptionsWithoutDxf,
    #[error(transparent)]
    Text(#[from] TextError),
    #[error(transparent)]
    Ron(#[from] ParseError),
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error(transparent)]
    Wkt(#[from] WktError),
    #[error(transparent)]
    Dxf(#[from] DxfError),
}

impl From<LoadError> for Problem {
    fn from(error: LoadError) -> Self {
        Self::error(error.to_string())
    }
}

/// Reads the built-in scene of this name, or else the file or folder at this path, and checks its values.
pub fn load(path: &Path, dxf_options: &DxfOptions) -> Result<LoadedScene, BadInput> {
    let mut warnings = Vec::new();
    let scene = read_scene(path, dxf_options, &mut warnings).map_err(|error| BadInput::new(path, [error.into()]))?;
    let scene = scene.validate().map_err(|error| BadInput::new(path, error.problems()))?;
    Ok(LoadedScene { scene, warnings })
}

/// Returns the path if [`load`] would read it from the disk, and `None` if it names a built-in scene.
pub fn path_on_disk(path: &Path) -> Option<PathBuf> {
    as_built_in(path).is_none().then(|| path.into())
}

/// Turns the `config.json` of a JuPedSim scenario folder into that folder, and leaves any other path as it is.
///
/// A file chooser picks only files, so this is how a folder is opened from the window.
#[cfg(feature = "gui")]
pub fn resolve_scenario_folder(path: PathBuf) -> PathBuf {
    let is_config = path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("config.json"));
    match path.parent() {
        Some(folder) if is_config && jupedsim::is_scenario_folder(folder) => folder.into(),
        _ => path,
    }
}

/// Returns the built-in scene that a path names.
///
/// Only a scenario folder of the same name wins over it. A folder of results is often named after its built-in scene,
/// and must not hide it.
fn as_built_in(path: &Path) -> Option<ValidScene> {
    if jupedsim::is_scenario_folder(path) {
        return None;
    }
    built_in(path.to_str()?)
}

/// Reads a scene without checking its values. A scene with no title is named after its file.
fn read_scene(path: &Path, dxf_options: &DxfOptions, warnings: &mut Vec<Problem>) -> Result<Scene, LoadError> {
    if *dxf_options != DxfOptions::default() && extension(path) != "dxf" {
        return Err(LoadError::DxfOptionsWithoutDxf);
    }
    if let Some(scene) = as_built_in(path) {
        return Ok(scene.into_inner());
    }
    let mut scene = match extension(path).as_str() {
        _ if path.is_dir() => jupedsim::read_folder(path, warnings)?,
        "ron" => Scene::from_ron(&text::read_file(path, warnings)?)?,
        "json" => jupedsim::read_json(&text::read_file(path, warnings)?, None, warnings)?,
        "zip" => jupedsim::read_zip(path, warnings)?,
        "wkt" => wkt::read(&text::read_file(path, warnings)?, warnings)?,
        "dxf" => DxfDrawing::read(path)?.to_scene(dxf_options, warnings)?,
        "" if !path.exists() => return Err(LoadError::NotFound { name: path.to_string_lossy().into_owned() }),
        _ => return Err(LoadError::UnknownFormat),
    };
    if scene.title.is_empty() {
        scene.title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok(scene)
}
