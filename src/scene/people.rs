//! Where people come from, where they go, and what they pass on the way.

use super::{Distribution, Shape, is_default};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Draws of a free speed are held within these limits, in m/s.
pub const SPEED_LIMITS: RangeInclusive<f64> = 0.1..=5.0;
/// Draws of a body radius are held within these limits, in metres.
pub const RADIUS_LIMITS: RangeInclusive<f64> = 0.1..=1.0;
/// Weidmann's (1993) mean free speed, in m/s.
pub const DEFAULT_SPEED: f64 = 1.34;
/// A disc between an adult's half-depth and half-width, in metres.
pub const DEFAULT_RADIUS_M: f64 = 0.18;

/// An area where people appear.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spawn {
    #[serde(default)]
    pub name: String,
    pub area: Shape,
    /// People who are there from the start.
    #[serde(default)]
    pub count: u32,
    /// People who enter over time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub flows: Vec<Flow>,
    /// Sets their culture and traits.
    #[serde(default = "population")]
    pub population: String,
    /// Calm free speed, in m/s. Where none is stated, it is the population's, or else [`DEFAULT_SPEED`] times
    /// each person's mobility.
    #[serde(default, skip_serializing_if = "is_default")]
    pub speed: Option<Distribution>,
    /// Where none is stated, it is the population's, or else [`DEFAULT_RADIUS_M`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub radius_m: Option<Distribution>,
    /// Safety awareness at blind corners, from 0 to 1. Where none is stated, the model's own range applies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub awareness: Option<Distribution>,
    /// How long each person stands after appearing.
    #[serde(default, skip_serializing_if = "is_default")]
    pub premovement_s: Distribution,
    /// Waypoints to visit, in order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub via: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub to: Destination,
    /// How many times the waypoints are gone round.
    #[serde(default = "once", skip_serializing_if = "is_once")]
    pub laps: u32,
    /// Several routes, in place of `via` and `to`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub routes: Vec<Route>,
    /// They head straight for each stop, and take a route only when that fails.
    #[serde(default, skip_serializing_if = "is_default")]
    pub target_flow: bool,
    /// They run, on the plan that takes the least time. Their top speed takes the place of `speed`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub urgent: Option<Urgent>,
    /// They come in groups of so many. The last group takes whoever is left.
    #[serde(default, skip_serializing_if = "is_default")]
    pub group_size: Option<u32>,
    /// People whose traits are given, not drawn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub individuals: Vec<Individual>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Individual {
    /// From 0, in the order in which the spawn's people enter.
    pub number: u64,
    /// In the order of [`super::TRAIT_NAMES`].
    pub traits: [f64; 6],
}

/// The limits of someone in a hurry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Urgent {
    /// In m/s.
    pub top_speed: f64,
    /// In m/s².
    pub acceleration: f64,
    /// In m/s².
    pub braking: f64,
    /// The exact speed at which they reach their goal, in m/s.
    pub end_speed: f64,
}

impl Default for Urgent {
    fn default() -> Self {
        Self { top_speed: 3.0, acceleration: 1.5, braking: 2.0, end_speed: 0.0 }
    }
}

fn population() -> String {
    "Adults".into()
}

fn once() -> u32 {
    1
}

fn is_once(laps: &u32) -> bool {
    *laps == 1
}

impl Spawn {
    pub fn new(name: impl Into<String>, area: Shape, count: u32) -> Self {
        Self {
            name: name.into(),
            area,
            count,
            flows: Vec::new(),
            population: population(),
            speed: None,
            radius_m: None,
            awareness: None,
            premovement_s: Distribution::default(),
            via: Vec::new(),
            to: Destination::Nearest,
            routes: Vec::new(),
            target_flow: false,
            laps: 1,
            urgent: None,
            group_size: None,
            individuals: Vec::new(),
        }
    }

    pub fn head_count(&self) -> u64 {
        u64::from(self.count) + self.flows.iter().map(|flow| u64::from(flow.count)).sum::<u64>()
    }

    /// How many people should have entered by this time.
    pub fn due(&self, time_s: f64) -> u64 {
        let due = u64::from(self.count) + self.flows.iter().map(|flow| flow.due(time_s)).sum::<u64>();
        // A group enters with its first member.
        due.next_multiple_of(self.group_size.map_or(1, u64::from).max(1)).min(self.head_count())
    }

