//! `throng run` with `--runs`, `--vary` or `--shard`: a study of several seeds and variants.

use super::console::{print_result, print_warning, progress_style};
use super::error::CommandError;
use super::interrupt::catch_interrupts;
use crate::analysis::{Ending, ParameterSweep, Shard, Study, variant_headlines};
use crate::formats::{BadInput, LoadedScene};
use crate::runner::use_threads;
use indicatif::ProgressBar;
use std::path::Path;

/// The arguments that turn `throng run` into a study.
#[derive(clap::Args)]
#[command(next_help_heading = "Studies")]
pub struct StudyArgs {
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

impl StudyArgs {
    /// Whether any of these flags was given.
    pub fn is_requested(&self) -> bool {
        self.runs.is_some() || !self.vary.is_empty() || self.shard.is_some()
    }

    /// Makes the runs that are missing from `out`, prints a line on each variant, and returns the worst ending.
    pub fn execute(
        &self,
        scene_file: &Path,
        loaded: LoadedScene,
        out: &Path,
        record_trajectories: bool,
        threads: Option<usize>,
    ) -> Result<Ending, CommandError> {
        let interrupted = catch_interrupts()?;
        let study = Study::new(&loaded.scene, &self.vary, self.runs.unwrap_or(1), &loaded.warnings)
            .map_err(|error| BadInput::new(scene_file, error.problems()))?;
        study.warnings().iter().for_each(print_warning);

        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let run_count = study.runs(shard).len();
        let threads = threads.unwrap_or_else(rayon::current_num_threads);
        // Whole runs share the cores better than the steps of one run do.
        let threads_per_run = if run_count >= threads { 1 } else { threads };
        use_threads(Some(threads_per_run));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;

        let bar = ProgressBar::new(run_count as u64).with_style(progress_style("{pos}/{len} runs, {eta} to go"));
        let endings = pool.install(|| study.run(out, shard, record_trajectories, &interrupted, || bar.inc(1)));
        bar.finish_and_clear();
        let worst = endings?.into_iter().max().unwrap_or(Ending::EveryoneArrived);

        print_result(&study.design.scene_title);
        for headline in variant_headlines(out, &study.design) {
            print_result(format_args!("  {headline}"));
        }
        if worst == Ending::Interrupted {
            print_result("Interrupted. The same command resumes the study");
        } else {
            print_result(format_args!("Results are in {0}; `throng report {0}` compares them", out.display()));
        }
        Ok(worst)
    }
}
