//! The life of a SQLite file of throng's: made so that it is never half there, and closed so that it is whole on disk.
//!
//! It is written in SQLite's write-ahead mode, in which readers never hold the writer up and a killed run's file stays
//! readable. A finished file is taken out of that mode, so that it is one plain file that opens anywhere.

use rusqlite::{Connection, ErrorCode, OpenFlags};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// What SQLite adds to a database's name for the files that it keeps beside it.
pub const SIDE_FILE_SUFFIXES: [&str; 3] = ["-wal", "-shm", "-journal"];
/// The mark in the file's header by which throng knows its own, even one that is too damaged to open.
const APPLICATION_ID: [u8; 4] = *b"THRG";
const APPLICATION_ID_OFFSET: usize = 68;
/// How Linux names the file systems that several machines can share.
const NETWORK_FILE_SYSTEMS: [&str; 12] =
    ["nfs", "cifs", "smb", "lustre", "gpfs", "beegfs", "ceph", "panfs", "wekafs", "afs", "gfs2", "fuse."];

/// Why a database cannot be written.
#[derive(Debug, thiserror::Error)]
pub enum DatabaseError {
    #[error(transparent)]
    Sqlite(#[from] rusqlite::Error),
    #[error(transparent)]
    File(#[from] io::Error),
}

/// Opens a database. SQLite takes a path that begins with `file:` for a URI, which an absolute one never does.
pub fn open(path: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let absolute = std::path::absolute(path).map_err(|_| rusqlite::Error::InvalidPath(path.into()))?;
    Connection::open_with_flags(absolute, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)
}

/// Creates a database with what `set_up` puts into it, and opens it for writing. It appears whole, or not at all.
pub fn create(
    path: &Path,
    set_up: impl FnOnce(&Connection) -> rusqlite::Result<()>,
) -> Result<Connection, DatabaseError> {
    let draft = temporary_beside(path)?;
    let database = open(&draft, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    let id = i32::from_be_bytes(APPLICATION_ID);
    database.execute_batch(&format!(
        "PRAGMA locking_mode = EXCLUSIVE; PRAGMA page_size = 16384; PRAGMA synchronous = OFF;
         PRAGMA journal_mode = WAL; PRAGMA application_id = {id}"
    ))?;
    set_up(&database)?;
    database.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
    drop(database);
    File::options().write(true).open(&draft)?.sync_all()?;
    draft.persist(path).map_err(io::Error::from)?;

    let database = open(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    // Readers find their way through the log by shared memory, which does not reach across a network. An exclusive lock
    // does without it, and keeps them out until the run has ended.
    if is_on_network(path) {
        database.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
    }
    database.execute_batch("PRAGMA synchronous = OFF")?;
    Ok(database)
}

/// Closes a database that has no transaction open, and waits until all of it is on the disk.
pub fn finish(database: Connection, path: &Path) -> Result<(), DatabaseError> {
    database.busy_timeout(Duration::ZERO)?;
    match database.execute_batch("PRAGMA journal_mode = DELETE") {
        // Leaving write-ahead mode needs the file to itself, so a copy takes the place of one that has a reader.
        Err(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) => replace_by_copy(database, path)?,
        other => {
            other?;
            drop(database);
        }
    }
    for file in [path.into(), side_file(path, "-wal")].iter().filter(|file| file.exists()) {
        File::options().write(true).open(file)?.sync_all()?;
    }
    Ok(())
}

/// Puts a plain copy of a database in its place. Its readers go on with the file that they have open.
///
/// If there is no room for a copy, or the system does not let an open file be replaced, the database stays in
/// write-ahead mode. It is then whole together with its log.
fn replace_by_copy(database: Connection, path: &Path) -> Result<(), DatabaseError> {
    let copy = temporary_beside(path)?;
    let is_copied = copy.to_str().is_some_and(|name| database.execute("VACUUM INTO ?", [name]).is_ok());
    database.execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?;
    drop(database);
    // The log goes first, since it must never be applied to the copy.
    if is_copied && fs::remove_file(side_file(path, "-wal")).is_ok() {
        fs::remove_file(side_file(path, "-shm")).ok();
        copy.persist(path).map_err(io::Error::from)?;
    }
    Ok(())
}

/// Makes an empty file in the same folder as a path, which is deleted unless it is given another name.
fn temporary_beside(path: &Path) -> io::Result<tempfile::TempPath> {
    let folder = std::path::absolute(path)?.with_file_name("");
    Ok(tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?.into_temp_path())
}

/// Whether throng wrote the database at this path, and not JuPedSim or another program.
pub fn is_our_database(path: &Path) -> bool {
    let mut header = [0; APPLICATION_ID_OFFSET + APPLICATION_ID.len()];
    if File::open(path).and_then(|mut file| file.read_exact(&mut header)).is_ok() && header.ends_with(&APPLICATION_ID) {
        return true;
    }
    // throng 0.1.0 names itself only in the metadata, and leaves a file with no tables at all if the disk is full.
    let Ok(database) = open(path, OpenFlags::SQLITE_OPEN_READ_WRITE) else { return false };
    let finds = |query| database.query_row(query, [], |_| Ok(())).is_ok();
    finds("SELECT 1 FROM metadata WHERE key = 'throng'")
        || finds("SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM sqlite_master)")
}

fn side_file(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Whether a file is on a network file system, as far as Linux's table of mounts or a Windows path shows that.
fn is_on_network(path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else { return false };
    let mounts = fs::read("/proc/self/mounts").unwrap_or_default();
    path.to_string_lossy().starts_with(r"\\?\UNC\") || is_network_mount(&path, &String::from_utf8_lossy(&mounts))
}

/// Looks a path up in a table of mounts, whose lines each begin with a device, a folder and a type.
fn is_network_mount(path: &Path, mounts: &str) -> bool {
    let holding = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        let (folder, kind) = (fields.next()?.replace(r"\040", " "), fields.next()?);
        path.starts_with(&folder).then_some((folder.len(), kind))
    });
    let innermost = holding.max_by_key(|&(length, _)| length);
    innermost.is_some_and(|(_, kind)| NETWORK_FILE_SYSTEMS.iter().any(|name| kind.starts_with(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_rows(database: &Connection) -> u32 {
        database.query_row("SELECT count(*) FROM t", [], |row| row.get(0)).unwrap()
    }

    #[test]
    fn a_reader_in_mid_transaction_does_not_keep_a_row_out_of_the_finished_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.sqlite");
        let writer = create(&path, |database| database.execute_batch("CREATE TABLE t (x)")).unwrap();
        let reader = open(&path, OpenFlags::SQLITE_OPEN_READ_WRITE).unwrap();
        reader.execute_batch("BEGIN").unwrap();
        assert_eq!(count_rows(&reader), 0);
        writer.execute_batch("INSERT INTO t VALUES (1), (2)").unwrap();
        finish(writer, &path).unwrap();
        assert_eq!(count_rows(&reader), 0);
        drop(reader);

        let finished = open(&path, OpenFlags::SQLITE_OPEN_READ_ONLY).unwrap();
        assert_eq!((count_rows(&finished), is_our_database(&path)), (2, true));
        assert_eq!(folder.path().read_dir().unwrap().count(), 1, "a file in write-ahead mode has others beside it");
    }

    #[test]
    fn a_damaged_file_is_still_known_as_ours_and_another_programs_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let [ours, theirs] = ["a", "b"].map(|name| folder.path().join(name));
        drop(create(&ours, |database| database.execute_batch("CREATE TABLE t (x)")).unwrap());
        File::options().write(true).open(&ours).unwrap().set_len(200).unwrap();
        Connection::open(&theirs).unwrap().execute_batch("CREATE TABLE metadata (key, value)").unwrap();
        assert!(is_our_database(&ours) && !is_our_database(&theirs));
    }

    #[test]
    fn the_innermost_mount_says_whether_a_path_is_on_a_network() {
        let mounts = "/dev/a / ext4 rw 0 0\nhost:/x /my\\040home nfs4 rw 0 0\n/dev/b /my\\040home/local xfs rw 0 0";
        let answers =
            ["/my home/r", "/my home/local/r", "/my homes/r"].map(|path| is_network_mount(path.as_ref(), mounts));
        assert_eq!(answers, [true, false, false]);
    }
}
