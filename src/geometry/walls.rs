//! The edges of the walkable area, looked up by cell.

use super::primitives::{Segment, rings};
use geo::MultiPolygon;
use glam::{UVec2, Vec2};

/// Every wall within this distance of a point is among those near it. It is the widest body, and a little more.
pub const WALL_RANGE_M: f32 = 2.1;
const MOST_CELLS: f32 = 1e6;

/// A straight edge with the floor on its left.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub line: Segment,
    /// Unit, from its start back along the wall before it.
    pub back: Vec2,
    /// The indices of the walls before and after it in its ring.
    pub(super) beside: [u32; 2],
}

impl Wall {
    /// Whether the solid juts into the floor at this wall's start.
    pub fn starts_at_corner(&self) -> bool {
        self.back.perp_dot(self.line.span()) > 0.0
    }

    /// The point of this wall that repels someone. A corner belongs to one of its two walls, and so counts once.
    pub fn facing_point(&self, point: Vec2) -> Option<Vec2> {
        let share = self.line.share_at(point);
        if share <= 0.0 {
            (self.starts_at_corner() && self.back.dot(point - self.line.from) <= 0.0).then_some(self.line.from)
        } else {
            (share < 1.0 && self.line.side(point) > 0.0).then(|| self.line.from + self.line.span() * share)
        }
    }
}

#[derive(Default)]
pub struct Walls {
    pub all: Vec<Wall>,
    corner: Vec2,
    cell_m: f32,
    cells: UVec2,
    /// Cell `c` lists `listed[starts[c]..starts[c + 1]]`.
    starts: Vec<u32>,
    listed: Vec<u32>,
}

impl Walls {
    pub(super) fn new(outline: &MultiPolygon) -> Self {
        let mut all = Vec::new();
        for ring in rings(outline).filter(|ring| ring.len() >= 3) {
            let (first, count) = (all.len(), ring.len());
            all.extend(ring.iter().enumerate().map(|(index, &line)| {
                let beside = [index + count - 1, index + 1].map(|other| other % count);
                Wall {
                    line,
                    back: -ring[beside[0]].span().normalize(),
                    beside: beside.map(|other| (first + other) as u32),
                }
            }));
        }
        let mut walls = Self { all, ..Self::default() };
        if let Some((min, max)) = walls.bounds() {
            let size = max - min + 2.0 * WALL_RANGE_M;
            walls.corner = min - WALL_RANGE_M;
            walls.cell_m = (size.element_product() / MOST_CELLS).sqrt().max(1.0);
            walls.cells = (size / walls.cell_m).as_uvec2() + 1;
            walls.fill_cells();
        }
        walls
    }

    pub fn bounds(&self) -> Option<(Vec2, Vec2)> {
        self.all.iter().map(|wall| (wall.line.from, wall.line.from)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.starts[..]) + size_of_val(&self.listed[..])
    }

    fn fill_cells(&mut self) {
        let entries: Vec<(u32, u32)> = self
            .all
            .iter()
            .zip(0..)
            .flat_map(|(wall, id)| self.cells_near(wall.line).map(move |cell| (cell, id)))
            .collect();
        self.starts = vec![0; self.cells.element_product() as usize + 1];
        entries.iter().for_each(|&(cell, _)| self.starts[cell as usize] += 1);
        (1..self.starts.len()).for_each(|cell| self.starts[cell] += self.starts[cell - 1]);
        self.listed = vec![0; entries.len()];
        for &(cell, id) in entries.iter().rev() {
            self.starts[cell as usize] -= 1;
            self.listed[self.starts[cell as usize] as usize] = id;
        }
    }

    fn cells_near(&self, line: Segment) -> impl Iterator<Item = u32> {
        let cell = |point: Vec2| ((point - self.corner) / self.cell_m).as_uvec2().min(self.cells - 1);
        let rows = cell(line.from.min(line.to) - WALL_RANGE_M).y..=cell(line.from.max(line.to) + WALL_RANGE_M).y;
        rows.flat_map(move |row| {
            // The stretch of the line that is within range of this row.
            let bottom = self.corner.y + row as f32 * self.cell_m;
            let [a, b] = [(bottom - WALL_RANGE_M, 0.0), (bottom + self.cell_m + WALL_RANGE_M, 1.0)].map(|(y, end)| {
                let share = if line.span().y == 0.0 { end } else { (y - line.from.y) / line.span().y };
                line.from + line.span() * share.clamp(0.0, 1.0)
            });
            (cell(a.min(b) - WALL_RANGE_M).x..=cell(a.max(b) + WALL_RANGE_M).x).map(move |x| row * self.cells.x + x)
        })
    }

    /// At least all the walls within [`WALL_RANGE_M`], with their indices.
    #[inline]
    pub fn near(&self, point: Vec2) -> impl Iterator<Item = (usize, &Wall)> + Clone {
        let cell = ((point - self.corner) / self.cell_m).as_uvec2();
        let listed = if cell.cmplt(self.cells).all() {
            let cell = (cell.y * self.cells.x + cell.x) as usize;
            &self.listed[self.starts[cell] as usize..self.starts[cell + 1] as usize]
        } else {
            &[]
        };
        listed.iter().map(|&id| (id as usize, &self.all[id as usize]))
    }

    pub fn has_any_near(&self, point: Vec2) -> bool {
        self.near(point).next().is_some()
    }

    /// The walls nearer than `radius_m`: the index and the nearest point of each.
    pub fn touching(&self, point: Vec2, radius_m: f32) -> impl Iterator<Item = (usize, Vec2)> {
        let nearest = self.near(point).map(move |(id, wall)| (id, wall.line.nearest(point)));
        nearest.filter(move |(_, nearest)| nearest.distance_squared(point) < radius_m * radius_m)
    }
}
