//! The stops of a route, and the scene's waypoints and goals that serve for them.

use super::target::TargetArea;
use crate::scene::{Destination, Distribution, ObjectKind, Route};
use crate::sim::{BuiltScene, ObjectId};

/// Someone leaves once the edge of their body is this near a goal.
pub(super) const GOAL_REACH_M: f32 = 0.2;

/// One stop of a route, as the scene names it. Several targets may serve for one stop, such as "any goal".
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    Waypoint(String),
    End(Destination),
}

impl Stop {
    /// Returns the stop at a position in a route, counting every lap. Past the waypoints, that is the route's end.
    pub fn of(route: &Route, index: usize) -> Self {
        if index < route.stops() {
            Self::Waypoint(route.via[index % route.via.len()].clone())
        } else {
            Self::End(route.to.clone())
        }
    }

    /// Returns the stop that only the goal of this name serves for.
    pub fn at_goal(name: &str) -> Self {
        Self::End(Destination::Goal(name.into()))
    }

    /// Returns the waypoints or goals that serve for this stop.
    pub fn targets(&self, built: &BuiltScene) -> Vec<TargetId> {
        let goals = &built.scene.goals;
        let waypoints = &built.scene.waypoints;
        match self {
            Self::Waypoint(name) => {
                (0..waypoints.len()).filter(|&i| waypoints[i].name == *name).map(TargetId::Waypoint).collect()
            }
            Self::End(to) => (0..goals.len()).filter(|&i| to.accepts(&goals[i].name)).map(TargetId::Goal).collect(),
        }
    }
}

/// A waypoint or a goal, by its index in the scene's list of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TargetId {
    Waypoint(usize),
    Goal(usize),
}

impl TargetId {
    /// Returns the area that someone must reach.
    pub fn area(self, built: &BuiltScene) -> TargetArea<'_> {
        match self {
            Self::Waypoint(index) => TargetArea { region: &built.waypoints[index], reach_m: 0.0 },
            Self::Goal(index) => TargetArea { region: &built.goals[index], reach_m: GOAL_REACH_M },
        }
    }

    /// Returns the id that, unlike the index, stays the same through edits.
    pub fn id(self, built: &BuiltScene) -> ObjectId {
        match self {
            Self::Waypoint(index) => built.id(ObjectKind::Waypoint, index),
            Self::Goal(index) => built.id(ObjectKind::Goal, index),
        }
    }

    pub fn name(self, built: &BuiltScene) -> &str {
        match self {
            Self::Waypoint(index) => &built.scene.waypoints[index].name,
            Self::Goal(index) => &built.scene.goals[index].name,
        }
    }

    /// Returns the kind and the name together, as a message gives them: `goal "Exit"`.
    pub fn label(self, built: &BuiltScene) -> String {
        let kind = match self {
            Self::Waypoint(_) => "waypoint",
            Self::Goal(_) => "goal",
        };
        format!("{kind} \"{}\"", self.name(built))
    }

    /// Returns the most people that it lets through in a second, if it has a limit.
    pub fn max_per_s(self, built: &BuiltScene) -> Option<f64> {
        match self {
            Self::Waypoint(index) => built.scene.waypoints[index].max_per_s,
            Self::Goal(index) => built.scene.goals[index].max_per_s,
        }
    }

    /// Whether people may have to stand at it, for a wait or for their turn.
    pub fn holds_people(self, built: &BuiltScene) -> bool {
        let has_wait =
            matches!(self, Self::Waypoint(index) if built.scene.waypoints[index].wait_s != Distribution::default());
        has_wait || self.max_per_s(built).is_some()
    }

    /// Returns the speed at which to arrive: `at_goal`, `in_passing` through a waypoint, or zero where one must wait.
    pub fn end_speed(self, built: &BuiltScene, at_goal: f64, in_passing: f64) -> f64 {
        match self {
            Self::Waypoint(index) if built.scene.waypoints[index].wait_s == Distribution::default() => in_passing,
            Self::Waypoint(_) => 0.0,
            Self::Goal(_) => at_goal,
        }
    }
}
