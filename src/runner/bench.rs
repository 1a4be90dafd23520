//! What `benches/` needs of the crate's inside. This is no part of the API.

use super::simulation::Simulation;
use crate::scene::{Edit, Scene};
use crate::sim::{BuiltScene, SimStep, StepPhase};
use bevy::prelude::*;
use std::time::{Duration, Instant};

/// A simulation that times each phase of its steps.
pub struct TimedSimulation(Simulation);

#[derive(Resource)]
struct Stopwatch {
    /// When the phase that is running began.
    phase_start: Instant,
    /// The time that each phase has taken in all steps so far.
    totals: [Duration; StepPhase::IN_ORDER.len()],
}

impl TimedSimulation {
    /// Starts the scene with this RON text, and panics if it is not valid.
    pub fn new(ron: &str) -> Self {
        let scene = Scene::from_ron(ron).expect("a benchmark's scene parses");
        let built = BuiltScene::new(scene.validate().expect("a benchmark's scene is valid"));
        Self(Simulation::with_extension(built, add_stopwatch))
    }

    /// Advances by one step.
    pub fn step(&mut self) {
        self.0.step();
    }

    /// Returns the name of each phase, and the time that it has taken so far.
    pub fn phase_times(&self) -> impl Iterator<Item = (String, Duration)> {
        let names = StepPhase::IN_ORDER.iter().map(|phase| format!("{phase:?}"));
        names.zip(self.0.world().resource::<Stopwatch>().totals)
    }

    /// Builds the wall on one tile edge, or removes it if it is there.
    pub fn toggle_wall(&mut self, x: i32, y: i32) {
        let from = IVec2::new(x, y);
        let to = IVec2::new(x + 1, y);
        let has_wall = self.0.built().scene.floor.tiles.has_wall(from, to);
        let edit = if has_wall { Edit::RemoveWall(from, to) } else { Edit::AddWall(from, to) };
        self.0.apply(&[edit]).expect("one wall leaves room");
    }
}

/// Adds a system that starts the stopwatch before the first phase, and one that reads it after each.
fn add_stopwatch(app: &mut App) {
    let phases = StepPhase::IN_ORDER;
    app.insert_resource(Stopwatch { phase_start: Instant::now(), totals: default() });
    let start = |mut stopwatch: ResMut<Stopwatch>| stopwatch.phase_start = Instant::now();
    app.add_systems(SimStep, start.before(phases[0]));
    for (index, &phase) in phases.iter().enumerate() {
        let lap = move |mut stopwatch: ResMut<Stopwatch>| {
            let phase_start = std::mem::replace(&mut stopwatch.phase_start, Instant::now());
            stopwatch.totals[index] += phase_start.elapsed();
        };
        match phases.get(index + 1) {
            Some(&next) => app.add_systems(SimStep, lap.after(phase).before(next)),
            None => app.add_systems(SimStep, lap.after(phase)),
        };
    }
}
