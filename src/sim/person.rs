//! The components that every person has.

use super::identities::ObjectId;
use super::intent::Intent;
use crate::geometry::NavPoint;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// The number that identifies someone throughout a run and in its output. It counts from 1, in order of entry.
///
/// Entities are in no fixed order, and change on a rewind, so anything that must repeat sorts by this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct PersonId(pub u32);

impl fmt::Display for PersonId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Marks an entity as a pedestrian, and says who they are.
#[derive(Component, Clone)]
#[require(Intent, Steering, VisibleState, Status)]
pub struct Person {
    pub id: PersonId,
    /// The name of the spawn they came from.
    pub spawn: Arc<str>,
    pub spawn_id: ObjectId,
    /// Their number among that spawn's people, from 0. Their traits are drawn by it.
    pub number: u64,
    /// The number of the first person of their group, which is their own if they came alone.
    pub first_of_group: u64,
}

/// Someone's size and walking ability.
#[derive(Component, Clone, Copy)]
pub struct Body {
    pub radius_m: f32,
    /// Their speed when calm and unhindered, in m/s.
    pub free_speed: f32,
    /// The fastest that they go on a stair or a ramp, in m/s.
    pub slope_speed: f32,
    pub has_wheelchair: bool,
}

/// Where someone is and how they move. Positions are in metres from the floor's origin.
#[derive(Component, Clone, Copy)]
pub struct Motion {
    /// Their position, with the triangle of the navmesh that it is in.
    pub nav_point: NavPoint,
    /// Where they were a step ago.
    pub previous_position: Vec2,
    /// Their velocity, in m/s.
    pub velocity: Vec2,
    /// The unit vector that the body faces along.
    pub heading: Vec2,
}

impl Motion {
    pub fn position(&self) -> Vec2 {
        self.nav_point.at
    }
}

/// The forces on someone, in newtons.
#[derive(Component, Clone, Copy, Default)]
pub struct Steering {
    /// The sum of this step's forces so far. Behaviours add to it.
    pub force: Vec2,
    /// The force that last accelerated them, kept for the window to show.
    #[cfg_attr(not(feature = "gui"), allow(dead_code, reason = "only the window shows it"))]
    pub applied_force: Vec2,
    /// What contact then added to that, kept likewise.
    pub contact_force: Vec2,
}

/// What others can tell about someone, besides where they are and how they move.
#[derive(Component, Clone, Copy, Default)]
pub struct VisibleState {
    /// The direction in which their route goes from here.
    pub route_direction: Vec2,
    /// The direction to where their route will be in a few metres. Two people who make for one door from its left and
    /// its right agree in this, and so do not take each other for oncoming.
    pub onward_direction: Vec2,
    /// How far they have to walk to their next stop.
    pub remaining_m: f32,
    /// For how much longer they will back off to let others by.
    pub giving_way_s: f32,
    /// When they were last found to be on their way out of a dead end, or 0 if nobody has opposed them since.
    pub leaving_s: f32,
    /// How strongly others follow them.
    pub authority: f32,
    /// Their stress, less what crowding adds.
    pub fear: f32,
    /// Of two people under the `Fu` preset, the one with the lower priority gives way.
    pub priority: f32,
}

/// What someone is doing, as the summary and the window report it.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// They are on their way.
    #[default]
    Walking,
    /// They stand on purpose: before setting off, at a waypoint, or for their turn.
    Waiting,
    /// They have no goal.
    Wandering,
    /// They have come no nearer to their next stop for a long time.
    Stuck,
    /// There is no way to their next stop.
    NoRoute,
}

impl Status {
    /// Returns a phrase that can follow "3 people".
    pub fn description(self) -> &'static str {
        match self {
            Self::Walking => "walking",
            Self::Waiting => "waiting",
            Self::Wandering => "without a goal",
            Self::Stuck => "making no progress",
            Self::NoRoute => "with no route",
        }
    }
}
