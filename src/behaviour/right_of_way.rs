//! Clearing a lock that backing off has not: one person claims the way, and everyone in it makes room. This is
//! throng's own, after the priority inheritance of Okumura, Machida, Défago and Tamura's PIBT.
//!
//! Someone who has stalled claims the way if they are held by people who stand, by people of lower rank who come
//! against them, or at the front of an arch of bodies that are wedged in a door. Those in the way step back and aside,
//! and pass the claim on to whoever is then in their own way, however deep the crowd. A claim of higher rank prevails.

use super::giving_way::Rank;
use crate::geometry::Floor;
use crate::routing::Navigation;
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, PersonId, Snapshots,
    VisibleState, par_for_each,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::f32::consts::FRAC_PI_4;

/// How long someone makes no progress before they claim the way from people who stand, from people who come against
/// them, and from those with whom they are wedged.
const PATIENCE_WITH_STANDING_S: f32 = 1.5;
const PATIENCE_WITH_ONCOMING_S: f32 = 5.0;
const PATIENCE_WHEN_WEDGED_S: f32 = 4.0;
/// Wide bodies cannot slip past each other, and take turns after this time.
const PATIENCE_OF_WIDE_BODIES_S: f32 = 1.0;
/// A body of a greater radius than this is wide.
const WIDE_RADIUS_M: f32 = 0.28;
/// Someone who goes their way at less than this fraction of their desired speed is held.
const HELD_SPEED_FRACTION: f32 = 0.15;
/// A claim reaches this far beyond the claimant's body.
const CLAIM_GAP_M: f32 = 0.4;
/// It is passed on this far beyond the body of someone who makes room.
const PASSED_ON_GAP_M: f32 = 0.2;
/// Whoever is not at least this far clear of someone's path is in it.
const PATH_MARGIN_M: f32 = 0.05;
/// A claim lasts this long after the last person was in its way.
const CLAIM_S: f64 = 1.5;
/// People go on making room for this long after the claim last reached them.
const YIELD_S: f64 = 0.5;
/// A claim is passed on, by one person a step, for at most this long.
const MAX_AGE_S: f64 = 3.0;
/// After so long without progress, the usual way of making room has failed, and is varied.
const VARY_AFTER_S: f32 = 10.0;
/// Each variation is tried for this long.
const VARIATION_S: f64 = 2.0;
/// The speed at which they make room, in m/s.
const YIELD_SPEED: f32 = 0.6;
/// The length of the step by which they try each direction against the walls.
const TRIAL_STEP_M: f32 = 0.09;

/// A claim on the way ahead of someone: their own, or one that they pass on.
#[derive(Clone, Copy)]
struct Claim {
    /// The rank of the person who made it.
    rank: Rank,
    /// The step in which they made it. A claim is passed on only while it is newer than the last, so it cannot go round
    /// in a circle.
    step: u64,
    /// The unit direction in which the holder is going.
    direction: Vec2,
    until_s: f64,
}

/// The claim that someone has made, or is making room for.
#[derive(Component, Clone, Default)]
pub(super) struct RightOfWay(Option<Claim>);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<RightOfWay>();
}

/// The components of a person that claiming the way and making room use.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct RightOfWayQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    neighbours: &'static Neighbours,
    right_of_way: &'static mut RightOfWay,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Lets those who are locked claim the way, and moves those who are in it.
pub(super) fn clear_locks(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<RightOfWayQuery>,
) {
    let held = people.iter().filter_map(|item| Some((item.person.id, item.right_of_way.0?)));
    let mut holders: Vec<(PersonId, Claim)> = held.collect();
    holders.sort_unstable_by_key(|&(id, _)| id);
    let now_s = clock.time_s();
    let is_recent = |claim: &Claim| clock.steps - claim.step < clock.steps_in(MAX_AGE_S);
    par_for_each(&mut people, |mut item| {
        if holders.is_empty() && item.navigation.stalled_s() < PATIENCE_OF_WIDE_BODIES_S {
            return;
        }
        let id = item.person.id;
        let near = crowd.around(item.neighbours);
        let mut claim = item.right_of_way.0.filter(|claim| claim.until_s > now_s);
        let rank = Rank::new(id, &item.visible);
        let has_claimed = claim.is_some_and(|claim| claim.rank.id == id);
        if claim.is_none_or(|claim| has_claimed || rank < claim.rank)
            && needs_way(&built, &item, near.clone(), has_claimed)
        {
            let direction = item.visible.route_direction;
            claim = Some(Claim { rank, step: clock.steps, direction, until_s: now_s + CLAIM_S });
        }

        let held_by = |other: &Neighbour| {
            holders.binary_search_by_key(&other.id, |&(id, _)| id).ok().map(|index| holders[index].1)
        };
        let received = near.filter_map(|other| {
            held_by(other).filter(|claim| is_recent(claim) && binds(claim, other, &item)).map(|claim| (claim, other))
        });
        if let Some((new, from)) = received.min_by_key(|(claim, from)| (claim.rank, from.id))
            && claim
                .is_none_or(|old| if old.rank.id == new.rank.id { new.step > old.step } else { new.rank < old.rank })
        {
            let direction = direction_to_make_room(&built.floor, item.body, item.motion, from.position, new.direction);
            claim = Some(Claim { direction, until_s: now_s + YIELD_S, ..new });
        }

        item.right_of_way.0 = claim;
        let Some(claim) = claim else { return };
        if claim.rank.id != id {
            let has_failed = item.navigation.stalled_s() > VARY_AFTER_S;
            let direction = if has_failed { varied(claim.direction, now_s) } else { claim.direction };
            item.intent.turn_to(Cause::GivingWay, direction);
            item.intent.speed = YIELD_SPEED.min(item.body.free_speed);
        } else if std::mem::take(&mut item.visible.giving_way_s) > 0.0 {
            item.intent.turn_to(Cause::GivingWay, item.visible.route_direction);
        }
    });
}

