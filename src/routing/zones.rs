//! Slow zones, stairs and ramps: ground that changes the speed of whoever is on it.

use crate::sim::{Body, BuiltScene, Intent};
use bevy::prelude::*;

/// What one zone multiplies someone's speed by.
struct SpeedFactors {
    /// The whole factor, with that of the slope included.
    total: f32,
    /// The part that is due to a stair or ramp.
    slope: f32,
}

/// Scales someone's speed for the zone that they are in. Where zones overlap, the factor farthest from 1 applies.
pub(super) fn apply_zones(built: &BuiltScene, position: Vec2, body: &Body, intent: &mut Intent) {
    let zones_here = built.zones.iter().zip(&built.scene.zones).filter(|(region, _)| region.contains(position));
    let factors = zones_here.map(|(_, zone)| {
        let slope = zone.slope.map_or(1.0, |slope| {
            let uphill_cosine = Vec2::from_angle(slope.rises_deg.to_radians() as f32).dot(intent.direction);
            let factor = (slope.down as f32).lerp(slope.up as f32, (0.5 + uphill_cosine).clamp(0.0, 1.0));
            factor.min(body.slope_speed / body.free_speed)
        });
        SpeedFactors { total: zone.speed_factor as f32 * slope, slope }
    });
    if let Some(strongest) = factors.max_by(|a, b| (a.total - 1.0).abs().total_cmp(&(b.total - 1.0).abs())) {
        intent.speed *= strongest.total;
        // A queue on a stair is slower too: Weidmann's greatest flows fall about as the root of free speed.
        intent.slope_factor = strongest.slope.sqrt();
    }
}
