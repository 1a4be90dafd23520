//! A study of the open scene, run on other threads while the window stays responsive.

use crate::analysis::{
    Ending, OutputError, ParameterSweep, ParseSweepError, Shard, Study, StudyError, variant_headlines, write_report,
};
use crate::scene::ValidScene;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread::JoinHandle;

/// The window lists the results of at most this many variants. The report has them all.
const MAX_VARIANTS_LISTED: usize = 12;

/// Why a study did not run to its end.
#[derive(Debug, thiserror::Error)]
pub enum StudyFailure {
    #[error(transparent)]
    BadSweep(#[from] ParseSweepError),
    #[error(transparent)]
    BadDesign(#[from] StudyError),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error("the study broke off")]
    Panicked,
}

/// The settings in the Study window, and the study that they started.
pub struct StudyForm {
    pub runs_per_variant: u32,
    /// The path of the value to vary, as for `--set`. It is empty if nothing is varied.
    pub varied_path: String,
    /// The values to try, separated by commas.
    pub varied_values: String,
    pub output_folder: String,
    /// The lines that sum up the last study, or why it failed.
    pub result: Result<Vec<String>, StudyFailure>,
    running: Option<RunningStudy>,
}

struct RunningStudy {
    progress: Arc<StudyProgress>,
    thread: JoinHandle<Result<Vec<String>, StudyFailure>>,
}

/// What the window and the study's threads share.
#[derive(Default)]
pub struct StudyProgress {
    finished_runs: AtomicUsize,
    total_runs: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl StudyProgress {
    pub fn finished_runs(&self) -> usize {
        self.finished_runs.load(Relaxed)
    }

    pub fn total_runs(&self) -> usize {
        self.total_runs.load(Relaxed)
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }
}

impl StudyForm {
    /// A form whose output goes to the first unused `study-N` in `parent_folder`.
    pub fn new(parent_folder: &Path) -> Self {
        let mut candidates = (1..).map(|number| parent_folder.join(format!("study-{number}")));
        let unused_folder = candidates.find(|folder| !folder.exists()).unwrap_or_default();
        Self {
            runs_per_variant: 10,
            varied_path: String::new(),
            varied_values: String::new(),
            output_folder: unused_folder.to_string_lossy().into(),
            result: Ok(Vec::new()),
            running: None,
        }
    }

    /// The progress of the study, while one is running.
    pub fn progress(&self) -> Option<&StudyProgress> {
        self.running.as_ref().map(|running| &*running.progress)
    }

    /// Starts a study of `scene` in the background.
    pub fn start(&mut self, scene: Arc<ValidScene>) {
        let sweep = match self.sweep() {
            Ok(sweep) => sweep,
            Err(error) => {
                self.result = Err(error);
                return;
            }
        };
        let runs = self.runs_per_variant;
        let folder = PathBuf::from(&self.output_folder);
        let progress = Arc::new(StudyProgress::default());
        let shared = progress.clone();
        let thread = std::thread::spawn(move || run_study(&scene, sweep.as_slice(), runs, &folder, &shared));
        self.result = Ok(Vec::new());
        self.running = Some(RunningStudy { progress, thread });
    }

    fn sweep(&self) -> Result<Option<ParameterSweep>, StudyFailure> {
        if self.varied_path.trim().is_empty() {
            return Ok(None);
        }
        format!("{}={}", self.varied_path, self.varied_values).parse().map(Some).map_err(StudyFailure::BadSweep)
    }

    /// Takes in the result, if the study has finished.
    pub fn poll(&mut self) {
        if let Some(finished) = self.running.take_if(|running| running.thread.is_finished()) {
            self.result = finished.thread.join().unwrap_or(Err(StudyFailure::Panicked));
        }
    }
}

/// Closing the Study window cancels its study.
impl Drop for StudyForm {
    fn drop(&mut self) {
        if let Some(progress) = self.progress() {
            progress.cancel();
        }
    }
}

/// Runs a whole study, writes its report, and returns the lines that sum it up.
fn run_study(
    scene: &ValidScene,
    sweeps: &[ParameterSweep],
    runs: u32,
    folder: &Path,
    progress: &StudyProgress,
) -> Result<Vec<String>, StudyFailure> {
    let study = Study::new(scene, sweeps, runs, &[])?;
    progress.total_runs.store(study.runs(Shard::WHOLE).len(), Relaxed);
    let count_run = || {
        progress.finished_runs.fetch_add(1, Relaxed);
    };
    let record_trajectories = false;
    let endings = study.run(folder, Shard::WHOLE, record_trajectories, &progress.is_cancelled, count_run)?;
    let report = write_report(folder)?;
    let mut lines = variant_headlines(folder, &study.design);
    lines.truncate(MAX_VARIANTS_LISTED);
    if endings.contains(&Ending::Interrupted) {
        lines.push("Cancelled. Start resumes it.".into());
    } else {
        lines.push(format!("The report is {}", report.display()));
    }
    Ok(lines)
}
