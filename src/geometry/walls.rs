//! The edges of the walkable area, with a uniform grid for finding those near a point.

use super::ids::WallId;
use super::primitives::{Segment, rings};
use geo::MultiPolygon;
use glam::{UVec2, Vec2};

/// [`Walls::near`] finds every wall within this distance. It is the width of the widest body, and a little more.
pub const WALL_RANGE_M: f32 = 2.1;
/// The grid's cells are a metre wide, unless the floor is so large that there would be more of them than this.
const MAX_CELLS: f32 = 1e6;

/// A straight edge of the walkable area, with the floor on its left.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub line: Segment,
    /// The unit direction from this wall's start back along the previous wall.
    pub(super) along_previous: Vec2,
    /// The wall that ends where this one starts.
    pub(super) previous: WallId,
    /// The wall that starts where this one ends.
    pub(super) next: WallId,
}

impl Wall {
    /// Whether the solid is convex at this wall's start.
    pub(super) fn starts_at_corner(&self) -> bool {
        self.along_previous.perp_dot(self.line.span()) > 0.0
    }

    /// Returns the unit directions from this wall's start along the previous wall and along this one.
    pub(super) fn sides_at_start(&self) -> [Vec2; 2] {
        [self.along_previous, self.line.span().normalize()]
    }

    /// Returns the point of this wall that repels someone at `point`, if the wall faces them. A corner belongs only
    /// to the wall that starts there, so that it repels once.
    pub fn facing_point(&self, point: Vec2) -> Option<Vec2> {
        let fraction = self.line.fraction_at(point);
        if fraction <= 0.0 {
            let faces_corner = self.starts_at_corner() && self.along_previous.dot(point - self.line.from) <= 0.0;
            faces_corner.then_some(self.line.from)
        } else {
            (fraction < 1.0 && self.line.side(point) > 0.0).then(|| self.line.point_at(fraction))
        }
    }
}

/// All of a floor's walls.
pub struct Walls {
    /// The walls, ring by ring.
    pub all: Vec<Wall>,
    grid: WallGrid,
}

impl Walls {
    pub(super) fn new(outline: &MultiPolygon) -> Self {
        let mut all = Vec::new();
        for ring in rings(outline).filter(|ring| ring.len() >= 3) {
            let first = all.len();
            for (index, &line) in ring.iter().enumerate() {
                let previous = (index + ring.len() - 1) % ring.len();
                let next = (index + 1) % ring.len();
                all.push(Wall {
                    line,
                    along_previous: -ring[previous].span().normalize(),
                    previous: WallId::new(first + previous),
                    next: WallId::new(first + next),
                });
            }
        }
        Self { grid: WallGrid::new(&all), all }
    }

    /// Returns the lower and upper corners of the box round the walls, if there are any.
    pub fn bounds(&self) -> Option<(Vec2, Vec2)> {
        bounding_box(&self.all)
    }

    /// Returns the memory that the walls and their grid take.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.grid.cell_starts[..]) + size_of_val(&self.grid.entries[..])
    }

    /// Returns all the walls within [`WALL_RANGE_M`] of a point, and perhaps some more.
    #[inline]
    pub fn near(&self, point: Vec2) -> impl Iterator<Item = (WallId, &Wall)> + Clone {
        self.grid.walls_at(point).iter().map(|&id| (id, &self.all[id]))
    }

    /// Whether [`Self::near`] would find anything.
    pub fn has_any_near(&self, point: Vec2) -> bool {
        !self.grid.walls_at(point).is_empty()
    }

    /// Returns the walls that overlap a disc, each with its nearest point to the disc's centre.
    pub fn touching(&self, centre: Vec2, radius_m: f32) -> impl Iterator<Item = (WallId, Vec2)> {
        let nearest = self.near(centre).map(move |(id, wall)| (id, wall.line.nearest(centre)));
        nearest.filter(move |(_, nearest)| nearest.distance_squared(centre) < radius_m * radius_m)
    }
}

