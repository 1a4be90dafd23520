//! Priority avoidance, for the `Fu` preset: Fu et al. (2014), after Foudil and Noureddine (2006).
//!
//! Of two people who would collide, the one of lower priority gives way, or the rear one where both go the same way.
//! The thresholds are throng's, as are the safeguards: head on they turn instead of waiting, a choice is held for a
//! moment, a long wait raises their priority, and whoever stands is an obstacle. A leader does not avoid their
//! own flock, which keeps its distance by itself and would follow every dodge.

use super::encounter::{Disc, EncounterKind, STANDING_SPEED, sideways_away_from};
use super::groups::GroupMember;
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, Snapshots, VisibleState,
    par_for_each,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use rand::RngExt;
use std::collections::BTreeMap;

/// A miss by less than this, between bodies, counts as a collision.
const CLEARANCE_M: f32 = 0.2;
/// A response is kept for this long before it is chosen again, so that people do not dither.
const HOLD_S: f32 = 0.5;
/// Someone who has waited for this long gains priority.
const PATIENCE_S: f32 = 2.0;
/// Someone within 30° of the direction of travel is dead ahead. This is the cosine of that angle.
const DEAD_AHEAD_COSINE: f32 = 0.866;

/// What someone does to avoid a collision.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Response {
    /// Turn by 45° towards this side, which is a unit vector.
    TurnTowards(Vec2),
    /// Slow to this speed, in m/s.
    SlowTo(f32),
}

impl Response {
    const WAIT: Self = Self::SlowTo(0.0);
}

/// A predicted collision that someone has to respond to.
struct Conflict {
    kind: EncounterKind,
    /// The time until the collision.
    time_s: f32,
    response: Response,
}

/// How someone is giving way at present.
#[derive(Component, Clone, Default)]
pub(super) struct YieldState {
    response: Option<Response>,
    /// The time left until the response is chosen again.
    hold_left_s: f32,
    /// How long they have stood waiting since they last moved or gained priority.
    waited_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<YieldState>();
}

/// Returns the conflict with a neighbour, or `None` if there is no collision or it is for the neighbour to respond.
///
/// `me` moves at the desired velocity. `has_room` says whether the walls allow a step to one side.
fn conflict_with(me: Disc, priority: f32, other: &Neighbour, has_room: impl Fn(Vec2) -> bool) -> Option<Conflict> {
    let collision = me.predict_collision(other.into())?;
    let conflict = |kind, response| Conflict { kind, time_s: collision.time_s, response };
    let forward = me.velocity.normalize();
    let side = sideways_away_from(forward, collision.separation);
    let turn = [side, -side].into_iter().find(|&side| has_room(side)).map(Response::TurnTowards);
    if other.velocity.length() < STANDING_SPEED {
        return turn.map(|turn| conflict(EncounterKind::HeadOn, turn));
    }
    let gives_way = priority < other.visible.priority;
    let kind = EncounterKind::between(forward, other.velocity);
    match kind {
        EncounterKind::HeadOn => gives_way.then(|| conflict(kind, turn.unwrap_or(Response::TurnTowards(side)))),
        EncounterKind::SameDirection if is_dead_ahead(other.position - me.position, forward) => {
            Some(conflict(kind, turn.unwrap_or(Response::SlowTo(other.velocity.length()))))
        }
        EncounterKind::SameDirection if is_dead_ahead(me.position - other.position, other.velocity.normalize()) => None,
        // Two who converge side by side are treated as crossing.
        _ => gives_way.then(|| conflict(EncounterKind::Crossing, Response::WAIT)),
    }
}

fn is_dead_ahead(offset: Vec2, forward: Vec2) -> bool {
    offset.normalize().dot(forward) > DEAD_AHEAD_COSINE
}

/// The components of a person that priority avoidance uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct PriorityAvoidanceQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    state: &'static mut YieldState,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Makes each person turn or slow for their most pressing conflict: first by its kind, and then by how soon it is.
pub(super) fn avoid(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    members: Query<(&Person, &GroupMember)>,
    mut people: Query<PriorityAvoidanceQuery>,
) {
    let leaders: BTreeMap<_, _> = members.iter().map(|(person, member)| (person.id, member.leader)).collect();
    par_for_each(&mut people, |item| {
        let PriorityAvoidanceQueryItem { person, body, motion, neighbours, mut state, mut intent, mut visible } = item;
        // A priority of 0 has not been drawn yet.
        if visible.priority == 0.0 {
            visible.priority = 1.0 + built.rng("priority", &person.spawn, person.number).random::<f32>();
        }
        // Where another behaviour has set the drive, as flocking does for a follower, that one keeps the spacing.
        if !built.scene.model.fu.avoidance || intent.is_still() || intent.seek_override.is_some() {
            return;
        }

        state.hold_left_s -= clock.dt();
        if state.hold_left_s <= 0.0 {
            let position = motion.position();
            let me =
                Disc { position, velocity: intent.direction * intent.speed, radius_m: body.radius_m + CLEARANCE_M };
            let has_room = |side: Vec2| {
                built.floor.mesh.raycast(motion.nav_point, position + side * 2.0 * body.radius_m).is_some()
            };
            let others = crowd.around(neighbours).filter(|other| leaders.get(&other.id) != Some(&person.id));
            let conflicts = others.filter_map(|other| conflict_with(me, visible.priority, other, has_room));
            let most_pressing = conflicts.min_by(|a, b| a.kind.cmp(&b.kind).then(a.time_s.total_cmp(&b.time_s)));
            state.response = most_pressing.map(|conflict| conflict.response);
            state.hold_left_s = if state.response.is_some() { HOLD_S } else { 0.0 };
        }

        state.waited_s = if state.response == Some(Response::WAIT) { state.waited_s + clock.dt() } else { 0.0 };
        if state.waited_s > PATIENCE_S {
            visible.priority += 1.0;
            state.waited_s = 0.0;
        }

        match state.response {
            Some(Response::TurnTowards(side)) => {
                let turned = (intent.direction + side).normalize_or(side);
                intent.turn_to(Cause::People, turned);
            }
            Some(Response::SlowTo(speed)) => intent.speed = intent.speed.min(speed),
            None => {}
        }
    });
}
