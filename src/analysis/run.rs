//! Running a simulation to its end, into a folder of results.
//!
//! An earlier run in the folder is moved into a backup folder until the new one is whole, so a failure never costs
//! both of them.

use super::error::OutputError;
use super::folder::{
    PLOT_DATA_FILE, STUDY_FILE, SUMMARY_FILE, TRAJECTORIES_FILE, check_replaceable, create_folder, is_our_json,
    write_file, write_json,
};
use super::plot_data::PlotData;
use super::report_files::remove_report;
use super::summary::{Ending, Summary};
use super::trajectories::{TrajectoryRecorder, is_our_database};
use crate::runner::Simulation;
use std::fs;
use std::io::{self, ErrorKind};
use std::ops::ControlFlow;
use std::path::Path;

/// The folder, inside the folder of results, that keeps the earlier run.
const BACKUP_FOLDER: &str = ".earlier-run";
/// Every file that a run may leave. The last two are SQLite's, and stay behind if a run is killed.
const RUN_FILES: [&str; 5] =
    [SUMMARY_FILE, PLOT_DATA_FILE, TRAJECTORIES_FILE, "trajectories.sqlite-wal", "trajectories.sqlite-shm"];

/// A folder that is ready to take the results of one run.
pub struct RunFolder<'a> {
    path: &'a Path,
    record_trajectories: bool,
}

impl<'a> RunFolder<'a> {
    /// Creates the folder, and moves an earlier run into the backup. Nothing else in it is touched.
    pub fn prepare(path: &'a Path, record_trajectories: bool) -> Result<Self, OutputError> {
        if is_our_json(&path.join(STUDY_FILE)) {
            return Err(OutputError::HoldsStudy { folder: path.into() });
        }
        check_replaceable(&path.join(SUMMARY_FILE), is_our_json)?;
        check_replaceable(&path.join(PLOT_DATA_FILE), is_our_json)?;
        check_replaceable(&path.join(TRAJECTORIES_FILE), is_our_database)?;
        create_folder(path)?;
        let backup = path.join(BACKUP_FOLDER);
        // A backup without a summary beside it means that the last run was killed. What that run left is worth less
        // than the whole one in the backup.
        if !path.join(SUMMARY_FILE).exists() && backup.exists() {
            move_run_files(&backup, path).map_err(OutputError::unwritable(path))?;
        }
        if RUN_FILES.iter().any(|name| path.join(name).exists()) {
            create_folder(&backup)?;
            move_run_files(path, &backup).map_err(OutputError::unwritable(path))?;
        }
        Ok(Self { path, record_trajectories })
    }

    /// Steps until everyone has arrived, the scene's time limit has come, or `before_step` breaks off.
    ///
    /// The warnings go into the summary. If the results cannot be written, the earlier run is put back.
    pub fn run(
        self,
        simulation: &mut Simulation,
        warnings: Vec<String>,
        before_step: impl FnMut(&Simulation) -> ControlFlow<()>,
    ) -> Result<Summary, OutputError> {
        let result = self.simulate_and_write(simulation, warnings, before_step);
        // A failure to tidy up is ignored, so that it does not hide the result.
        let backup = self.path.join(BACKUP_FOLDER);
        if result.is_ok() {
            for name in RUN_FILES {
                fs::remove_file(backup.join(name)).ok();
            }
            remove_report(self.path);
        } else if backup.exists() {
            move_run_files(&backup, self.path).ok();
        }
        fs::remove_dir(backup).ok();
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
        // The summary comes last, so that a folder with a summary holds a whole run.
        let summary = Summary::new(simulation, &plot_data, ending, warnings);
        write_json(&self.path.join(SUMMARY_FILE), &summary)?;
        Ok(summary)
    }
}

/// Replaces the files of the run in `to` with those of the run in `from`.
fn move_run_files(from: &Path, to: &Path) -> io::Result<()> {
    for name in RUN_FILES {
        ignore_not_found(fs::remove_file(to.join(name)))?;
        ignore_not_found(fs::rename(from.join(name), to.join(name)))?;
    }
    Ok(())
}

fn ignore_not_found(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}
