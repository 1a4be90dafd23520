//! Running an experiment's scene, with whatever changes one variation of it needs.

use super::error::{ExperimentError, Result};
use super::trajectory::{Sample, Trajectory};
use crate::analysis::{Figure, simulate};
use crate::runner::Simulation;
use crate::scene::{Override, Scene, built_in};
use crate::sim::{BuiltScene, Person};
use glam::Vec2;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Cuts the strength of a mechanism in a scene that has had all its other changes.
pub type Weakening = fn(&mut Scene);

/// A built-in scene with an experiment's changes to it, and after those the user's.
#[derive(Clone)]
pub struct ExperimentScene<'a> {
    name: String,
    changes: Vec<Override>,
    user_overrides: &'a [Override],
    weakening: Option<Weakening>,
    /// What is added to the seed, after the user has had their say in it.
    seed_offset: u64,
}

impl<'a> ExperimentScene<'a> {
    pub fn new(name: &str, user_overrides: &'a [Override], weakening: Option<Weakening>) -> Self {
        Self { name: name.into(), changes: Vec::new(), user_overrides, weakening, seed_offset: 0 }
    }

    /// Returns the scene with one more change, written as for `--set`.
    pub fn with(&self, change: impl AsRef<str>) -> Self {
        let mut scene = self.clone();
        scene.changes.push(change.as_ref().parse().expect("an experiment's changes are well formed"));
        scene
    }

    /// Returns another built-in scene, with the same seed and the same overrides from the user.
    pub fn switch_to(&self, name: &str) -> Self {
        Self { name: name.into(), changes: Vec::new(), ..*self }
    }

    /// Returns the scene with the seed that is so many after its own.
    pub fn seeds_on(&self, count: u64) -> Self {
        Self { seed_offset: self.seed_offset + count, ..self.clone() }
    }

    /// Measures the scene with its own seed and those after it, `count` in all, and returns the results in that order.
    pub fn over_seeds<R: Send>(&self, count: u64, measure: impl Fn(&Self) -> Result<R> + Sync) -> Result<Vec<R>> {
        // Collecting the errors too makes the one reported the same on any threads.
        let results: Vec<_> = (0..count).into_par_iter().map(|offset| measure(&self.seeds_on(offset))).collect();
        results.into_iter().collect()
    }

    /// Returns the scene with all its changes made.
    pub fn document(&self) -> Result<Scene> {
        let mut scene = built_in(&self.name).expect("every experiment has its scene").into_inner();
        for change in self.changes.iter().chain(self.user_overrides) {
            scene = change.apply(&scene)?;
        }
        if let Some(weaken) = self.weakening {
            weaken(&mut scene);
        }
        scene.run.seed = scene.run.seed.wrapping_add(self.seed_offset);
        Ok(scene)
    }

    /// Returns the simulation before its first step.
    pub fn start(&self) -> Result<Simulation> {
        Ok(simulate(BuiltScene::new(self.document()?.validate()?)))
    }

    /// Simulates until everyone has arrived or the scene's time limit has come, and returns the final state.
    pub fn run(&self) -> Result<Simulation> {
        self.run_observed(|_| {})
    }

    /// Does as [`Self::run`], and calls `observe` at the start and after every step.
    pub fn run_observed(&self, mut observe: impl FnMut(&Simulation)) -> Result<Simulation> {
        self.run_while(|simulation| {
            observe(simulation);
            true
        })
    }

    /// Does as [`Self::run_observed`], and stops early once `observe` returns false.
    pub fn run_while(&self, mut observe: impl FnMut(&Simulation) -> bool) -> Result<Simulation> {
        let mut simulation = self.start()?;
        let max_time_s = simulation.built().scene.run.max_time_s;
        while observe(&simulation) && !simulation.is_finished() && !simulation.has_reached(max_time_s) {
            simulation.step();
        }
        Ok(simulation)
    }

    /// Runs the scene and returns everyone's trajectory, in the order in which they entered. There is at least one.
    pub fn trajectories(&self) -> Result<Vec<Trajectory>> {
        self.trajectories_of_at_least(1)
    }

    /// Does as [`Self::trajectories`], for an experiment that needs so many people.
    pub fn trajectories_of_at_least(&self, needed: usize) -> Result<Vec<Trajectory>> {
        let mut trajectories = BTreeMap::new();
        let end = self.run_observed(|simulation| {
            for person in simulation.people() {
                let trajectory = trajectories.entry(person.id).or_insert_with(|| {
                    let spawn = simulation.component::<Person>(&person).spawn.clone();
                    Trajectory { spawn, samples: Vec::new(), arrived: true }
                });
                trajectory.samples.push(Sample { time_s: simulation.time_s() as f32, person });
            }
        })?;
        for person in end.people() {
            trajectories.entry(person.id).and_modify(|trajectory| trajectory.arrived = false);
        }
        if trajectories.len() < needed {
            return Err(ExperimentError::TooFewPeople { scene: self.name.clone(), needed, found: trajectories.len() });
        }
        Ok(trajectories.into_values().collect())
    }

    /// Starts a figure that shows the scene's walls from above, between two corners.
    pub fn floor_plan(&self, title: &'static str, corners: [Vec2; 2]) -> Result<Figure> {
        Ok(Figure::plan(title, &self.start()?.built().floor, corners))
    }
}
