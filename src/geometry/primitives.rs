//! Segments and regions of the ground plane.

use super::box_index::BoxIndex;
use geo::{LineString, MultiPolygon};
use glam::Vec2;
use rand::{Rng, RngExt};
use std::sync::Arc;

/// A region with more edges than this gets an index of them. With fewer, looking at each is quicker.
const MAX_UNINDEXED_EDGES: usize = 200;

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

/// Returns the nearest point on any of some edges, or `Vec2::MAX` if there are none.
fn nearest_on<'a>(edges: impl Iterator<Item = &'a Segment>, point: Vec2) -> Vec2 {
    let candidates = edges.map(|edge| edge.nearest(point));
    candidates.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point))).unwrap_or(Vec2::MAX)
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
    edge_index: Option<Arc<BoxIndex>>,
}

impl Region {
    pub fn new(polygons: &MultiPolygon) -> Self {
        let edges: Vec<_> = rings(polygons).flatten().collect();
        let vertices = || edges.iter().map(|edge| edge.from);
        let (min, max) = (vertices().fold(Vec2::MAX, Vec2::min), vertices().fold(Vec2::MIN, Vec2::max));
        let boxes = edges.iter().map(|edge| (edge.from.min(edge.to).into(), edge.from.max(edge.to).into()));
        let edge_index = (edges.len() > MAX_UNINDEXED_EDGES).then(|| Arc::new(BoxIndex::new(boxes)));
        Self { edges, min, max, edge_index }
    }

    /// Returns the edges that may touch a box, in their order.
    fn edges_near(&self, index: &BoxIndex, min: Vec2, max: Vec2) -> impl Iterator<Item = &Segment> + use<'_> {
        index.overlapping((min.into(), max.into())).into_iter().map(|edge| &self.edges[edge])
    }

    /// Whether a point is within a distance of the bounding box, which cheaply rules out most points.
    pub fn may_be_within(&self, point: Vec2, distance_m: f32) -> bool {
        point.cmpge(self.min - distance_m).all() && point.cmple(self.max + distance_m).all()
    }

    /// Whether a segment meets the bounding box, which cheaply rules out most segments.
    pub fn may_meet(&self, segment: Segment) -> bool {
        let (low, high) = (segment.from.min(segment.to), segment.from.max(segment.to));
        let box_reach = segment.span().perp().abs().dot(self.max - self.min) / 2.0;
        high.cmpge(self.min).all()
            && low.cmple(self.max).all()
            && segment.side(self.min.midpoint(self.max)).abs() <= box_reach
    }

    /// Whether a point is inside, by the even-odd rule.
    pub fn contains(&self, point: Vec2) -> bool {
        let crosses_ray = |edge: &&Segment| {
            (edge.from.y > point.y) != (edge.to.y > point.y) && (edge.side(point) > 0.0) == (edge.to.y > point.y)
        };
        let count_crossings = || match &self.edge_index {
            Some(index) => self.edges_near(index, point, point.with_x(self.max.x)).filter(crosses_ray).count(),
            None => self.edges.iter().filter(crosses_ray).count(),
        };
        self.may_be_within(point, 0.0) && count_crossings() % 2 == 1
    }

    /// Returns the nearest point of the boundary, or `Vec2::MAX` if the region is empty.
    pub fn nearest_on_edge(&self, point: Vec2) -> Vec2 {
        if let Some(index) = &self.edge_index {
            for reach_m in [1.0, 4.0, 16.0, 64.0] {
                let nearest = nearest_on(self.edges_near(index, point - reach_m, point + reach_m), point);
                if nearest.distance(point) < reach_m {
                    return nearest;
                }
            }
        }
        nearest_on(self.edges.iter(), point)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Shape;
    use glam::DVec2;
    use rand::SeedableRng;

    #[test]
    fn an_index_of_its_edges_changes_no_answer_of_a_region() {
        let discs = (0..40).map(|i| Shape::Circle(DVec2::from_angle(f64::from(i)) * f64::from(i), 3.0));
        let indexed = Region::new(&Shape::union(discs, DVec2::ZERO));
        assert!(indexed.edge_index.is_some());
        let plain = Region { edge_index: None, ..indexed.clone() };
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for range_m in [40.0, 150.0].repeat(200) {
            let point = Vec2::new(rng.random_range(-range_m..range_m), rng.random_range(-range_m..range_m));
            let answers = |region: &Region| (region.contains(point), region.nearest_on_edge(point));
            assert_eq!(answers(&indexed), answers(&plain), "at {point}");
        }
    }
}
