//! Breaking a deadlock where there is no room to pass: one side backs off. This is throng's own.
//!
//! Of two people held face to face, the one of lower [`Rank`] gives way, and so do those close behind them. Both
//! sides of a door rank each other alike, and the side that wins only gains in rank, so the choice holds.
//!
//! People who press into one door from either side are face to face too. That sorts itself out unless they are wedged, so
//! they are far more patient.

use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, PersonId, Snapshots,
    VisibleState, par_for_each,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::cmp::Reverse;

/// Someone ahead is in the way within this gap between bodies.
const IN_THE_WAY_GAP_M: f32 = 0.35;
/// Someone whose progress along their route is slower than this, in m/s, is held up.
const HELD_UP_SPEED: f32 = 0.15;
/// How long the person at the front backs off for.
const BACK_OFF_S: f32 = 1.0;
/// Each person farther back gives way for this much less time, so that the wave dies out.
const BACK_OFF_DECAY_S: f32 = 0.15;
/// The greatest speed of someone who backs off, in m/s.
const BACK_OFF_SPEED: f32 = 0.6;
/// Impatience fades at this share of the rate at which it grows.
const FORGETTING_RATE: f32 = 0.2;
/// Impatience grows at this share of the rate with someone who is merging, and so goes the same way in the end.
const MERGING_RATE: f32 = 0.15;

/// The order in which people get the way, the least first: whoever was last on their way out of a dead end, and then
/// whoever has less far to go. Times and distances are never negative, so their bits sort as they do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    leaving_s: Reverse<u32>,
    remaining_m: u32,
    pub id: PersonId,
}

impl Rank {
    pub fn new(id: PersonId, visible: &VisibleState) -> Self {
        Self { leaving_s: Reverse(visible.leaving_s.to_bits()), remaining_m: visible.remaining_m.to_bits(), id }
    }

    /// Whether this person has the better claim to be let out of a dead end.
    pub fn is_more_pressing_than(self, other: Self) -> bool {
        self.leaving_s < other.leaving_s
    }
}

/// For how long someone has lately been held up by people going the other way.
#[derive(Component, Clone, Default)]
pub(super) struct Impatience {
    held_up_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Impatience>();
}

/// Whether a neighbour is close, and within 60° of the direction of someone's route.
fn is_in_the_way(position: Vec2, radius_m: f32, route_direction: Vec2, other: &Neighbour) -> bool {
    let offset = other.position - position;
    let range_m = radius_m + other.radius_m + IN_THE_WAY_GAP_M;
    offset.length_squared() < range_m * range_m && offset.dot(route_direction) > 0.5 * offset.length()
}

/// Whether the routes of two people lead against each other where they now are.
fn is_opposing(own: &VisibleState, other: &Neighbour) -> bool {
    other.visible.route_direction.dot(own.route_direction) < 0.0
}

/// Returns the rate at which a held-up person's impatience grows, which is negative if nobody in the way opposes them.
fn impatience_rate<'a>(own: &VisibleState, in_the_way: impl Iterator<Item = &'a Neighbour>) -> f32 {
    in_the_way
        .filter(|other| is_opposing(own, other))
        .map(|other| if other.visible.onward_direction.dot(own.onward_direction) < 0.0 { 1.0 } else { MERGING_RATE })
        .fold(-FORGETTING_RATE, f32::max)
}

/// The components of a person that giving way uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct GivingWayQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
    impatience: &'static mut Impatience,
}

/// Makes the lower-ranked side of a deadlock back off, once its patience has run out.
pub(super) fn give_way(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<GivingWayQuery>,
) {
    let dt = clock.dt();
    let patience_s = built.scene.model.walking.patience_s;
    par_for_each(&mut people, |item| {
        let GivingWayQueryItem { person, body, motion, neighbours, mut intent, mut visible, mut impatience } = item;
        let route_direction = visible.route_direction;
        visible.giving_way_s = (visible.giving_way_s - dt).max(0.0);
        let is_held_up = motion.velocity.dot(route_direction) < HELD_UP_SPEED;
        if route_direction == Vec2::ZERO || (!is_held_up && impatience.held_up_s == 0.0) {
            return;
        }

        let in_the_way = crowd
            .around(neighbours)
            .filter(|other| is_in_the_way(motion.position(), body.radius_m, route_direction, other));
        let rate = if is_held_up { impatience_rate(&visible, in_the_way.clone()) } else { -FORGETTING_RATE };
        impatience.held_up_s = (impatience.held_up_s + dt * rate).clamp(0.0, 1.5 * patience_s);

        for other in in_the_way {
            let has_right_of_way = Rank::new(other.id, &other.visible) < Rank::new(person.id, &visible);
            if !is_opposing(&visible, other) {
                // Whoever is behind someone who backs off has to back off too.
                visible.giving_way_s = visible.giving_way_s.max(other.visible.giving_way_s - BACK_OFF_DECAY_S);
            } else if has_right_of_way && impatience.held_up_s > patience_s {
                visible.giving_way_s = BACK_OFF_S;
            }
        }

        if visible.giving_way_s > 0.0 {
            // They go back and to the right, so as to leave the opening as soon as there is room.
            intent.turn_to(Cause::GivingWay, (-route_direction - route_direction.perp()).normalize());
            intent.speed = intent.speed.min(BACK_OFF_SPEED);
        }
    });
}