fn bounding_box(walls: &[Wall]) -> Option<(Vec2, Vec2)> {
    let vertices = || walls.iter().map(|wall| wall.line.from);
    vertices().reduce(Vec2::min).zip(vertices().reduce(Vec2::max))
}

/// A grid of square cells, numbered row by row. Each lists the walls within [`WALL_RANGE_M`] of any part of it.
#[derive(Default)]
struct WallGrid {
    /// The lower corner of the first cell.
    origin: Vec2,
    cell_m: f32,
    /// The number of columns and of rows.
    size: UVec2,
    /// The walls of cell `c` are `entries[cell_starts[c]..cell_starts[c + 1]]`.
    cell_starts: Vec<u32>,
    entries: Vec<WallId>,
}

impl WallGrid {
    fn new(walls: &[Wall]) -> Self {
        let Some((min, max)) = bounding_box(walls) else { return Self::default() };
        let extent = max - min + 2.0 * WALL_RANGE_M;
        let cell_m = (extent.element_product() / MAX_CELLS).sqrt().max(1.0);
        let size = (extent / cell_m).as_uvec2() + 1;
        let mut grid = Self { origin: min - WALL_RANGE_M, cell_m, size, ..Self::default() };
        grid.fill(walls);
        grid
    }

    /// Lists the walls in their cells by a counting sort, which keeps each cell's walls in order of id.
    fn fill(&mut self, walls: &[Wall]) {
        let mut pairs = Vec::new();
        for (index, wall) in walls.iter().enumerate() {
            pairs.extend(self.cells_near(wall.line).map(|cell| (cell, WallId::new(index))));
        }
        self.cell_starts = vec![0; self.size.element_product() as usize + 1];
        for &(cell, _) in &pairs {
            self.cell_starts[cell as usize] += 1;
        }
        for cell in 1..self.cell_starts.len() {
            self.cell_starts[cell] += self.cell_starts[cell - 1];
        }
        // Each value is now its cell's end, and counts down to the start as the cell is filled.
        self.entries = vec![WallId::new(0); pairs.len()];
        for &(cell, id) in pairs.iter().rev() {
            let slot = &mut self.cell_starts[cell as usize];
            *slot -= 1;
            self.entries[*slot as usize] = id;
        }
    }

    /// Returns the numbers of the cells that are within range of a line.
    fn cells_near(&self, line: Segment) -> impl Iterator<Item = u32> {
        let cell_at = |point: Vec2| ((point - self.origin) / self.cell_m).as_uvec2().min(self.size - 1);
        let first_row = cell_at(line.from.min(line.to) - WALL_RANGE_M).y;
        let last_row = cell_at(line.from.max(line.to) + WALL_RANGE_M).y;
        (first_row..=last_row).flat_map(move |row| {
            // The stretch of the line from `a` to `b` is within range of this row.
            let bottom = self.origin.y + row as f32 * self.cell_m;
            let fractions = if line.span().y == 0.0 {
                [0.0, 1.0]
            } else {
                [bottom - WALL_RANGE_M, bottom + self.cell_m + WALL_RANGE_M].map(|y| (y - line.from.y) / line.span().y)
            };
            let [a, b] = fractions.map(|fraction| line.point_at(fraction.clamp(0.0, 1.0)));
            let columns = cell_at(a.min(b) - WALL_RANGE_M).x..=cell_at(a.max(b) + WALL_RANGE_M).x;
            columns.map(move |column| row * self.size.x + column)
        })
    }

    /// Returns the walls listed in the cell that holds a point.
    #[inline]
    fn walls_at(&self, point: Vec2) -> &[WallId] {
        let cell = ((point - self.origin) / self.cell_m).as_uvec2();
        if !cell.cmplt(self.size).all() {
            return &[];
        }
        let cell = (cell.y * self.size.x + cell.x) as usize;
        &self.entries[self.cell_starts[cell] as usize..self.cell_starts[cell + 1] as usize]
    }
}
