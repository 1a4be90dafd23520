//! Making a study's runs in parallel, and skipping those that its folder already holds.

use super::design::{RunId, StudyDesign, Variant};
use super::options::{ParameterSweep, Shard};
use super::variants::{BuiltVariant, StudyError, build_variants};
use crate::analysis::error::OutputError;
use crate::analysis::folder::{
    PLOT_DATA_FILE, STUDY_FILE, SUMMARY_FILE, THRONG_VERSION, TRAJECTORIES_FILE, check_replaceable, is_our_json,
    read_json, write_json,
};
use crate::analysis::gauges::simulate;
use crate::analysis::lock::FolderLock;
use crate::analysis::report_files::remove_report;
use crate::analysis::run::RunFolder;
use crate::analysis::summary::Ending;
use crate::scene::{Problem, Scene, ValidScene};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long to wait before trying again for a folder that another process has locked.
const RETRY_INTERVAL: Duration = Duration::from_millis(200);
/// Another shard needs the study's own folder only for a moment, so it is tried no more often than this.
const MAX_TRIES_FOR_DESIGN: u32 = 100;

/// A study whose variants have all been built and checked.
pub struct Study {
    pub design: StudyDesign,
    /// The built scene of each of the design's variants, in the same order.
    variants: Vec<BuiltVariant>,
}

impl Study {
    /// Plans a study of every combination of the sweeps' values, with seeds that count up from the scene's.
    ///
    /// It fails unless every variant can work. The warnings from loading the scene go into every run's summary.
    pub fn new(
        scene: &Scene,
        sweeps: &[ParameterSweep],
        runs_per_variant: u32,
        load_warnings: &[Problem],
    ) -> Result<Self, StudyError> {
        let variants = build_variants(scene, sweeps, runs_per_variant, load_warnings)?;
        let describe = |variant: &BuiltVariant| Variant {
            changes: variant.changes.clone(),
            fingerprint: variant.built.scene.fingerprint(),
        };
        let design = StudyDesign {
            throng_version: THRONG_VERSION.into(),
            scene_title: scene.title.clone(),
            first_seed: scene.run.seed,
            runs_per_variant,
            variants: variants.iter().map(describe).collect(),
        };
        Ok(Self { design, variants })
    }

    /// Returns the warnings of all the variants, each only once.
    pub fn warnings(&self) -> BTreeSet<&String> {
        self.variants.iter().flat_map(|variant| &variant.warnings).collect()
    }

    /// Lists a shard's runs. They go seed by seed, so that a study that is cut short still compares its variants.
    pub fn runs(&self, shard: Shard) -> Vec<RunId> {
        let runs_with_seed = |seed| (0..self.variants.len()).map(move |variant| RunId { variant, seed });
        shard.select(self.design.seeds().flat_map(runs_with_seed)).collect()
    }

    /// Makes the shard's runs that are missing from the folder, on rayon's threads, until `stop` is set.
    ///
    /// Returns how each run of the shard ended, in no fixed order. `on_run_done` is called for each run that is made
    /// or is found to be there already. A run that another process is making is left until last, and then waited for.
    pub fn run(
        &self,
        folder: &Path,
        shard: Shard,
        record_trajectories: bool,
        stop: &AtomicBool,
        on_run_done: impl Fn() + Sync,
    ) -> Result<Vec<Ending>, OutputError> {
        self.prepare_folder(folder)?;
        let try_run = |run: RunId| match self.make_if_missing(folder, run, record_trajectories, stop) {
            Err(OutputError::InUse { .. }) => Ok((run, None)),
            other => other.map(|ending| (run, Some(ending))),
        };
        let count_run = |(_, ending): &(RunId, Option<Ending>)| {
            if ending.is_some_and(|ending| ending != Ending::Interrupted) {
                on_run_done();
            }
        };
        let mut endings = Vec::new();
        let mut pending = self.runs(shard);
        loop {
            let tried = pending.into_iter().par_bridge().map(|run| try_run(run).inspect(count_run));
            let tried = tried.collect::<Result<Vec<_>, _>>()?;
            endings.extend(tried.iter().filter_map(|&(_, ending)| ending));
            pending = tried.into_iter().filter(|(_, ending)| ending.is_none()).map(|(run, _)| run).collect();
            if pending.is_empty() {
                return Ok(endings);
            }
            std::thread::sleep(RETRY_INTERVAL);
        }
    }

