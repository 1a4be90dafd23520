//! The user's own data folder, which holds the list of recent files and the autosaves.
//!
//! Each window with unsaved changes keeps one autosave, and holds a lock on a file beside it. An autosave whose lock is
//! free was therefore left by a window that crashed.

use super::scene_file::{SaveError, write_scene};
use crate::formats::{self, LoadedScene};
use crate::scene::ValidScene;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MAX_RECENT_FILES: usize = 10;
const RECENT_LIST_FILE: &str = "recent.txt";
const AUTOSAVE_FOLDER: &str = "autosave";

/// The recent files and this window's autosave. The default has no folder, and writes nothing to disk.
#[derive(Default)]
pub struct UserFolder {
    folder: Option<PathBuf>,
    /// The newest is first.
    pub recent_files: Vec<PathBuf>,
    autosave_file: Option<AutosaveFile>,
    /// The scene that was last autosaved, kept so that an unchanged scene is not written again.
    autosaved_scene: Option<Arc<ValidScene>>,
}

impl UserFolder {
    pub fn at(folder: PathBuf) -> Self {
        let list = fs::read_to_string(folder.join(RECENT_LIST_FILE)).unwrap_or_default();
        Self { recent_files: list.lines().map(PathBuf::from).collect(), folder: Some(folder), ..Self::default() }
    }

    /// Puts a file at the top of the recent files. The list is a convenience, so a failure to write it is ignored.
    pub fn add_recent_file(&mut self, path: &Path) {
        self.recent_files.retain(|known| known != path);
        self.recent_files.insert(0, path.into());
        self.recent_files.truncate(MAX_RECENT_FILES);
        let Some(folder) = &self.folder else { return };
        let list: String = self.recent_files.iter().map(|path| format!("{}\n", path.display())).collect();
        if fs::create_dir_all(folder).is_ok() {
            formats::write_atomically(&folder.join(RECENT_LIST_FILE), list.as_bytes()).ok();
        }
    }

    /// Writes `document` to this window's autosave, unless that has been tried already.
    pub fn autosave(&mut self, document: &Arc<ValidScene>) -> Result<(), SaveError> {
        let Some(folder) = self.autosave_folder() else { return Ok(()) };
        if self.autosaved_scene.as_ref().is_some_and(|last| Arc::ptr_eq(last, document)) {
            return Ok(());
        }
        self.autosaved_scene = Some(document.clone());
        let file = match self.autosave_file.take() {
            Some(file) => file,
            None => AutosaveFile::create(&folder).map_err(|source| SaveError::Autosave { folder, source })?,
        };
        let file = self.autosave_file.insert(file);
        write_scene(&file.path, document)
    }

    /// Deletes this window's autosave, once its changes are saved or given up.
    pub fn delete_autosave(&mut self) {
        self.autosaved_scene = None;
        if let Some(file) = self.autosave_file.take() {
            file.delete();
        }
    }

    /// Finds an autosave whose window is gone.
    pub fn find_recovered_scene(&self) -> Option<RecoveredScene> {
        let paths = self.autosave_folder()?.read_dir().ok()?.flatten().map(|entry| entry.path());
        paths.filter(|path| formats::extension(path) == "ron").find_map(|path| {
            let file = AutosaveFile::take_over(path)?;
            let loaded = formats::load(&file.path, &Default::default()).ok()?;
            Some(RecoveredScene { loaded, file })
        })
    }

    fn autosave_folder(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(AUTOSAVE_FOLDER))
    }
}

/// Unsaved work that a crashed window left behind. While this exists, no other window offers the same work.
pub struct RecoveredScene {
    pub loaded: LoadedScene,
    file: AutosaveFile,
}

impl RecoveredScene {
    /// Deletes the autosave from the disk, and returns the scene that it held.
    pub fn delete_autosave(self) -> LoadedScene {
        self.file.delete();
        self.loaded
    }
}

/// An autosave's path, with the lock which shows that a living window owns it.
struct AutosaveFile {
    path: PathBuf,
    _lock: File,
}

impl AutosaveFile {
    /// Picks an unused name in `folder`, and locks it.
    fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, lock_path) =
            tempfile::Builder::new().prefix("scene-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        Ok(Self { path: lock_path.with_extension("ron"), _lock: lock })
    }

    /// Locks an existing autosave, or returns `None` if another window holds it.
    fn take_over(path: PathBuf) -> Option<Self> {
        let lock = File::create(path.with_extension("lock")).ok()?;
        lock.try_lock().ok()?;
        Some(Self { path, _lock: lock })
    }

    fn delete(self) {
        fs::remove_file(&self.path).ok();
        fs::remove_file(self.path.with_extension("lock")).ok();
    }
}
