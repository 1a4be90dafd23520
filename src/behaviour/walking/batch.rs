//! Someone's neighbours in batches of four. The walking law is the hottest loop of a step, so it uses SIMD.

use crate::sim::Neighbour;
use bevy::prelude::*;

/// Four 2D vectors, stored by coordinate so that one SIMD instruction works on all four.
#[derive(Clone, Copy, Default)]
pub(super) struct Vec2x4 {
    x: Vec4,
    y: Vec4,
}

impl Vec2x4 {
    fn new(vectors: [Vec2; 4]) -> Self {
        Self { x: vectors.map(|vector| vector.x).into(), y: vectors.map(|vector| vector.y).into() }
    }

    pub fn splat(vector: Vec2) -> Self {
        Self { x: Vec4::splat(vector.x), y: Vec4::splat(vector.y) }
    }

    /// Returns `self + other × scale`.
    pub fn plus_scaled(self, other: Self, scale: Vec4) -> Self {
        Self { x: self.x + other.x * scale, y: self.y + other.y * scale }
    }

    pub fn sum(self) -> Vec2 {
        Vec2::new(self.x.element_sum(), self.y.element_sum())
    }

    /// Returns the components along one unit vector.
    pub fn along(self, direction: Vec2) -> Vec4 {
        self.x * direction.x + self.y * direction.y
    }

    pub fn length(self) -> Vec4 {
        (self.x * self.x + self.y * self.y).sqrt()
    }
}

/// What the walking law needs to know of the person whose neighbours these are.
#[derive(Clone, Copy, Default)]
pub(super) struct Pedestrian {
    pub position: Vec2,
    pub velocity: Vec2,
    pub radius_m: f32,
    /// The direction to where their route will be in a few metres.
    pub onward: Vec2,
    /// How far they have to walk to their next stop.
    pub remaining_m: f32,
}

/// Four neighbours, as one person sees them.
#[derive(Clone, Copy, Default)]
pub(super) struct NeighbourBatch {
    /// The vector from the person to each neighbour.
    pub offset: Vec2x4,
    pub distance_m: Vec4,
    /// The distance at which the two bodies touch, which is the sum of their radii.
    pub contact_distance_m: Vec4,
    pub velocity: Vec2x4,
    /// This is 0 for someone who is going the same way, and 1 for someone oncoming. It is a half for someone who
    /// crosses or stands.
    pub opposition: Vec4,
    /// The unit direction of each neighbour's route, where they are now.
    pub route_direction: Vec2x4,
    /// How much nearer to their stop each neighbour is.
    pub lead_m: Vec4,
}

impl NeighbourBatch {
    pub fn new(own: &Pedestrian, others: [&Neighbour; 4]) -> Self {
        let offset = Vec2x4::new(others.map(|other| other.position - own.position));
        let onward = Vec2x4::new(others.map(|other| other.visible.onward_direction));
        Self {
            offset,
            distance_m: offset.length(),
            contact_distance_m: Vec4::from(others.map(|other| other.radius_m)) + own.radius_m,
            velocity: Vec2x4::new(others.map(|other| other.velocity)),
            opposition: 0.5 - 0.5 * onward.along(own.onward),
            route_direction: Vec2x4::new(others.map(|other| other.visible.route_direction)),
            lead_m: own.remaining_m - Vec4::from(others.map(|other| other.visible.remaining_m)),
        }
    }

    /// Returns a weight that is 1 for someone dead ahead along `forward`, a half beside, and 0 behind.
    pub fn in_front(&self, forward: Vec2) -> Vec4 {
        0.5 + 0.5 * self.offset.along(forward) / self.distance_m
    }
}

/// A fast stand-in for `exp(−x)`: `(1 − x/16)¹⁶`, which is within 0.02 of it and ends at 16.
pub(super) fn falloff(x: Vec4) -> Vec4 {
    let base = (Vec4::ONE - x * (1.0 / 16.0)).max(Vec4::ZERO);
    (0..4).fold(base, |power, _| power * power)
}