    /// Writes the design into the folder, unless it is there already. Shards that start together take turns.
    fn prepare_folder(&self, folder: &Path) -> Result<(), OutputError> {
        for _ in 0..MAX_TRIES_FOR_DESIGN {
            if self.is_in_folder(folder)? {
                return Ok(());
            }
            match FolderLock::acquire(folder, || Ok(())) {
                Ok(_lock) if self.is_in_folder(folder)? => return Ok(()),
                Ok(_lock) => return write_json(&folder.join(STUDY_FILE), &self.design),
                Err(OutputError::InUse { .. }) => std::thread::sleep(RETRY_INTERVAL),
                Err(other) => return Err(other),
            }
        }
        Err(OutputError::InUse { folder: folder.into() })
    }

    /// Whether the folder holds this study's design, with as many seeds or more. It fails if the folder holds a single
    /// run or another study.
    fn is_in_folder(&self, folder: &Path) -> Result<bool, OutputError> {
        let design_path = folder.join(STUDY_FILE);
        check_replaceable(&design_path, is_our_json)?;
        if is_our_json(&folder.join(SUMMARY_FILE)) {
            return Err(OutputError::HoldsSingleRun { folder: folder.into() });
        }
        let Ok(existing) = read_json::<StudyDesign>(&design_path) else { return Ok(false) };
        if existing.variants != self.design.variants || existing.first_seed != self.design.first_seed {
            return Err(OutputError::HoldsOtherStudy { folder: folder.into() });
        }
        Ok(existing.runs_per_variant >= self.design.runs_per_variant)
    }

    /// Returns how a run ended if the folder holds it already, uninterrupted and with any trajectories that are needed.
    fn ending_if_complete(&self, folder: &Path, run: RunId, needs_trajectories: bool) -> Option<Ending> {
        let ending = self.design.read_summary(folder, run)?.ending;
        let has = |name| run.folder_in(folder).join(name).metadata().is_ok_and(|file| file.len() > 0);
        let is_whole = has(PLOT_DATA_FILE) && (has(TRAJECTORIES_FILE) || !needs_trajectories);
        (ending != Ending::Interrupted && is_whole).then_some(ending)
    }

    /// Simulates one run into its own folder, unless that holds it already. The study's report is then removed, since
    /// it is about to be stale.
    fn make_if_missing(
        &self,
        folder: &Path,
        run: RunId,
        record_trajectories: bool,
        stop: &AtomicBool,
    ) -> Result<Ending, OutputError> {
        match self.ending_if_complete(folder, run, record_trajectories) {
            Some(ending) => return Ok(ending),
            None if stop.load(Ordering::Relaxed) => return Ok(Ending::Interrupted),
            None => {}
        }
        let path = run.folder_in(folder);
        let run_folder = RunFolder::prepare(&path, record_trajectories)?;
        // Another process may have finished the run just before this one got the lock.
        if let Some(ending) = self.ending_if_complete(folder, run, record_trajectories) {
            return Ok(ending);
        }
        remove_report(folder);
        let BuiltVariant { built, warnings, .. } = &self.variants[run.variant];
        let scene = ValidScene::clone(&built.scene).with_seed(run.seed);
        let mut simulation = simulate(built.changed_to(scene));
        let summary = run_folder.run(&mut simulation, warnings.clone(), |_| {
            if stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(summary.ending)
    }
}
