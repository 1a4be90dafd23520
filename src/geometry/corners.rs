//! Finding the convex corners: the vertices of the outline that hide something, and that people turn at.
//!
//! The outline is already the union of every solid, so overlapping solids add no false corners. What is left to rule
//! out is the vertices of a curve, and the tiny chamfers, steps and slits of an imprecise drawing.

use super::walls::{Wall, Walls};
use glam::Vec2;
use std::f32::consts::PI;

/// The outline must turn by this much at a corner. He et al. (2016) keep a corner whose free angle is over 185°.
const MIN_TURN: f32 = 5.0_f32.to_radians();
/// Two turns in a row of at most this much, at most [`MAX_CURVE_SIDE_M`] apart, are part of a curve.
const MAX_CURVE_TURN: f32 = 35.0_f32.to_radians();
const MAX_CURVE_SIDE_M: f32 = 2.5;
/// Convex vertices nearer to each other than this are one corner.
const MERGE_M: f32 = 0.015;
/// A step in a wall that is shorter than this is passed over in finding the direction of a corner's side.
const MAX_STEP_M: f32 = 0.1;
/// A search along a ring gives up after this many walls.
const MAX_WALLS_FOLLOWED: usize = 32;

/// A corner of a solid that is sharp enough to hide what is beyond it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConvexCorner {
    pub at: Vec2,
    /// The unit direction that halves the free angle, pointing away from the solid.
    pub outward: Vec2,
    /// The angle inside the solid, in radians.
    pub inner_angle: f32,
}

impl ConvexCorner {
    /// Returns the corner that a wall's start is, or is part of, unless that vertex is ruled out.
    pub(super) fn at_start_of(wall: &Wall, walls: &Walls) -> Option<Self> {
        if starts_on_curve(wall, walls) {
            return None;
        }
        let is_same_corner =
            |other: &Wall| other.starts_at_corner() && other.line.from.distance(wall.line.from) < MERGE_M;
        let [first, last] = [Along::Backward, Along::Forward]
            .map(|along| follow_ring(walls, *wall, along).take_while(is_same_corner).last().unwrap_or(*wall));
        let sides = [side_direction(walls, first, Along::Backward)?, side_direction(walls, last, Along::Forward)?];
        let angle = sides[0].angle_to(sides[1]);
        // The two faces of a very thin screen may seem to cross by a hair.
        let inner_angle = if angle > -MIN_TURN { angle.max(0.0) } else { PI };
        let at = first.line.from;
        let outward = bisector(sides);
        let faces_a_slit = walls.touching(at + outward * 2.0 * MERGE_M, MERGE_M).next().is_some();
        (inner_angle < PI - MIN_TURN && !faces_a_slit).then_some(Self { at, outward, inner_angle })
    }

    /// Returns the blind area seen from a point: the angle in radians from the sight line that grazes the corner to
    /// the hidden wall.
    pub fn blind_area(&self, from: Vec2) -> f32 {
        ((from - self.at).angle_to(self.outward).abs() - self.inner_angle / 2.0).max(0.0)
    }

    /// Returns the unit direction in which to move from a point so that the blind area shrinks fastest.
    pub fn direction_to_see_past(&self, from: Vec2) -> Vec2 {
        let across = (self.at - from).normalize_or_zero().perp();
        across * across.dot(self.outward).signum()
    }
}

/// Returns the unit direction that halves the free angle between two walls, given the direction from the corner
/// along each.
pub(super) fn bisector([backward, forward]: [Vec2; 2]) -> Vec2 {
    // The sum of the walls' normals vanishes at a spike, and the sum of their directions at a slight turn.
    (forward.perp() - backward.perp() - backward - forward).normalize()
}

/// A direction of travel round a ring of the outline.
#[derive(Clone, Copy)]
enum Along {
    Backward,
    Forward,
}

/// Returns the walls of a ring in order, beginning with `start`.
fn follow_ring(walls: &Walls, start: Wall, along: Along) -> impl Iterator<Item = Wall> {
    let step = move |wall: &Wall| match along {
        Along::Backward => Some(walls.all[wall.previous]),
        Along::Forward => Some(walls.all[wall.next]),
    };
    std::iter::successors(Some(start), step).take(MAX_WALLS_FOLLOWED)
}

