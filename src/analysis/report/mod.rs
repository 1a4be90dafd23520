//! `report.html`: one self-contained page on a run or a study, and its tables as CSV.

mod maps;
mod of_run;
mod of_study;
mod page;

#[cfg(feature = "gui")]
pub use of_run::flows;
pub use of_study::verdicts;

use super::folder::{self, OutputError, STUDY, SUMMARY, SURVEY, claim, read_json, unwritable};
use std::fs;
use std::path::{Path, PathBuf};

const REPORT: &str = "report.html";
const TABLES: &str = "tables";
/// In the folder of tables, it lists the files that throng put there.
const MANIFEST: &str = ".throng";

fn is_our_report(path: &Path) -> bool {
    fs::read_to_string(path).is_ok_and(|html| html.contains(page::STAMP))
}

fn own_tables(folder: &Path) -> Vec<String> {
    let manifest = fs::read_to_string(folder.join(TABLES).join(MANIFEST)).unwrap_or_default();
    manifest.lines().filter(|file| file.ends_with(".csv") && !file.contains(['/', '\\'])).map(String::from).collect()
}

/// Removes a report of throng's whose run has been replaced.
pub(super) fn withdraw_report(folder: &Path) {
    if is_our_report(&folder.join(REPORT)) {
        let tables = own_tables(folder).into_iter().chain([MANIFEST.into()]).map(|file| folder.join(TABLES).join(file));
        tables.chain([folder.join(REPORT)]).for_each(|path| _ = fs::remove_file(path));
        fs::remove_dir(folder.join(TABLES)).ok();
    }
}

/// Writes the report into a folder of results, and gives its path.
pub fn write_report(folder: &Path) -> Result<PathBuf, OutputError> {
    let page = if folder.join(STUDY).exists() {
        of_study::page(folder, &read_json(&folder.join(STUDY))?)
    } else if folder.join(SUMMARY).exists() {
        of_run::page(&read_json(&folder.join(SUMMARY))?, &read_json(&folder.join(SURVEY))?)
    } else {
        return Err(OutputError::Unfit(
            folder.into(),
            "there is no run or study here; `throng run FILE --out DIR` makes one".into(),
        ));
    };
    let (path, tables, earlier) = (folder.join(REPORT), folder.join(TABLES), own_tables(folder));
    claim(&path, is_our_report)?;
    let files: Vec<_> = page.tables.iter().map(|table| format!("{}.csv", table.name)).collect();
    files.iter().try_for_each(|file| claim(&tables.join(file), |_| earlier.contains(file)))?;

    folder::make_folder(&tables)?;
    earlier.iter().filter(|file| !files.contains(file)).for_each(|stale| _ = fs::remove_file(tables.join(stale)));
    folder::write(&tables.join(MANIFEST), files.join("\n"))?;
    for (table, file) in page.tables.iter().zip(files) {
        folder::write(&tables.join(&file), table.csv().map_err(unwritable(&tables))?)?;
    }
    folder::write(&path, page.html())?;
    Ok(path)
}
