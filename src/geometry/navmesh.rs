//! The floor as triangles, and straight walks across it.

use super::ConvexCorner;
use glam::Vec2;
use spade::{ConstrainedDelaunayTriangulation, HierarchyHintGenerator, Point2, PositionInTriangulation, Triangulation};
use std::sync::OnceLock;

pub type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

/// In place of the index of a triangle or corner.
pub const NONE: u32 = u32::MAX;

/// A point on the floor, with the triangle that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NavPoint {
    pub at: Vec2,
    pub triangle: u32,
}

/// Side `i` runs from point `i` to the next, anticlockwise.
pub struct Triangle {
    pub points: [Vec2; 3],
    /// The triangle beyond each side, unless that is a wall.
    pub across: [u32; 3],
    /// The corner at each point, where there is one.
    pub corners: [u32; 3],
    /// The corners whose bend lies in this triangle.
    pub bends: Vec<u32>,
}

impl Triangle {
    pub fn width_m(&self, side: usize) -> f32 {
        self.points[side].distance(self.points[(side + 1) % 3])
    }

    /// The triangle beyond a side, if a body that needs `gap_m` can pass.
    pub fn through(&self, side: usize, gap_m: f32) -> Option<u32> {
        (self.across[side] != NONE && self.width_m(side) >= gap_m).then_some(self.across[side])
    }
}

/// A place where a solid juts into the floor. Shortest routes bend only here.
pub struct Corner {
    pub at: Vec2,
    /// Unit, from the corner along each of its walls.
    pub sides: [Vec2; 2],
    /// Unit, halving the free angle.
    pub outward: Vec2,
    /// The width of the narrowest opening beside it.
    pub opening_m: f32,
    /// The true corner that it is, or is part of. A point on a curve has none.
    pub convex_corner: Option<ConvexCorner>,
    pub bend: NavPoint,
    /// The corners a taut route can go on to, and the narrowest gap on the way. Found when first needed.
    pub links: OnceLock<Vec<(u32, f32)>>,
}

impl Corner {
    /// Whether the line from `point` grazes the corner, rather than heading into the solid.
    pub fn is_grazed_from(&self, point: Vec2) -> bool {
        const SLACK: f32 = 0.05;
        let line = self.at - point;
        let [a, b] = self.sides.map(|side| line.perp_dot(side));
        a * b >= 0.0 || (a * a).min(b * b) < SLACK * SLACK * line.length_squared() + 1e-4
    }
}

pub struct Navmesh {
    pub triangles: Vec<Triangle>,
    pub corners: Vec<Corner>,
    pub cdt: Cdt,
    pub triangle_of_face: Vec<u32>,
}

/// Positive if `point` is left of the line. In `f64`, so that neighbouring triangles never disagree.
pub fn turn(from: Vec2, to: Vec2, point: Vec2) -> f64 {
    (to.as_dvec2() - from.as_dvec2()).perp_dot(point.as_dvec2() - from.as_dvec2())
}

impl Navmesh {
    pub fn point(point: Vec2) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(point.x.into(), point.y.into()))
    }

    /// Fails off the floor.
    pub fn locate(&self, at: Vec2) -> Option<NavPoint> {
        if self.triangles.is_empty() || !at.is_finite() {
            return None;
        }
        let face = match self.cdt.locate(Self::point(at)) {
            PositionInTriangulation::OnFace(face) => face.index(),
            PositionInTriangulation::OnEdge(edge) if !self.cdt.directed_edge(edge).is_constraint_edge() => {
                self.cdt.directed_edge(edge).face().fix().index()
            }
            _ => return None,
        };
        Some(NavPoint { at, triangle: self.triangle_of_face[face] }).filter(|nav_point| nav_point.triangle != NONE)
    }

    /// Goes straight to a point, unless a wall is in the way.
    pub fn walk(&self, from: NavPoint, to: Vec2) -> Option<NavPoint> {
        self.trace(from, to, 0.0, |_, _| ())
    }

    /// As [`Self::walk`], but stopped by sides narrower than `gap_m` too. Reports each side that it crosses.
    pub fn trace(
        &self,
        from: NavPoint,
        to: Vec2,
        gap_m: f32,
        mut crossed: impl FnMut(&Triangle, usize),
    ) -> Option<NavPoint> {
        let mut here = from.triangle;
        for _ in 0..=self.triangles.len() {
            let triangle = &self.triangles[here as usize];
            let ends = |side: usize| (triangle.points[side], triangle.points[(side + 1) % 3]);
            let mut facing = (0..3).filter(|&side| turn(ends(side).0, ends(side).1, to) < 0.0);
            let Some(first) = facing.next() else {
                return Some(NavPoint { at: to, triangle: here }).filter(|_| to.is_finite());
            };
            let on_the_line =
                |&side: &usize| turn(from.at, to, ends(side).0) <= 0.0 && turn(from.at, to, ends(side).1) >= 0.0;
            let side = facing.find(on_the_line).unwrap_or(first);
            here = triangle.through(side, gap_m)?;
            crossed(triangle, side);
        }
        None
    }

    /// For each triangle, whether a body that needs `gap_m` can get there from one of `starts`.
    pub fn flood(&self, starts: impl Iterator<Item = NavPoint>, gap_m: f32) -> Vec<bool> {
        let mut reached = vec![false; self.triangles.len()];
        let mut open: Vec<_> = starts.map(|nav_point| nav_point.triangle).collect();
        while let Some(here) = open.pop() {
            if !std::mem::replace(&mut reached[here as usize], true) {
                open.extend((0..3).filter_map(|side| self.triangles[here as usize].through(side, gap_m)));
            }
        }
        reached
    }
}
