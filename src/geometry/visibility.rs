//! What can be seen from a point of the navmesh, and the visibility graph of its corners.
//!
//! Wedges of sight spread from triangle to triangle. This is triangular expansion, after Bungiu, Hemmer, Hershberger,
//! Huang and Kröller (2014).

use super::ids::{CornerId, TriangleId};
use super::navmesh::{Corner, NavPoint, Navmesh, VisibilityEdge, orientation};
use super::primitives::Segment;
use glam::Vec2;

/// The part of one triangle that is visible from an eye point.
#[derive(Clone, Copy)]
pub struct VisibleWedge {
    pub triangle: TriangleId,
    /// The width of the narrowest portal between the eye and this triangle.
    pub narrowest_m: f32,
    eye: Vec2,
    /// This is `None` in the eye's own triangle, all of which is visible.
    bounds: Option<WedgeBounds>,
}

/// The two rays from the eye that bound a wedge, and the triangle through which they enter.
#[derive(Clone, Copy)]
struct WedgeBounds {
    came_from: TriangleId,
    /// A point on the right-hand ray.
    right: Vec2,
    /// A point on the left-hand ray.
    left: Vec2,
}

impl VisibleWedge {
    /// Returns the whole of the eye's own triangle, where every search starts.
    pub fn around(eye: NavPoint) -> Self {
        Self { triangle: eye.triangle, narrowest_m: f32::MAX, eye: eye.at, bounds: None }
    }

    /// Whether a point of this wedge's triangle is visible.
    pub fn contains(&self, point: Vec2) -> bool {
        self.bounds.is_none_or(|bounds| {
            orientation(self.eye, bounds.right, point) >= 0.0 && orientation(self.eye, bounds.left, point) <= 0.0
        })
    }

    /// Whether the wedge, seen from a corner, lies wholly between the two fans of lines that are tangent to it.
    fn has_no_tangent_of(&self, corner: &Corner) -> bool {
        let heads_straight_out = |ray: Vec2| {
            let direction = (ray - self.eye).normalize_or_zero();
            direction.dot(corner.outward) > 0.0 && !corner.is_tangent_from(corner.at + direction)
        };
        self.bounds.is_some_and(|bounds| heads_straight_out(bounds.right) && heads_straight_out(bounds.left))
    }

    /// Returns the wedges that this one continues as in the next triangles, each with the portal it looks through.
    pub fn expand(self, mesh: &Navmesh) -> impl Iterator<Item = (Self, Segment)> {
        let triangle = &mesh.triangles[self.triangle];
        let is_left_of = move |ray: Vec2, point: Vec2| orientation(self.eye, ray, point) > 0.0;
        let is_right_of = move |ray: Vec2, point: Vec2| orientation(self.eye, ray, point) < 0.0;
        (0..3).filter_map(move |side| {
            let next = triangle.neighbours[side]?;
            let portal = triangle.side(side);
            let (right, left) = match self.bounds {
                None => (portal.from, portal.to),
                Some(bounds) if bounds.came_from == next => return None,
                // This portal shares the entry's right end, so it keeps that bound, and the apex may narrow the left.
                Some(bounds) if triangle.neighbours[(side + 2) % 3] == Some(bounds.came_from) => {
                    let apex = portal.to;
                    if !is_left_of(bounds.right, apex) {
                        return None;
                    }
                    (bounds.right, if is_right_of(bounds.left, apex) { apex } else { bounds.left })
                }
                // This one shares the entry's left end.
                Some(bounds) => {
                    let apex = portal.from;
                    if !is_right_of(bounds.left, apex) {
                        return None;
                    }
                    (if is_left_of(bounds.right, apex) { apex } else { bounds.right }, bounds.left)
                }
            };
            let narrowest_m = self.narrowest_m.min(triangle.width_m(side));
            let bounds = Some(WedgeBounds { came_from: self.triangle, right, left });
            Some((Self { triangle: next, narrowest_m, eye: self.eye, bounds }, portal))
        })
    }
}

impl Navmesh {
    /// Visits every wedge that is visible from `eye` through portals at least `min_width_m` wide.
    pub fn for_each_visible(&self, eye: NavPoint, min_width_m: f32, mut visit: impl FnMut(&VisibleWedge)) {
        let mut open = vec![VisibleWedge::around(eye)];
        while let Some(wedge) = open.pop() {
            visit(&wedge);
            open.extend(wedge.expand(self).map(|(next, _)| next).filter(|next| next.narrowest_m >= min_width_m));
        }
    }

    /// Returns the corners in a wedge that a shortest route from `point` could turn at.
    pub fn tangent_corners_in(&self, wedge: &VisibleWedge, point: Vec2) -> impl Iterator<Item = CornerId> {
        self.triangles[wedge.triangle].route_corners.iter().copied().filter(move |&id| {
            let corner = &self.corners[id];
            wedge.contains(corner.route_point.at) && corner.is_tangent_from(point)
        })
    }

    /// Returns the edges from a corner to those that a shortest route can go on to. They are found on first use.
    pub fn visibility_edges(&self, from: CornerId) -> &[VisibilityEdge] {
        const MIN_BODY_WIDTH_M: f32 = 0.2;
        let corner = &self.corners[from];
        corner.visibility_edges.get_or_init(|| {
            let mut edges = Vec::new();
            let is_useful =
                |wedge: &VisibleWedge| wedge.narrowest_m >= MIN_BODY_WIDTH_M && !wedge.has_no_tangent_of(corner);
            let mut open = vec![VisibleWedge::around(corner.route_point)];
            while let Some(wedge) = open.pop() {
                for to in self.tangent_corners_in(&wedge, corner.at) {
                    if to != from && corner.is_tangent_from(self.corners[to].at) {
                        edges.push(VisibilityEdge { to, narrowest_m: wedge.narrowest_m });
                    }
                }
                open.extend(wedge.expand(self).map(|(next, _)| next).filter(is_useful));
            }
            edges
        })
    }
}
