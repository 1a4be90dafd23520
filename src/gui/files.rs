//! Where the open scene lives on disk, and the user's own folder of recent files and autosaves.

use crate::formats::{self, LoadedScene};
use crate::scene::{Scene, ValidScene};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

const MOST_RECENT: usize = 10;

/// The file that the open scene came from, and what it held.
pub struct Origin {
    /// None for a new or built-in scene.
    pub path: Option<PathBuf>,
    /// None if the open scene has never been on disk as it is, as after a crash.
    saved: Option<Arc<ValidScene>>,
    stamp: Option<(SystemTime, u64)>,
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let inside = path.read_dir().into_iter().flatten().flatten().filter_map(|entry| entry.metadata().ok());
    let files = inside.chain(path.metadata()).filter(fs::Metadata::is_file);
    files.filter_map(|file| Some((file.modified().ok()?, file.len()))).max()
}

impl Origin {
    pub fn new(path: Option<PathBuf>, saved: Option<Arc<ValidScene>>) -> Self {
        Self { stamp: path.as_deref().and_then(stamp), path, saved }
    }

    pub fn differs_from(&self, document: &Arc<ValidScene>) -> bool {
        self.saved.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, document) && saved != document)
    }

    /// An imported file is never written over.
    pub fn save_path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| formats::extension(path) == "ron")
    }

    /// True once for each change by another program.
    pub fn has_changed_on_disk(&mut self) -> bool {
        let Some(now) = self.path.as_deref().and_then(stamp) else { return false };
        self.stamp.replace(now) != Some(now)
    }
}

pub fn write_scene(path: &Path, scene: &Scene) -> Result<(), String> {
    formats::write_atomically(path, scene.to_ron().as_bytes())
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Work that a crashed throng left behind.
pub struct Orphan {
    pub loaded: LoadedScene,
    path: PathBuf,
    /// Held, so that no other window offers the same work.
    _lock: File,
}

impl Orphan {
    pub fn discard(self) -> LoadedScene {
        remove_autosave(&self.path);
        self.loaded
    }
}

fn remove_autosave(path: &Path) {
    for path in [path.into(), path.with_extension("lock")] {
        fs::remove_file(path).ok();
    }
}

/// Without a folder, it remembers nothing.
#[derive(Default)]
pub struct UserFolder {
    folder: Option<PathBuf>,
    pub recent: Vec<PathBuf>,
    /// This window's autosave, and the lock which shows that the window is alive.
    autosave: Option<(PathBuf, File)>,
    autosaved: Option<Arc<ValidScene>>,
}

impl UserFolder {
    pub fn at(folder: PathBuf) -> Self {
        let recent = fs::read_to_string(folder.join("recent.txt")).unwrap_or_default();
        Self { recent: recent.lines().map(PathBuf::from).collect(), folder: Some(folder), ..Self::default() }
    }

    /// The list is a convenience, so a failure to write it passes in silence.
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|known| known != path);
        self.recent.insert(0, path.into());
        self.recent.truncate(MOST_RECENT);
        let list: String = self.recent.iter().map(|path| format!("{}\n", path.display())).collect();
        if let Some(folder) = &self.folder {
            fs::create_dir_all(folder)
                .and_then(|()| formats::write_atomically(&folder.join("recent.txt"), list.as_bytes()))
                .ok();
        }
    }

    pub fn autosave(&mut self, document: &Arc<ValidScene>) -> Result<(), String> {
        let Some(folder) = self.folder.as_ref().map(|folder| folder.join("autosave")) else { return Ok(()) };
        if self.autosaved.replace(document.clone()).is_some_and(|last| Arc::ptr_eq(&last, document)) {
            return Ok(());
        }
        let claim = || -> std::io::Result<_> {
            fs::create_dir_all(&folder)?;
            let (lock, path) =
                tempfile::Builder::new().prefix("scene-").suffix(".lock").tempfile_in(&folder)?.keep()?;
            lock.lock().map(|()| (path.with_extension("ron"), lock))
        };
        let claimed = self
            .autosave
            .take()
            .map_or_else(claim, Ok)
            .map_err(|error| format!("cannot autosave in {}: {error}", folder.display()))?;
        write_scene(&self.autosave.insert(claimed).0, document)
    }

    pub fn drop_autosave(&mut self) {
        self.autosaved = None;
        if let Some((path, _)) = self.autosave.take() {
            remove_autosave(&path);
        }
    }

    /// An autosave whose window is gone.
    pub fn orphan(&self) -> Option<Orphan> {
        let paths = self.folder.as_ref()?.join("autosave").read_dir().ok()?.flatten().map(|entry| entry.path());
        paths.filter(|path| formats::extension(path) == "ron").find_map(|path| {
            let lock = File::create(path.with_extension("lock")).ok().filter(|lock| lock.try_lock().is_ok())?;
            Some(Orphan { loaded: formats::load(&path, &Default::default()).ok()?, path, _lock: lock })
        })
    }
}
