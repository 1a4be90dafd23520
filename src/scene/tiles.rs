//! A grid of floor tiles with walls on their edges, and the operations that draw on it.

use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

/// The thickness of a wall that states none.
pub const WALL_THICKNESS_M: f64 = 0.1;

/// Floor and walls on a square grid, which is the quick way to draw.
///
/// Positions are grid corners, counted in tiles from the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tiles {
    /// The side of one tile.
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
    /// Converts a grid corner to the scene's coordinates.
    pub fn metres(&self, corner: IVec2) -> DVec2 {
        corner.as_dvec2() * self.size_m
    }

    /// Adds the block of tiles between two corners, cutting it out of the other blocks so that none overlap.
    pub(super) fn add_floor(&mut self, a: IVec2, b: IVec2) {
        let block = GridBox::between(a, b);
        self.cut_from_floor(block);
        self.floor.push(block.corners());
    }

    /// Removes the block of tiles between two corners, and the walls inside it. Walls on its border stay.
    pub(super) fn remove_floor(&mut self, a: IVec2, b: IVec2) {
        let block = GridBox::between(a, b);
        self.cut_from_floor(block);
        for wall in boxes(&self.walls).collect::<Vec<_>>() {
            let is_along_x = wall.min.y == wall.max.y;
            let is_between_sides = if is_along_x {
                block.min.y < wall.min.y && wall.min.y < block.max.y
            } else {
                block.min.x < wall.min.x && wall.min.x < block.max.x
            };
            let inside = wall.intersection(block);
            if is_between_sides && inside.exists() {
                self.remove_wall(inside.min, inside.max);
            }
        }
    }

    fn cut_from_floor(&mut self, cut: GridBox) {
        self.floor = boxes(&self.floor).flat_map(|block| block.without(cut)).map(GridBox::corners).collect();
    }

    /// Adds a wall between two corners, merged with the walls that it touches on the same line.
    pub(super) fn add_wall(&mut self, a: IVec2, b: IVec2) {
        let mut wall = GridBox::between(a, b);
        loop {
            let Some(index) = boxes(&self.walls).position(|other| wall.touches_in_line(other)) else { break };
            let (from, to) = self.walls.remove(index);
            wall = wall.union(GridBox::between(from, to));
        }
        self.walls.push(wall.corners());
    }

    /// Cuts a gap between two corners in the walls that lie on that line.
    pub(super) fn remove_wall(&mut self, a: IVec2, b: IVec2) {
        let gap = GridBox::between(a, b);
        let pieces = boxes(&self.walls).flat_map(|wall| {
            if !gap.is_point() && wall.touches_in_line(gap) {
                vec![GridBox { min: wall.min, max: gap.min }, GridBox { min: gap.max, max: wall.max }]
            } else {
                vec![wall]
            }
        });
        self.walls = pieces.filter(|piece| piece.exists() && !piece.is_point()).map(GridBox::corners).collect();
    }

    /// Whether one wall covers the whole line between two corners.
    pub fn has_wall(&self, a: IVec2, b: IVec2) -> bool {
        let line = GridBox::between(a, b);
        boxes(&self.walls).any(|wall| wall.min.cmple(line.min).all() && line.max.cmple(wall.max).all())
    }
}

/// An axis-aligned box of grid corners: a block of tiles or, if it has no width, a wall.
#[derive(Clone, Copy)]
struct GridBox {
    min: IVec2,
    max: IVec2,
}

fn boxes(corner_pairs: &[(IVec2, IVec2)]) -> impl Iterator<Item = GridBox> {
    corner_pairs.iter().map(|&(a, b)| GridBox::between(a, b))
}

impl GridBox {
    fn between(a: IVec2, b: IVec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    fn corners(self) -> (IVec2, IVec2) {
        (self.min, self.max)
    }

    /// Returns the smallest box round both.
    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Returns what the two share. If they are apart, [`Self::exists`] is false of the result.
    fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// Whether it holds at least one grid corner.
    fn exists(self) -> bool {
        self.min.cmple(self.max).all()
    }

    fn is_point(self) -> bool {
        self.min == self.max
    }

    fn has_area(self) -> bool {
        self.min.cmplt(self.max).all()
    }

    /// Whether two walls lie on one grid line, and meet or overlap.
    fn touches_in_line(self, other: Self) -> bool {
        let both = self.union(other);
        both.min.cmpeq(both.max).any() && self.intersection(other).exists()
    }

    /// Returns the blocks, four at most, that are left of this one when another is cut out of it.
    fn without(self, cut: Self) -> Vec<Self> {
        let hole = self.intersection(cut);
        if !hole.has_area() {
            return vec![self];
        }
        let below = Self { min: self.min, max: self.max.with_y(hole.min.y) };
        let above = Self { min: self.min.with_y(hole.max.y), max: self.max };
        let left = Self { min: hole.min.with_x(self.min.x), max: hole.max.with_x(hole.min.x) };
        let right = Self { min: hole.min.with_x(hole.max.x), max: hole.max.with_x(self.max.x) };
        [below, above, left, right].into_iter().filter(|part| part.has_area()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::ivec2;

    #[test]
    fn walls_join_end_to_end_and_split_where_a_piece_is_removed() {
        let mut tiles = Tiles::default();
        for (from, to) in [(0, 2), (5, 3), (2, 3)] {
            tiles.add_wall(ivec2(from, 1), ivec2(to, 1));
        }
        tiles.add_wall(ivec2(2, 1), ivec2(2, 4));
        tiles.remove_wall(ivec2(2, 1), ivec2(1, 1));
        assert_eq!(tiles.walls, [(ivec2(0, 1), ivec2(1, 1)), (ivec2(2, 1), ivec2(5, 1)), (ivec2(2, 1), ivec2(2, 4))]);
    }

    #[test]
    fn erasing_takes_the_tiles_and_the_walls_inside() {
        let mut tiles = Tiles::default();
        tiles.add_floor(ivec2(0, 0), ivec2(10, 10));
        tiles.add_wall(ivec2(0, 5), ivec2(10, 5));
        tiles.remove_floor(ivec2(6, 7), ivec2(3, 3));
        assert_eq!(tiles.floor.iter().map(|(min, max)| (max - min).element_product()).sum::<i32>(), 88);
        assert!(tiles.has_wall(ivec2(0, 5), ivec2(3, 5)) && !tiles.has_wall(ivec2(3, 5), ivec2(4, 5)));
    }
}
