//! Converting a scene to the format that a file's name asks for.

use super::exported_file::ExportedFile;
use super::files::extension;
use super::jupedsim::{self, Packaging, ScenarioWriteError};
use super::wkt::{self, WktError};
use crate::scene::{Problem, Scene};
use std::path::Path;

/// Why a scene cannot be converted to a format.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("throng writes a scene as .ron, a JuPedSim scenario as .json or .zip, and a floor as .wkt")]
    UnknownFormat,
    #[error(transparent)]
    Wkt(#[from] WktError),
    #[error(transparent)]
    Scenario(#[from] ScenarioWriteError),
}

impl From<ExportError> for Problem {
    fn from(error: ExportError) -> Self {
        Self::error(error.to_string())
    }
}

/// Converts a scene to the format of the path's extension. Nothing is written to the disk.
pub fn export(scene: &Scene, path: &Path) -> Result<ExportedFile, ExportError> {
    match extension(path).as_str() {
        "ron" => Ok(ExportedFile { content: scene.to_ron().into(), limitations: Vec::new() }),
        "wkt" => Ok(wkt::write(scene)?),
        "json" => Ok(jupedsim::write(scene, Packaging::Json)?),
        "zip" => Ok(jupedsim::write(scene, Packaging::Zip)?),
        _ => Err(ExportError::UnknownFormat),
    }
}
