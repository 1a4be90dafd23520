//! Running a simulation to its end, into a folder of results.

use super::folder::{self, OutputError, STUDY, SUMMARY, SURVEY, TRAJECTORIES, claim, is_our_json, unwritable};
use super::report::withdraw_report;
use super::survey::Survey;
use super::trajectories::{Recorder, written_by_throng};
use super::{Ending, Summary};
use crate::runner::Simulation;
use std::fs;
use std::io::{self, ErrorKind};
use std::ops::ControlFlow;
use std::path::Path;

/// Where an earlier run waits until the new one is whole.
const EARLIER: &str = ".earlier-run";
const FILES: [&str; 5] = [SUMMARY, SURVEY, TRAJECTORIES, "trajectories.sqlite-wal", "trajectories.sqlite-shm"];

/// Puts the run in one folder in the place of the run in another.
fn move_run(from: &Path, to: &Path) -> io::Result<()> {
    let unless_missing = |outcome: io::Result<()>| {
        outcome.or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
    };
    FILES.iter().try_for_each(|name| {
        unless_missing(fs::remove_file(to.join(name)))?;
        unless_missing(fs::rename(from.join(name), to.join(name)))
    })
}

/// A folder that is ready for one run.
pub struct Results<'a> {
    folder: &'a Path,
    trajectories: bool,
}

impl<'a> Results<'a> {
    /// Makes the folder, and sets an earlier run aside. Nothing else in it is touched.
    pub fn prepare(folder: &'a Path, trajectories: bool) -> Result<Self, OutputError> {
        if is_our_json(&folder.join(STUDY)) {
            return Err(OutputError::Unfit(folder.into(), "it holds a study; give a single run another folder".into()));
        }
        claim(&folder.join(SUMMARY), is_our_json)?;
        claim(&folder.join(SURVEY), is_our_json)?;
        claim(&folder.join(TRAJECTORIES), written_by_throng)?;
        folder::make_folder(folder)?;
        let earlier = folder.join(EARLIER);
        // What a killed run left is worth less than the whole one that it set aside.
        if !folder.join(SUMMARY).exists() && earlier.exists() {
            move_run(&earlier, folder).map_err(unwritable(folder))?;
        }
        if FILES.iter().any(|name| folder.join(name).exists()) {
            folder::make_folder(&earlier)?;
            move_run(folder, &earlier).map_err(unwritable(folder))?;
        }
        Ok(Self { folder, trajectories })
    }

    /// Steps until everyone has arrived, the scene's time limit has come, or `watch` breaks off. If the results cannot
    /// be written, the earlier run is put back.
    pub fn run(
        self,
        simulation: &mut Simulation,
        warnings: Vec<String>,
        watch: impl FnMut(&Simulation) -> ControlFlow<()>,
    ) -> Result<Summary, OutputError> {
        let (outcome, earlier) = (self.record(simulation, warnings, watch), self.folder.join(EARLIER));
        if outcome.is_ok() {
            FILES.iter().for_each(|name| _ = fs::remove_file(earlier.join(name)));
            withdraw_report(self.folder);
        } else if earlier.exists() {
            move_run(&earlier, self.folder).ok();
        }
        fs::remove_dir(earlier).ok();
        outcome
    }

    fn record(
        &self,
        simulation: &mut Simulation,
        warnings: Vec<String>,
        mut watch: impl FnMut(&Simulation) -> ControlFlow<()>,
    ) -> Result<Summary, OutputError> {
        let database = self.folder.join(TRAJECTORIES);
        let recorder = self.trajectories.then(|| Recorder::create(&database, simulation));
        let recorder = recorder.transpose().map_err(unwritable(&database))?;
        let mut survey = Survey::new(simulation);
        let ending = loop {
            let recorded = recorder.as_ref().is_none_or(|recorder| recorder.observe(simulation));
            survey.observe(simulation);
            if simulation.is_finished() {
                break Ending::EveryoneArrived;
            } else if simulation.has_reached(simulation.built().scene.run.max_time_s) {
                break Ending::TimeLimit;
            } else if !recorded || watch(simulation).is_break() {
                break Ending::Interrupted;
            }
            simulation.step();
        };
        recorder.map(Recorder::finish).transpose().map_err(unwritable(&database))?;
        survey.finish(simulation);
        let path = self.folder.join(SURVEY);
        folder::write(&path, serde_json::to_vec(&survey).map_err(unwritable(&path))?)?;
        // Last, so that a folder with a summary holds a whole run.
        let summary = Summary::new(simulation, &survey, ending, warnings);
        folder::write_json(&self.folder.join(SUMMARY), &summary)?;
        Ok(summary)
    }
}
