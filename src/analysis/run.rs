//! Running a simulation to its end, into a folder of results.

use super::trajectories::{Recorder, written_by_throng};
use super::{Ending, Summary};
use crate::simulation::Simulation;
use std::fs;
use std::io::ErrorKind;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

const SUMMARY: &str = "summary.json";
const TRAJECTORIES: &str = "trajectories.sqlite";

#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    #[error("{0} is in the way, and throng did not write it; choose another --out")]
    InTheWay(PathBuf),
    #[error("cannot write {0}: {1}")]
    Unwritable(PathBuf, String),
}

fn unwritable<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> OutputError {
    move |cause| OutputError::Unwritable(path.into(), cause.to_string())
}

/// A folder that is ready for one run.
pub struct Results<'a> {
    folder: &'a Path,
    trajectories: bool,
}

impl<'a> Results<'a> {
    /// Makes the folder, and clears out an earlier run. Nothing else in it is touched.
    pub fn prepare(folder: &'a Path, trajectories: bool) -> Result<Self, OutputError> {
        let is_our_summary = |path: &Path| {
            let json = fs::read(path).ok().and_then(|bytes| serde_json::from_slice::<serde_json::Value>(&bytes).ok());
            json.is_some_and(|json| json["throng"].is_string())
        };
        let is_empty = |path: &Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0);
        let (summary, database) = (folder.join(SUMMARY), folder.join(TRAJECTORIES));
        for (path, is_ours) in
            [(folder, Path::is_dir as fn(&Path) -> bool), (&summary, is_our_summary), (&database, written_by_throng)]
        {
            if path.exists() && !is_ours(path) && (path == folder || !is_empty(path)) {
                return Err(OutputError::InTheWay(path.into()));
            }
        }
        fs::create_dir_all(folder).map_err(unwritable(folder))?;
        let leftovers = ["", "-wal", "-shm"].map(|suffix| folder.join(format!("{TRAJECTORIES}{suffix}")));
        for path in [summary].iter().chain(&leftovers) {
            match fs::remove_file(path) {
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(unwritable(path)(error)),
                _ => {}
            }
        }
        Ok(Self { folder, trajectories })
    }

    /// Steps until everyone has arrived, the scene's time limit has come, or `watch` breaks off.
    pub fn run(
        self,
        simulation: &mut Simulation,
        warnings: Vec<String>,
        mut watch: impl FnMut(&Simulation) -> ControlFlow<()>,
    ) -> Result<Summary, OutputError> {
        let database = self.folder.join(TRAJECTORIES);
        let recorder = self.trajectories.then(|| Recorder::create(&database, simulation));
        let recorder = recorder.transpose().map_err(unwritable(&database))?;
        let ending = loop {
            let recorded = recorder.as_ref().is_none_or(|recorder| recorder.observe(simulation));
            if simulation.is_finished() {
                break Ending::EveryoneArrived;
            } else if simulation.has_reached(simulation.stage().scene.run.max_time_s) {
                break Ending::TimeLimit;
            } else if !recorded || watch(simulation).is_break() {
                break Ending::Interrupted;
            }
            simulation.step();
        };
        recorder.map(Recorder::finish).transpose().map_err(unwritable(&database))?;
        let (summary, path) = (Summary::new(simulation, ending, warnings), self.folder.join(SUMMARY));
        let json = serde_json::to_string_pretty(&summary).map_err(unwritable(&path))? + "\n";
        crate::formats::write_whole(&path, json.as_bytes()).map_err(unwritable(&path))?;
        Ok(summary)
    }
}
