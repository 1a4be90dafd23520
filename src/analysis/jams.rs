//! Finding where a run's jams were, by joining adjacent cells of the grid in which people were held up.

use super::grid::{CellId, Grid, GridCell};
use crate::geometry::Floor;
use glam::{DVec2, UVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A cell is part of a jam once people have been jammed in it for this long a square metre.
const MIN_JAMMED_S_PER_M2: f32 = 5.0;
/// Only this many of the worst jams are reported.
const MAX_JAMS: usize = 10;

/// A connected patch of floor on which people were jammed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Jam {
    /// With `y`, the centre of the worst cell, in the scene's own coordinates.
    pub x: f64,
    pub y: f64,
    /// The floor that it covered.
    pub area_m2: f64,
    /// With `until_s`, the first and the last time that anyone was jammed here.
    pub from_s: f64,
    pub until_s: f64,
    /// The time spent jammed here, added up over everyone.
    pub person_s: f64,
}

/// Returns a run's worst jams, the worst first. `floors` are those that the run began and ended with, and ground counts
/// as floor if it was in either.
pub fn find_jams(grid: &Grid, floors: [&Floor; 2]) -> Vec<Jam> {
    let min_jammed_s = MIN_JAMMED_S_PER_M2 * grid.cell_area_m2();
    let jammed = grid.cells.iter().filter(|(_, cell)| cell.jammed_s >= min_jammed_s);
    let mut unvisited: BTreeMap<_, _> = jammed.map(|(&id, &cell)| (id, cell)).collect();
    let mut worst_first: Vec<_> = unvisited.iter().map(|(&id, cell)| (id, cell.jammed_s)).collect();
    worst_first.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let mut jams: Vec<_> =
        worst_first.into_iter().filter_map(|(id, _)| flood_fill(grid, floors, id, &mut unvisited)).collect();
    jams.sort_by(|a, b| b.person_s.total_cmp(&a.person_s));
    jams.truncate(MAX_JAMS);
    jams
}

/// Takes a cell and all that are connected to it out of `unvisited`, and adds them up as one jam.
fn flood_fill(
    grid: &Grid,
    floors: [&Floor; 2],
    worst: CellId,
    unvisited: &mut BTreeMap<CellId, GridCell>,
) -> Option<Jam> {
    let is_floor = |point: Vec2| floors.iter().any(|floor| floor.mesh.locate(point).is_some());
    let has_wall_between = |from: Vec2, to: Vec2| {
        let mut starts = floors.iter().filter_map(|floor| Some((floor, floor.mesh.locate(from)?))).peekable();
        starts.peek().is_some() && starts.all(|(floor, start)| floor.mesh.raycast(start, to).is_none())
    };
    let worst_cell = unvisited.remove(&worst)?;
    let centre = grid.cell_corner(worst) + grid.cell_m / 2.0;
    let place = if has_wall_between(worst_cell.jammed_at, centre) { worst_cell.jammed_at } else { centre };
    let DVec2 { x, y } = floors[0].global(place);
    let mut jam = Jam { x, y, area_m2: 0.0, from_s: f64::MAX, until_s: 0.0, person_s: 0.0 };
    let mut stack = vec![(worst, worst_cell)];
    while let Some((id, cell)) = stack.pop() {
        let [from_s, until_s] = cell.jam_period_s?;
        jam.area_m2 += f64::from(grid.cell_area_m2() * floor_share(grid, id, is_floor));
        jam.person_s += f64::from(cell.jammed_s);
        jam.from_s = jam.from_s.min(from_s.into());
        jam.until_s = jam.until_s.max(until_s.into());
        for next in grid.cells_around(id) {
            if unvisited.get(&next).is_some_and(|other| !has_wall_between(cell.jammed_at, other.jammed_at)) {
                stack.extend(unvisited.remove_entry(&next));
            }
        }
    }
    Some(jam)
}

/// Returns the share of a cell that is floor, by trying a lattice of points in it.
fn floor_share(grid: &Grid, cell: CellId, is_floor: impl Fn(Vec2) -> bool) -> f32 {
    const SIDE: u32 = 5;
    let fractions =
        (0..SIDE * SIDE).map(|index| (UVec2::new(index % SIDE, index / SIDE).as_vec2() + 0.5) / SIDE as f32);
    let on_floor = fractions.filter(|&fraction| is_floor(grid.cell_corner(cell) + fraction * grid.cell_m));
    on_floor.count() as f32 / (SIDE * SIDE) as f32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::grid::Visit;
    use crate::analysis::level_of_service::Level;
    use crate::sim::BuiltScene;
    use crate::testing::scene;

    #[test]
    fn a_wall_parts_two_jams_and_takes_its_ground_from_both() {
        let built = BuiltScene::new(scene(
            "floor: (tiles: (floor: [((0, 0), (4, 1))]), walls: [(points: [(2, 0), (2, 1)], thickness_m: 0.2)])",
        ));
        let mut grid = Grid::new(Vec2::ZERO);
        for (x, duration_s) in [(1.25, 9.0), (1.7, 5.0), (2.3, 5.0)] {
            let visit = Visit { position: Vec2::new(x, 0.25), stress: 0.0, is_jammed: true, level: Level::F };
            grid.add(&visit, 1.0, duration_s);
        }
        let jams = find_jams(&grid, [&built.floor; 2]);
        let rows: Vec<_> = jams.iter().map(|jam| (jam.x, (jam.area_m2 * 100.0).round(), jam.person_s)).collect();
        assert_eq!(rows, [(1.25, 45.0, 14.0), (2.25, 20.0, 5.0)]);
    }
}
