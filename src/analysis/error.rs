//! Why results cannot be written or read back.

use std::error::Error;
use std::io;
use std::path::{Path, PathBuf};

/// Why a folder or file of results cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    #[error("{path} is in the way, and throng did not write it; choose another folder")]
    ForeignFile { path: PathBuf },
    #[error("{folder}: it holds a study; give a single run another folder")]
    HoldsStudy { folder: PathBuf },
    #[error("{folder}: it holds a single run; give a study another folder")]
    HoldsSingleRun { folder: PathBuf },
    #[error(
        "{folder}: it holds a study of another scene, with other variants or seeds, or by another throng; choose \
         another folder"
    )]
    HoldsOtherStudy { folder: PathBuf },
    #[error("{folder}: another throng is writing its results there; wait for it, or choose another folder")]
    InUse { folder: PathBuf },
    #[error("{folder}: there is no run or study here; `throng run FILE --out DIR` makes one")]
    NoResults { folder: PathBuf },
    #[error("{path}: cannot be read: {cause}")]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{path}: it holds no trajectories of throng's: {cause}")]
    NoTrajectories { path: PathBuf, cause: rusqlite::Error },
    #[error("{path}: trajectories are written as PedPy's .txt or as .csv")]
    UnknownTrajectoryFormat { path: PathBuf },
    /// The cause comes from the file system, from SQLite or from a serialiser.
    #[error("cannot write {path}: {cause}")]
    Unwritable { path: PathBuf, cause: Box<dyn Error + Send + Sync> },
}

impl OutputError {
    /// Returns a function for `map_err` that blames a failure to write on this path.
    pub fn unwritable<E: Error + Send + Sync + 'static>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| Self::Unwritable { path: path.into(), cause: Box::new(cause) }
    }

    /// Whether the user named the wrong path, as opposed to the machine failing. The two have different exit codes.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Unwritable { .. })
    }
}
