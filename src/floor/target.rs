//! An area to get to, and the spots from which a body has reached it.

use super::{Floor, Navmesh, Region, Spot};
use glam::Vec2;

/// The spacing of the points that stand for a target's edge.
const SAMPLE_M: f32 = 0.25;
const MOST_SAMPLES_AN_EDGE: f32 = 400.0;

/// An area to get to.
pub struct Target<'a> {
    pub region: &'a Region,
    /// It is reached when a body's edge is this near.
    pub reach_m: f32,
}

impl Target<'_> {
    pub fn is_reached(&self, mesh: &Navmesh, spot: Spot, radius_m: f32) -> bool {
        let reach_m = radius_m + self.reach_m;
        if !self.region.may_be_within(spot.at, reach_m) {
            return false;
        }
        let (towards, distance_m) = (self.region.nearest(spot.at) - spot.at).normalize_and_length();
        // A little way into the area, which must not be behind a wall.
        distance_m == 0.0
            || distance_m <= reach_m && mesh.walk(spot, spot.at + towards * (distance_m + 0.001)).is_some()
    }

    /// Spots from which a body has reached the target, spread along its edge.
    pub fn landings(&self, floor: &Floor, radius_m: f32) -> Vec<Spot> {
        let land = |point| {
            let spot = floor.ease_off_walls(floor.mesh.locate(point)?, radius_m)?;
            self.is_reached(&floor.mesh, spot, radius_m).then_some(spot)
        };
        let mut landings: Vec<Spot> = Vec::new();
        for edge in &self.region.edges {
            let inward = edge.span().normalize().perp() * 0.002;
            let count = (edge.span().length() / SAMPLE_M).ceil().min(MOST_SAMPLES_AN_EDGE);
            for i in 0..count as u32 {
                let Some(spot) = land(edge.from + edge.span() * (i as f32 + 0.5) / count + inward) else { continue };
                let repeats = |last: &Spot| {
                    last.at.distance(spot.at) < 1.9 * SAMPLE_M && floor.mesh.walk(*last, spot.at).is_some()
                };
                if !landings.last().is_some_and(repeats) {
                    landings.push(spot);
                }
            }
        }
        if landings.is_empty() {
            // The edge is all in the walls, yet the area may take in a whole room.
            let middles = floor.mesh.triangles.iter().map(|triangle| triangle.points.iter().sum::<Vec2>() / 3.0);
            landings.extend(middles.filter(|&middle| self.region.contains(middle)).filter_map(land));
        }
        landings
    }
}
