//! Segments and regions of the ground plane.

use geo::{LineString, MultiPolygon};
use glam::Vec2;
use rand::{Rng, RngExt};

/// A directed line segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: Vec2,
    pub to: Vec2,
}

impl Segment {
    /// Returns the vector from the start to the end.
    pub fn span(self) -> Vec2 {
        self.to - self.from
    }

    pub fn length(self) -> f32 {
        self.span().length()
    }

    pub fn midpoint(self) -> Vec2 {
        self.from.midpoint(self.to)
    }

    /// Returns where a point projects onto the line: 0 at `from`, 1 at `to`, and beyond those outside the segment.
    pub fn fraction_at(self, point: Vec2) -> f32 {
        (point - self.from).dot(self.span()) / self.span().length_squared().max(f32::MIN_POSITIVE)
    }

    /// Returns the point that is this fraction of the way from `from` to `to`.
    pub fn point_at(self, fraction: f32) -> Vec2 {
        self.from + self.span() * fraction
    }

    /// Returns the point of the segment that is nearest to `point`.
    pub fn nearest(self, point: Vec2) -> Vec2 {
        self.point_at(self.fraction_at(point).clamp(0.0, 1.0))
    }

    /// Returns twice the signed area of the triangle that a point makes with the segment: positive on the left.
    pub fn side(self, point: Vec2) -> f32 {
        self.span().perp_dot(point - self.from)
    }

    /// Whether the two segments intersect. A point exactly on a line counts as being to its right.
    pub fn crosses(self, other: Self) -> bool {
        (self.side(other.from) > 0.0) != (self.side(other.to) > 0.0)
            && (other.side(self.from) > 0.0) != (other.side(self.to) > 0.0)
    }
}

/// Returns the edges of each ring of some polygons, with the inside on their left.
pub(super) fn rings(polygons: &MultiPolygon) -> impl Iterator<Item = Vec<Segment>> {
    let edges = |ring: &LineString| {
        let point = |point: geo::Coord| Vec2::new(point.x as f32, point.y as f32);
        let edges = ring.lines().map(|line| Segment { from: point(line.start), to: point(line.end) });
        edges.filter(|edge| edge.from != edge.to).collect()
    };
    polygons.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors())).map(edges)
}

/// An area such as a spawn, goal or zone, in a form that is quick to test points against.
#[derive(Clone, Debug)]
pub struct Region {
    /// The edges of all its rings, with the inside on their left.
    pub edges: Vec<Segment>,
    /// The lower corner of the bounding box.
    pub min: Vec2,
    /// The upper corner of the bounding box.
    pub max: Vec2,
}

impl Region {
    pub fn new(polygons: &MultiPolygon) -> Self {
        let edges: Vec<_> = rings(polygons).flatten().collect();
        let vertices = || edges.iter().map(|edge| edge.from);
        Self { min: vertices().fold(Vec2::MAX, Vec2::min), max: vertices().fold(Vec2::MIN, Vec2::max), edges }
    }

    /// Whether a point is within a distance of the bounding box, which cheaply rules out most points.
    pub fn may_be_within(&self, point: Vec2, distance_m: f32) -> bool {
        point.cmpge(self.min - distance_m).all() && point.cmple(self.max + distance_m).all()
    }

    /// Whether a point is inside, by the even-odd rule.
    pub fn contains(&self, point: Vec2) -> bool {
        let crosses_ray = |edge: &&Segment| {
            (edge.from.y > point.y) != (edge.to.y > point.y) && (edge.side(point) > 0.0) == (edge.to.y > point.y)
        };
        self.may_be_within(point, 0.0) && self.edges.iter().filter(crosses_ray).count() % 2 == 1
    }

    /// Returns the nearest point of the boundary, or `Vec2::MAX` if the region is empty.
    pub fn nearest_on_edge(&self, point: Vec2) -> Vec2 {
        let candidates = self.edges.iter().map(|edge| edge.nearest(point));
        candidates.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point))).unwrap_or(Vec2::MAX)
    }

    /// Returns the nearest point of the region, which is `point` itself if that is inside.
    pub fn nearest(&self, point: Vec2) -> Vec2 {
        if self.contains(point) { point } else { self.nearest_on_edge(point) }
    }

    pub fn area_m2(&self) -> f32 {
        self.edges.iter().map(|edge| edge.side(self.min) / 2.0).sum()
    }

    /// Returns the centre of area, which may lie outside a concave region.
    pub fn centroid(&self) -> Vec2 {
        let moment = |edge: &Segment| (edge.from + edge.to - 2.0 * self.min) * edge.side(self.min) / 6.0;
        self.min + self.edges.iter().map(moment).sum::<Vec2>() / self.area_m2()
    }

    /// Draws a point uniformly from the inside, by rejection sampling. It can return `None` for a region that fills
    /// next to none of its bounding box.
    pub fn random_point(&self, rng: &mut impl Rng) -> Option<Vec2> {
        const MAX_TRIES: usize = 200;
        let mut point_in_box = || self.min + (self.max - self.min) * Vec2::new(rng.random(), rng.random());
        (0..MAX_TRIES).map(|_| point_in_box()).find(|&point| self.contains(point))
    }
}
