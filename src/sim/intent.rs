//! What someone wants to do in this step: the value that routing sets and each behaviour adjusts in turn.

use bevy::math::I8Vec2;
use bevy::prelude::*;

/// The force breakdown is stored in fixed point, with this many units to the strength of the route. Every behaviour
/// goes over every intent, so their size sets the speed of a step.
const BREAKDOWN_SCALE: f32 = 32.0;
/// The hardest that someone accelerates to get out of the way, in m/s².
const MAX_DODGE_ACCELERATION: f32 = 6.0;

/// Someone's desired direction and speed, and what modifies them. The last behaviour turns it into a force.
#[derive(Component, Clone, Copy)]
pub struct Intent {
    /// The desired direction: a unit vector, or zero for someone with nowhere to go.
    pub direction: Vec2,
    /// What behaviours add to the direction. A length of 1 is as strong as the route.
    pub deflection: Vec2,
    /// The desired speed, in m/s.
    pub speed: f32,
    /// This scales their personal space.
    pub personal_space_factor: f32,
    /// This scales the speed that the headway allows, since a queue on a stair is slower.
    pub slope_factor: f32,
    /// This scales how readily they make way for others.
    pub yield_factor: f32,
    /// Whether the direction is that of their route, so that its corners matter.
    pub is_on_route: bool,
    /// The share of the ground round them that the walls beside them leave open.
    pub open_share: f32,
    /// An acceleration in m/s² that replaces the seeking force, under the preset of one of the papers.
    pub seek_override: Option<Vec2>,
    /// An acceleration in m/s² that replaces every force.
    pub acceleration_override: Option<Vec2>,
    /// Whether they keep to a place in a queue, or make for one, and not for their route's stop.
    pub is_queueing: bool,
    /// Whether they stay for now although they have reached their goal.
    pub stays_at_goal: bool,
    /// What each [`Cause`] added to the direction, kept to show why someone acts. [`Self::force_from`] reads it.
    pub force_breakdown: [I8Vec2; Cause::ALL.len()],
}

/// A reason for someone to leave the line of their route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// They swing wide of a blind corner.
    Corner,
    /// They follow a curve through a turn.
    Turning,
    /// They follow the crowd.
    Herding,
    /// They back off to let others by.
    GivingWay,
    /// They flee a stressor.
    Danger,
    /// They steer round a crowd that they see ahead.
    LookAhead,
    /// They keep off the walls.
    Walls,
    /// They avoid their neighbours.
    People,
    /// They keep with their group.
    Group,
    /// They make way for a runner.
    Runner,
    /// They keep clear of cars.
    Traffic,
}

impl Cause {
    /// Every cause, in the order of declaration.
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
            deflection: Vec2::ZERO,
            speed: 0.0,
            personal_space_factor: 1.0,
            slope_factor: 1.0,
            yield_factor: 1.0,
            is_on_route: false,
            open_share: 1.0,
            seek_override: None,
            acceleration_override: None,
            is_queueing: false,
            stays_at_goal: false,
            force_breakdown: default(),
        }
    }
}

impl Intent {
    /// Adds a force to the breakdown without acting on it. A length of 1 is as strong as the route.
    pub fn record_force(&mut self, cause: Cause, force: Vec2) {
        let recorded = &mut self.force_breakdown[cause as usize];
        *recorded = recorded.saturating_add((force * BREAKDOWN_SCALE).as_i8vec2());
    }

    /// Returns the sum of what has been recorded for one cause in this step.
    pub fn force_from(&self, cause: Cause) -> Vec2 {
        self.force_breakdown[cause as usize].as_vec2() / BREAKDOWN_SCALE
    }

    /// Adds to the deflection, and records why.
    pub fn deflect(&mut self, cause: Cause, deflection: Vec2) {
        self.deflection += deflection;
        self.record_force(cause, deflection);
    }

    /// Replaces the direction, and records why.
    pub fn turn_to(&mut self, cause: Cause, direction: Vec2) {
        self.record_force(cause, direction - self.direction);
        self.direction = direction;
    }

    /// Overrides every force, to go from `velocity` to `target_velocity` as quickly as a person can.
    pub fn dodge(&mut self, cause: Cause, target_velocity: Vec2, velocity: Vec2, dt: f32) {
        self.record_force(cause, target_velocity.normalize_or_zero());
        self.acceleration_override = Some(((target_velocity - velocity) / dt).clamp_length_max(MAX_DODGE_ACCELERATION));
    }

    /// Returns whether they mean to stay where they are.
    pub fn is_still(&self) -> bool {
        self.speed == 0.0 || (self.direction == Vec2::ZERO && self.deflection == Vec2::ZERO)
    }
}
