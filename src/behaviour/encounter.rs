//! Predicting how near two people will pass, if both keep their velocity. The avoidance behaviours share this.

use crate::sim::Neighbour;
use bevy::prelude::*;
use std::f32::consts::FRAC_1_SQRT_2;

/// How far ahead in time a collision with one person is predicted.
pub const HORIZON_S: f32 = 3.0;
/// Someone slower than this, in m/s, is avoided as a fixed obstacle is.
pub const STANDING_SPEED: f32 = 0.1;

/// A person, or a cluster of people, as a disc that moves at a constant velocity.
#[derive(Clone, Copy)]
pub struct Disc {
    pub position: Vec2,
    pub velocity: Vec2,
    pub radius_m: f32,
}

/// The moment at which two discs are nearest to each other.
#[derive(Clone, Copy)]
pub struct ClosestApproach {
    /// The time from now until that moment.
    pub time_s: f32,
    /// The vector from the first disc to the second at that moment.
    pub separation: Vec2,
}

/// How two directions of travel lie to each other, split at 45° and 135°. The most pressing kind sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EncounterKind {
    HeadOn,
    SameDirection,
    Crossing,
}

impl EncounterKind {
    /// Classifies two directions, of any length. A zero vector counts as crossing.
    pub fn between(a: Vec2, b: Vec2) -> Self {
        match a.normalize_or_zero().dot(b.normalize_or_zero()) {
            cosine if cosine < -FRAC_1_SQRT_2 => Self::HeadOn,
            cosine if cosine > FRAC_1_SQRT_2 => Self::SameDirection,
            _ => Self::Crossing,
        }
    }
}

impl From<&Neighbour> for Disc {
    fn from(other: &Neighbour) -> Self {
        Self { position: other.position, velocity: other.velocity, radius_m: other.radius_m }
    }
}

impl Disc {
    /// Returns the closest approach to another disc, or `None` if that is in the past or beyond the horizon.
    pub fn closest_approach(self, other: Self, horizon_s: f32) -> Option<ClosestApproach> {
        let offset = other.position - self.position;
        let relative_velocity = other.velocity - self.velocity;
        let time_s = -offset.dot(relative_velocity) / relative_velocity.length_squared();
        let is_coming = (0.0..horizon_s).contains(&time_s);
        is_coming.then(|| ClosestApproach { time_s, separation: offset + relative_velocity * time_s })
    }

    /// Returns the closest approach to another disc, if it comes within [`HORIZON_S`] and the two then overlap.
    pub fn predict_collision(self, other: Self) -> Option<ClosestApproach> {
        let approach = self.closest_approach(other, HORIZON_S);
        approach.filter(|approach| approach.separation.length() < self.radius_m + other.radius_m)
    }
}

/// Returns the direction at a right angle to `forward`, away from the side that `offset` is on. A tie goes right.
pub fn sideways_away_from(forward: Vec2, offset: Vec2) -> Vec2 {
    -forward.perp() * 1.0_f32.copysign(forward.perp_dot(offset) + 1e-4)
}
