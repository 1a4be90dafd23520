//! Whether there is room to make way for a runner. Fu et al. (2014) assume that there always is; this is throng's own.

use crate::geometry::{NavPoint, Navmesh, Segment};
use crate::scene::Urgent;
use crate::sim::{Body, Crowd, Motion, Neighbour};
use glam::Vec2;

/// Others whose centres are within this distance hem someone in.
const HEMMING_RANGE_M: f32 = 1.0;
/// This many of them leave no room to step aside, which is from about 1.5 persons a square metre.
const HEMMING_COUNT: usize = 4;
/// A runner needs this gap between their body and someone who has made way.
const PASSING_GAP_M: f32 = 0.1;
/// A runner looks this far beyond the distance in which they can stop.
const BEYOND_STOPPING_M: f32 = 1.0;
/// They look no farther than this in all.
const MAX_LOOK_AHEAD_M: f32 = 10.0;

/// Whether so many stand round the person at a point that they cannot step aside.
pub(super) fn is_hemmed_in(mesh: &Navmesh, crowd: &Crowd, point: NavPoint) -> bool {
    let mut near =
        crowd.within(point.at, HEMMING_RANGE_M).filter(|other| mesh.raycast(point, other.position).is_some());
    // The person themselves is among them.
    near.nth(HEMMING_COUNT).is_some()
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
