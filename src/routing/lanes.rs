//! Keeping a lane round a wide corner. This is throng's own.
//!
//! Shortest routes all touch the corner, so a broad crowd would queue for a few metres of a broad way. Instead each
//! person keeps as much of their distance from the inner wall as those on their inside need, and cuts in as these pass.

use super::funnel::WideLane;
use super::navigation::Navigation;
use crate::geometry::Corner;
use crate::sim::{BuiltScene, Clock, Motion, Person};
use bevy::prelude::*;

const COUNT_S: f64 = 0.5;
/// A way no wider than this is filled by people's repulsion alone. Lanes are held in full at twice that.
const NARROW_M: f32 = 3.6;
/// Nearer to the corner than this, the ordinary berth serves.
const LEAST_M: f32 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct HeldLane {
    pub lane: WideLane,
    /// The farthest that they have been from the inner wall.
    off_the_wall_m: f32,
}

/// Whether lanes are to be shared out again in this step.
pub(super) fn is_due(clock: Res<Clock>) -> bool {
    clock.is_multiple_of(COUNT_S)
}

/// The lane at the wide corner that someone is going round, or is bound for, with its berth yet to be settled.
fn claim(corners: &[Corner], here: Vec2, navigation: &Navigation) -> Option<HeldLane> {
    let is_ahead = |held: &HeldLane| {
        let towards = navigation.points().next().map_or(Vec2::ZERO, |point| point - here);
        towards.dot(corners[held.lane.corner].at - here) > 0.0
    };
    let held = navigation.lane.filter(is_ahead);
    let next =
        navigation.next_corner().filter(|&id| corners[id].convex_corner.is_some() && corners[id].opening_m > NARROW_M);
    let fresh = next.filter(|&id| held.is_none_or(|held| held.lane.corner == id)).map(|id| {
        let on_left = (corners[id].at - here).perp_dot(corners[id].outward) < 0.0;
        let off_the_wall_m = navigation.off_the_wall_m(here).max(held.map_or(0.0, |held| held.off_the_wall_m));
        HeldLane { lane: WideLane { corner: id, clearance_m: 0.0, on_left }, off_the_wall_m }
    });
    fresh.or(held)
}

pub(super) fn hold_lanes(built: Res<BuiltScene>, mut people: Query<(&Person, &Motion, &mut Navigation)>) {
    let (corners, routing) = (&built.floor.mesh.corners, built.scene.model.routing);
    let claims = people.iter_mut().filter_map(|(person, motion, mut navigation)| {
        let claim = claim(corners, motion.position(), &navigation);
        navigation.lane = None;
        Some((claim?, person.id, navigation))
    });
    let mut claims: Vec<_> = claims.collect();
    claims.sort_unstable_by_key(|(held, id, _)| (held.lane.corner, held.off_the_wall_m.to_bits(), *id));
    for stream in claims.chunk_by_mut(|a, b| a.0.lane.corner == b.0.lane.corner) {
        let opening_m = corners[stream[0].0.lane.corner].opening_m;
        let share = (opening_m / NARROW_M - 1.0).min(routing.lane_keeping).min(1.0);
        // A stream too large for the opening narrows evenly: a limit would put everyone beyond it into one lane.
        let each_m = share * routing.people_a_metre.recip().min(0.9 * opening_m / stream.len() as f32);
        for (inside, (held, _, navigation)) in stream.iter_mut().enumerate() {
            held.lane.clearance_m = held.off_the_wall_m.min(inside as f32 * each_m);
            navigation.lane = Some(*held).filter(|held| held.lane.clearance_m > LEAST_M);
        }
    }
}
