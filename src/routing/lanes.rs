//! Keeping a lane round a wide corner. This model is throng's own.
//!
//! Shortest routes all touch the corner, so a broad crowd would queue for a few metres of a broad passage. Instead each
//! person keeps as much of their distance from the inner wall as those on their inside need, and cuts in as these pass.

use super::clearance::CornerLane;
use super::navigation::{LaneClaim, Navigation};
use crate::geometry::Corner;
use crate::sim::{BuiltScene, Clock, Motion, Person};
use bevy::prelude::*;

/// Lanes are shared out again this often.
const ASSIGN_PERIOD_S: f64 = 0.5;
/// An opening no wider than this is filled by people's repulsion alone. Lanes are kept in full at twice this width.
const NARROW_OPENING_M: f32 = 3.6;
/// Nearer to the corner than this, the ordinary clearance serves and no lane is given.
const MIN_LANE_CLEARANCE_M: f32 = 1.0;
/// The lanes at a corner take up at most this fraction of its opening.
const MAX_OPENING_FRACTION: f32 = 0.9;

/// Someone who wants a lane.
struct Claimant<'a> {
    claim: LaneClaim,
    person: &'a Person,
    navigation: Mut<'a, Navigation>,
}

/// Whether lanes are to be shared out again in this step.
pub(super) fn is_due(clock: Res<Clock>) -> bool {
    clock.is_multiple_of(ASSIGN_PERIOD_S)
}

/// Gives the people at each wide corner their lanes, in order from the inner wall outward.
pub(super) fn assign_lanes(built: Res<BuiltScene>, mut people: Query<(&Person, &Motion, &mut Navigation)>) {
    let corners = &built.floor.mesh.corners;
    let routing = built.scene.model.routing;
    let mut claimants = Vec::new();
    for (person, motion, mut navigation) in &mut people {
        let claim = claim_lane(corners, motion.position(), &navigation);
        navigation.lane = None;
        if let Some(claim) = claim {
            claimants.push(Claimant { claim, person, navigation });
        }
    }
    claimants.sort_unstable_by_key(|Claimant { claim, person, .. }| {
        (claim.lane.corner, claim.wall_distance_m.to_bits(), person.id)
    });
    for stream in claimants.chunk_by_mut(|a, b| a.claim.lane.corner == b.claim.lane.corner) {
        let opening_m = corners[stream[0].claim.lane.corner].opening_m;
        let strength = (opening_m / NARROW_OPENING_M - 1.0).min(routing.lane_keeping).min(1.0);
        // A stream too large for the opening narrows evenly: a limit would put everyone beyond it into one lane.
        let available_each_m = MAX_OPENING_FRACTION * opening_m / stream.len() as f32;
        let width_each_m = strength * routing.people_a_metre.recip().min(available_each_m);
        for (people_inside, Claimant { claim, navigation, .. }) in stream.iter_mut().enumerate() {
            claim.lane.clearance_m = claim.wall_distance_m.min(people_inside as f32 * width_each_m);
            if claim.lane.clearance_m > MIN_LANE_CLEARANCE_M {
                navigation.lane = Some(*claim);
            }
        }
    }
}

/// Returns someone's claim at the wide corner that they are going round, or else at the one that they are walking to.
/// Its clearance has yet to be settled.
fn claim_lane(corners: &[Corner], here: Vec2, navigation: &Navigation) -> Option<LaneClaim> {
    let is_still_ahead = |claim: &LaneClaim| {
        let to_next_point = navigation.points().next().map_or(Vec2::ZERO, |point| point - here);
        to_next_point.dot(corners[claim.lane.corner].at - here) > 0.0
    };
    let held = navigation.lane.filter(is_still_ahead);
    let Some(id) = navigation.next_corner() else { return held };
    let corner = &corners[id];
    let is_wide = corner.convex_corner.is_some() && corner.opening_m > NARROW_OPENING_M;
    if !is_wide || held.is_some_and(|held| held.lane.corner != id) {
        return held;
    }
    let is_on_left = (corner.at - here).perp_dot(corner.outward) < 0.0;
    let wall_distance_m = navigation.inner_wall_distance_m(here).max(held.map_or(0.0, |held| held.wall_distance_m));
    Some(LaneClaim { lane: CornerLane { corner: id, clearance_m: 0.0, is_on_left }, wall_distance_m })
}
