//! Whether there is room to make way for a runner. Fu et al. (2014) assume that there always is; this is throng's own.

use crate::geometry::{NavPoint, Navmesh, Segment};
use crate::scene::Urgent;
use crate::sim::{Body, Crowd, Motion, Neighbour};
use glam::Vec2;

/// Someone is hemmed in who has so many others within so many metres, which is from about 1.5 persons a square metre.
const HEMMING_NEAR: (usize, f32) = (4, 1.0);
/// There must be this many farther off too, since a small knot of people on open ground can spread out.
const HEMMING_FAR: (usize, f32) = (14, 2.0);
/// A runner needs this gap between their body and someone who has made way.
const PASSING_GAP_M: f32 = 0.1;
/// A runner looks this far beyond the distance in which they can stop.
const BEYOND_STOPPING_M: f32 = 1.0;
/// They look no farther than this in all.
const MAX_LOOK_AHEAD_M: f32 = 10.0;

/// Whether so many stand round the person at a point that they cannot step aside.
pub(super) fn is_hemmed_in(mesh: &Navmesh, crowd: &Crowd, point: NavPoint) -> bool {
    [HEMMING_NEAR, HEMMING_FAR].into_iter().all(|(count, range_m)| {
        let mut near = crowd.within(point.at, range_m).filter(|other| mesh.raycast(point, other.position).is_some());
        // The person themselves is among them.
        near.nth(count).is_some()
    })
}

/// Whether someone is on a runner's path, a segment of unit length, and the crowd or the walls keep them there.
fn blocks(mesh: &Navmesh, crowd: &Crowd, path: Segment, body: &Body, motion: &Motion, other: &Neighbour) -> bool {
    let clear_m = body.radius_m + other.radius_m + PASSING_GAP_M;
    let left_of_path_m = path.side(other.position);
    if left_of_path_m.abs() > clear_m || path.span().dot(other.position - path.from) <= 0.0 {
        return false;
    }
    let Some(point) = mesh.raycast(motion.nav_point, other.position) else { return false };
    // A side is 1 for the left of the path, and −1 for the right. They may brush past each other between walls.
    let has_room = |side: f32| {
        let shift_m = side * (body.radius_m + 2.0 * other.radius_m) - left_of_path_m;
        mesh.raycast(point, point.at + path.span().perp() * shift_m).is_some()
    };
    !(has_room(1.0) || has_room(-1.0)) || is_hemmed_in(mesh, crowd, point)
}

/// Whether a runner who goes along the unit vector `forward` is about to meet someone who cannot make way.
pub(super) fn is_way_blocked(
    mesh: &Navmesh,
    crowd: &Crowd,
    limits: Urgent,
    body: &Body,
    motion: &Motion,
    forward: Vec2,
) -> bool {
    let stopping_m = (limits.top_speed.powi(2) / (2.0 * limits.braking)) as f32;
    let path = Segment { from: motion.position(), to: motion.position() + forward };
    let mut near = crowd.within(path.from, (stopping_m + BEYOND_STOPPING_M).min(MAX_LOOK_AHEAD_M));
    near.any(|other| blocks(mesh, crowd, path, body, motion, other))
}
