//! Cutting small pieces out of a large area, at a cost that depends on the piece and hardly on the area.

use super::box_index::BoxIndex;
use crate::scene::{Bounds, bounds};
use geo::{BooleanOps, Coord, LineString, MultiPolygon, Polygon};
use glam::DVec2;

/// A ring is looked at in runs of this many edges.
const EDGES_PER_RUN: usize = 64;

/// An area with many edges, such as the floor of a building.
pub struct AreaIndex {
    /// The runs of each ring, outer or inner.
    rings: Vec<Vec<Run>>,
    ring_index: BoxIndex,
    /// The box round the whole area.
    pub bounds: Bounds,
}

/// Consecutive edges of a ring.
struct Run {
    /// The start of each edge.
    points: Vec<Coord>,
    /// The box round the edges, with the end of the last.
    bounds: Bounds,
}

impl AreaIndex {
    pub fn new(area: &MultiPolygon) -> Self {
        let rings: Vec<_> = area.rings().collect();
        let runs = |ring: &&LineString| {
            let edge_count = ring.0.len().saturating_sub(1);
            let run = |start: usize| {
                let end = (start + EDGES_PER_RUN).min(edge_count);
                Run { points: ring.0[start..end].to_vec(), bounds: bounds_of(&ring.0[start..=end]) }
            };
            (0..edge_count).step_by(EDGES_PER_RUN).map(run).collect()
        };
        let ring_index = BoxIndex::new(rings.iter().map(|ring| bounds_of(&ring.0)));
        let bounds = bounds_of(area.iter().flat_map(|polygon| &polygon.exterior().0));
        Self { rings: rings.iter().map(runs).collect(), ring_index, bounds }
    }

    /// Returns the part of some polygons that is within the area.
    pub fn intersection(&self, polygons: &MultiPolygon) -> MultiPolygon {
        let (min, max) = bounds_of(polygons.iter().flat_map(|polygon| &polygon.exterior().0));
        // Replacing a run that is clear of the box by its chord changes nothing inside the box. The chords may cross
        // outside it, which does no harm under the even-odd rule that the intersection uses.
        let near_part = |ring: usize| {
            let points = self.rings[ring].iter().flat_map(|run| {
                let is_clear = run.bounds.0.cmpgt(max).any() || run.bounds.1.cmplt(min).any();
                if is_clear { &run.points[..1] } else { &run.points[..] }
            });
            Polygon::new(points.copied().collect(), Vec::new())
        };
        let near: MultiPolygon = self.ring_index.overlapping((min, max)).into_iter().map(near_part).collect();
        polygons.intersection(&near)
    }

    /// Returns an estimate of the memory that the index takes.
    pub fn bytes(&self) -> usize {
        self.rings.iter().flatten().map(|run| 200 + size_of_val(&run.points[..])).sum()
    }
}

fn bounds_of<'a>(points: impl IntoIterator<Item = &'a Coord>) -> Bounds {
    bounds(points.into_iter().map(|point| DVec2::new(point.x, point.y))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Shape;
    use geo::Area;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn a_piece_is_the_same_as_one_cut_from_the_whole_area() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        // A star with a long, jagged outline, and with holes.
        let spike = |i| DVec2::from_angle(f64::from(i) * 0.00628) * rng.random_range(30.0..50.0);
        let outline = (0..1000).map(spike).collect();
        let hole = |i| Shape::Circle(DVec2::from_angle(f64::from(i)) * f64::from(i), 1.5).outline();
        let area = Shape::union([Shape::Holed(outline, (0..40).map(hole).collect())], DVec2::ZERO);
        let index = AreaIndex::new(&area);
        for _ in 0..40 {
            let centre = DVec2::new(rng.random_range(-50.0..50.0), rng.random_range(-50.0..50.0));
            let piece = Shape::union([Shape::Circle(centre, rng.random_range(1.0..12.0))], DVec2::ZERO);
            let (quick, whole) = (index.intersection(&piece), piece.intersection(&area));
            assert!(quick.xor(&whole).unsigned_area() < 1e-3, "at {centre}");
        }
    }
}
