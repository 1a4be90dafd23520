//! Finding where a plan is. Drawings collect stray objects, often at (0, 0) while the plan is in map coordinates.

use super::figure::Figure;
use super::options::LayerRole;
use super::selection::Item;
use crate::scene::{Bounds, bounds};
use glam::{DVec2, DVec3};

/// Something is a stray if its distance from the greater part of the plan is over this many times that part's size.
const STRAY_GAP: f64 = 10.0;

/// The box round a figure, and the length of its lines, by which it is weighed.
struct Piece {
    bounds: Bounds,
    length: f64,
}

/// Returns the box round a figure, as seen from above.
pub fn bounds_of(figure: &Figure) -> Option<Bounds> {
    bounds(figure.paths().iter().flatten().map(|point| point.truncate()))
}

/// Returns the distance between two boxes, which is 0 if they overlap.
pub fn gap_between((min, max): Bounds, (other_min, other_max): Bounds) -> f64 {
    (other_min - max).max(min - other_max).max(DVec2::ZERO).length()
}

/// Returns the box round the walkable area's outlines and the walls, less any strays, unless there are none.
pub fn plan_extent(items: &[Item]) -> Option<Bounds> {
    // Straight lines beside an outline are strays, but where there are only such lines they are the outline.
    let is_bent = |item: &Item| item.figure.paths().iter().any(|path| path.len() > 2);
    let is_outline = |item: &Item| {
        let is_closed = |path: &Vec<DVec3>| path.len() > 2 && path[0].abs_diff_eq(path[path.len() - 1], 1e-6);
        item.role == LayerRole::WalkableArea && item.figure.paths().iter().any(is_closed)
    };
    let has_outline = items.iter().any(is_outline);
    let shapes_floor = |item: &&Item| match item.role {
        LayerRole::WalkableArea => is_bent(item) || !has_outline,
        role => role == LayerRole::Walls,
    };
    let piece = |item: &Item| {
        let segments = item.figure.paths().iter().flat_map(|path| path.array_windows());
        let length = segments.map(|&[from, to]| (to - from).truncate().length()).sum();
        Some(Piece { bounds: bounds_of(&item.figure)?, length })
    };
    let mut pieces: Vec<_> = items.iter().filter(shapes_floor).filter_map(piece).collect();
    let half_length = pieces.iter().map(|piece| piece.length).sum::<f64>() / 2.0;

    // The plan is grown outwards from the median of its lines.
    let middle =
        DVec2::new(weighted_median(&mut pieces, 0, half_length)?, weighted_median(&mut pieces, 1, half_length)?);
    let distance = |piece: &Piece| gap_between(piece.bounds, (middle, middle));
    pieces.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let (mut min, mut max) = pieces[0].bounds;
    let mut length = 0.0;
    for piece in pieces {
        if length <= half_length || gap_between(piece.bounds, (min, max)) <= STRAY_GAP * min.distance(max) {
            (min, max) = (min.min(piece.bounds.0), max.max(piece.bounds.1));
            length += piece.length;
        }
    }
    Some((min, max))
}

/// Returns the coordinate along an axis that has half of the pieces' length on either side.
fn weighted_median(pieces: &mut [Piece], axis: usize, half_length: f64) -> Option<f64> {
    let centre = |piece: &Piece| piece.bounds.0[axis].midpoint(piece.bounds.1[axis]);
    pieces.sort_by(|a, b| centre(a).total_cmp(&centre(b)));
    let mut length = 0.0;
    let median = pieces.iter().find(|piece| {
        length += piece.length;
        length >= half_length
    });
    median.map(centre)
}
