//! Segments and regions of the ground plane.

use geo::{LineString, MultiPolygon};
use glam::Vec2;
use rand::{Rng, RngExt};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: Vec2,
    pub to: Vec2,
}

impl Segment {
    pub fn span(self) -> Vec2 {
        self.to - self.from
    }

    /// Where the point falls along the line: 0 at `from`, 1 at `to`.
    pub fn share_at(self, point: Vec2) -> f32 {
        (point - self.from).dot(self.span()) / self.span().length_squared().max(f32::MIN_POSITIVE)
    }

    pub fn nearest(self, point: Vec2) -> Vec2 {
        self.from + self.span() * self.share_at(point).clamp(0.0, 1.0)
    }

    /// Positive for a point on the left.
    pub fn side(self, point: Vec2) -> f32 {
        self.span().perp_dot(point - self.from)
    }

    pub fn crosses(self, other: Self) -> bool {
        (self.side(other.from) > 0.0) != (self.side(other.to) > 0.0)
            && (other.side(self.from) > 0.0) != (other.side(self.to) > 0.0)
    }
}

/// The edges of each ring, with the inside on their left.
pub(super) fn rings(polygons: &MultiPolygon) -> impl Iterator<Item = Vec<Segment>> {
    let edges = |ring: &LineString| {
        let point = |point: geo::Coord| Vec2::new(point.x as f32, point.y as f32);
        let edges = ring.lines().map(|line| Segment { from: point(line.start), to: point(line.end) });
        edges.filter(|edge| edge.from != edge.to).collect()
    };
    polygons.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors())).map(edges)
}

/// The area of a spawn, goal or zone, ready for questions.
#[derive(Clone, Debug)]
pub struct Region {
    pub edges: Vec<Segment>,
    pub min: Vec2,
    pub max: Vec2,
}

impl Region {
    pub fn new(polygons: &MultiPolygon) -> Self {
        let edges: Vec<_> = rings(polygons).flatten().collect();
        let corners = || edges.iter().map(|edge| edge.from);
        Self { min: corners().fold(Vec2::MAX, Vec2::min), max: corners().fold(Vec2::MIN, Vec2::max), edges }
    }

    /// A quick test against the bounding box.
    pub fn may_be_within(&self, point: Vec2, distance_m: f32) -> bool {
        point.cmpge(self.min - distance_m).all() && point.cmple(self.max + distance_m).all()
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let crosses_ray = |edge: &&Segment| {
            (edge.from.y > point.y) != (edge.to.y > point.y) && (edge.side(point) > 0.0) == (edge.to.y > point.y)
        };
        self.may_be_within(point, 0.0) && self.edges.iter().filter(crosses_ray).count() % 2 == 1
    }

    pub fn nearest_on_edge(&self, point: Vec2) -> Vec2 {
        let candidates = self.edges.iter().map(|edge| edge.nearest(point));
        candidates.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point))).unwrap_or(Vec2::MAX)
    }

    /// The point itself, if it is inside.
    pub fn nearest(&self, point: Vec2) -> Vec2 {
        if self.contains(point) { point } else { self.nearest_on_edge(point) }
    }

    pub fn area_m2(&self) -> f32 {
        self.edges.iter().map(|edge| edge.side(self.min) / 2.0).sum()
    }

    pub fn centroid(&self) -> Vec2 {
        let moment = |edge: &Segment| (edge.from + edge.to - 2.0 * self.min) * edge.side(self.min) / 6.0;
        self.min + self.edges.iter().map(moment).sum::<Vec2>() / self.area_m2()
    }

    /// Evenly drawn from the inside. It can fail for a region that fills next to none of its box.
    pub fn random_point(&self, rng: &mut impl Rng) -> Option<Vec2> {
        let mut in_box = || self.min + (self.max - self.min) * Vec2::new(rng.random(), rng.random());
        (0..200).map(|_| in_box()).find(|&point| self.contains(point))
    }
}
