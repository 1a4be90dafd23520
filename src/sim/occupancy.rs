//! A record of where bodies stand, for placing more without overlap.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

/// Bodies are placed this far apart. Half of it is enough to count as free, which allows for rounding.
pub(super) const BODY_GAP_M: f32 = 0.001;

/// The discs that bodies cover, in a sparse grid.
#[derive(Clone, Default)]
pub struct OccupancyGrid {
    /// For each square metre, the centre and radius of every disc that may reach into it.
    cells: HashMap<IVec2, Vec<(Vec2, f32)>>,
}

impl OccupancyGrid {
    /// Marks a disc as occupied.
    pub fn add(&mut self, centre: Vec2, radius_m: f32) {
        for cell in cells_under(centre, radius_m) {
            self.cells.entry(cell).or_default().push((centre, radius_m));
        }
    }

    /// Returns a copy of the part of the grid that a disc with its centre in this box can touch.
    pub(super) fn part_round(&self, min: Vec2, max: Vec2, radius_m: f32) -> Self {
        let (centre, reach_m) = (min.midpoint(max), (max - min).max_element() / 2.0 + radius_m);
        if min.cmpgt(max).any() || (2.0 * reach_m).powi(2) > self.cells.len() as f32 {
            return self.clone();
        }
        let cells = cells_under(centre, reach_m).filter_map(|cell| Some((cell, self.cells.get(&cell)?.clone())));
        Self { cells: cells.collect() }
    }

    /// Returns whether a disc is clear of all the others.
    pub fn is_free(&self, centre: Vec2, radius_m: f32) -> bool {
        let mut near = cells_under(centre, radius_m).filter_map(|cell| self.cells.get(&cell)).flatten();
        near.all(|&(other, other_radius_m)| other.distance(centre) >= radius_m + other_radius_m + BODY_GAP_M / 2.0)
    }
}

/// Returns the cells that a disc's bounding box covers.
fn cells_under(centre: Vec2, radius_m: f32) -> impl Iterator<Item = IVec2> {
    let reach_m = radius_m + BODY_GAP_M;
    let min = (centre - reach_m).floor().as_ivec2();
    let max = (centre + reach_m).floor().as_ivec2();
    (min.y..=max.y).flat_map(move |y| (min.x..=max.x).map(move |x| IVec2::new(x, y)))
}
