//! Studies: variants of a scene, each run with several seeds, in a folder for each run.
//!
//! `study.json` holds a fingerprint of every variant, and so does each run's summary. A study resumes only where they
//! all agree, so runs of a changed scene are never mixed in.

use super::folder::{self, OutputError, STUDY, SUMMARY, TRAJECTORIES, claim, is_our_json, read_json};
use super::{Ending, Results, Summary};
use crate::runner::Simulation;
use crate::scene::{Override, Problem, Scene, ValidScene};
use crate::sim::BuiltScene;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};

const MOST_VARIANTS: usize = 1000;
const MOST_RUNS: usize = 1_000_000;

/// The values that one of a scene's settings takes in turn.
#[derive(Clone, Debug)]
pub struct Vary {
    key: String,
    values: Vec<String>,
}

impl FromStr for Vary {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, list) = text.split_once('=').ok_or("expected KEY=A,B,C, such as floor.doors.East.width_m=1,1.5,2")?;
        // A comma within brackets is part of its value.
        let mut depth = 0;
        let values = list.split(|letter| {
            depth += i32::from(matches!(letter, '[' | '{')) - i32::from(matches!(letter, ']' | '}'));
            letter == ',' && depth == 0
        });
        let values: Vec<_> = values.map(|value| value.trim().to_owned()).collect();
        if values.iter().enumerate().any(|(index, value)| value.is_empty() || values[..index].contains(value)) {
            return Err("every value must be given, and given once");
        }
        Ok(Self { key: key.trim().into(), values })
    }
}

/// One of so many equal parts of a study, counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: usize,
    of: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, of: 1 };
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text
            .split_once('/')
            .and_then(|(number, of)| Some(Self { number: number.parse().ok()?, of: of.parse().ok()? }));
        parts
            .filter(|shard| (1..=shard.of).contains(&shard.number))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

/// What `study.json` holds.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Design {
    pub throng: String,
    pub scene: String,
    pub first_seed: u64,
    pub runs: u32,
    pub variants: Vec<Variant>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Variant {
    /// Each as `KEY=VALUE`.
    pub changes: Vec<String>,
    pub fingerprint: String,
}

impl Variant {
    pub fn name(&self) -> String {
        if self.changes.is_empty() { "as it stands".into() } else { self.changes.join(", ") }
    }
}

impl Design {
    pub fn seeds(&self) -> impl Iterator<Item = u64> + use<> {
        let first = self.first_seed;
        (0..self.runs).map(move |run| first.wrapping_add(run.into()))
    }

    pub fn folder_of(&self, study: &Path, variant: usize, seed: u64) -> PathBuf {
        study.join(format!("variant-{}-seed-{seed}", variant + 1))
    }

    /// The summary of a run of this very variant and seed, if there is one.
    pub fn summary(&self, study: &Path, variant: usize, seed: u64) -> Option<Summary> {
        let summary = read_json::<Summary>(&self.folder_of(study, variant, seed).join(SUMMARY)).ok()?;
        (summary.fingerprint == self.variants[variant].fingerprint && summary.seed == seed).then_some(summary)
    }
}

pub struct Study {
    pub design: Design,
    /// For each variant: its stage, and its warnings.
    stages: Vec<(BuiltScene, Vec<String>)>,
}

impl Study {
    /// Fails unless every variant can work. Seeds count up from the scene's.
    pub fn new(scene: &Scene, varies: &[Vary], runs: u32, warnings: &[Problem]) -> Result<Self, Vec<Problem>> {
        let count = varies.iter().fold(1, |count: usize, vary| count.saturating_mul(vary.values.len()));
        if count > MOST_VARIANTS || count * runs as usize > MOST_RUNS {
            return Err(vec![Problem::error(format!(
                "a study has at most {MOST_VARIANTS} variants and {MOST_RUNS} runs in all"
            ))]);
        } else if let Some(twice) =
            varies.iter().find(|vary| varies.iter().filter(|other| other.key == vary.key).count() > 1)
        {
            return Err(vec![Problem::error(format!(
                "{} is varied twice; give all its values in one list",
                twice.key
            ))]);
        } else if varies.iter().any(|vary| vary.key == "run.seed") {
            return Err(vec![Problem::error("seeds are varied by --runs, from --seed on")]);
        }
        let mut combinations = vec![Vec::new()];
        for Vary { key, values } in varies {
            let extended = combinations.iter().flat_map(|changes| {
                values.iter().map(|value| [changes.clone(), vec![format!("{key}={value}")]].concat())
            });
            combinations = extended.collect();
        }
        let (mut variants, mut stages) = (Vec::new(), Vec::new());
        for changes in combinations {
            let name = |problem: Problem| {
                if changes.is_empty() {
                    problem
                } else {
                    Problem { message: format!("with {}: {problem}", changes.join(", ")), ..problem }
                }
            };
            let (built, found) =
                staged(scene, &changes).map_err(|problems| problems.into_iter().map(name).collect::<Vec<_>>())?;
            variants.push(Variant { changes, fingerprint: built.scene.fingerprint() });
            stages.push((built, warnings.iter().chain(&found).map(Problem::to_string).collect()));
        }
        let design = Design {
            throng: env!("CARGO_PKG_VERSION").into(),
            scene: scene.title.clone(),
            first_seed: scene.run.seed,
            runs,
            variants,
        };
        Ok(Self { design, stages })
    }

