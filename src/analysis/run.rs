//! Running a simulation to its end, into a folder of results.

use super::backup;
use super::database::is_our_database;
use super::error::OutputError;
use super::folder::{
    PLOT_DATA_FILE, STUDY_FILE, SUMMARY_FILE, TRAJECTORIES_FILE, check_replaceable, is_our_json, write_file, write_json,
};
use super::lock::FolderLock;
use super::plot_data::PlotData;
use super::report_files::remove_report;
use super::summary::{Ending, Summary};
use super::trajectories::TrajectoryRecorder;
use crate::runner::Simulation;
use std::ops::ControlFlow;
use std::path::Path;

/// A folder that is ready to take the results of one run.
pub struct RunFolder<'a> {
    path: &'a Path,
    record_trajectories: bool,
    _lock: FolderLock,
}

impl<'a> RunFolder<'a> {
    /// Creates and locks the folder, unless it holds something that a run must not replace.
    pub fn prepare(path: &'a Path, record_trajectories: bool) -> Result<Self, OutputError> {
        let lock = FolderLock::acquire(path, || {
            if is_our_json(&path.join(STUDY_FILE)) {
                return Err(OutputError::HoldsStudy { folder: path.into() });
            }
            check_replaceable(&path.join(SUMMARY_FILE), is_our_json)?;
            check_replaceable(&path.join(PLOT_DATA_FILE), is_our_json)?;
            check_replaceable(&path.join(TRAJECTORIES_FILE), is_our_database)
        })?;
        Ok(Self { path, record_trajectories, _lock: lock })
    }

    /// Steps until everyone has arrived, the scene's time limit has come, or `before_step` breaks off.
    ///
    /// The warnings go into the summary. An earlier run in the folder is replaced, or is put back if the results
    /// cannot be written. Nothing else in the folder is touched.
    pub fn run(
        self,
        simulation: &mut Simulation,
        warnings: Vec<String>,
        before_step: impl FnMut(&Simulation) -> ControlFlow<()>,
    ) -> Result<Summary, OutputError> {
        backup::set_aside(self.path).map_err(OutputError::unwritable(self.path))?;
        let result = self.simulate_and_write(simulation, warnings, before_step);
        // A failure to tidy up is ignored, so that it does not hide the result.
        if result.is_ok() {
            backup::discard(self.path).ok();
            remove_report(self.path);
        } else {
            backup::restore(self.path).ok();
        }
        result
    }

    fn simulate_and_write(
        &self,
        simulation: &mut Simulation,
        warnings: Vec<String>,
        mut before_step: impl FnMut(&Simulation) -> ControlFlow<()>,
    ) -> Result<Summary, OutputError> {
        let database_path = self.path.join(TRAJECTORIES_FILE);
        let database_error = OutputError::unwritable(&database_path);
        let recorder = if self.record_trajectories {
            Some(TrajectoryRecorder::create(&database_path, simulation).map_err(&database_error)?)
        } else {
            None
        };
        let mut plot_data = PlotData::new(simulation);
        let ending = loop {
            let recorder_failed = recorder.as_ref().is_some_and(|recorder| recorder.observe(simulation).is_break());
            plot_data.observe(simulation);
            if simulation.is_finished() {
                break Ending::EveryoneArrived;
            }
            if simulation.has_reached(simulation.built().scene.run.max_time_s) {
                break Ending::TimeLimit;
            }
            if recorder_failed || before_step(simulation).is_break() {
                break Ending::Interrupted;
            }
            simulation.step();
        };
        if let Some(recorder) = recorder {
            recorder.finish().map_err(&database_error)?;
        }

        plot_data.finish(simulation);
        let plot_data_path = self.path.join(PLOT_DATA_FILE);
        let compact_json = serde_json::to_vec(&plot_data).map_err(OutputError::unwritable(&plot_data_path))?;
        write_file(&plot_data_path, compact_json)?;
        // The summary comes last, when all else is on the disk, so that a folder with a summary holds a whole run.
        let summary = Summary::new(simulation, &plot_data, ending, warnings);
        write_json(&self.path.join(SUMMARY_FILE), &summary)?;
        Ok(summary)
    }
}
