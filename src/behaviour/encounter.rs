//! Foreseeing how near two people will pass, if both keep their velocity.

use crate::sim::Neighbour;
use bevy::prelude::*;
use std::f32::consts::FRAC_1_SQRT_2;

/// How far ahead one person is foreseen.
pub const HORIZON_S: f32 = 3.0;

/// A person, or a cluster of people.
#[derive(Clone, Copy)]
pub struct Disc {
    pub position: Vec2,
    pub velocity: Vec2,
    pub radius_m: f32,
}

/// The closest approach of two discs.
#[derive(Clone, Copy)]
pub struct Encounter {
    pub time_s: f32,
    /// From this disc to the other, at that time.
    pub miss: Vec2,
}

/// How two headings lie to each other, split at 45° and 135°.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Course {
    Opposed,
    Alike,
    Crossing,
}

impl Course {
    pub fn between(a: Vec2, b: Vec2) -> Self {
        match a.normalize_or_zero().dot(b.normalize_or_zero()) {
            cosine if cosine < -FRAC_1_SQRT_2 => Self::Opposed,
            cosine if cosine > FRAC_1_SQRT_2 => Self::Alike,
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
    /// Fails if they are closest in the past, or beyond the horizon.
    pub fn meets(self, other: Self, horizon_s: f32) -> Option<Encounter> {
        let (offset, closing) = (other.position - self.position, other.velocity - self.velocity);
        let time_s = -offset.dot(closing) / closing.length_squared();
        (0.0..horizon_s).contains(&time_s).then(|| Encounter { time_s, miss: offset + closing * time_s })
    }

    /// Fails unless they will touch within [`HORIZON_S`].
    pub fn hits(self, other: Self) -> Option<Encounter> {
        self.meets(other, HORIZON_S).filter(|meeting| meeting.miss.length() < self.radius_m + other.radius_m)
    }
}

/// At a right angle to `forward`, away from the side that `offset` is on. A tie goes to the right.
pub fn aside(forward: Vec2, offset: Vec2) -> Vec2 {
    -forward.perp() * 1.0_f32.copysign(forward.perp_dot(offset) + 1e-4)
}
