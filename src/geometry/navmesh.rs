//! The navigation mesh: the floor as triangles, with point location and raycasts across it.
//!
//! A *portal* is a side that two triangles share. Every other side is a wall.

use super::corners::ConvexCorner;
use super::ids::{CornerId, TriangleId};
use super::primitives::Segment;
use glam::Vec2;
use spade::{ConstrainedDelaunayTriangulation, HierarchyHintGenerator, Point2, PositionInTriangulation, Triangulation};
use std::sync::OnceLock;

/// A constrained Delaunay triangulation, with an index for locating points.
pub(super) type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

/// A point on the floor, with the triangle that holds it. It is valid only on the navmesh where it was found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NavPoint {
    pub at: Vec2,
    pub triangle: TriangleId,
}

/// A triangle of the navmesh. Side `i` runs from point `i` to the next, anticlockwise.
pub struct Triangle {
    pub points: [Vec2; 3],
    /// The triangle beyond each side, or `None` where the side is a wall.
    pub(super) neighbours: [Option<TriangleId>; 3],
    /// The corner at each point, where there is one.
    pub(super) corners: [Option<CornerId>; 3],
    /// The corners whose [`Corner::route_point`] lies in this triangle.
    pub(super) route_corners: Vec<CornerId>,
}

impl Triangle {
    /// Returns a side, which has the triangle on its left.
    pub fn side(&self, side: usize) -> Segment {
        Segment { from: self.points[side], to: self.points[(side + 1) % 3] }
    }

    /// Returns the corners at a side's ends: first the right and then the left, for someone leaving through it.
    pub fn corners_of_side(&self, side: usize) -> [Option<CornerId>; 2] {
        [self.corners[side], self.corners[(side + 1) % 3]]
    }

    /// Returns the length of a side, which is the widest body that can pass through it.
    pub fn width_m(&self, side: usize) -> f32 {
        self.side(side).length()
    }

    /// Returns the triangle beyond a side, if that side is a portal at least `min_width_m` wide.
    pub fn neighbour_through(&self, side: usize, min_width_m: f32) -> Option<TriangleId> {
        self.neighbours[side].filter(|_| self.width_m(side) >= min_width_m)
    }

    pub fn centroid(&self) -> Vec2 {
        self.points.iter().sum::<Vec2>() / 3.0
    }
}

/// A vertex at which a solid is convex, however slightly. Shortest routes change direction only at these.
pub struct Corner {
    pub at: Vec2,
    /// The unit direction from the corner along each of its two walls.
    pub(super) sides: [Vec2; 2],
    /// The unit direction that halves the free angle, pointing away from the solid.
    pub outward: Vec2,
    /// The width of the narrowest opening beside it.
    pub opening_m: f32,
    /// The sharp corner that this vertex is, or is part of. A vertex on a curve has none.
    pub convex_corner: Option<ConvexCorner>,
    /// The point just off the corner that routes pass through.
    pub route_point: NavPoint,
    /// The cache behind [`Navmesh::visibility_edges`].
    pub(super) visibility_edges: OnceLock<Vec<VisibilityEdge>>,
}

impl Corner {
    /// Whether the line from `point` is tangent to the solid at this corner, rather than heading into it.
    pub(super) fn is_tangent_from(&self, point: Vec2) -> bool {
        /// A line that heads into the solid at an angle with a smaller sine than this still counts.
        const TOLERANCE: f32 = 0.05;
        let line = self.at - point;
        let [a, b] = self.sides.map(|side| line.perp_dot(side));
        a * b >= 0.0 || (a * a).min(b * b) < TOLERANCE * TOLERANCE * line.length_squared() + 1e-4
    }
}

/// A straight line from one corner to another that is tangent at both, and so can be part of a shortest route.
pub struct VisibilityEdge {
    pub to: CornerId,
    /// The width of the narrowest portal on the line.
    pub narrowest_m: f32,
}

