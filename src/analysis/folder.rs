//! The files in a folder of results, and the rule that throng replaces only what it wrote itself.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};

pub const SUMMARY: &str = "summary.json";
pub const SURVEY: &str = "survey.json";
pub const TRAJECTORIES: &str = "trajectories.sqlite";
pub const STUDY: &str = "study.json";

#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    #[error("{0} is in the way, and throng did not write it; choose another folder")]
    InTheWay(PathBuf),
    /// The folder cannot be used as it is.
    #[error("{0}: {1}")]
    Unfit(PathBuf, String),
    #[error("cannot write {0}: {1}")]
    Unwritable(PathBuf, String),
}

pub fn unwritable<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> OutputError {
    move |cause| OutputError::Unwritable(path.into(), cause.to_string())
}

/// Passes if there is nothing at the path, an empty file, or something of throng's.
pub fn claim(path: &Path, is_ours: impl Fn(&Path) -> bool) -> Result<(), OutputError> {
    let is_empty = path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0);
    if path.exists() && !is_empty && !is_ours(path) { Err(OutputError::InTheWay(path.into())) } else { Ok(()) }
}

pub fn make_folder(path: &Path) -> Result<(), OutputError> {
    if path.exists() && !path.is_dir() {
        return Err(OutputError::InTheWay(path.into()));
    }
    std::fs::create_dir_all(path).map_err(unwritable(path))
}

/// Every JSON file of throng's names the version that wrote it.
pub fn is_our_json(path: &Path) -> bool {
    #[derive(serde::Deserialize)]
    struct Stamp {
        throng: String,
    }
    read_json::<Stamp>(path).is_ok_and(|stamp| !stamp.throng.is_empty())
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, OutputError> {
    let unfit = |cause: String| OutputError::Unfit(path.into(), format!("cannot be read: {cause}"));
    serde_json::from_slice(&std::fs::read(path).map_err(|error| unfit(error.to_string()))?)
        .map_err(|error| unfit(error.to_string()))
}

pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<(), OutputError> {
    crate::formats::write_whole(path, content.as_ref()).map_err(unwritable(path))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), OutputError> {
    write(path, serde_json::to_string_pretty(value).map_err(unwritable(path))? + "\n")
}
