//! An area to get to, and the spots from which a body has reached it.

use crate::geometry::{Floor, NavPoint, Navmesh, Region};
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
    pub fn is_reached(&self, mesh: &Navmesh, nav_point: NavPoint, radius_m: f32) -> bool {
        let reach_m = radius_m + self.reach_m;
        if !self.region.may_be_within(nav_point.at, reach_m) {
            return false;
        }
        let (towards, distance_m) = (self.region.nearest(nav_point.at) - nav_point.at).normalize_and_length();
        // A little way into the area, which must not be behind a wall.
        distance_m == 0.0
            || distance_m <= reach_m && mesh.walk(nav_point, nav_point.at + towards * (distance_m + 0.001)).is_some()
    }

    /// Spots from which a body has reached the target, spread along its edge.
    pub fn landings(&self, floor: &Floor, radius_m: f32) -> Vec<NavPoint> {
        let land = |point| {
            let nav_point = floor.ease_off_walls(floor.mesh.locate(point)?, radius_m)?;
            self.is_reached(&floor.mesh, nav_point, radius_m).then_some(nav_point)
        };
        let mut landings: Vec<NavPoint> = Vec::new();
        for edge in &self.region.edges {
            let inward = edge.span().normalize().perp() * 0.002;
            let count = (edge.span().length() / SAMPLE_M).ceil().min(MOST_SAMPLES_AN_EDGE);
            for i in 0..count as u32 {
                let Some(nav_point) = land(edge.from + edge.span() * (i as f32 + 0.5) / count + inward) else {
                    continue;
                };
                let repeats = |last: &NavPoint| {
                    last.at.distance(nav_point.at) < 1.9 * SAMPLE_M && floor.mesh.walk(*last, nav_point.at).is_some()
                };
                if !landings.last().is_some_and(repeats) {
                    landings.push(nav_point);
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
