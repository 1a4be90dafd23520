//! Which of the outline's convex points are true corners: the ones that hide something, and that people turn at.
//!
//! The outline is already the union of every solid, so overlap has spoiled none of its points. What is left to rule
//! out is the points of a curve, and the chips and slivers of a drawing.

use super::Walls;
use super::walls::Wall;
use glam::Vec2;
use std::f32::consts::PI;

/// He et al. (2016) keep a corner whose free angle is over 185°.
const LEAST_TURN: f32 = 5.0_f32.to_radians();
/// Two turns in a row of at most this much, at most [`CURVE_SIDE_M`] apart, are part of a curve.
const CURVE_TURN: f32 = 35.0_f32.to_radians();
const CURVE_SIDE_M: f32 = 2.5;
/// Convex points nearer to each other than this are one corner.
const CHIP_M: f32 = 0.015;
/// A corner's walls are taken to run to the points this far along the outline.
const SIDE_M: f32 = 0.1;
/// No ring is followed for more walls than this.
const MOST_WALLS: usize = 32;

/// A true corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConvexCorner {
    pub at: Vec2,
    /// Unit, halving the free angle.
    pub outward: Vec2,
    /// The angle inside the solid, in radians.
    pub inner: f32,
}

/// The unit direction that halves the free angle between two walls, given from the corner along each.
pub(super) fn bisector([back, onward]: [Vec2; 2]) -> Vec2 {
    // The sum of the walls' normals vanishes at a spike, and the sum of their directions at a slight bend.
    (onward.perp() - back.perp() - back - onward).normalize()
}

/// How far the outline turns at a wall's start, in radians; positive where the solid juts out.
fn turn(wall: &Wall) -> f32 {
    wall.line.span().angle_to(-wall.back)
}

impl ConvexCorner {
    pub(super) fn at_start_of(wall: &Wall, walls: &Walls) -> Option<Self> {
        let ring = |from: &Wall, way: usize| {
            std::iter::successors(Some(*from), move |wall| Some(walls.all[wall.beside[way] as usize])).take(MOST_WALLS)
        };
        let is_gentle = |wall: &Wall| (1e-4..=CURVE_TURN).contains(&turn(wall));
        let curves_on = |way| {
            let next = ring(wall, way).nth(1);
            next.is_some_and(|next| is_gentle(&next) && next.line.from.distance(wall.line.from) < CURVE_SIDE_M)
        };
        if is_gentle(wall) && (curves_on(0) || curves_on(1)) {
            return None;
        }
        let is_chip = |other: &Wall| other.starts_at_corner() && other.line.from.distance(wall.line.from) < CHIP_M;
        let [first, last] = [0, 1].map(|way| ring(wall, way).take_while(is_chip).last().unwrap_or(*wall));
        let side = |from: Wall, way| {
            let points = || ring(&from, way).map(|wall| wall.line.from - from.line.from);
            // A thin wall's end is a side of its own, however short.
            points().find(|point| point.length() >= CHIP_M).map(|point| {
                let is_step = point.length() < SIDE_M && ring(&from, way).nth(1).is_some_and(|next| turn(&next) < 0.0);
                points().find(|point| is_step && point.length() >= SIDE_M).unwrap_or(point).normalize()
            })
        };
        let sides = [side(first, 0)?, side(last, 1)?];
        let inner = sides[0].angle_to(sides[1]);
        // The two faces of a screen thinner than a chip may seem to cross by a hair.
        let inner = if inner > -LEAST_TURN { inner.max(0.0) } else { PI };
        let is_slit = walls.touching(first.line.from + bisector(sides) * 2.0 * CHIP_M, CHIP_M).next().is_some();
        (inner < PI - LEAST_TURN && !is_slit).then(|| Self { at: first.line.from, outward: bisector(sides), inner })
    }

    /// The blind area seen from a point, in radians: from the sight line that grazes the corner to the hidden wall.
    pub fn blind_area(&self, from: Vec2) -> f32 {
        ((from - self.at).angle_to(self.outward).abs() - self.inner / 2.0).max(0.0)
    }

    /// The unit direction in which the blind area shrinks fastest.
    pub fn way_to_see(&self, from: Vec2) -> Vec2 {
        let across = (self.at - from).normalize_or_zero().perp();
        across * across.dot(self.outward).signum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Floor;
    use crate::testing::scene;

    fn convex_corners(solids: &str) -> Vec<ConvexCorner> {
        let storey =
            scene(&format!("floor: (areas: [(shape: Rect((-20, -20), (20, 20)))], {solids})")).into_inner().floor;
        Floor::new(&storey, glam::DVec2::ZERO).convex_corners()
    }

    #[test]
    fn the_blind_area_of_a_box_runs_from_a_right_angle_to_nothing() {
        let convex_corner = convex_corners("obstacles: [(shape: Rect((0, -9), (9, 0)))]")[1];
        assert!(convex_corner.outward.abs_diff_eq(Vec2::new(-1.0, 1.0).normalize(), 1e-4), "{convex_corner:?}");
        for (from, degrees) in [((0.0, -5.0), 90.0), ((-2.0, -2.0), 45.0), ((-2.0, 0.0), 0.0), ((-1.0, 1.0), 0.0)] {
            assert!((convex_corner.blind_area(from.into()).to_degrees() - degrees).abs() < 0.1, "from {from:?}");
        }
        assert!(convex_corner.way_to_see(Vec2::new(0.0, -5.0)).abs_diff_eq(Vec2::NEG_X, 1e-4));
    }

    #[test]
    fn curves_have_no_corners_and_chips_add_none() {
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