/// Returns how far the outline turns at a wall's start, in radians. It is positive where the solid is convex.
fn turn_angle(wall: &Wall) -> f32 {
    wall.line.span().angle_to(-wall.along_previous)
}

/// Whether a wall's start is one of a run of gentle turns that approximate a curve.
fn starts_on_curve(wall: &Wall, walls: &Walls) -> bool {
    let is_gentle = |wall: &Wall| (1e-4..=MAX_CURVE_TURN).contains(&turn_angle(wall));
    let continues_curve =
        |other: &Wall| is_gentle(other) && other.line.from.distance(wall.line.from) < MAX_CURVE_SIDE_M;
    is_gentle(wall) && (continues_curve(&walls.all[wall.previous]) || continues_curve(&walls.all[wall.next]))
}

/// Returns the unit direction in which the outline leaves a wall's start, ignoring tiny detail.
fn side_direction(walls: &Walls, start: Wall, along: Along) -> Option<Vec2> {
    let first_vertex_beyond = |distance_m: f32| {
        let mut offsets = follow_ring(walls, start, along).map(|wall| wall.line.from - start.line.from);
        offsets.find(|offset| offset.length() >= distance_m)
    };
    let offset = first_vertex_beyond(MERGE_M)?;
    // A step ends in a concave turn. A thin wall's end does not, and is a side of its own however short it is.
    let is_step = offset.length() < MAX_STEP_M
        && follow_ring(walls, start, along).nth(1).is_some_and(|next| turn_angle(&next) < 0.0);
    let offset = if is_step { first_vertex_beyond(MAX_STEP_M).unwrap_or(offset) } else { offset };
    Some(offset.normalize())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::floor::Floor;
    use crate::testing::scene;

    fn convex_corners(solids: &str) -> Vec<ConvexCorner> {
        let storey =
            scene(&format!("floor: (areas: [(shape: Rect((-20, -20), (20, 20)))], {solids})")).into_inner().floor;
        Floor::new(&storey, glam::DVec2::ZERO).convex_corners()
    }

    #[test]
    fn the_blind_area_of_a_box_runs_from_a_right_angle_to_nothing() {
        let corner = convex_corners("obstacles: [(shape: Rect((0, -9), (9, 0)))]")[1];
        assert!(corner.outward.abs_diff_eq(Vec2::new(-1.0, 1.0).normalize(), 1e-4), "{corner:?}");
        for (from, degrees) in [((0.0, -5.0), 90.0), ((-2.0, -2.0), 45.0), ((-2.0, 0.0), 0.0), ((-1.0, 1.0), 0.0)] {
            assert!((corner.blind_area(from.into()).to_degrees() - degrees).abs() < 0.1, "from {from:?}");
        }
        assert!(corner.direction_to_see_past(Vec2::new(0.0, -5.0)).abs_diff_eq(Vec2::NEG_X, 1e-4));
    }

    #[test]
    fn curves_have_no_corners_and_chamfers_add_none() {
        let arc: Vec<_> = (0..=20_u8).map(|i| (Vec2::from_angle(f32::from(i) * 0.1) * 9.0).to_array()).collect();
        let arc =
            format!("walls: [(points: [{}])]", arc.iter().map(|[x, y]| format!("({x}, {y}),")).collect::<String>());
        for (solids, count) in [
            ("obstacles: [(shape: Circle((0, 0), 0.2)), (shape: Circle((9, 0), 6))]", 0),
            // Only the two ends.
            (&arc, 4),
            ("obstacles: [(shape: Polygon([(0, 0), (4, 0), (4, 3.995), (3.995, 4), (0, 4)]))]", 4),
            ("obstacles: [(shape: Rect((0, 0), (4, 4))), (shape: Rect((4, 0), (8, 4.002)))]", 4),
            ("walls: [(points: [(0, 0), (4, 0)], thickness_m: 0.004)]", 2),
        ] {
            assert_eq!(convex_corners(solids).len(), count, "{solids}");
        }
    }
}