    /// The number of the first person in the same group as this one.
    pub fn first_of_group(&self, number: u64) -> u64 {
        number - number % self.group_size.map_or(1, u64::from)
    }

    /// The routes that someone takes, however they were written.
    pub fn routes_in_use(&self) -> Vec<Route> {
        if self.routes.is_empty() {
            return vec![Route { weight: 1.0, via: self.via.clone(), laps: self.laps, to: self.to.clone() }];
        }
        self.routes.iter().filter(|route| route.weight > 0.0).cloned().collect()
    }
}

/// People entering at an even rate: person `k` is due at `from_s + k (to_s − from_s) / count`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Flow {
    pub count: u32,
    #[serde(default)]
    pub from_s: f64,
    pub to_s: f64,
}

impl Flow {
    fn due(&self, time_s: f64) -> u64 {
        let time_s = time_s + 1e-9;
        if time_s < self.from_s {
            return 0;
        }
        let share = (time_s - self.from_s) / (self.to_s - self.from_s).max(1e-12);
        ((share * f64::from(self.count)).floor() + 1.0).min(f64::from(self.count)) as u64
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Route {
    /// Relative to the spawn's other routes.
    pub weight: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub via: Vec<String>,
    /// How many times the waypoints are gone round.
    #[serde(skip_serializing_if = "is_once")]
    pub laps: u32,
    pub to: Destination,
}

impl Default for Route {
    fn default() -> Self {
        Self { weight: 1.0, via: Vec::new(), laps: 1, to: Destination::Nearest }
    }
}

impl Route {
    /// How many waypoints are visited in all.
    pub fn stops(&self) -> usize {
        self.via.len() * self.laps as usize
    }
}

/// Where a route ends. "Nearest" is by walking distance.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Destination {
    #[default]
    Nearest,
    Goal(String),
    NearestOf(Vec<String>),
    /// The one that they expect to reach soonest, with the queues on the way.
    Quickest,
    /// They drift with those round them, and leave if that takes them to a goal.
    Nowhere,
}

impl Destination {
    pub fn accepts(&self, goal: &str) -> bool {
        matches!(self, Self::Nearest | Self::Quickest | Self::Nowhere) || self.names().iter().any(|name| name == goal)
    }

    /// The goals that are named outright.
    pub fn names(&self) -> &[String] {
        match self {
            Self::Nearest | Self::Quickest | Self::Nowhere => &[],
            Self::Goal(name) => std::slice::from_ref(name),
            Self::NearestOf(names) => names,
        }
    }
}

/// An area where people leave the scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    #[serde(default)]
    pub name: String,
    pub area: Shape,
    /// At most this many people leave a second.
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_per_s: Option<f64>,
}

/// An area that a route passes through.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Waypoint {
    #[serde(default)]
    pub name: String,
    pub area: Shape,
    #[serde(default, skip_serializing_if = "is_default")]
    pub wait_s: Distribution,
    /// At most this many people move on a second.
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_per_s: Option<f64>,
}

/// An area that scales free speed. Where zones overlap, the factor farthest from 1 applies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Zone {
    #[serde(default)]
    pub name: String,
    pub area: Shape,
    #[serde(default = "unchanged")]
    pub speed_factor: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub slope: Option<Slope>,
}

fn unchanged() -> f64 {
    1.0
}

/// What makes a zone a stair or a ramp. Speeds are in plan view, as shares of free speed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Slope {
    /// The direction in which it rises, anticlockwise from the x axis.
    pub rises_deg: f64,
    pub up: f64,
    pub down: f64,
}

impl Default for Slope {
    /// A stair: Weidmann's (1993) 0.61 m/s up and 0.69 m/s down, against 1.34 m/s on the level.
    fn default() -> Self {
        Self { rises_deg: 0.0, up: 0.46, down: 0.52 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flow_is_due_evenly_from_its_start() {
        let flow = Flow { count: 4, from_s: 2.0, to_s: 10.0 };
        let due = [1.9, 2.0, 3.9, 4.0, 8.0, 100.0].map(|time_s| flow.due(time_s));
        assert_eq!(due, [0, 1, 1, 2, 4, 4]);
    }

    #[test]
    fn a_flow_of_no_duration_is_due_at_once() {
        assert_eq!(Flow { count: 5, from_s: 3.0, to_s: 3.0 }.due(3.0), 5);
    }
}
