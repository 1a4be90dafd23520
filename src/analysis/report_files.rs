//! Recognising and removing the files of a report. Runs need this as well as reports, because a new run makes the
//! report in its folder stale.

use std::fs;
use std::path::Path;

/// The report's page, in a folder of results.
pub const REPORT_FILE: &str = "report.html";
/// The folder beside the page that holds its tables as CSV.
pub const TABLES_FOLDER: &str = "tables";
/// A file among the tables that lists those which throng wrote, one on each line.
pub const MANIFEST_FILE: &str = ".throng";
/// The tag by which a report of throng's is told from anybody else's page.
pub const GENERATOR_TAG: &str = r#"<meta name="generator" content="throng">"#;

/// Whether throng wrote the page at this path.
pub fn is_our_report(path: &Path) -> bool {
    fs::read_to_string(path).is_ok_and(|html| html.contains(GENERATOR_TAG))
}

/// Returns the file names of the tables that throng last wrote for a folder of results.
pub fn our_table_files(folder: &Path) -> Vec<String> {
    let manifest = fs::read_to_string(folder.join(TABLES_FOLDER).join(MANIFEST_FILE)).unwrap_or_default();
    // These files may get deleted, so a manifest must not be able to name anything outside the tables' folder.
    manifest.lines().filter(|name| name.ends_with(".csv") && !name.contains(['/', '\\'])).map(String::from).collect()
}

/// Removes throng's report and its tables from a folder, as far as it can. Other files are left alone.
pub fn remove_report(folder: &Path) {
    let report = folder.join(REPORT_FILE);
    if !is_our_report(&report) {
        return;
    }
    let tables = folder.join(TABLES_FOLDER);
    for name in our_table_files(folder) {
        fs::remove_file(tables.join(name)).ok();
    }
    fs::remove_file(tables.join(MANIFEST_FILE)).ok();
    fs::remove_file(report).ok();
    fs::remove_dir(tables).ok();
}
