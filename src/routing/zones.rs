//! Slow zones, stairs and ramps: ground that changes the speed of whoever is on it, and so the time that a route takes.

use crate::geometry::{Region, Segment};
use crate::scene::Zone;
use crate::sim::{Body, BuiltScene, Intent};
use bevy::prelude::*;

/// In the cost of a route, a zone that stops people counts as having this speed factor.
const MIN_SPEED_FACTOR: f32 = 0.005;
/// Nobody goes out of their way for a zone that changes their speed by less than this fraction.
const NEGLIGIBLE_CHANGE: f32 = 0.15;

/// What one zone multiplies someone's speed by.
struct SpeedFactors {
    /// The whole factor, with that of the slope included.
    total: f32,
    /// The part that is due to a stair or ramp.
    slope: f32,
}

/// Returns the factors for someone at a position who walks in a unit direction, and keeps at most `max_on_slope` of
/// their speed on a slope. Where zones overlap, the factor farthest from 1 applies.
fn speed_factors<'a>(
    zones: impl Iterator<Item = (&'a Region, &'a Zone)>,
    position: Vec2,
    direction: Vec2,
    max_on_slope: f32,
) -> Option<SpeedFactors> {
    let factors = zones.filter(|(region, _)| region.contains(position)).map(|(_, zone)| {
        let slope = zone.slope.map_or(1.0, |slope| {
            let uphill_cosine = Vec2::from_angle(slope.rises_deg.to_radians() as f32).dot(direction);
            let factor = (slope.down as f32).lerp(slope.up as f32, (0.5 + uphill_cosine).clamp(0.0, 1.0));
            factor.min(max_on_slope)
        });
        SpeedFactors { total: zone.speed_factor as f32 * slope, slope }
    });
    factors.max_by(|a, b| (a.total - 1.0).abs().total_cmp(&(b.total - 1.0).abs()))
}

/// Returns the factor that a route counts on among these zones, at a position and in a unit direction.
fn route_factor<'a>(zones: impl Iterator<Item = &'a (Region, Zone)>, position: Vec2, direction: Vec2) -> f32 {
    let zones = zones.map(|(region, zone)| (region, zone));
    speed_factors(zones, position, direction, f32::MAX).map_or(1.0, |factors| factors.total.max(MIN_SPEED_FACTOR))
}

/// Scales someone's speed for the zone that they are in.
pub(super) fn apply_zones(built: &BuiltScene, position: Vec2, body: &Body, intent: &mut Intent) {
    let zones = built.zones.iter().zip(&built.scene.zones);
    if let Some(factors) = speed_factors(zones, position, intent.direction, body.slope_speed / body.free_speed) {
        intent.speed *= factors.total;
        // A queue on a stair is slower too: Weidmann's greatest flows fall about as the root of free speed.
        intent.slope_factor = factors.slope.sqrt();
    }
}

/// A scene's zones, as a route map needs them.
#[derive(Clone, Default)]
pub struct SpeedZones(Vec<(Region, Zone)>);

impl SpeedZones {
    pub fn of(built: &BuiltScene) -> Self {
        Self(built.zones.iter().cloned().zip(built.scene.zones.iter().cloned()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the greatest factor of any ground, which is at least the 1 of the level floor.
    pub fn max_factor(&self) -> f32 {
        self.0.iter().flat_map(|(_, zone)| extreme_factors(zone)).fold(1.0, f32::max)
    }

    /// Returns the factor for someone at a position who walks in a unit direction.
    pub fn factor_at(&self, position: Vec2, direction: Vec2) -> f32 {
        route_factor(self.0.iter(), position, direction)
    }

    /// Returns the length of level floor that takes as long to walk as this leg.
    pub fn level_equivalent_m(&self, leg: Segment) -> f32 {
        let near: Vec<_> = self.0.iter().filter(|(region, _)| region.may_meet(leg)).collect();
        if near.is_empty() {
            return leg.length();
        }
        // The speed is the same throughout each stretch between two edges.
        let crossed = near.iter().flat_map(|(region, _)| &region.edges).filter(|edge| edge.crosses(leg));
        let mut fractions: Vec<_> =
            crossed.map(|edge| edge.side(leg.from) / (edge.side(leg.from) - edge.side(leg.to))).collect();
        fractions.extend([0.0, 1.0]);
        fractions.sort_unstable_by(f32::total_cmp);
        let (direction, length_m) = leg.span().normalize_and_length();
        let stretch = |ends: &[f32]| {
            let middle = leg.point_at(ends[0].midpoint(ends[1]));
            (ends[1] - ends[0]) / route_factor(near.iter().copied(), middle, direction)
        };
        length_m * fractions.windows(2).map(stretch).sum::<f32>()
    }

    /// Returns the region of each zone that a route might bend for, and whether that zone is faster than the level.
    pub fn worth_a_detour(&self) -> impl Iterator<Item = (&Region, bool)> {
        self.0.iter().filter_map(|(region, zone)| {
            let factor = extreme_factors(zone).into_iter().find(|factor| (factor - 1.0).abs() > NEGLIGIBLE_CHANGE)?;
            Some((region, factor > 1.0))
        })
    }
}

/// Returns a zone's factors for going straight up it and straight down.
fn extreme_factors(zone: &Zone) -> [f32; 2] {
    zone.slope.map_or([1.0; 2], |slope| [slope.up, slope.down]).map(|share| (share * zone.speed_factor) as f32)
}
