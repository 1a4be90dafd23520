//! The grid on which density, stress, jams and levels of service are gathered over a run.
//!
//! Its cells are at a person's scale on a floor of any size. Only those that someone has been seen in take memory.

use super::level_of_service::Level;
use glam::{UVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const CELL_M: f32 = 0.5;
/// The grid is this many cells each way, which takes in the widest floor and numbers every cell in a `u32`.
const CELLS_ACROSS: u32 = 1 << 16;
/// A grid with more cells than this is thinned before it is saved. A map could not show them apart.
const MAX_SAVED_CELLS: usize = 40_000;

/// The cells of the floor that anyone was seen in. Positions are in metres from the floor's origin.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Grid {
    /// The lower left corner of the first cell.
    corner: Vec2,
    pub cell_m: f32,
    /// The number of cells in each row.
    columns: u32,
    /// In a thinned grid, each cell stands for a block of so many cells a side, and has the worst of their values.
    block_cells: Option<u32>,
    /// The cells, by `row × columns + column`.
    pub cells: BTreeMap<CellId, GridCell>,
}

/// The number of a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(transparent)]
pub struct CellId(u32);

/// JSON holds the keys of a map as text, and serde does not turn those back into numbers inside a flattened struct.
impl<'de> Deserialize<'de> for CellId {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(serde::de::Error::custom)
    }
}

/// What happened in one cell over the whole run.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct GridCell {
    /// The time that people spent here, added up.
    pub person_s: f32,
    /// The same time, weighted by their stress.
    pub stress_s: f32,
    /// The part of `person_s` that they spent jammed.
    pub jammed_s: f32,
    /// The first and the last time that anyone was jammed here.
    #[serde(rename = "jam_s")]
    pub jam_period_s: Option<[f32; 2]>,
    /// The level of service that people had here, or a worse one, for at least half of their time.
    #[serde(default)]
    pub level: Option<Level>,
    #[serde(skip)]
    samples_by_level: [u32; 6],
    /// A point of the cell that is on the floor: where someone was last jammed.
    #[serde(skip)]
    pub jammed_at: Vec2,
}

/// One person at one moment.
pub struct Visit {
    pub position: Vec2,
    pub stress: f32,
    pub is_jammed: bool,
    pub level: Level,
}

impl Grid {
    /// Starts an empty grid, with the corner of a cell at `aligned_to`.
    pub fn new(aligned_to: Vec2) -> Self {
        let corner = aligned_to % CELL_M - CELL_M * (CELLS_ACROSS / 2) as f32;
        Self { corner, cell_m: CELL_M, columns: CELLS_ACROSS, ..Self::default() }
    }

    fn column_and_row(&self, cell: CellId) -> UVec2 {
        let columns = self.columns.max(1);
        UVec2::new(cell.0 % columns, cell.0 / columns)
    }

    fn cell_in(&self, column_and_row: UVec2) -> CellId {
        let UVec2 { x, y } = column_and_row.min(UVec2::splat(self.columns - 1));
        CellId(y * self.columns + x)
    }

    /// Returns the lower left corner of a cell.
    pub fn cell_corner(&self, cell: CellId) -> Vec2 {
        self.corner + self.column_and_row(cell).as_vec2() * self.cell_m
    }

    pub fn cell_area_m2(&self) -> f32 {
        self.cell_m * self.cell_m
    }

    /// Returns the side of the square that each cell stands for on a map.
    pub fn drawn_cell_m(&self) -> f32 {
        self.cell_m * self.block_cells.unwrap_or(1) as f32
    }

    /// Returns the 3 × 3 cells around one.
    pub fn cells_around(&self, cell: CellId) -> [CellId; 9] {
        let lower_left = self.column_and_row(cell).saturating_sub(UVec2::ONE);
        std::array::from_fn(|index| self.cell_in(lower_left + UVec2::new(index as u32 % 3, index as u32 / 3)))
    }

    /// Counts a visit that stands for `duration_s` spent in its cell.
    pub fn add(&mut self, visit: &Visit, time_s: f32, duration_s: f32) {
        let id = self.cell_in(((visit.position - self.corner) / self.cell_m).as_uvec2());
        let cell = self.cells.entry(id).or_default();
        cell.person_s += duration_s;
        cell.stress_s += duration_s * visit.stress;
        cell.samples_by_level[visit.level as usize] += 1;
        if visit.is_jammed {
            cell.jammed_s += duration_s;
            cell.jammed_at = visit.position;
            let first_s = cell.jam_period_s.map_or(time_s, |[first_s, _]| first_s);
            cell.jam_period_s = Some([first_s, time_s]);
        }
    }

    /// Returns the time spent jammed, added up over everyone.
    pub fn jammed_person_s(&self) -> f64 {
        // An empty sum is −0, which adding 0 turns into 0.
        self.cells.values().map(|cell| f64::from(cell.jammed_s)).sum::<f64>() + 0.0
    }

    /// Settles each cell's level, and thins a large grid. After this it serves only for drawing.
    pub fn finish(&mut self) {
        for cell in self.cells.values_mut() {
            let samples: u32 = cell.samples_by_level.iter().sum();
            let has_half = |&level: &Level| 2 * cell.samples_by_level[level as usize..].iter().sum::<u32>() >= samples;
            cell.level = Level::ALL.into_iter().rfind(has_half);
        }
        while self.cells.len() > MAX_SAVED_CELLS {
            let block_cells = 2 * self.block_cells.unwrap_or(1);
            self.block_cells = Some(block_cells);
            for (id, cell) in std::mem::take(&mut self.cells) {
                let block = self.cell_in(self.column_and_row(id) / block_cells * block_cells);
                self.cells.entry(block).and_modify(|worst| *worst = worst.worst_of(cell)).or_insert(cell);
            }
        }
    }
}

impl GridCell {
    fn worst_of(self, other: Self) -> Self {
        let person_s = self.person_s.max(other.person_s);
        let mean_stress = (self.stress_s / self.person_s).max(other.stress_s / other.person_s);
        let more_jammed = if other.jammed_s > self.jammed_s { other } else { self };
        Self { person_s, stress_s: mean_stress * person_s, level: self.level.max(other.level), ..more_jammed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thinned_grid_keeps_its_worst_cell_where_it_was() {
        let mut grid = Grid::new(Vec2::ZERO);
        let mut visit = |position, level| grid.add(&Visit { position, stress: 0.0, is_jammed: false, level }, 0.0, 1.0);
        for index in 0..50_000 {
            visit(UVec2::new(index % 500, index / 500).as_vec2() * CELL_M + 0.1, Level::A);
        }
        for _ in 0..9 {
            visit(Vec2::new(100.7, 20.7), Level::E);
        }
        grid.finish();
        let (&id, worst) = grid.cells.iter().max_by(|(_, a), (_, b)| a.person_s.total_cmp(&b.person_s)).unwrap();
        assert_eq!((grid.cells.len(), grid.drawn_cell_m()), (12_500, 1.0));
        assert_eq!((grid.cell_corner(id), worst.person_s, worst.level), (Vec2::new(100.0, 20.0), 10.0, Some(Level::E)));
    }
}