/// Returns in turn a direction itself, and that direction turned well to the left and well to the right. One of them
/// frees a body that is wedged between a jamb and another body.
fn varied(direction: Vec2, now_s: f64) -> Vec2 {
    let turns_deg = [0.0_f32, 70.0, 0.0, -70.0];
    Vec2::from_angle(turns_deg[(now_s / VARIATION_S) as usize % turns_deg.len()].to_radians()).rotate(direction)
}

/// Whether a body at `offset` from someone is in their path along `direction`, and within `gap_m` of touching them.
fn is_in_path(offset: Vec2, direction: Vec2, contact_m: f32, gap_m: f32) -> bool {
    offset.dot(direction) > 0.0
        && offset.perp_dot(direction).abs() < contact_m + PATH_MARGIN_M
        && offset.length() < contact_m + gap_m
}

/// Whether someone is held in a way that they have run out of patience with. One who has claimed the way already needs
/// it for as long as anyone is in it.
fn needs_way<'a>(
    built: &BuiltScene,
    item: &RightOfWayQueryItem,
    near: impl Iterator<Item = &'a Neighbour> + Clone,
    has_claimed: bool,
) -> bool {
    let RightOfWayQueryItem { person, body, motion, navigation, intent, visible, .. } = item;
    let direction = visible.route_direction;
    let is_held = motion.velocity.dot(direction) < HELD_SPEED_FRACTION * intent.speed;
    let stalled_s = if has_claimed { f32::MAX } else { navigation.stalled_s() };
    if direction == Vec2::ZERO || !(is_held || has_claimed) || stalled_s < PATIENCE_OF_WIDE_BODIES_S {
        return false;
    }
    let rank = Rank::new(person.id, visible);
    let offset = |other: &Neighbour| other.position - motion.position();
    let in_path =
        near.filter(|other| is_in_path(offset(other), direction, body.radius_m + other.radius_m, CLAIM_GAP_M));
    let outranks = |other: &Neighbour| !other.is_standing() && Rank::new(other.id, &other.visible) < rank;
    let is_at_front = || !in_path.clone().any(outranks);
    in_path.clone().any(|other| {
        if other.is_standing() {
            return stalled_s > PATIENCE_WITH_STANDING_S && !navigation.is_waiting_ahead(built, other.position);
        }
        let comes_at_me = other.visible.route_direction.dot(offset(other)) < 0.0;
        if outranks(other) || !comes_at_me {
            return false;
        }
        if other.visible.onward_direction.dot(visible.onward_direction) < 0.0 {
            return stalled_s > PATIENCE_WITH_ONCOMING_S;
        }
        let is_wide = body.radius_m.max(other.radius_m) > WIDE_RADIUS_M;
        (is_wide || stalled_s > PATIENCE_WHEN_WEDGED_S) && is_at_front()
    })
}

/// Whether someone has to make room for the claim that a neighbour holds.
fn binds(claim: &Claim, holder: &Neighbour, item: &RightOfWayQueryItem) -> bool {
    let rank = Rank::new(item.person.id, &item.visible);
    let offset = item.motion.position() - holder.position;
    let contact_m = item.body.radius_m + holder.radius_m;
    let own_direction = item.visible.route_direction;
    let stands = own_direction == Vec2::ZERO;
    if claim.rank.id == holder.id {
        let is_against = claim.rank < rank && own_direction.dot(offset) < 0.0;
        (stands || is_against) && is_in_path(offset, claim.direction, contact_m, CLAIM_GAP_M)
    } else {
        // Nobody is driven back into a dead end for a claim that is less pressing than their own would be.
        let may_be_moved = claim.rank.id != rank.id && (stands || !rank.is_more_pressing_than(claim.rank));
        may_be_moved && is_in_path(offset, claim.direction, contact_m, PASSED_ON_GAP_M)
    }
}

/// Returns the direction that best takes someone away from a person at `from` and out of their path along `path`, as
/// far as the walls allow.
fn direction_to_make_room(floor: &Floor, body: &Body, motion: &Motion, from: Vec2, path: Vec2) -> Vec2 {
    let position = motion.position();
    let away = (position - from).normalize_or(path);
    let ideal = (away + path.perp() * path.perp_dot(away).signum()).normalize_or(away);
    let moves = [0.0, 1.0, -1.0, 2.0, -2.0].into_iter().filter_map(|eighths| {
        let trial = position + Vec2::from_angle(eighths * FRAC_PI_4).rotate(ideal) * TRIAL_STEP_M;
        Some(floor.push_out_of_walls(floor.mesh.raycast(motion.nav_point, trial)?, body.radius_m)?.at - position)
    });
    // A wall may turn a step aside into one that slides back towards the other person.
    let moves = moves.filter(|step| step.length() > TRIAL_STEP_M / 4.0 && step.dot(away) > 0.0);
    // Between a jamb and the other person, only a step along their path gets free.
    let merit = |step: &Vec2| step.dot(ideal + path / 2.0);
    moves.max_by(|a, b| merit(a).total_cmp(&merit(b))).and_then(Vec2::try_normalize).unwrap_or(away)
}
