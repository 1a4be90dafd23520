//! Keeping two processes from writing into one folder of results at once.

use super::error::OutputError;
use super::folder::create_folder;
use std::fs::{File, TryLockError};
use std::path::Path;

/// The empty file that is locked. It stays, since removing it would let two processes lock a file each.
const LOCK_FILE: &str = ".throng.lock";

/// The right to write into a folder. The system releases it when it is dropped or its process ends, however that is.
pub struct FolderLock {
    _file: File,
}

impl FolderLock {
    /// Creates a folder if need be, and locks it. It fails with [`OutputError::InUse`] if another holds the lock.
    ///
    /// `check` says whether the folder may be written into. Nothing is created in a folder that it refuses.
    pub fn acquire(folder: &Path, check: impl Fn() -> Result<(), OutputError>) -> Result<Self, OutputError> {
        let path = folder.join(LOCK_FILE);
        if !path.exists() {
            check()?;
            create_folder(folder)?;
        }
        let file = File::options().append(true).create(true).open(&path).map_err(OutputError::unwritable(&path))?;
        // Any other error means that the file system has no locks, which is no reason to refuse a run.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(OutputError::InUse { folder: folder.into() });
        }
        check()?;
        Ok(Self { _file: file })
    }
}
