//! Scenarios that come as a folder or a ZIP, which holds one `.json` file and usually one `.wkt` file.

use super::error::ScenarioError;
use super::read::read_json;
use crate::formats::files::extension;
use crate::formats::text::{self, MAX_FILE_MIB};
use crate::scene::{Problem, Scene};
use std::fs::File;
use std::io;
use std::path::Path;

/// Whether a path is a folder with exactly one `.wkt` file, which a folder of results never has.
pub fn is_scenario_folder(path: &Path) -> bool {
    file_names_in(path).is_ok_and(|names| matches!(find_single_file(&names, "wkt"), Ok(Some(_))))
}

/// Reads the scenario in a folder.
pub fn read_folder(folder: &Path, warnings: &mut Vec<Problem>) -> Result<Scene, ScenarioError> {
    let names = file_names_in(folder)?;
    read_container(&names, warnings, |name| Ok(text::read_file_bytes(&folder.join(name), MAX_FILE_MIB)?))
}

/// Reads the scenario in a ZIP, at any depth of folders.
pub fn read_zip(path: &Path, warnings: &mut Vec<Problem>) -> Result<Scene, ScenarioError> {
    let mut archive = zip::ZipArchive::new(File::open(path)?)?;
    let names: Vec<_> = archive.file_names().map(String::from).collect();
    read_container(&names, warnings, |name| {
        let entry = archive.by_name(name)?;
        let size = entry.size();
        Ok(text::read_bytes(entry, size, MAX_FILE_MIB)?)
    })
}

fn file_names_in(folder: &Path) -> io::Result<Vec<String>> {
    let entries = folder.read_dir()?.flatten();
    Ok(entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect())
}

/// Reads a scenario from the files with these names, whose content `read_bytes` fetches.
fn read_container(
    names: &[String],
    warnings: &mut Vec<Problem>,
    mut read_bytes: impl FnMut(&str) -> Result<Vec<u8>, ScenarioError>,
) -> Result<Scene, ScenarioError> {
    let mut read_text = |name: &str| {
        let text = read_bytes(name).and_then(|bytes| Ok(text::decode(&bytes, warnings)?));
        text.map_err(|cause| ScenarioError::InFile { name: name.into(), cause: Box::new(cause) })
    };
    let json_name = find_single_file(names, "json")?.ok_or(ScenarioError::NoJsonFile)?;
    let json = read_text(json_name)?;
    let wkt = find_single_file(names, "wkt")?.map(read_text).transpose()?;
    read_json(&json, wkt.as_deref(), warnings)
}

/// Finds the file with an extension, and fails if there are several.
fn find_single_file<'a>(names: &'a [String], wanted: &'static str) -> Result<Option<&'a str>, ScenarioError> {
    let mut found: Vec<_> =
        names.iter().filter(|name| extension(Path::new(name)) == wanted && !is_macos_metadata(name)).collect();
    if found.len() > 1 {
        found.sort_unstable();
        return Err(ScenarioError::SeveralFiles { extension: wanted, names: found.into_iter().cloned().collect() });
    }
    Ok(found.pop().map(String::as_str))
}

/// Whether a file is one of the hidden companions that macOS adds to every file in a ZIP.
fn is_macos_metadata(name: &str) -> bool {
    name.split(['/', '\\']).any(|part| part == "__MACOSX" || part.starts_with("._"))
}
