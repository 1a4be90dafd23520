//! Joining loose lines and arcs end to end, as the pieces of an outline that has been exploded.

use crate::geometry::BoxIndex;
use glam::DVec2;

/// A closed outline of several lines.
pub struct Ring {
    /// Its corners, of which the last joins the first.
    pub points: Vec<DVec2>,
    /// The indices of the lines that it is made of.
    pub lines: Vec<usize>,
}

/// Finds the closed rings that some open lines form. Ends join if they are within `tolerance` of each other.
///
/// Where more than two ends meet, it is not clear what is meant, and no ring goes through there.
pub fn join_into_rings(lines: &[&[DVec2]], tolerance: f64) -> Vec<Ring> {
    // The ends of line `i` have the numbers `2 i` and `2 i + 1`.
    let ends: Vec<_> = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
    let index = BoxIndex::new(ends.iter().map(|&end| (end, end)));
    let partner = |end: usize| match index.overlapping((ends[end] - tolerance, ends[end] + tolerance))[..] {
        [a, b] => Some(if a == end { b } else { a }),
        _ => None,
    };
    let mut rings = Vec::new();
    let mut is_visited = vec![false; lines.len()];
    for first in 0..lines.len() {
        // Each line of the chain is known by the end at which the chain enters it.
        let mut entries = Vec::new();
        let mut next = Some(2 * first);
        while let Some(entry) = next.filter(|entry| !is_visited[entry / 2]) {
            is_visited[entry / 2] = true;
            entries.push(entry);
            next = partner(entry ^ 1);
        }
        if entries.is_empty() || next != Some(2 * first) {
            continue;
        }
        let mut points = Vec::new();
        for entry in &entries {
            let line = lines[entry / 2];
            if entry % 2 == 0 {
                points.extend(&line[..line.len() - 1]);
            } else {
                points.extend(line[1..].iter().rev());
            }
        }
        rings.push(Ring { points, lines: entries.iter().map(|entry| entry / 2).collect() });
    }
    rings
}
