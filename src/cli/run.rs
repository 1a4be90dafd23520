//! `throng run`.

use super::input::{Input, seconds};
use super::{Failure, say};
use crate::analysis::{Ending, RunFolder};
use crate::formats::{BadInput, LoadedScene};

use crate::runner::use_threads;
use indicatif::{ProgressBar, ProgressStyle};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    input: Input,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Stop after this many simulated seconds [default: the scene's limit]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    max_time: Option<f64>,
    /// Write no trajectories.sqlite
    #[arg(long)]
    no_trajectories: bool,
    /// Simulate on this many threads; the results are the same [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    study: super::study::StudyOptions,
}

impl Run {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        self.input.keep_clear_of(&self.out)?;
        let mut loaded = self.input.load()?;
        if let Some(max_time_s) = self.max_time {
            let mut scene = loaded.scene.into_inner();
            scene.run.max_time_s = max_time_s;
            loaded.scene = scene.validate().map_err(|error| BadInput::new(&self.input.file, error.problems()))?;
        }
        let threads = self.threads.map(usize::from);
        let ending = if self.study.is_asked_for() {
            listen_for_ctrl_c()?;
            self.study.execute((&self.input.file, loaded), (&self.out, !self.no_trajectories), threads, &INTERRUPTED)?
        } else {
            use_threads(threads);
            self.run_once(loaded)?
        };
        Ok(ExitCode::from(match ending {
            Ending::EveryoneArrived => 0,
            Ending::TimeLimit => 3,
            Ending::Interrupted => 130,
        }))
    }

    fn run_once(&self, loaded: LoadedScene) -> Result<Ending, Failure> {
        let (built, warnings) = self.input.built(loaded)?;
        built.scene.check_has_people().map_err(|error| BadInput::new(&self.input.file, [error.into()]))?;
        let mut simulation = crate::analysis::simulate(built);
        listen_for_ctrl_c()?;
        let results = RunFolder::prepare(&self.out, !self.no_trajectories)?;
        let style = ProgressStyle::with_template("{bar:30.cyan/blue} {pos}/{len} arrived, {msg}")
            .expect("the template is valid");
        let bar = ProgressBar::no_length().with_style(style);
        let summary = results.run(&mut simulation, warnings, |simulation| {
            if !bar.is_hidden() {
                let count = simulation.head_count();
                bar.set_length(count.arrived + count.present + count.to_come);
                bar.set_position(count.arrived);
                bar.set_message(format!("{:.0} s simulated", simulation.time_s()));
            }
            if INTERRUPTED.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        bar.finish_and_clear();
        let summary = summary?;
        say(format_args!("{summary}Results are in {}", self.out.display()));
        Ok(summary.ending)
    }
}

fn listen_for_ctrl_c() -> Result<(), Failure> {
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))
        .map_err(|error| Failure::Machine(format!("cannot listen for Ctrl-C: {error}")))
}
