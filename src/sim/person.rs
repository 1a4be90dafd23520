//! The components that every person has.

use crate::geometry::NavPoint;
use bevy::math::I8Vec2;
use bevy::prelude::*;
use std::sync::Arc;

#[derive(Component, Clone)]
#[require(Intent, Steering, VisibleState, Status)]
pub struct Person {
    /// From 1, in order of entry. Entities are in no fixed order, so anything that must repeat sorts by this.
    pub id: u32,
    /// The name of the spawn they came from.
    pub spawn: Arc<str>,
    /// From 0, among that spawn's people.
    pub number: u64,
}

#[derive(Component, Clone, Copy)]
pub struct Body {
    pub radius_m: f32,
    /// When calm and unhindered, in m/s.
    pub free_speed: f32,
    /// The fastest that they go on a stair or a ramp, in m/s.
    pub slope_speed: f32,
    pub has_wheelchair: bool,
}

#[derive(Component, Clone, Copy)]
pub struct Motion {
    pub nav_point: NavPoint,
    /// Where they were a step ago.
    pub previous: Vec2,
    pub velocity: Vec2,
    /// Unit: the way the body faces.
    pub heading: Vec2,
}

impl Motion {
    pub fn position(&self) -> Vec2 {
        self.nav_point.at
    }
}

/// What someone wants to do in this step. The route sets it, and behaviours then adjust it.
#[derive(Component, Clone, Copy)]
pub struct Intent {
    /// Unit, or zero for someone with nowhere to go.
    pub direction: Vec2,
    /// Added to the direction. A length of 1 is as strong as the route.
    pub bend: Vec2,
    /// The speed they would go at, in m/s, if they went.
    pub speed: f32,
    /// Scales personal space.
    pub space: f32,
    /// Scales the speed that the room ahead allows.
    pub slope_factor: f32,
    /// Scales how readily they make way.
    pub yielding: f32,
    /// Whether the direction is that of their route, so that its corners matter.
    pub is_on_route: bool,
    /// How near they are to a true corner of that route, from 0 to 1; negative for a right turn.
    pub cornering: f32,
    /// An acceleration that takes the place of seeking, under a paper's preset.
    pub drive: Option<Vec2>,
    /// An acceleration that takes the place of every force.
    pub reflex: Option<Vec2>,
    /// Whether they would stay although they have reached their goal.
    pub lingers: bool,
    /// What each [`Cause`] added to the direction, kept to show why someone acts. It is in 32nds, since every
    /// behaviour goes over every intent, and their size sets the speed of a step.
    pub force_breakdown: [I8Vec2; Cause::ALL.len()],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Corner,
    Turning,
    Herding,
    GivingWay,
    Danger,
    LookAhead,
    Walls,
    People,
    Group,
    Runner,
    Traffic,
}

impl Cause {
    pub const ALL: [Self; 11] = [
        Self::Corner,
        Self::Turning,
        Self::Herding,
        Self::GivingWay,
        Self::Danger,
        Self::LookAhead,
        Self::Walls,
        Self::People,
        Self::Group,
        Self::Runner,
        Self::Traffic,
    ];
}

impl Default for Intent {
    fn default() -> Self {
        Self {
            direction: Vec2::ZERO,
            bend: Vec2::ZERO,
            speed: 0.0,
            space: 1.0,
            slope_factor: 1.0,
            yielding: 1.0,
            is_on_route: false,
            cornering: 0.0,
            drive: None,
            reflex: None,
            lingers: false,
            force_breakdown: default(),
        }
    }
}

impl Intent {
    /// Records a pull on someone, without acting on it.
    pub fn note(&mut self, cause: Cause, pull: Vec2) {
        self.force_breakdown[cause as usize] =
            self.force_breakdown[cause as usize].saturating_add((pull * 32.0).as_i8vec2());
    }

    pub fn force_from(&self, cause: Cause) -> Vec2 {
        self.force_breakdown[cause as usize].as_vec2() / 32.0
    }

    pub fn bend_by(&mut self, cause: Cause, bend: Vec2) {
        self.bend += bend;
        self.note(cause, bend);
    }

    pub fn turn_to(&mut self, cause: Cause, direction: Vec2) {
        self.note(cause, direction - self.direction);
        self.direction = direction;
    }

    /// Drops everything else, to take up a velocity as quickly as a person can.
    pub fn dart(&mut self, cause: Cause, wanted: Vec2, velocity: Vec2, dt: f32) {
        const MOST_ACCELERATION: f32 = 6.0;
        self.note(cause, wanted.normalize_or_zero());
        self.reflex = Some(((wanted - velocity) / dt).clamp_length_max(MOST_ACCELERATION));
    }

    /// Whether they mean to stay where they are.
    pub fn is_still(&self) -> bool {
        self.speed == 0.0 || self.direction == Vec2::ZERO && self.bend == Vec2::ZERO
    }
}

/// The sum of this step's forces, in newtons.
#[derive(Component, Clone, Copy, Default)]
pub struct Steering {
    pub force: Vec2,
    /// What that sum came to in the last step, and what contact added to it.
    pub applied: Vec2,
    pub contact: Vec2,
}

/// What others can tell about someone, besides where they are and how they move.
#[derive(Component, Clone, Copy, Default)]
pub struct VisibleState {
    /// The way their route goes.
    pub route_direction: Vec2,
    /// The way to where their route will be in a few metres. Two who make for one door from either side agree in this.
    pub onward: Vec2,
    /// How far they have to walk to their next stop.
    pub remaining_m: f32,
    /// For how much longer they will back off to let others by.
    pub giving_way_s: f32,
    /// How much others follow them.
    pub authority: f32,
    /// Their stress, less what crowding adds.
    pub fear: f32,
    /// Under the `Fu` preset, the lower gives way.
    pub priority: f32,
}

#[derive(
    Component, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[default]
    Walking,
    /// Standing by design: before setting off, at a waypoint, or for their turn.
    Waiting,
    /// With no goal.
    Wandering,
    /// No nearer to their next stop for a long time.
    Stuck,
    /// There is no way to their next stop.
    NoRoute,
}

impl Status {
    pub fn words(self) -> &'static str {
        match self {
            Self::Walking => "walking",
            Self::Waiting => "waiting",
            Self::Wandering => "without a goal",
            Self::Stuck => "making no progress",
            Self::NoRoute => "with no route",
        }
    }
}
