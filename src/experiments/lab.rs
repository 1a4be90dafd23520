//! Running an experiment's scene in variations, and reading what happened.

use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::{Override, Problem, built_in};
use crate::sim::Person;
use glam::Vec2;
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct Lab<'a> {
    scene: String,
    overrides: &'a [Override],
}

/// One person, at every step of their stay.
pub struct Track {
    pub spawn: Arc<str>,
    pub moments: Vec<(f32, PersonSnapshot)>,
    pub arrived: bool,
}

impl<'a> Lab<'a> {
    pub fn new(scene: &str, overrides: &'a [Override]) -> Self {
        Self { scene: scene.into(), overrides }
    }

    /// The scene at its start, changed as `--set` would change it.
    pub fn start(&self, changes: &[&str]) -> Result<Simulation, Problem> {
        let mut scene = built_in(&self.scene).expect("every experiment has its scene").into_inner();
        let own = changes.iter().map(|change| change.parse().expect("an experiment's changes are well formed"));
        for change in own.chain(self.overrides.iter().cloned()) {
            scene = Override::apply(&change, &scene)?;
        }
        Ok(crate::analysis::simulate(crate::sim::BuiltScene::new(scene.validate()?)))
    }

    /// The same laboratory, with another scene.
    pub fn with(&self, scene: &str) -> Self {
        Self::new(scene, self.overrides)
    }

    /// Shows every step to `look`, until everyone has arrived or the scene's time limit has come.
    pub fn watch(&self, changes: &[&str], mut look: impl FnMut(&Simulation)) -> Result<Simulation, Problem> {
        let mut simulation = self.start(changes)?;
        look(&simulation);
        while !simulation.is_finished() && !simulation.has_reached(simulation.built().scene.run.max_time_s) {
            simulation.step();
            look(&simulation);
        }
        Ok(simulation)
    }

    /// Everyone's track, by id.
    pub fn tracks(&self, changes: &[&str]) -> Result<Vec<Track>, Problem> {
        let mut tracks = BTreeMap::new();
        let simulation = self.watch(changes, |simulation| {
            for person in simulation.people() {
                let track = tracks.entry(person.id).or_insert_with(|| {
                    let spawn = simulation.component::<Person>(&person).spawn.clone();
                    Track { spawn, moments: Vec::new(), arrived: true }
                });
                track.moments.push((simulation.time_s() as f32, person));
            }
        })?;
        for person in simulation.people() {
            tracks.entry(person.id).and_modify(|track| track.arrived = false);
        }
        Ok(tracks.into_values().collect())
    }
}

impl Track {
    pub fn path(&self) -> Vec<Vec2> {
        self.moments.iter().map(|(_, person)| person.position).collect()
    }

    /// Against time.
    pub fn series(&self, of: impl Fn(&PersonSnapshot) -> f32) -> Vec<Vec2> {
        self.moments.iter().map(|(time_s, person)| Vec2::new(*time_s, of(person))).collect()
    }

    /// The first moment, from `from_s` on, at which something holds.
    pub fn first(&self, from_s: f32, holds: impl Fn(&PersonSnapshot) -> bool) -> Option<&(f32, PersonSnapshot)> {
        self.moments.iter().find(|(time_s, person)| *time_s >= from_s - 1e-4 && holds(person))
    }

    /// As [`Self::first`], but its time; not a number if there is none, which fails every comparison.
    pub fn when(&self, from_s: f32, holds: impl Fn(&PersonSnapshot) -> bool) -> f32 {
        self.first(from_s, holds).map_or(f32::NAN, |moment| moment.0)
    }

    pub fn end_s(&self) -> f32 {
        self.moments[self.moments.len() - 1].0
    }

    pub fn closest_to(&self, point: Vec2) -> f32 {
        self.moments.iter().map(|(_, person)| person.position.distance(point)).fold(f32::MAX, f32::min)
    }
}

pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Not a number if there are none.
pub fn least(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().fold(f32::NAN, f32::min)
}

/// Not a number if there are none.
pub fn most(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().fold(f32::NAN, f32::max)
}

pub fn near(value: f32, expected: f32, tolerance: f32) -> bool {
    (value - expected).abs() <= tolerance
}

/// Whether each value is more than `by` above the one before.
pub fn rises(values: &[f32], by: f32) -> bool {
    values.windows(2).all(|pair| pair[1] > pair[0] + by)
}

pub fn falls(values: &[f32], by: f32) -> bool {
    values.windows(2).all(|pair| pair[1] < pair[0] - by)
}

/// Such as "1.2, 3.4, 5.6".
pub fn listed(values: &[f32], decimals: usize) -> String {
    values.iter().map(|value| format!("{value:.decimals$}")).collect::<Vec<_>>().join(", ")
}
