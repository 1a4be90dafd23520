//! Where people come from, where they go, and what they pass on the way.

use super::defaults::is_default;
use super::distribution::Distribution;
use super::shape::Shape;
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Draws of a free speed are held within these limits, in m/s.
pub const SPEED_LIMITS: RangeInclusive<f64> = 0.1..=5.0;
/// Draws of a body radius are held within these limits, in metres.
pub const RADIUS_LIMITS: RangeInclusive<f64> = 0.1..=1.0;
/// Weidmann's (1993) mean free speed, in m/s.
pub const DEFAULT_SPEED: f64 = 1.34;
/// The radius of a disc between an adult's half-depth and half-width, in metres.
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
    /// The name of the population that gives them their culture and traits.
    #[serde(default = "default_population")]
    pub population: String,
    /// Calm free speed, in m/s. Where none is stated, it is the population's, or else [`DEFAULT_SPEED`] times
    /// each person's mobility.
    #[serde(default, skip_serializing_if = "is_default")]
    pub speed: Option<Distribution>,
    /// The body radius. Where none is stated, it is the population's, or else [`DEFAULT_RADIUS_M`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub radius_m: Option<Distribution>,
    /// Safety awareness at blind corners, from 0 to 1. Where none is stated, the model's own range applies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub awareness: Option<Distribution>,
    /// The pre-movement time: how long each person stands after appearing.
    #[serde(default, skip_serializing_if = "is_default")]
    pub premovement_s: Distribution,
    /// The names of the waypoints to visit, in order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub via: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub to: Destination,
    /// How many times the waypoints are gone round.
    #[serde(default = "default_laps", skip_serializing_if = "is_one_lap")]
    pub laps: u32,
    /// Several routes to draw from, in place of `via` and `to`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub routes: Vec<Route>,
    /// Whether they head straight for each waypoint and goal, and find a route only when that fails.
    #[serde(default, skip_serializing_if = "is_default")]
    pub target_flow: bool,
    /// If set, they run, on the plan that takes the least time. Their top speed takes the place of `speed`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub urgent: Option<Urgent>,
    /// If set, they come in groups of this size. The last of the `count`, and of each flow, may be smaller.
    #[serde(default, skip_serializing_if = "is_default")]
    pub group_size: Option<u32>,
    /// People whose traits are given, not drawn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub individuals: Vec<Individual>,
}

/// The traits of one particular person of a spawn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Individual {
    /// Which person it is, counting from 0 in the order in which the spawn's people enter.
    pub number: u64,
    /// The six traits, in the order of `TRAIT_NAMES`.
    pub traits: [f64; 6],
}

/// The limits on the motion of a runner, which the path-time planner works within.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Urgent {
    /// The greatest speed, in m/s.
    pub top_speed: f64,
    /// The greatest acceleration, in m/s².
    pub acceleration: f64,
    /// The greatest deceleration, in m/s².
    pub braking: f64,
    /// The exact speed at which they reach their goal, in m/s.
    pub end_speed: f64,
}

impl Default for Urgent {
    fn default() -> Self {
        Self { top_speed: 3.0, acceleration: 1.5, braking: 2.0, end_speed: 0.0 }
    }
}

fn default_population() -> String {
    "Adults".into()
}

fn default_laps() -> u32 {
    1
}

fn is_one_lap(laps: &u32) -> bool {
    *laps == 1
}

impl Spawn {
    /// Makes a spawn of adults who are there from the start and walk to the nearest goal.
    pub fn new(name: impl Into<String>, area: Shape, count: u32) -> Self {
        Self {
            name: name.into(),
            area,
            count,
            flows: Vec::new(),
            population: default_population(),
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

    /// Counts everyone who is to enter here, at the start or in a flow.
    pub fn head_count(&self) -> u64 {
        u64::from(self.count) + self.flows.iter().map(|flow| u64::from(flow.count)).sum::<u64>()
    }

    /// Returns the routes that someone may take, whether they were written as `routes` or as `via` and `to`.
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

/// The waypoints that someone visits, and the goal that they then leave by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Route {
    /// How likely this route is to be drawn, relative to the spawn's other routes.
    pub weight: f64,
    /// The names of the waypoints to visit, in order.
    #[serde(skip_serializing_if = "is_default")]
    pub via: Vec<String>,
    /// How many times the waypoints are gone round.
    #[serde(skip_serializing_if = "is_one_lap")]
    pub laps: u32,
    pub to: Destination,
}

impl Default for Route {
    fn default() -> Self {
        Self { weight: 1.0, via: Vec::new(), laps: 1, to: Destination::Nearest }
    }
}

impl Route {
    /// Counts the visits to waypoints over all laps.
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
    /// The goal that they expect to reach soonest, with the queues on the way.
    Quickest,
    /// No goal: they drift with those round them, and leave if that takes them to a goal.
    Nowhere,
}

impl Destination {
    /// Whether someone with this destination may leave by the goal of that name.
    pub fn accepts(&self, goal: &str) -> bool {
        matches!(self, Self::Nearest | Self::Quickest | Self::Nowhere) || self.names().iter().any(|name| name == goal)
    }

    /// Returns the goals that are named outright, which is none if any goal will do.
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
    /// How long each person stays here. With `servers`, this is the service time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub wait_s: Distribution,
    /// At most this many people move on a second.
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_per_s: Option<f64>,
    /// If set, only this many people are served at once, and the others wait their turn in a line.
    #[serde(default, skip_serializing_if = "is_default")]
    pub servers: Option<u32>,
    /// The points that the line runs through, from its head to its tail. Beyond them it finds its own way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub queue: Vec<DVec2>,
}

impl Waypoint {
    /// Makes a waypoint that people pass through without stopping.
    pub fn new(name: impl Into<String>, area: Shape) -> Self {
        let wait_s = Distribution::default();
        Self { name: name.into(), area, wait_s, max_per_s: None, servers: None, queue: Vec::new() }
    }
}

/// An area that scales free speed. Where zones overlap, the factor farthest from 1 applies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Zone {
    #[serde(default)]
    pub name: String,
    pub area: Shape,
    #[serde(default = "default_speed_factor")]
    pub speed_factor: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub slope: Option<Slope>,
}

fn default_speed_factor() -> f64 {
    1.0
}

/// What makes a zone a stair or a ramp. Speeds are in plan view, as shares of free speed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Slope {
    /// The direction in which it rises, anticlockwise from the x axis.
    pub rises_deg: f64,
    /// The share of free speed that is kept going up.
    pub up: f64,
    /// The share of free speed that is kept going down.
    pub down: f64,
}

impl Default for Slope {
    /// A stair: Weidmann's (1993) 0.61 m/s up and 0.69 m/s down, against 1.34 m/s on the level.
    fn default() -> Self {
        Self { rises_deg: 0.0, up: 0.46, down: 0.52 }
    }
}
