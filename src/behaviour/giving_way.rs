//! Breaking a deadlock where there is no room to pass: one side backs off. This is throng's own.
//!
//! Of two people held face to face, the one with farther to go gives way, and so do those close behind them. Both
//! sides of a door rank each other alike, and the side that wins only gains in rank, so the choice holds.
//!
//! People who press into one door from either side are face to face too. That sorts itself out unless they are wedged, so
//! they are far more patient.

use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, Snapshots, VisibleState,
    par_for_each,
};
use bevy::prelude::*;

/// Someone is in the way within this gap between bodies.
const IN_THE_WAY_M: f32 = 0.35;
/// Slower progress than this, in m/s, is being held up.
const HELD_SPEED: f32 = 0.15;
const BACK_OFF_S: f32 = 1.0;
/// Each person farther back gives way for this much less time, so that the wave dies out.
const FADE_S: f32 = 0.15;
/// In m/s.
const BACKING_SPEED: f32 = 0.6;
/// Impatience fades at this share of the rate at which it grows.
const FORGETTING: f32 = 0.2;
/// Impatience with someone who is going the same way in the end grows at this share of the rate.
const WITH_A_FELLOW: f32 = 0.15;

/// For how long someone has lately been held up by people going the other way.
#[derive(Component, Clone, Default)]
pub(super) struct Impatience(f32);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Impatience>();
}

type Walker<'a> = (&'a Person, &'a Body, &'a Motion, &'a Neighbours);

pub(super) fn give_way(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<(Walker, &mut Intent, &mut VisibleState, &mut Impatience)>,
) {
    let (dt, patience_s) = (clock.dt(), built.scene.model.walking.patience_s);
    par_for_each(&mut people, |((person, body, motion, neighbours), mut intent, mut visible, mut impatience)| {
        let route_direction = visible.route_direction;
        visible.giving_way_s = (visible.giving_way_s - dt).max(0.0);
        let is_held = motion.velocity.dot(route_direction) < HELD_SPEED;
        if route_direction == Vec2::ZERO || !is_held && impatience.0 == 0.0 {
            return;
        }
        let in_the_way = crowd.around(neighbours).filter(|other| {
            let (offset, within_m) =
                (other.position - motion.position(), body.radius_m + other.radius_m + IN_THE_WAY_M);
            offset.length_squared() < within_m * within_m && offset.dot(route_direction) > 0.5 * offset.length()
        });
        let opposes = |other: &Neighbour| other.visible.route_direction.dot(route_direction) < 0.0;
        let rate = |other: &Neighbour| {
            if other.visible.onward_direction.dot(visible.onward_direction) < 0.0 { 1.0 } else { WITH_A_FELLOW }
        };
        let rates = in_the_way.clone().filter(|other| is_held && opposes(other)).map(rate);
        impatience.0 = (impatience.0 + dt * rates.fold(-FORGETTING, f32::max)).clamp(0.0, 1.5 * patience_s);
        for other in in_the_way {
            let outranks = (other.visible.remaining_m, other.id) < (visible.remaining_m, person.id);
            if !opposes(other) {
                visible.giving_way_s = visible.giving_way_s.max(other.visible.giving_way_s - FADE_S);
            } else if outranks && impatience.0 > patience_s {
                visible.giving_way_s = BACK_OFF_S;
            }
        }
        if visible.giving_way_s > 0.0 {
            // Back and to the right, so as to leave the opening as soon as there is room.
            intent.turn_to(Cause::GivingWay, (-route_direction - route_direction.perp()).normalize());
            intent.speed = intent.speed.min(BACKING_SPEED);
        }
    });
}
