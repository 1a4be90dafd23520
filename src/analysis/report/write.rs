//! Writing a report into a folder of results, without replacing any file that is not throng's.

use super::page::Page;
use super::run_page::run_page;
use super::study_page::study_page;
use crate::analysis::error::OutputError;
use crate::analysis::folder::{
    PLOT_DATA_FILE, STUDY_FILE, SUMMARY_FILE, check_replaceable, create_folder, read_json, write_file,
};
use crate::analysis::report_files::{MANIFEST_FILE, REPORT_FILE, TABLES_FOLDER, is_our_report, our_table_files};
use std::fs;
use std::path::{Path, PathBuf};

/// Writes the report on the run or study in a folder, and returns the path of its page.
pub fn write_report(folder: &Path) -> Result<PathBuf, OutputError> {
    let page = build_page(folder)?;
    let report_path = folder.join(REPORT_FILE);
    let tables_folder = folder.join(TABLES_FOLDER);
    let old_files = our_table_files(folder);
    let new_files: Vec<_> = page.tables().iter().map(|table| table.file_name()).collect();

    // Everything is checked before anything is written.
    check_replaceable(&report_path, is_our_report)?;
    for name in &new_files {
        check_replaceable(&tables_folder.join(name), |_| old_files.contains(name))?;
    }

    create_folder(&tables_folder)?;
    for stale in old_files.iter().filter(|name| !new_files.contains(name)) {
        fs::remove_file(tables_folder.join(stale)).ok();
    }
    write_file(&tables_folder.join(MANIFEST_FILE), new_files.join("\n"))?;
    for table in page.tables() {
        let csv = table.to_csv().map_err(OutputError::unwritable(&tables_folder))?;
        write_file(&tables_folder.join(table.file_name()), csv)?;
    }
    write_file(&report_path, page.to_html())?;
    Ok(report_path)
}

fn build_page(folder: &Path) -> Result<Page, OutputError> {
    if folder.join(STUDY_FILE).exists() {
        let design = read_json(&folder.join(STUDY_FILE))?;
        Ok(study_page(folder, &design))
    } else if folder.join(SUMMARY_FILE).exists() {
        let summary = read_json(&folder.join(SUMMARY_FILE))?;
        let plot_data = read_json(&folder.join(PLOT_DATA_FILE))?;
        Ok(run_page(&summary, &plot_data))
    } else {
        Err(OutputError::NoResults { folder: folder.into() })
    }
}
