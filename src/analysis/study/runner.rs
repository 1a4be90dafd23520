//! Making a study's runs in parallel, and skipping those that its folder already holds.

use super::design::{RunId, StudyDesign, Variant};
use super::options::{ParameterSweep, Shard};
use super::variants::{BuiltVariant, StudyError, build_variants};
use crate::analysis::error::OutputError;
use crate::analysis::folder::{
    STUDY_FILE, SUMMARY_FILE, THRONG_VERSION, TRAJECTORIES_FILE, check_replaceable, create_folder, is_our_json,
    read_json, write_json,
};
use crate::analysis::gauges::simulate;
use crate::analysis::report_files::remove_report;
use crate::analysis::run::RunFolder;
use crate::analysis::summary::Ending;
use crate::scene::{Problem, Scene, ValidScene};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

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
    /// or is found to be there already.
    pub fn run(
        &self,
        folder: &Path,
        shard: Shard,
        record_trajectories: bool,
        stop: &AtomicBool,
        on_run_done: impl Fn() + Sync,
    ) -> Result<Vec<Ending>, OutputError> {
        self.prepare_folder(folder)?;
        let make_if_missing = |run: RunId| {
            let ending = match self.ending_if_complete(folder, run, record_trajectories) {
                Some(ending) => ending,
                None if stop.load(Ordering::Relaxed) => return Ok(Ending::Interrupted),
                None => self.make_run(folder, run, record_trajectories, stop)?,
            };
            on_run_done();
            Ok(ending)
        };
        self.runs(shard).into_iter().par_bridge().map(make_if_missing).collect()
    }

    /// Writes the design into the folder, unless that holds a single run or another study. A study that differs only
    /// in its number of seeds is the same one, and the larger number is kept.
    fn prepare_folder(&self, folder: &Path) -> Result<(), OutputError> {
        let design_path = folder.join(STUDY_FILE);
        check_replaceable(&design_path, is_our_json)?;
        if is_our_json(&folder.join(SUMMARY_FILE)) {
            return Err(OutputError::HoldsSingleRun { folder: folder.into() });
        }
        if let Ok(existing) = read_json::<StudyDesign>(&design_path) {
            if existing.variants != self.design.variants || existing.first_seed != self.design.first_seed {
                return Err(OutputError::HoldsOtherStudy { folder: folder.into() });
            }
            if existing.runs_per_variant >= self.design.runs_per_variant {
                return Ok(());
            }
        }
        create_folder(folder)?;
        write_json(&design_path, &self.design)
    }

    /// Returns how a run ended if the folder holds it already, uninterrupted and with any trajectories that are needed.
    fn ending_if_complete(&self, folder: &Path, run: RunId, needs_trajectories: bool) -> Option<Ending> {
        let ending = self.design.read_summary(folder, run)?.ending;
        let lacks_trajectories = needs_trajectories && !run.folder_in(folder).join(TRAJECTORIES_FILE).exists();
        if ending == Ending::Interrupted || lacks_trajectories { None } else { Some(ending) }
    }

    /// Simulates one run into its own folder. The study's report is removed, since it is about to be stale.
    fn make_run(
        &self,
        folder: &Path,
        run: RunId,
        record_trajectories: bool,
        stop: &AtomicBool,
    ) -> Result<Ending, OutputError> {
        remove_report(folder);
        let path = run.folder_in(folder);
        let run_folder = RunFolder::prepare(&path, record_trajectories)?;
        let BuiltVariant { built, warnings, .. } = &self.variants[run.variant];
        let scene = ValidScene::clone(&built.scene).with_seed(run.seed);
        let mut simulation = simulate(built.changed_to(scene));
        let summary = run_folder.run(&mut simulation, warnings.clone(), |_| {
            if stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(summary.ending)
    }
}
