//! How neighbours limit someone's speed: by the headway to each, and by the density ahead.

use super::batch::NeighbourBatch;
use crate::scene::{DEFAULT_RADIUS_M, Walking};
use crate::sim::Intent;
use bevy::prelude::*;
use std::f32::consts::PI;

/// The density that someone senses, in persons a square metre.
pub(super) struct Density {
    /// All round them.
    pub around: f32,
    /// In front of them, where those who cross or merge count for more.
    pub ahead: f32,
}

impl Density {
    /// Estimates the density with an Epanechnikov kernel, of which walls leave the share `open_share`.
    pub fn new(model: &Walking, forward: Vec2, open_share: f32, batches: &[NeighbourBatch]) -> Self {
        let inverse_range = model.density_range_m.recip();
        let mut around = Vec4::ZERO;
        let mut ahead = Vec4::ZERO;
        for batch in batches {
            let distance = batch.distance_m * inverse_range;
            let weight = (1.0 - distance * distance).max(Vec4::ZERO);
            around += weight;
            let crossing = 4.0 * batch.opposition * (1.0 - batch.opposition);
            let merging = (0.5 - 0.5 * batch.route_direction.along(forward) - batch.opposition).max(Vec4::ZERO);
            let hindrance = 1.0 + model.crossing_weight * crossing + model.merging_weight * merging;
            ahead += weight * 2.0 * batch.in_front(forward) * hindrance;
        }
        let inverse_area = 2.0 / PI * inverse_range * inverse_range / open_share;
        Self { around: around.element_sum() * inverse_area, ahead: ahead.element_sum() * inverse_area }
    }
}

/// Returns the speed that someone keeps at this density. The crowd adds the same time to each metre for everyone, so
/// the fast lose more of their speed than the slow.
pub(super) fn density_speed(model: &Walking, intent: &Intent, density: f32, tolerance: f32) -> f32 {
    let delay_s_per_m = model.crowd_slowing * density * density * density.sqrt() / (tolerance * intent.slope_factor);
    intent.speed / (1.0 + delay_s_per_m * intent.speed)
}

/// Returns the speed that the neighbours leave room for along the unit vector `direction`, at this time gap.
pub(super) fn headway_speed(model: &Walking, time_gap_s: f32, direction: Vec2, batches: &[NeighbourBatch]) -> f32 {
    let limits = batches.iter().map(|batch| {
        let ahead_m = batch.offset.along(direction);
        let off_line = batch.offset.along(direction.perp()) / (batch.contact_distance_m * model.path_width);
        let standstill_m = batch.contact_distance_m + (model.standstill_m - 2.0 * DEFAULT_RADIUS_M as f32);
        // Someone to one side counts as being farther ahead: by a metre at the edge of the path.
        let headway_m = ahead_m - standstill_m + off_line * off_line;
        let speed =
            headway_m * time_gap_s.recip() + model.anticipation * batch.velocity.along(direction).max(Vec4::ZERO);
        Vec4::select(ahead_m.cmpgt(Vec4::ZERO), speed, Vec4::MAX)
    });
    limits.fold(Vec4::MAX, Vec4::min).min_element().max(model.creep_speed)
}

/// Returns `(a⁻⁴ + b⁻⁴)^−¼`, which is the lower of two speeds, and a little less where they are alike.
pub(super) fn smooth_min(a: f32, b: f32) -> f32 {
    let (low, high) = (a.min(b), a.max(b).max(f32::MIN_POSITIVE));
    low / (1.0 + (low / high).powi(4)).sqrt().sqrt()
}
