//! `throng run`: simulating without a window, once or as a study.

use super::console::{print_result, print_warning, progress_style};
use super::error::CommandError;
use super::input::{SceneArgs, parse_seconds};
use super::interrupt::catch_interrupts;
use super::study::StudyArgs;
use crate::analysis::{Ending, RunFolder, simulate};
use crate::formats::{BadInput, LoadedScene};
use crate::runner::{Simulation, use_threads};
use indicatif::ProgressBar;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;

/// The exit code when the time limit comes with people still on their way.
const EXIT_TIME_LIMIT: u8 = 3;
/// The exit code after Ctrl-C or SIGTERM, which by convention is 128 and the number of SIGINT.
const EXIT_INTERRUPTED: u8 = 130;

/// The arguments of `throng run`.
#[derive(clap::Args)]
pub struct RunArgs {
    #[command(flatten)]
    input: SceneArgs,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Stop after this many simulated seconds [default: the scene's limit]
    #[arg(long, value_name = "S", value_parser = parse_seconds, allow_negative_numbers = true)]
    max_time: Option<f64>,
    /// Write no trajectories.sqlite
    #[arg(long)]
    no_trajectories: bool,
    /// Simulate on this many threads; the results are the same [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    study: StudyArgs,
}

impl RunArgs {
    pub fn execute(self) -> Result<ExitCode, CommandError> {
        self.input.check_output_is_separate(&self.out)?;
        let loaded = self.input.load_with(|scene| {
            if let Some(max_time_s) = self.max_time {
                scene.run.max_time_s = max_time_s;
            }
        })?;
        let threads = self.threads.map(usize::from);
        let ending = if self.study.is_requested() {
            self.study.execute(&self.input.file, loaded, &self.out, !self.no_trajectories, threads)?
        } else {
            use_threads(threads);
            self.run_once(loaded)?
        };
        Ok(match ending {
            Ending::EveryoneArrived => ExitCode::SUCCESS,
            Ending::TimeLimit => ExitCode::from(EXIT_TIME_LIMIT),
            Ending::Interrupted => ExitCode::from(EXIT_INTERRUPTED),
        })
    }

    /// Makes a single run, and prints its summary.
    fn run_once(&self, loaded: LoadedScene) -> Result<Ending, CommandError> {
        let (built, warnings) = self.input.build(loaded)?;
        built.scene.check_has_people().map_err(|error| BadInput::new(&self.input.file, [error.into()]))?;
        let mut simulation = simulate(built);
        let interrupted = catch_interrupts()?;
        let folder = RunFolder::prepare(&self.out, !self.no_trajectories)?;
        let bar = ProgressBar::no_length().with_style(progress_style("{pos}/{len} arrived, {msg}"));
        let already_printed = warnings.len();
        let summary = folder.run(&mut simulation, warnings, |simulation| {
            show_progress(&bar, simulation);
            if interrupted.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        // The bar must be gone before an error is printed, too.
        bar.finish_and_clear();
        let summary = summary?;
        summary.warnings[already_printed..].iter().for_each(print_warning);
        print_result(format_args!("{summary}Results are in {}", self.out.display()));
        Ok(summary.ending)
    }
}

fn show_progress(bar: &ProgressBar, simulation: &Simulation) {
    if bar.is_hidden() {
        return;
    }
    let count = simulation.head_count();
    bar.set_length(count.arrived + count.present + count.to_come);
    bar.set_position(count.arrived);
    bar.set_message(format!("{:.0} s simulated", simulation.time_s()));
}
