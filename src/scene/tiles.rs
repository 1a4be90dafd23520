//! Tiles with walls on their edges, and drawing with them.

use super::WALL_THICKNESS_M;
use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

/// The quick way to draw. Places are grid corners, counted in tiles from the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tiles {
    pub size_m: f64,
    pub wall_thickness_m: f64,
    /// Blocks of tiles, each between two opposite corners.
    pub floor: Vec<(IVec2, IVec2)>,
    /// Straight runs of wall along tile edges, each between two corners.
    pub walls: Vec<(IVec2, IVec2)>,
}

impl Default for Tiles {
    fn default() -> Self {
        Self { size_m: 1.0, wall_thickness_m: WALL_THICKNESS_M, floor: Vec::new(), walls: Vec::new() }
    }
}

impl Tiles {
    pub fn metres(&self, corner: IVec2) -> DVec2 {
        corner.as_dvec2() * self.size_m
    }

    pub(super) fn lay(&mut self, a: IVec2, b: IVec2) {
        self.floor = self
            .floor
            .iter()
            .flat_map(|&block| outside(sorted(block), sorted((a, b))))
            .chain([sorted((a, b))])
            .collect();
    }

    pub(super) fn take_up(&mut self, a: IVec2, b: IVec2) {
        let (min, max) = sorted((a, b));
        self.floor = self.floor.iter().flat_map(|&block| outside(sorted(block), (min, max))).collect();
        for (from, to) in self.walls.iter().copied().map(sorted).collect::<Vec<_>>() {
            let is_inside =
                if from.y == to.y { min.y < from.y && from.y < max.y } else { min.x < from.x && from.x < max.x };
            if is_inside && from.max(min).cmple(to.min(max)).all() {
                self.remove_wall(from.max(min), to.min(max));
            }
        }
    }

    /// Joins the new run to those that it touches end to end.
    pub(super) fn build_wall(&mut self, a: IVec2, b: IVec2) {
        let mut run = sorted((a, b));
        while let Some(index) = self.walls.iter().position(|&other| meet_in_line(run, sorted(other))) {
            let other = sorted(self.walls.remove(index));
            run = (run.0.min(other.0), run.1.max(other.1));
        }
        self.walls.push(run);
    }

    pub(super) fn remove_wall(&mut self, a: IVec2, b: IVec2) {
        let gap = sorted((a, b));
        let remains = |run: Span| {
            if gap.0 != gap.1 && meet_in_line(run, gap) { vec![(run.0, gap.0), (gap.1, run.1)] } else { vec![run] }
        };
        let parts = self.walls.iter().flat_map(|&run| remains(sorted(run)));
        self.walls = parts.filter(|(from, to)| from != to && from.cmple(*to).all()).collect();
    }

    /// Whether one wall covers the whole of this run.
    pub fn has_wall(&self, a: IVec2, b: IVec2) -> bool {
        let (min, max) = sorted((a, b));
        self.walls.iter().map(|&run| sorted(run)).any(|(from, to)| from.cmple(min).all() && max.cmple(to).all())
    }
}

type Span = (IVec2, IVec2);

fn sorted((a, b): Span) -> Span {
    (a.min(b), a.max(b))
}

fn meet_in_line(a: Span, b: Span) -> bool {
    a.0.min(b.0).cmpeq(a.1.max(b.1)).any() && a.0.max(b.0).cmple(a.1.min(b.1)).all()
}

/// The up to four blocks that are left of one when another is cut out of it.
fn outside((min, max): Span, cut: Span) -> Vec<Span> {
    let (low, high) = (cut.0.max(min), cut.1.min(max));
    if !low.cmplt(high).all() {
        return vec![(min, max)];
    }
    let parts = [
        (min, max.with_y(low.y)),
        (min.with_y(high.y), max),
        (low.with_x(min.x), high.with_x(low.x)),
        (low.with_x(high.x), high.with_x(max.x)),
    ];
    parts.into_iter().filter(|(min, max)| min.cmplt(*max).all()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::ivec2;

    #[test]
    fn walls_join_end_to_end_and_split_where_a_piece_is_removed() {
        let mut tiles = Tiles::default();
        for (from, to) in [(0, 2), (5, 3), (2, 3)] {
            tiles.build_wall(ivec2(from, 1), ivec2(to, 1));
        }
        tiles.build_wall(ivec2(2, 1), ivec2(2, 4));
        tiles.remove_wall(ivec2(2, 1), ivec2(1, 1));
        assert_eq!(tiles.walls, [(ivec2(0, 1), ivec2(1, 1)), (ivec2(2, 1), ivec2(5, 1)), (ivec2(2, 1), ivec2(2, 4))]);
    }

    #[test]
    fn erasing_takes_the_tiles_and_the_walls_inside() {
        let mut tiles = Tiles::default();
        tiles.lay(ivec2(0, 0), ivec2(10, 10));
        tiles.build_wall(ivec2(0, 5), ivec2(10, 5));
        tiles.take_up(ivec2(6, 7), ivec2(3, 3));
        assert_eq!(tiles.floor.iter().map(|(min, max)| (max - min).element_product()).sum::<i32>(), 88);
        assert!(tiles.has_wall(ivec2(0, 5), ivec2(3, 5)) && !tiles.has_wall(ivec2(3, 5), ivec2(4, 5)));
    }
}
