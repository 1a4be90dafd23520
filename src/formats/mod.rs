//! Opening anything that can be a scene: throng's own files and other programs'.

mod dxf;
mod export;
#[cfg(test)]
mod fuzz;
mod jupedsim;
mod marks;
mod text;
mod wkt;

pub use self::dxf::Import;
#[cfg(feature = "gui")]
pub use self::dxf::{Sketch, Unit};
pub use self::wkt::walkable;
pub use export::export;

use crate::scene::{Problem, Scene, ValidScene, built_in, built_in_names, suggestion};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

/// A scene whose values are all in range, and what could not be honoured in reading it.
#[derive(Debug)]
pub struct Loaded {
    pub scene: ValidScene,
    pub warnings: Vec<Problem>,
}

/// Why an input cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.lines().join("\n"))]
pub struct BadInput {
    file: String,
    problems: Vec<Problem>,
}

impl BadInput {
    pub(crate) fn new(file: &Path, problems: impl IntoIterator<Item = Problem>) -> Self {
        Self { file: file.display().to_string(), problems: problems.into_iter().collect() }
    }

    /// Passes if there are no problems.
    pub(crate) fn unless_empty(file: &Path, problems: Vec<Problem>) -> Result<(), Self> {
        if problems.is_empty() { Ok(()) } else { Err(Self::new(file, problems)) }
    }

    fn lines(&self) -> Vec<String> {
        const MOST_SHOWN: usize = 20;
        let shown = self.problems.iter().take(MOST_SHOWN).map(|problem| format!("{}: {problem}", self.file));
        let rest = (self.problems.len() > MOST_SHOWN).then(|| format!("and {} more", self.problems.len() - MOST_SHOWN));
        shown.chain(rest).collect()
    }
}

/// Reads a file or folder, or else the built-in scene of that name.
pub fn load(path: &Path, import: &Import) -> Result<Loaded, BadInput> {
    let mut warnings = Vec::new();
    let scene = read(path, import, &mut warnings).map_err(|problem| BadInput::new(path, [problem]))?;
    let scene = scene.validate().map_err(|error| BadInput::new(path, error.problems()))?;
    Ok(Loaded { scene, warnings })
}

/// A folder of results is often named after its built-in scene, and must not hide it.
fn as_built_in(path: &Path) -> Option<ValidScene> {
    path.to_str().filter(|_| !jupedsim::is_scenario_folder(path)).and_then(built_in)
}

/// The path, unless it stands for a built-in scene.
pub fn on_disk(path: &Path) -> Option<PathBuf> {
    as_built_in(path).is_none().then(|| path.into())
}

/// A file chooser picks files, so the `config.json` of a scenario folder stands for that folder.
pub fn scenario_of(path: PathBuf) -> PathBuf {
    let is_config = path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("config.json"));
    path.parent().filter(|folder| is_config && jupedsim::is_scenario_folder(folder)).map(PathBuf::from).unwrap_or(path)
}

fn read(path: &Path, import: &Import, warnings: &mut Vec<Problem>) -> Result<Scene, Problem> {
    if *import != Import::default() && extension(path) != "dxf" {
        return Err(Problem::error("--walls, --unit and --wall-thickness are for DXF plans only"));
    }
    if let Some(scene) = as_built_in(path) {
        return Ok(scene.into_inner());
    }
    let mut scene = match extension(path).as_str() {
        _ if path.is_dir() => jupedsim::from_folder(path, warnings)?,
        "ron" => Scene::from_ron(&text::read(path, warnings)?)?,
        "json" => jupedsim::from_json(&text::read(path, warnings)?, None, warnings)?,
        "zip" => jupedsim::from_zip(path, warnings)?,
        "wkt" => wkt::plan(&text::read(path, warnings)?, warnings)?,
        "dxf" => self::dxf::Sketch::read(path, warnings)?.scene(import, warnings)?,
        "" if !path.exists() => {
            let hint = suggestion(&path.to_string_lossy(), built_in_names());
            return Err(Problem::error(format!("there is no such file, folder or built-in scene{hint}")));
        }
        _ => {
            return Err(Problem::error(
                "throng reads .ron scenes, JuPedSim .json, .zip or folders, and .wkt and .dxf plans",
            ));
        }
    };
    if scene.title.is_empty() {
        scene.title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok(scene)
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes a file so that it holds either its old content or all of the new, whatever goes wrong.
pub fn write_whole(path: &Path, content: &[u8]) -> std::io::Result<()> {
    write_whole_with(path, |file| file.write_all(content))
}

/// The same, for content that is too long to hold in memory.
pub fn write_whole_with(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<&File>) -> std::io::Result<()>,
) -> std::io::Result<()> {
    // Through a link, it is the file behind it that is replaced.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let create = |draft: &Path| File::create_new(draft);
    let draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
    if let Ok(old) = path.metadata() {
        if old.permissions().readonly() {
            return Err(std::io::Error::new(std::io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    let mut file = BufWriter::new(draft.as_file());
    fill(&mut file)?;
    file.into_inner()?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(path).map(drop)?)
}

/// Runs another crate's code, which may panic where it should fail, without printing that panic.
pub fn quietly<T>(work: impl FnOnce() -> T) -> std::thread::Result<T> {
    thread_local!(static IS_QUIET: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                usual(panic)
            }
        }));
    });
    IS_QUIET.set(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    IS_QUIET.set(false);
    outcome
}
