//! Slow zones, stairs and ramps: ground that changes the speed of whoever is on it.

use crate::sim::{Body, BuiltScene, Intent};
use bevy::prelude::*;

/// Lets the ground set someone's pace. Where zones overlap, the factor farthest from 1 applies.
pub(super) fn apply_zones(built: &BuiltScene, point: Vec2, body: &Body, intent: &mut Intent) {
    let here = built.zones.iter().zip(&built.scene.zones).filter(|(region, _)| region.contains(point));
    let factors = here.map(|(_, zone)| {
        let on_slope = zone.slope.map_or(1.0, |slope| {
            let climbing = Vec2::from_angle(slope.rises_deg.to_radians() as f32).dot(intent.direction);
            let factor = (slope.down as f32).lerp(slope.up as f32, (0.5 + climbing).clamp(0.0, 1.0));
            factor.min(body.slope_speed / body.free_speed)
        });
        (zone.speed_factor as f32 * on_slope, on_slope)
    });
    if let Some((factor, on_slope)) = factors.max_by(|a, b| (a.0 - 1.0).abs().total_cmp(&(b.0 - 1.0).abs())) {
        // A queue on a stair is slower too: Weidmann's greatest flows fall about as the root of free speed.
        (intent.speed, intent.slope_factor) = (intent.speed * factor, on_slope.sqrt());
    }
}
