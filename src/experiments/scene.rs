//! Running an experiment's scene, with whatever changes one variation of it needs.

use super::error::Result;
use super::trajectory::{Sample, Trajectory};
use crate::analysis::{Figure, simulate};
use crate::runner::Simulation;
use crate::scene::{Override, built_in};
use crate::sim::{BuiltScene, Person};
use glam::Vec2;
use std::collections::BTreeMap;

/// A built-in scene with an experiment's changes to it, and after those the user's.
#[derive(Clone)]
pub struct ExperimentScene<'a> {
    name: String,
    changes: Vec<Override>,
    user_overrides: &'a [Override],
}

impl<'a> ExperimentScene<'a> {
    pub fn new(name: &str, user_overrides: &'a [Override]) -> Self {
        Self { name: name.into(), changes: Vec::new(), user_overrides }
    }

    /// Returns the scene with one more change, written as for `--set`.
    pub fn with(&self, change: impl AsRef<str>) -> Self {
        let mut scene = self.clone();
        scene.changes.push(change.as_ref().parse().expect("an experiment's changes are well formed"));
        scene
    }

    /// Returns another built-in scene, with the same overrides from the user.
    pub fn switch_to(&self, name: &str) -> Self {
        Self::new(name, self.user_overrides)
    }

    /// Returns the simulation before its first step.
    pub fn start(&self) -> Result<Simulation> {
        let mut scene = built_in(&self.name).expect("every experiment has its scene").into_inner();
        for change in self.changes.iter().chain(self.user_overrides) {
            scene = change.apply(&scene)?;
        }
        Ok(simulate(BuiltScene::new(scene.validate()?)))
    }

    /// Simulates until everyone has arrived or the scene's time limit has come, and returns the final state.
    pub fn run(&self) -> Result<Simulation> {
        self.run_observed(|_| {})
    }

    /// Does as [`Self::run`], and calls `observe` at the start and after every step.
    pub fn run_observed(&self, mut observe: impl FnMut(&Simulation)) -> Result<Simulation> {
        let mut simulation = self.start()?;
        observe(&simulation);
        while !simulation.is_finished() && !simulation.has_reached(simulation.built().scene.run.max_time_s) {
            simulation.step();
            observe(&simulation);
        }
        Ok(simulation)
    }

    /// Runs the scene and returns everyone's trajectory, in the order in which they entered.
    pub fn trajectories(&self) -> Result<Vec<Trajectory>> {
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
        Ok(trajectories.into_values().collect())
    }

    /// Starts a figure that shows the scene's walls from above, between two corners.
    pub fn floor_plan(&self, title: &'static str, corners: [Vec2; 2]) -> Result<Figure> {
        Ok(Figure::plan(title, &self.start()?.built().floor, corners))
    }
}
