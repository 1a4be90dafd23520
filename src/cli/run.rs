//! `throng run`.

use super::input::{Input, seconds};
use super::{Failure, say};
use crate::analysis::{Ending, Results};
use crate::formats::BadInput;
use crate::scene::Problem;
use crate::simulation::{Simulation, use_threads};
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
    /// The folder for trajectories.sqlite and summary.json
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Stop after this many simulated seconds [default: the scene's limit]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    max_time: Option<f64>,
    /// Write the summary alone
    #[arg(long)]
    no_trajectories: bool,
    /// Simulate on this many threads; the results are the same [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Run {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        use_threads(self.threads.map(usize::from));
        let mut loaded = self.input.load()?;
        loaded.scene.run.max_time_s = self.max_time.unwrap_or(loaded.scene.run.max_time_s);
        let (stage, warnings) = self.input.stage(loaded)?;
        let mut simulation = Simulation::on(stage);
        if simulation.is_finished() {
            let problem = Problem::error("there is nobody to simulate: a spawn needs a `count` or `flows`");
            return Err(BadInput::new(&self.input.file, [problem]).into());
        }
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))
            .map_err(|error| Failure::Machine(format!("cannot listen for Ctrl-C: {error}")))?;
        let results = Results::prepare(&self.out, !self.no_trajectories)?;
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
        Ok(ExitCode::from(match summary.ending {
            Ending::EveryoneArrived => 0,
            Ending::TimeLimit => 3,
            Ending::Interrupted => 130,
        }))
    }
}
