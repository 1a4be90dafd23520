//! The document: plain values that say what a place is and who is in it.
//!
//! Lengths are metres and times seconds. Coordinates are `f64`, so map coordinates are safe here.

mod builtin;
mod check;
mod distribution;
mod edit;
mod file;
mod gauge;
mod model;
mod overrides;
mod parameter;
mod people;
mod population;
mod problem;
mod road;
mod shape;
mod storey;
mod stressor;
mod thing;
mod tiles;

pub use builtin::{EXPERIMENTS, SHOWCASE, STANDARDS, built_in, built_in_names};
pub use distribution::Distribution;
pub use edit::{Edit, Event};
pub use gauge::{Extent, Gauge, Underlay};
pub use model::*;
pub use overrides::Override;
pub use parameter::{Parameter, Value};
pub use people::*;
pub use population::*;
pub use problem::{Problem, Severity, suggestion};
pub use road::Road;
pub use shape::{Shape, bounds};
pub use storey::*;
pub use stressor::*;
pub use thing::{Kind, Thing};
pub use tiles::Tiles;

use serde::{Deserialize, Serialize};

/// The version of the scene format that this build writes.
pub const FORMAT_VERSION: u32 = 1;

/// A place, the people in it, and how they are modelled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    pub(crate) version: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) description: String,
    pub(crate) floor: Storey,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) spawns: Vec<Spawn>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) goals: Vec<Goal>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) waypoints: Vec<Waypoint>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) zones: Vec<Zone>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) stressors: Vec<Stressor>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) roads: Vec<Road>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) gauges: Vec<Gauge>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) underlays: Vec<Underlay>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) populations: Vec<Population>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) events: Vec<Event>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) model: Model,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) run: Run,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION,
            title: String::new(),
            description: String::new(),
            floor: Storey::default(),
            spawns: Vec::new(),
            goals: Vec::new(),
            waypoints: Vec::new(),
            zones: Vec::new(),
            stressors: Vec::new(),
            roads: Vec::new(),
            gauges: Vec::new(),
            underlays: Vec::new(),
            populations: Vec::new(),
            events: Vec::new(),
            model: Model::default(),
            run: Run::default(),
        }
    }
}

impl Scene {
    /// The same for scenes that differ only in their seed, and for no others.
    pub(crate) fn fingerprint(&self) -> String {
        let unseeded = Self { run: Run { seed: 0, ..self.run.clone() }, ..self.clone() };
        // Unlike the saved text, this spells out every default.
        format!("{:016x}", hash(&format!("{} {unseeded:?}", env!("CARGO_PKG_VERSION"))))
    }

    /// Why it cannot be run, if nobody ever enters.
    pub(crate) fn lacks_people(&self) -> Option<Problem> {
        let mut edits = self.events.iter().flat_map(|event| &event.edits);
        let is_empty = self.head_count() == 0 && !edits.any(|edit| matches!(edit, Edit::Put(Thing::Spawn(_))));
        is_empty.then(|| Problem::error("there is nobody to simulate: a spawn needs a `count` or `flows`"))
    }

    /// Everyone who is to enter, at the start or later.
    pub(crate) fn head_count(&self) -> u64 {
        self.spawns.iter().map(Spawn::head_count).sum()
    }
}

/// How one run is made and recorded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Run {
    pub seed: u64,
    pub max_time_s: f64,
    /// The fixed time step.
    pub step_s: f64,
    /// Recorded frames a second, rounded to a whole number of steps a frame.
    pub frames_per_s: f64,
}

impl Default for Run {
    fn default() -> Self {
        Self { seed: 1, max_time_s: 900.0, step_s: 0.05, frames_per_s: 10.0 }
    }
}

/// FNV-1a. The standard library's hashers may change between releases.
pub fn hash(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
