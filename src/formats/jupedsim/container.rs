//! Scenarios that come as a folder or a ZIP: one `.json` and one `.wkt`.

use super::from_json;
use crate::formats::{extension, text};
use crate::scene::{Problem, Scene};
use std::fs::File;
use std::path::Path;

pub fn is_scenario_folder(path: &Path) -> bool {
    files_in(path).is_ok_and(|names| matches!(only(&names, "wkt"), Ok(Some(_))))
}

pub fn from_folder(folder: &Path, warnings: &mut Vec<Problem>) -> Result<Scene, Problem> {
    assemble(&files_in(folder)?, warnings, |name, warnings| text::read(&folder.join(name), warnings))
}

pub fn from_zip(path: &Path, warnings: &mut Vec<Problem>) -> Result<Scene, Problem> {
    let mut archive = zip::ZipArchive::new(File::open(path).map_err(text::unreadable)?).map_err(text::unreadable)?;
    let names: Vec<_> = archive.file_names().map(String::from).collect();
    assemble(&names, warnings, |name, warnings| {
        text::read_from(archive.by_name(name).map_err(text::unreadable)?, warnings)
    })
}

fn files_in(folder: &Path) -> Result<Vec<String>, Problem> {
    let entries = folder.read_dir().map_err(text::unreadable)?.flatten();
    Ok(entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect())
}

fn assemble(
    names: &[String],
    warnings: &mut Vec<Problem>,
    mut read: impl FnMut(&str, &mut Vec<Problem>) -> Result<String, Problem>,
) -> Result<Scene, Problem> {
    let mut read = |name| read(name, warnings).map_err(|problem| Problem::error(format!("{name}: {problem}")));
    let json =
        only(names, "json")?.ok_or_else(|| Problem::error("it holds no .json file, so it is no JuPedSim scenario"))?;
    let (json, wkt) = (read(json)?, only(names, "wkt")?.map(read).transpose()?);
    from_json(&json, wkt.as_deref(), warnings)
}

/// The one file of a kind, less the hidden copies that macOS adds.
fn only<'a>(names: &'a [String], kind: &str) -> Result<Option<&'a str>, Problem> {
    let hidden = |name: &str| name.split(['/', '\\']).any(|part| part == "__MACOSX" || part.starts_with("._"));
    let mut found: Vec<_> =
        names.iter().map(String::as_str).filter(|name| extension(Path::new(name)) == kind && !hidden(name)).collect();
    found.sort_unstable();
    match found[..] {
        [] | [_] => Ok(found.pop()),
        _ => Err(Problem::error(format!("a scenario has one .{kind} file, and this has {}", found.join(", ")))),
    }
}
