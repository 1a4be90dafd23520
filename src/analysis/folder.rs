//! The files in a folder of results, and the rule that throng replaces only what it wrote itself.

use super::error::OutputError;
use crate::formats::write_atomically;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::{fs, io};

/// A run's outcome. It is written last, so a folder that has one holds a whole run.
pub const SUMMARY_FILE: &str = "summary.json";
/// What a report draws of a run.
pub const PLOT_DATA_FILE: &str = "survey.json";
/// A run's trajectories, which the user may choose not to record.
pub const TRAJECTORIES_FILE: &str = "trajectories.sqlite";
/// A study's variants and seeds. Its runs are in folders beside it.
pub const STUDY_FILE: &str = "study.json";

/// The version of throng, which every file of results names under the key `throng`.
pub const THRONG_VERSION: &str = env!("CARGO_PKG_VERSION");

/// Fails unless there is nothing at the path, an empty file, or a file that `is_ours` knows for throng's.
pub fn check_replaceable(path: &Path, is_ours: impl Fn(&Path) -> bool) -> Result<(), OutputError> {
    let is_empty_file = path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0);
    if path.exists() && !is_empty_file && !is_ours(path) {
        return Err(OutputError::ForeignFile { path: path.into() });
    }
    Ok(())
}

/// Creates a folder and its parents, unless it exists already.
pub fn create_folder(path: &Path) -> Result<(), OutputError> {
    if path.exists() && !path.is_dir() {
        return Err(OutputError::ForeignFile { path: path.into() });
    }
    fs::create_dir_all(path).map_err(OutputError::unwritable(path))
}

/// Whether throng wrote a JSON file, which shows in its naming a version of throng.
pub fn is_our_json(path: &Path) -> bool {
    #[derive(Deserialize)]
    struct VersionStamp {
        throng: String,
    }
    read_json::<VersionStamp>(path).is_ok_and(|stamp| !stamp.throng.is_empty())
}

/// Reads and parses a JSON file.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, OutputError> {
    let parsed = fs::read(path).and_then(|bytes| serde_json::from_slice(&bytes).map_err(io::Error::from));
    parsed.map_err(|cause| OutputError::Unreadable { path: path.into(), cause })
}

/// Writes a file atomically, with an error that names it.
pub fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<(), OutputError> {
    write_atomically(path, content.as_ref()).map_err(OutputError::unwritable(path))
}

/// Writes a value as indented JSON, for people to read too.
pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), OutputError> {
    let json = serde_json::to_string_pretty(value).map_err(OutputError::unwritable(path))?;
    write_file(path, json + "\n")
}