    pub fn warnings(&self) -> std::collections::BTreeSet<&String> {
        self.stages.iter().flat_map(|(_, warnings)| warnings).collect()
    }

    /// Each variant and seed of a shard, seed by seed, so that a study cut short still compares its variants.
    pub fn runs(&self, shard: Shard) -> Vec<(usize, u64)> {
        let all = self.design.seeds().flat_map(|seed| (0..self.stages.len()).map(move |variant| (variant, seed)));
        all.skip(shard.number - 1).step_by(shard.of).collect()
    }

    /// Takes a folder for this study, unless it holds another. More seeds than before are no other study.
    fn settle_in(&self, folder: &Path) -> Result<(), OutputError> {
        let (path, unfit) = (folder.join(STUDY), |cause: &str| Err(OutputError::Unfit(folder.into(), cause.into())));
        claim(&path, is_our_json)?;
        if is_our_json(&folder.join(SUMMARY)) {
            return unfit("it holds a single run; give a study another folder");
        }
        match read_json::<Design>(&path) {
            Ok(old) if (&old.variants, old.first_seed) != (&self.design.variants, self.design.first_seed) => unfit(
                "it holds a study of another scene, with other variants or seeds, or by another throng; choose another folder",
            ),
            Ok(old) if old.runs >= self.design.runs => Ok(()),
            _ => folder::make_folder(folder).and_then(|()| folder::write_json(&path, &self.design)),
        }
    }

    /// Makes the runs that are missing, on rayon's threads, until `stop` is set. Gives how each run of the shard ended.
    pub fn run(
        &self,
        folder: &Path,
        (shard, trajectories): (Shard, bool),
        stop: &AtomicBool,
        on_done: impl Fn() + Sync,
    ) -> Result<Vec<Ending>, OutputError> {
        self.settle_in(folder)?;
        let is_stopped = || stop.load(Ordering::Relaxed);
        let run = |(variant, seed): (usize, u64)| {
            let place = self.design.folder_of(folder, variant, seed);
            let earlier = self.design.summary(folder, variant, seed).map(|summary| summary.ending);
            let ending = match earlier.filter(|_| !trajectories || place.join(TRAJECTORIES).exists()) {
                Some(ending @ (Ending::EveryoneArrived | Ending::TimeLimit)) => ending,
                _ if is_stopped() => return Ok(Ending::Interrupted),
                _ => {
                    super::report::withdraw_report(folder);
                    let (built, warnings) = &self.stages[variant];
                    let scene = ValidScene::clone(&built.scene).with_seed(seed);
                    let watch =
                        |_: &Simulation| if is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
                    Results::prepare(&place, trajectories)?
                        .run(&mut super::gauges::simulate(built.changed_to(scene)), warnings.clone(), watch)?
                        .ending
                }
            };
            on_done();
            Ok(ending)
        };
        self.runs(shard).into_iter().par_bridge().map(run).collect()
    }
}

/// The scene with these changes, and its warnings.
fn staged(scene: &Scene, changes: &[String]) -> Result<(BuiltScene, Vec<Problem>), Vec<Problem>> {
    let change = |scene: Scene, text: &String| text.parse::<Override>()?.apply(&scene);
    let scene = changes.iter().try_fold(scene.clone(), change).map_err(|error| vec![Problem::from(error)])?;
    let built = BuiltScene::new(scene.validate().map_err(|error| error.problems())?);
    let (mut errors, warnings): (Vec<_>, Vec<_>) =
        crate::routing::problems(&built).into_iter().partition(Problem::is_error);
    errors.extend(built.scene.check_has_people().err().map(Problem::from));
    if errors.is_empty() { Ok((built, warnings)) } else { Err(errors) }
}
