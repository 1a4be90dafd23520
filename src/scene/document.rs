//! The scene itself: the value that is saved, edited and simulated.

use super::defaults::is_default;
use super::edit::{Edit, Event};
use super::gauge::{Gauge, Underlay};
use super::model::Model;
use super::people::{Goal, Spawn, Waypoint, Zone};
use super::population::Population;
use super::problem::Problem;
use super::road::Road;
use super::storey::Storey;
use super::stressor::Stressor;
use serde::{Deserialize, Serialize};

/// The version of the scene format that this build writes.
pub const FORMAT_VERSION: u32 = 1;

/// A place, the people in it, and how they are modelled.
///
/// Its values may be anything. [`Scene::validate`] checks them, and only the result can be simulated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    /// The format version that the scene was written in.
    pub(crate) version: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) description: String,
    /// The walkable ground, with its walls, doors and obstacles.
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
    /// The scene's own populations, which add to the built-in ones or replace them by name.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) populations: Vec<Population>,
    /// Edits that happen during the run, in any order.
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
    /// Counts everyone who is to enter, at the start or later. Spawns that events add are not counted.
    pub(crate) fn head_count(&self) -> u64 {
        self.spawns.iter().map(Spawn::head_count).sum()
    }

    /// Fails if nobody would ever enter. Such a scene may be opened and drawn on, but there is nothing to run.
    pub(crate) fn check_has_people(&self) -> Result<(), NoPeople> {
        let mut event_edits = self.events.iter().flat_map(|event| &event.edits);
        let event_adds_spawn = event_edits.any(Edit::puts_spawn);
        if self.head_count() > 0 || event_adds_spawn { Ok(()) } else { Err(NoPeople) }
    }

    /// Returns the events in the order in which they happen. Those of one step keep the order they were written in.
    pub(crate) fn timeline(&self) -> Vec<Event> {
        let mut events = self.events.clone();
        events.sort_by_key(|event| event.step(self.run.step_s));
        events
    }

    /// Returns the scene's own populations, and then the built-in ones that they do not replace.
    pub(crate) fn all_populations(&self) -> Vec<Population> {
        let is_replaced = |built_in: &Population| self.populations.iter().any(|own| own.name == built_in.name);
        let built_in = Population::built_in().into_iter().filter(|population| !is_replaced(population));
        self.populations.iter().cloned().chain(built_in).collect()
    }
}

/// The error of running a scene that nobody ever enters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is nobody to simulate: a spawn needs a `count` or `flows`")]
pub struct NoPeople;

impl From<NoPeople> for Problem {
    fn from(error: NoPeople) -> Self {
        Self::error(error.to_string())
    }
}

/// The settings of one simulation run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Run {
    /// The seed of every random draw.
    pub seed: u64,
    /// The simulated time at which the run stops, even if people remain.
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
