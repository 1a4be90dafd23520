//! File names, and writing files so that a failure never leaves half of one behind.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Returns a path's extension in lower case, or an empty string if it has none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes a file so that it holds either its old content or all of the new, whatever goes wrong.
pub fn write_atomically(path: &Path, content: &[u8]) -> io::Result<()> {
    write_atomically_with(path, |file| file.write_all(content))
}

/// Does the same as [`write_atomically`], for content that is streamed because it is too long to hold in memory.
///
/// The content goes into a temporary file in the same folder, which is synced and then renamed over the old one.
pub fn write_atomically_with(
    path: &Path,
    write_content: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<()> {
    // If the path is a symbolic link, the file behind it is replaced and the link stays.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let temporary = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Ok(existing) = path.metadata() {
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    let mut writer = BufWriter::new(temporary.as_file());
    write_content(&mut writer)?;
    writer.into_inner()?.sync_all()?;
    temporary.persist(&path)?;
    sync_folder(folder);
    Ok(())
}

/// Makes the names in a folder outlast a power cut, where the system has a way to do that.
pub fn sync_folder(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
}
