//! Keeping a folder's earlier run until the new one is whole, so that a failure never costs both of them.
//!
//! The process may be killed between any two operations here, so a summary is the first of a run's files to leave a
//! folder and the last to arrive. A backup gets its proper name only when it is complete.

use super::database::SIDE_FILE_SUFFIXES;
use super::folder::{PLOT_DATA_FILE, SUMMARY_FILE, TRAJECTORIES_FILE};
use crate::formats::sync_folder;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

/// The folder, inside the folder of results, that keeps the earlier run.
const BACKUP_FOLDER: &str = ".earlier-run";
/// That folder's name while only some of the run's files are in it, and the others are in the folder of results.
const PARTIAL_FOLDER: &str = ".earlier-run-moving";

/// Moves any run in a folder into the backup. What a killed run left gives way to the whole run before it.
pub fn set_aside(folder: &Path) -> io::Result<()> {
    if folder.join(SUMMARY_FILE).exists() {
        discard(folder)?;
    }
    restore(folder)?;
    if run_files().any(|name| folder.join(name).exists()) {
        let partial = folder.join(PARTIAL_FOLDER);
        fs::create_dir(&partial)?;
        move_files(run_files(), folder, &partial)?;
        fs::rename(partial, folder.join(BACKUP_FOLDER))?;
        sync_folder(folder);
    }
    Ok(())
}

/// Puts the backup, if there is one, in the place of whatever run the folder holds.
pub fn restore(folder: &Path) -> io::Result<()> {
    let (backup, partial) = (folder.join(BACKUP_FOLDER), folder.join(PARTIAL_FOLDER));
    if backup.exists() {
        remove_run(folder)?;
        fs::rename(backup, &partial)?;
    }
    if partial.exists() {
        move_files(run_files().rev(), &partial, folder)?;
        fs::remove_dir_all(partial)?;
    }
    Ok(())
}

/// Deletes the backup, if there is one.
pub fn discard(folder: &Path) -> io::Result<()> {
    ignore_not_found(fs::remove_dir_all(folder.join(BACKUP_FOLDER)))
}

/// Lists every file that a run may leave, the summary first. SQLite's own stay behind if a run is killed.
fn run_files() -> impl DoubleEndedIterator<Item = String> {
    let side_files = SIDE_FILE_SUFFIXES.map(|suffix| format!("{TRAJECTORIES_FILE}{suffix}"));
    [SUMMARY_FILE, PLOT_DATA_FILE, TRAJECTORIES_FILE].map(String::from).into_iter().chain(side_files)
}

fn remove_run(folder: &Path) -> io::Result<()> {
    run_files().try_for_each(|name| ignore_not_found(fs::remove_file(folder.join(name))))
}

fn move_files(mut names: impl Iterator<Item = String>, from: &Path, to: &Path) -> io::Result<()> {
    names.try_for_each(|name| ignore_not_found(fs::rename(from.join(&name), to.join(&name))))
}

fn ignore_not_found(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wherever_a_run_is_killed_the_last_whole_one_is_kept() {
        // Each state lists where the whole run's summary and trajectories are, and what else lies about.
        for (summary, trajectories, debris) in [
            ("", "", None),
            (PARTIAL_FOLDER, "", None),
            (PARTIAL_FOLDER, PARTIAL_FOLDER, None),
            (BACKUP_FOLDER, BACKUP_FOLDER, Some("")),
            ("", "", Some(BACKUP_FOLDER)),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let write = |place: &str, name: &str, content: &str| {
                fs::create_dir_all(folder.path().join(place)).unwrap();
                fs::write(folder.path().join(place).join(name), content).unwrap();
            };
            write(summary, SUMMARY_FILE, "whole");
            write(trajectories, TRAJECTORIES_FILE, "whole");
            debris.inspect(|place| write(place, TRAJECTORIES_FILE, "debris"));

            set_aside(folder.path()).unwrap();
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
            write("", TRAJECTORIES_FILE, "failed");
            restore(folder.path()).unwrap();
            let kept =
                folder.path().read_dir().unwrap().map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
            assert_eq!(kept.collect::<Vec<_>>(), ["whole"; 2], "{summary:?}, {trajectories:?}, {debris:?}");
        }
    }
}
