//! The ground where several stressors are dangerous together, although none of them would stop anyone alone.
//!
//! Their summed push is sampled on a grid. A hazard is each patch where it is more than people will bear, if somewhere
//! in that patch it takes more than one stressor to stop someone.

use super::stressor::Stressor;
use crate::geometry::Floor;
use crate::scene::Shape;
use geo::MultiPolygon;
use glam::{DVec2, IVec2, Vec2};

/// The grid's cells are this wide, unless that would make more than [`MAX_CELLS_A_SIDE`].
const MIN_CELL_M: f32 = 0.25;
const MAX_CELLS_A_SIDE: f32 = 120.0;

/// The pushes at the centre of a cell.
#[derive(Clone, Copy, Default)]
struct Sample {
    sum: f32,
    strongest: f32,
}

/// Returns the sets of two or more stressors whose reaches overlap, directly or through others of the set.
pub(super) fn clusters<'a>(stressors: impl Iterator<Item = &'a Stressor>) -> Vec<Vec<&'a Stressor>> {
    let mut clusters: Vec<Vec<&Stressor>> = Vec::new();
    for stressor in stressors {
        let (min, max) = stressor.bounds();
        let overlaps = |other: &&Stressor| other.bounds().0.cmplt(max).all() && other.bounds().1.cmpgt(min).all();
        let joined =
            clusters.extract_if(.., |cluster| cluster.iter().any(overlaps)).flatten().chain([stressor]).collect();
        clusters.push(joined);
    }
    clusters.retain(|cluster| cluster.len() > 1);
    clusters
}

/// Returns the patches of floor where the cluster's summed push is above `bearable`, and somewhere reaches `strong`
/// although no one stressor's does. The second value is the size of the steps in their outline.
pub(super) fn dangerous_ground(
    floor: &Floor,
    cluster: &[&Stressor],
    bearable: f32,
    strong: f32,
) -> (MultiPolygon, f32) {
    let bounds = cluster.iter().map(|stressor| stressor.bounds());
    let (min, max) = bounds.fold((Vec2::MAX, Vec2::MIN), |(min, max), (low, high)| (min.min(low), max.max(high)));
    let (floor_min, floor_max) = floor.walls.bounds().unwrap_or_default();
    let (min, max) = (min.max(floor_min), max.min(floor_max));
    let cell_m = ((max - min).max_element() / MAX_CELLS_A_SIDE).max(MIN_CELL_M);
    let size = ((max - min) / cell_m).ceil().as_ivec2().max(IVec2::ZERO);
    let cells = || (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y)));
    let index = |cell: IVec2| (cell.y * size.x + cell.x) as usize;
    let sample =
        |cell: IVec2| {
            let here = floor.mesh.locate(min + (cell.as_vec2() + 0.5) * cell_m)?;
            let pushes = cluster.iter().map(|stressor| stressor.danger_at(floor, here));
            Some(pushes.fold(Sample::default(), |all, push| Sample {
                sum: all.sum + push,
                strongest: all.strongest.max(push),
            }))
        };
    let samples: Vec<_> = cells().map(|cell| sample(cell).unwrap_or_default()).collect();

    let mut is_dangerous = vec![false; samples.len()];
    let stops_people = |&cell: &IVec2| samples[index(cell)].sum >= strong && samples[index(cell)].strongest < strong;
    let mut open: Vec<_> = cells().filter(stops_people).collect();
    while let Some(cell) = open.pop() {
        let is_on_grid = cell.cmpge(IVec2::ZERO).all() && cell.cmplt(size).all();
        if is_on_grid && samples[index(cell)].sum > bearable && !std::mem::replace(&mut is_dangerous[index(cell)], true)
        {
            open.extend([IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| cell + step));
        }
    }

    // Each run of dangerous cells in a row is a rectangle. It takes in half a cell more all round, so that the patch
    // reaches the walls and leaves no safe-looking slit along them.
    let mut runs = Vec::new();
    for (row, y) in is_dangerous.chunks(size.x.max(1) as usize).zip(0..) {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let end = x + run.len() as i32;
            if run[0] {
                let corner = |cell: IVec2, margin: f32| (min + (cell.as_vec2() + margin) * cell_m).as_dvec2();
                runs.push(Shape::Rect(corner(IVec2::new(x, y), -0.5), corner(IVec2::new(end, y + 1), 0.5)));
            }
            x = end;
        }
    }
    (Shape::union(runs, DVec2::ZERO), cell_m)
}
