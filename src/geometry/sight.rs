//! What can be seen from a spot: wedges of sight spreading from triangle to triangle.
//!
//! Triangular expansion, after Bungiu, Hemmer, Hershberger, Huang and Kröller (2014).

use super::Segment;
use super::navmesh::{NONE, NavPoint, Navmesh, turn};
use glam::Vec2;

/// The part of one triangle that is in sight.
#[derive(Clone, Copy)]
pub struct View {
    pub triangle: u32,
    /// The narrowest side crossed on the way here.
    pub narrowest_m: f32,
    eye: Vec2,
    /// Absent in the eye's own triangle, which is all in sight.
    wedge: Option<Wedge>,
}

#[derive(Clone, Copy)]
struct Wedge {
    came_from: u32,
    /// A point on each of the two bounding rays.
    right: Vec2,
    left: Vec2,
}

impl View {
    pub fn from(eye: NavPoint) -> Self {
        Self { triangle: eye.triangle, narrowest_m: f32::MAX, eye: eye.at, wedge: None }
    }

    /// For a point in this view's triangle.
    pub fn sees(&self, point: Vec2) -> bool {
        self.wedge
            .is_none_or(|wedge| turn(self.eye, wedge.right, point) >= 0.0 && turn(self.eye, wedge.left, point) <= 0.0)
    }

    /// The views into the next triangles, each with the side it looks through.
    pub fn onward(self, mesh: &Navmesh) -> impl Iterator<Item = (Self, Segment)> {
        let triangle = &mesh.triangles[self.triangle as usize];
        (0..3).filter_map(move |side| {
            let next = triangle.across[side];
            if next == NONE || self.wedge.is_some_and(|wedge| wedge.came_from == next) {
                return None;
            }
            let portal = Segment { from: triangle.points[side], to: triangle.points[(side + 1) % 3] };
            let (mut right, mut left) = (portal.from, portal.to);
            if let Some(wedge) = self.wedge {
                // The side that shares the entry's right end keeps that bound, and the apex may narrow the other.
                if triangle.across[(side + 2) % 3] == wedge.came_from {
                    (turn(self.eye, wedge.right, left) > 0.0).then_some(())?;
                    (right, left) =
                        (wedge.right, if turn(self.eye, wedge.left, left) < 0.0 { left } else { wedge.left });
                } else {
                    (turn(self.eye, wedge.left, right) < 0.0).then_some(())?;
                    (right, left) =
                        (if turn(self.eye, wedge.right, right) > 0.0 { right } else { wedge.right }, wedge.left);
                }
            }
            let narrowest_m = self.narrowest_m.min(triangle.width_m(side));
            let wedge = Some(Wedge { came_from: self.triangle, right, left });
            Some((Self { triangle: next, narrowest_m, eye: self.eye, wedge }, portal))
        })
    }
}

impl Navmesh {
    /// Visits everything in sight through gaps of at least `gap_m`.
    pub fn look_around(&self, eye: NavPoint, gap_m: f32, mut visit: impl FnMut(&View)) {
        let mut open = vec![View::from(eye)];
        while let Some(view) = open.pop() {
            visit(&view);
            open.extend(view.onward(self).map(|(view, _)| view).filter(|view| view.narrowest_m >= gap_m));
        }
    }

    /// The corners in this view that a taut route from `point` could bend round.
    pub fn bends_in(&self, view: &View, point: Vec2) -> impl Iterator<Item = u32> {
        self.triangles[view.triangle as usize].bends.iter().copied().filter(move |&id| {
            let corner = &self.corners[id as usize];
            view.sees(corner.bend.at) && corner.is_grazed_from(point)
        })
    }

    /// The corners that a taut route can go on to from this one, each with the narrowest gap on the way.
    pub fn links(&self, id: u32) -> &[(u32, f32)] {
        const NARROWEST_BODY_M: f32 = 0.2;
        let corner = &self.corners[id as usize];
        corner.links.get_or_init(|| {
            let mut links = Vec::new();
            self.look_around(corner.bend, NARROWEST_BODY_M, |view| {
                let taut = |&other: &u32| other != id && corner.is_grazed_from(self.corners[other as usize].at);
                links.extend(self.bends_in(view, corner.at).filter(taut).map(|other| (other, view.narrowest_m)));
            });
            links
        })
    }
}
