//! Finding where a run's jams were, by joining adjacent cells of the grid in which people were held up.

use super::plot_data::{GridCell, PlotData};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A cell is part of a jam once people have been jammed in it for this long a square metre. Cells larger than a square
/// metre need no longer than one of that size.
const MIN_JAMMED_S_PER_M2: f32 = 5.0;
/// Only this many of the worst jams are reported.
const MAX_JAMS: usize = 10;
/// They are chosen from this many, which are found in the order of their worst cells.
const MAX_CANDIDATES: usize = 10 * MAX_JAMS;

/// A connected patch of floor on which people were jammed.
#[derive(Serialize, Deserialize)]
pub struct Jam {
    /// With `y`, the centre of the worst cell, in the scene's own coordinates.
    pub x: f64,
    pub y: f64,
    pub area_m2: f64,
    /// With `until_s`, the first and the last time that anyone was jammed here.
    pub from_s: f64,
    pub until_s: f64,
    /// The time spent jammed here, added up over everyone.
    pub person_s: f64,
}

/// Returns a run's worst jams, the worst first.
pub fn find_jams(plot_data: &PlotData) -> Vec<Jam> {
    let min_jammed_s = MIN_JAMMED_S_PER_M2 * plot_data.cell_area_m2().min(1.0);
    let mut unvisited = plot_data.cells.clone();
    unvisited.retain(|_, cell| cell.jammed_s >= min_jammed_s);
    let mut jams = Vec::new();
    while jams.len() < MAX_CANDIDATES
        && let Some((&worst_cell, _)) = unvisited.iter().max_by(|(_, a), (_, b)| a.jammed_s.total_cmp(&b.jammed_s))
    {
        jams.push(flood_fill(plot_data, worst_cell, &mut unvisited));
    }
    jams.sort_by(|a, b| b.person_s.total_cmp(&a.person_s));
    jams.truncate(MAX_JAMS);
    jams
}

/// Takes a cell and all that are connected to it out of `unvisited`, and adds them up as one jam.
fn flood_fill(plot_data: &PlotData, worst_cell: u32, unvisited: &mut BTreeMap<u32, GridCell>) -> Jam {
    let centre = plot_data.cell_corner(worst_cell) + plot_data.cell_size_m / 2.0;
    let DVec2 { x, y } = plot_data.origin + centre.as_dvec2();
    let mut jam = Jam { x, y, area_m2: 0.0, from_s: f64::MAX, until_s: 0.0, person_s: 0.0 };
    let mut stack = vec![worst_cell];
    while let Some(index) = stack.pop() {
        let Some(cell) = unvisited.remove(&index) else { continue };
        let Some([from_s, until_s]) = cell.jam_period_s else { continue };
        jam.area_m2 += f64::from(plot_data.cell_area_m2());
        jam.person_s += f64::from(cell.jammed_s);
        jam.from_s = jam.from_s.min(from_s.into());
        jam.until_s = jam.until_s.max(until_s.into());
        stack.extend(cells_around(index, plot_data.columns));
    }
    jam
}

/// Returns the indices of the 3 × 3 cells around one. Those below the first row wrap to indices that no cell has.
fn cells_around(index: u32, columns: u32) -> impl Iterator<Item = u32> {
    [index.wrapping_sub(columns), index, index + columns]
        .into_iter()
        .flat_map(|middle| [middle.wrapping_sub(1), middle, middle.wrapping_add(1)])
        // The cell before the first of a row is at the far side of the grid.
        .filter(move |other| (other % columns).abs_diff(index % columns) <= 1)
}
