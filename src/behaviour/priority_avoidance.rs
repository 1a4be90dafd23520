//! Priority avoidance, for the `Fu` preset: Fu et al. (2014), after Foudil and Noureddine (2006).
//!
//! Of two people who would collide, the one of lower priority gives way, or the rear one where both go the same way.
//! The thresholds are throng's, as are the guards: head on they turn instead of waiting, a choice is held for a
//! moment, a long wait raises their priority, and whoever stands is an obstacle.

use super::encounter::{Course, Disc, aside};
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, Snapshots, VisibleState,
    par_for_each,
};
use bevy::prelude::*;
use rand::RngExt;

/// A miss by less than this, between bodies, counts as a collision.
const CLEARANCE_M: f32 = 0.2;
const HOLD_S: f32 = 0.5;
const PATIENCE_S: f32 = 2.0;
/// The cosine of 30°.
const DEAD_AHEAD: f32 = 0.866;
/// Slower than this, in m/s, someone is an obstacle.
const STANDING_SPEED: f32 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Response {
    /// By 45°, towards this unit direction.
    Turn(Vec2),
    /// To this speed, in m/s.
    Slow(f32),
}

#[derive(Component, Clone, Default)]
pub(super) struct YieldState {
    response: Option<Response>,
    held_s: f32,
    waited_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<YieldState>();
}

/// What to do about someone, ranked by the kind of encounter and then by how soon it is. `me` has the wanted velocity.
fn response(
    me: Disc,
    priority: f32,
    other: &Neighbour,
    is_free: impl Fn(Vec2) -> bool,
) -> Option<((Course, f32), Response)> {
    let (meeting, forward) = (me.hits(other.into())?, me.velocity.normalize());
    let side = aside(forward, meeting.miss);
    let turn = [side, -side].into_iter().find(|&side| is_free(side)).map(Response::Turn);
    let gives_way = priority < other.visible.priority;
    let is_ahead = (other.position - me.position).normalize().dot(forward) > DEAD_AHEAD;
    let (course, response) = match Course::between(forward, other.velocity) {
        _ if other.velocity.length() < STANDING_SPEED => (Course::Opposed, turn?),
        Course::Opposed => (Course::Opposed, gives_way.then(|| turn.unwrap_or(Response::Turn(side)))?),
        Course::Alike if is_ahead => (Course::Alike, turn.unwrap_or(Response::Slow(other.velocity.length()))),
        Course::Alike if (me.position - other.position).normalize().dot(other.velocity.normalize()) > DEAD_AHEAD => {
            return None;
        }
        _ => (Course::Crossing, gives_way.then_some(Response::Slow(0.0))?),
    };
    Some(((course, meeting.time_s), response))
}

type Walker<'a> = (&'a Person, &'a Body, &'a Motion, &'a Neighbours);

pub(super) fn avoid(
    (built, clock, crowd): (Res<BuiltScene>, Res<Clock>, Res<Crowd>),
    mut people: Query<(Walker, &mut YieldState, &mut Intent, &mut VisibleState)>,
) {
    par_for_each(&mut people, |((person, body, motion, neighbours), mut yield_state, mut intent, mut visible)| {
        if visible.priority == 0.0 {
            visible.priority = 1.0 + built.rng("priority", &person.spawn, person.number).random::<f32>();
        }
        // A follower's spacing is the flock's affair.
        if !built.scene.model.fu.avoidance || intent.is_still() || intent.seek_override.is_some() {
            return;
        }
        let (position, velocity) = (motion.position(), intent.direction * intent.speed);
        let me = Disc { position, velocity, radius_m: body.radius_m + CLEARANCE_M };
        yield_state.held_s -= clock.dt();
        if yield_state.held_s <= 0.0 {
            let is_free =
                |side: Vec2| built.floor.mesh.walk(motion.nav_point, position + side * 2.0 * body.radius_m).is_some();
            let responses = crowd.around(neighbours).filter_map(|other| response(me, visible.priority, other, is_free));
            let first = responses.min_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)));
            yield_state.response = first.map(|(_, response)| response);
            yield_state.held_s = if first.is_some() { HOLD_S } else { 0.0 };
        }
        let is_waiting = yield_state.response == Some(Response::Slow(0.0));
        yield_state.waited_s = if is_waiting { yield_state.waited_s + clock.dt() } else { 0.0 };
        if yield_state.waited_s > PATIENCE_S {
            (visible.priority, yield_state.waited_s) = (visible.priority + 1.0, 0.0);
        }
        match yield_state.response {
            Some(Response::Turn(side)) => {
                let turned = (intent.direction + side).normalize_or(side);
                intent.turn_to(Cause::People, turned);
            }
            Some(Response::Slow(speed)) => intent.speed = intent.speed.min(speed),
            None => {}
        }
    });
}