/// The walkable area as triangles. One mesh serves every size of body.
pub struct Navmesh {
    pub triangles: Vec<Triangle>,
    pub corners: Vec<Corner>,
    /// The triangulation that the mesh was taken from, which covers solids too. It is kept for locating points.
    pub(super) cdt: Cdt,
    /// The triangle that each face of `cdt` became, or `None` for a face that is off the floor.
    pub(super) triangle_of_face: Vec<Option<TriangleId>>,
}

/// Returns a positive value if `point` is left of the line, and a negative one if it is right of it.
/// It works in `f64`, so that neighbouring triangles never disagree.
pub(super) fn orientation(from: Vec2, to: Vec2, point: Vec2) -> f64 {
    (to.as_dvec2() - from.as_dvec2()).perp_dot(point.as_dvec2() - from.as_dvec2())
}

/// Converts a point to the form that the triangulation accepts.
pub(super) fn to_cdt_point(point: Vec2) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(point.x.into(), point.y.into()))
}

impl Navmesh {
    /// Finds the triangle that holds a point. Returns `None` if the point is off the floor or exactly on a wall.
    pub fn locate(&self, at: Vec2) -> Option<NavPoint> {
        if self.triangles.is_empty() || !at.is_finite() {
            return None;
        }
        let face = match self.cdt.locate(to_cdt_point(at)) {
            PositionInTriangulation::OnFace(face) => face.index(),
            PositionInTriangulation::OnEdge(edge) if !self.cdt.directed_edge(edge).is_constraint_edge() => {
                self.cdt.directed_edge(edge).face().fix().index()
            }
            _ => return None,
        };
        Some(NavPoint { at, triangle: self.triangle_of_face[face]? })
    }

    /// Follows the straight line to a point, and returns that point located. Returns `None` if a wall is in the way.
    pub fn raycast(&self, from: NavPoint, to: Vec2) -> Option<NavPoint> {
        self.raycast_portals(from, to, 0.0, |_, _| ())
    }

    /// Does as [`Self::raycast`], but is also stopped by portals narrower than `min_width_m`. For each portal that it
    /// crosses, it calls `on_portal` with the triangle being left and the index of the side.
    pub fn raycast_portals(
        &self,
        from: NavPoint,
        to: Vec2,
        min_width_m: f32,
        mut on_portal: impl FnMut(&Triangle, usize),
    ) -> Option<NavPoint> {
        let mut current = from.triangle;
        for _ in 0..=self.triangles.len() {
            let triangle = &self.triangles[current];
            let has_end_beyond = |&side: &usize| {
                let edge = triangle.side(side);
                orientation(edge.from, edge.to, to) < 0.0
            };
            let straddles_ray = |&side: &usize| {
                let edge = triangle.side(side);
                orientation(from.at, to, edge.from) <= 0.0 && orientation(from.at, to, edge.to) >= 0.0
            };
            let mut candidates = (0..3).filter(has_end_beyond);
            let Some(first) = candidates.next() else {
                return to.is_finite().then_some(NavPoint { at: to, triangle: current });
            };
            // There are at most two candidates, so the ray leaves by the first unless it leaves by the second.
            let side = candidates.find(straddles_ray).unwrap_or(first);
            current = triangle.neighbour_through(side, min_width_m)?;
            on_portal(triangle, side);
        }
        None
    }

    /// Returns, for each triangle, whether portals at least `min_width_m` wide connect it to one of `starts`.
    pub fn flood_fill(&self, starts: impl Iterator<Item = NavPoint>, min_width_m: f32) -> Vec<bool> {
        let mut is_reached = vec![false; self.triangles.len()];
        let mut open: Vec<_> = starts.map(|start| start.triangle).collect();
        while let Some(current) = open.pop() {
            if !is_reached[current] {
                is_reached[current] = true;
                open.extend((0..3).filter_map(|side| self.triangles[current].neighbour_through(side, min_width_m)));
            }
        }
        is_reached
    }
}
