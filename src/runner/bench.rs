//! What `benches/` needs of the inside. This is no part of the API.

use super::simulation::Simulation;
use crate::scene::{Edit, Scene};
use crate::sim::{BuiltScene, SimStep, StepPhase};
use bevy::prelude::*;
use std::time::{Duration, Instant};

pub struct Running(Simulation);

/// When the last stage ended, and the time that each has taken.
#[derive(Resource)]
struct Stopwatch(Instant, [Duration; StepPhase::IN_ORDER.len()]);

impl Running {
    pub fn new(ron: &str) -> Self {
        let scene = Scene::from_ron(ron).expect("a benchmark's scene parses");
        let built = BuiltScene::new(scene.validate().expect("a benchmark's scene is valid"));
        Self(Simulation::extended(built, |app| {
            let stages = StepPhase::IN_ORDER;
            let start = |mut watch: ResMut<Stopwatch>| watch.0 = Instant::now();
            app.insert_resource(Stopwatch(Instant::now(), default())).add_systems(SimStep, start.before(stages[0]));
            for (index, &built) in stages.iter().enumerate() {
                let lap = move |mut watch: ResMut<Stopwatch>| {
                    let began = std::mem::replace(&mut watch.0, Instant::now());
                    watch.1[index] += began.elapsed();
                };
                match stages.get(index + 1) {
                    Some(&next) => app.add_systems(SimStep, lap.after(built).before(next)),
                    None => app.add_systems(SimStep, lap.after(built)),
                };
            }
        }))
    }

    pub fn step(&mut self) {
        self.0.step();
    }

    /// The time that each stage of the step has taken so far.
    pub fn stages(&self) -> impl Iterator<Item = (String, Duration)> {
        StepPhase::IN_ORDER.iter().map(|built| format!("{built:?}")).zip(self.0.world().resource::<Stopwatch>().1)
    }

    /// Builds the wall on one tile edge, or removes it if it is there.
    pub fn toggle_wall(&mut self, x: i32, y: i32) {
        let (from, to) = (IVec2::new(x, y), IVec2::new(x + 1, y));
        let has_wall = self.0.built().scene.floor.tiles.has_wall(from, to);
        let edit = if has_wall { Edit::RemoveWall(from, to) } else { Edit::AddWall(from, to) };
        self.0.apply(&[edit]).expect("one wall leaves room");
    }
}
