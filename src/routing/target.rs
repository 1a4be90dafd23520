//! An area that people walk to, and the points at which a body has reached it.

use crate::geometry::{Floor, NavPoint, Navmesh, Region};

/// The spacing of the points that stand for a target's edge.
const SAMPLE_SPACING_M: f32 = 0.25;
const MAX_SAMPLES_PER_EDGE: f32 = 400.0;
/// Samples are taken this far inside the edge, so that rounding cannot put them outside.
const SAMPLE_INSET_M: f32 = 0.002;

/// The area of a waypoint or a goal, with the rule for having reached it.
pub struct TargetArea<'a> {
    pub region: &'a Region,
    /// The area is reached when a body's edge is this near.
    pub reach_m: f32,
}

impl TargetArea<'_> {
    /// Whether a body at `centre` is within reach of the area, with no wall between.
    pub fn is_reached(&self, mesh: &Navmesh, centre: NavPoint, radius_m: f32) -> bool {
        let reach_m = radius_m + self.reach_m;
        if !self.region.may_be_within(centre.at, reach_m) {
            return false;
        }
        let (towards, distance_m) = (self.region.nearest(centre.at) - centre.at).normalize_and_length();
        let just_inside = || centre.at + towards * (distance_m + 0.001);
        distance_m == 0.0 || distance_m <= reach_m && mesh.raycast(centre, just_inside()).is_some()
    }

    /// Returns points along the area's edge at which a body fits and has reached it. Routes end at these.
    pub fn arrival_points(&self, floor: &Floor, radius_m: f32) -> Vec<NavPoint> {
        let arrival_point_near = |point| {
            let centre = floor.push_out_of_walls(floor.mesh.locate(point)?, radius_m)?;
            self.is_reached(&floor.mesh, centre, radius_m).then_some(centre)
        };
        let mut points: Vec<NavPoint> = Vec::new();
        for edge in &self.region.edges {
            let inset = edge.span().normalize().perp() * SAMPLE_INSET_M;
            let count = (edge.length() / SAMPLE_SPACING_M).ceil().min(MAX_SAMPLES_PER_EDGE);
            for i in 0..count as u32 {
                let sample = edge.from + edge.span() * (i as f32 + 0.5) / count + inset;
                let Some(point) = arrival_point_near(sample) else { continue };
                let is_redundant = points.last().is_some_and(|&last| {
                    last.at.distance(point.at) < 1.9 * SAMPLE_SPACING_M && floor.mesh.raycast(last, point.at).is_some()
                });
                if !is_redundant {
                    points.push(point);
                }
            }
        }
        if points.is_empty() {
            // The edge is all in the walls, yet the area may take in a whole room.
            let centroids = floor.mesh.triangles.iter().map(|triangle| triangle.centroid());
            points.extend(centroids.filter(|&centroid| self.region.contains(centroid)).filter_map(arrival_point_near));
        }
        points
    }
}
