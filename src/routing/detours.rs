//! The points by which routes go round hazards and slow zones, and which of them a route may go straight to.
//!
//! On open ground each sees all the others, so a thousand fires would make tens of millions of edges. Where there are
//! many, a route goes straight only to the nearest few in each direction, as in Yao's (1982) graph.

use glam::Vec2;

/// Up to this many points, a route may go straight to any of them.
const MAX_FULLY_JOINED: usize = 200;
/// Beyond that, it may go to this many in each eighth of the compass.
const NEAREST_PER_OCTANT: usize = 8;

/// Returns the indices of the points that a route may go straight to from `from`, in rising order.
pub(super) fn candidates(points: &[Vec2], from: Vec2) -> Vec<usize> {
    if points.len() <= MAX_FULLY_JOINED {
        return (0..points.len()).collect();
    }
    // Each octant has the squared distances and the indices of its nearest points so far, nearest first.
    let mut octants = [[(f32::INFINITY, 0); NEAREST_PER_OCTANT]; 8];
    for (index, point) in points.iter().enumerate() {
        let offset = *point - from;
        let is_steep = offset.y.abs() > offset.x.abs();
        let octant = 4 * usize::from(offset.x < 0.0) + 2 * usize::from(offset.y < 0.0) + usize::from(is_steep);
        let (nearest, distance_squared) = (&mut octants[octant], offset.length_squared());
        if distance_squared < nearest[NEAREST_PER_OCTANT - 1].0 {
            let place = nearest.partition_point(|&(other, _)| other <= distance_squared);
            nearest[place..].rotate_right(1);
            nearest[place] = (distance_squared, index);
        }
    }
    let found = octants.as_flattened().iter().filter(|(distance_squared, _)| distance_squared.is_finite());
    let mut indices: Vec<_> = found.map(|&(_, index)| index).collect();
    indices.sort_unstable();
    indices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn among_many_points_a_route_goes_to_the_near_ones_and_to_a_lone_far_one() {
        let mut points: Vec<_> =
            (0..900_u16).map(|index| Vec2::new((index % 30).into(), (index / 30).into())).collect();
        points.push(Vec2::new(-500.0, -100.0));
        let chosen = candidates(&points, Vec2::new(-0.5, 0.2));
        assert!(chosen.len() <= 8 * NEAREST_PER_OCTANT && [0, 1, 30, 900].iter().all(|index| chosen.contains(index)));
        assert_eq!(candidates(&points[..100], Vec2::ZERO).len(), 100);
    }
}
