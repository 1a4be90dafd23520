//! `throng run` with `--runs`, `--vary` or `--shard`.

use super::{Failure, say};
use crate::analysis::{Ending, ParameterSweep, Shard, Study, variant_headlines};
use crate::formats::{BadInput, LoadedScene};
use crate::runner::use_threads;
use indicatif::{ProgressBar, ProgressStyle};
use std::path::Path;
use std::sync::atomic::AtomicBool;

#[derive(clap::Args)]
#[command(next_help_heading = "Studies")]
pub struct StudyOptions {
    /// Run with this many seeds, counting up from --seed, each into a folder of its own. A study that was stopped resumes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// Try each of these values, as in floor.doors.East.width_m=1,1.5,2. Several give every combination
    #[arg(long, value_name = "KEY=A,B,C")]
    vary: Vec<ParameterSweep>,
    /// Make only part I of N of the runs, counting from 1. The parts share one --out
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl StudyOptions {
    pub fn is_asked_for(&self) -> bool {
        self.runs.is_some() || !self.vary.is_empty() || self.shard.is_some()
    }

    /// Gives the worst of the endings.
    pub(super) fn execute(
        &self,
        (file, loaded): (&Path, LoadedScene),
        (out, trajectories): (&Path, bool),
        threads: Option<usize>,
        stop: &AtomicBool,
    ) -> Result<Ending, Failure> {
        let study = Study::new(&loaded.scene, &self.vary, self.runs.unwrap_or(1), &loaded.warnings);
        let study = study.map_err(|error| BadInput::new(file, error.problems()))?;
        study.warnings().iter().for_each(super::warn);
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let (count, threads) = (study.runs(shard).len(), threads.unwrap_or_else(rayon::current_num_threads));
        // Whole runs share the cores better than the steps of one run do.
        use_threads(Some(if count >= threads { 1 } else { threads }));
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .map_err(|error| Failure::Machine(error.to_string()))?;

        let style = ProgressStyle::with_template("{bar:30.cyan/blue} {pos}/{len} runs, {eta} to go")
            .expect("the template is valid");
        let bar = ProgressBar::new(count as u64).with_style(style);
        let endings = pool.install(|| study.run(out, shard, trajectories, stop, || bar.inc(1)));
        bar.finish_and_clear();
        let worst = endings?.into_iter().max().unwrap_or(Ending::EveryoneArrived);
        say(&study.design.scene_title);
        variant_headlines(out, &study.design).iter().for_each(|verdict| say(format_args!("  {verdict}")));
        say(match worst {
            Ending::Interrupted => "Interrupted. The same command resumes the study".into(),
            _ => format!("Results are in {0}; `throng report {0}` compares them", out.display()),
        });
        Ok(worst)
    }
}
