//! The file that the open scene came from: whether the scene has unsaved changes, and whether the file has changed.

use crate::formats;
use crate::scene::{Scene, ValidScene};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::{fs, io};

/// Why a file could not be saved.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("cannot write {}: {source}", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error("cannot autosave in {}: {source}", folder.display())]
    Autosave { folder: PathBuf, source: io::Error },
    #[error("{} exists already. To replace it, choose it by its full name.", path.display())]
    WouldOverwrite { path: PathBuf },
}

/// Writes a scene as RON, so that the file holds either all of it or what it held before.
pub fn write_scene(path: &Path, scene: &Scene) -> Result<(), SaveError> {
    formats::write_atomically(path, scene.to_ron().as_bytes())
        .map_err(|source| SaveError::Write { path: path.into(), source })
}

/// The file that the open scene came from, and what it held.
pub struct SceneFile {
    /// This is `None` for a new or built-in scene.
    pub path: Option<PathBuf>,
    /// The scene as last loaded or saved. It is `None` if no file holds the open scene, as after a crash.
    saved_scene: Option<Arc<ValidScene>>,
    last_seen_version: Option<FileVersion>,
}

impl SceneFile {
    pub fn new(path: Option<PathBuf>, saved_scene: Option<Arc<ValidScene>>) -> Self {
        Self { last_seen_version: path.as_deref().and_then(FileVersion::of), path, saved_scene }
    }

    /// Whether `document` has changes that are not saved.
    pub fn differs_from(&self, document: &Arc<ValidScene>) -> bool {
        self.saved_scene.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, document) && saved != document)
    }

    /// Where Save writes without asking. Only a RON file has such a path: an imported file is never written over.
    pub fn save_path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| formats::extension(path) == "ron")
    }

    /// The folder that holds the file.
    pub fn folder(&self) -> Option<&Path> {
        self.path.as_deref()?.parent()
    }

    /// Where to suggest saving things: beside the file, or else in the working directory.
    pub fn default_folder(&self) -> PathBuf {
        match self.folder() {
            Some(folder) => folder.into(),
            None => std::env::current_dir().unwrap_or_default(),
        }
    }

    /// Looks at the disk, and returns true once for each change by another program.
    pub fn poll_for_change(&mut self) -> bool {
        let Some(version) = self.path.as_deref().and_then(FileVersion::of) else { return false };
        self.last_seen_version.replace(version) != Some(version)
    }
}

/// Enough about a file to notice that it has been written to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FileVersion {
    modified: SystemTime,
    bytes: u64,
}

impl FileVersion {
    /// The version of a file, or of the newest file in a folder, since a JuPedSim scenario may be a folder.
    fn of(path: &Path) -> Option<Self> {
        let contents = path.read_dir().into_iter().flatten().flatten().filter_map(|entry| entry.metadata().ok());
        let files = contents.chain(path.metadata()).filter(fs::Metadata::is_file);
        files.filter_map(|file| Some(Self { modified: file.modified().ok()?, bytes: file.len() })).max()
    }
}
