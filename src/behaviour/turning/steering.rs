//! The system that opens and closes turning regions, and steers whoever is in one.

use super::onset::{distance_past_m, is_time_to_turn, sweep_round};
use super::region::{CandidateBends, TurnState};
use super::sweep::Sweep;
use crate::behaviour::corners::ShadowObstacleState;
use crate::behaviour::mechanisms::{Locomotion, Mechanisms};
use crate::routing::{Navigation, RouteTurn};
use crate::scene::Turning;
use crate::sim::{Body, BuiltScene, Cause, Clock, Intent, Motion, VisibleState, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// A turning region can open within this distance of its corner.
const OPENING_RANGE_M: f32 = 3.0;
/// Under the walking law, the most that a sweep leads someone outward of their route, in radians.
const MAX_DRIFT: f32 = 45.0_f32.to_radians();

/// The components of a person that turning uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub struct TurningQuery {
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    visible: &'static VisibleState,
    shadow_state: &'static ShadowObstacleState,
    turn: &'static mut TurnState,
    intent: &'static mut Intent,
}

/// Takes each person through the turns of their route.
pub fn sweep_through_turns(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<TurningQuery>,
) {
    let model = &built.scene.model;
    let locomotion = mechanisms.locomotion;
    let dt = clock.dt();
    par_for_each(&mut people, |mut item| {
        if !model.turning.enabled || !item.intent.is_on_route || item.intent.speed == 0.0 {
            item.turn.cancel();
            return;
        }
        let motion = item.motion;
        let route_direction = item.visible.route_direction;
        let next_bend = item.navigation.turn_within(&built.floor.mesh, motion.position(), OPENING_RANGE_M);
        let candidates = item.turn.track_bends(next_bend, route_direction);
        // Below half speed the sweep slows with the pedestrian, so that a crowd does not turn them into the wall.
        let sweep_rate = (2.0 * motion.velocity.length() / item.intent.speed).min(1.0);
        if sweep_rate == 1.0
            && let Some((bend, mut sweep)) = turn_to_start(&built, locomotion, &item, candidates)
        {
            if locomotion == Locomotion::WalkingLaw {
                sweep.velocity = sweep.entry_direction * sweep.desired_speed;
            }
            item.turn.open_region(bend, sweep);
        }

        item.turn.close_region_if_over(route_direction, dt);
        let Some(sweep) = &mut item.turn.sweep else { return };
        sweep.advance(model, dt * sweep_rate);
        match locomotion {
            Locomotion::WalkingLaw => drift_and_slow(&model.turning, sweep, route_direction, &mut item.intent),
            Locomotion::Seeking => {
                sweep.position = motion.position();
                sweep.velocity = motion.velocity;
                item.intent.turn_to(Cause::Turning, sweep.direction());
                item.intent.seek_override = Some(sweep.acceleration(model, motion.velocity, sweep_rate, dt));
            }
        }
    });
}

/// Returns the bend for which a region opens in this step, if there is one, and the sweep round it.
fn turn_to_start(
    built: &BuiltScene,
    locomotion: Locomotion,
    item: &TurningQueryItem,
    candidates: CandidateBends,
) -> Option<(RouteTurn, Sweep)> {
    // Once the next leg is in sight, the region opens whether or not the sweep fits.
    if let Some(bend) = candidates.just_left
        && distance_past_m(&bend, item.motion.position()) > 0.0
        && let Some(sweep) = sweep_round(&bend, item.motion, item.intent.speed)
    {
        return Some((bend, sweep));
    }
    if item.turn.sweep.is_some() {
        return None;
    }
    let bend = candidates.ahead?;
    let sweep = sweep_round(&bend, item.motion, item.intent.speed)?;
    is_time_to_turn(built, locomotion, &bend, sweep, item.body, item.shadow_state.is_steered).then_some((bend, sweep))
}

/// Gives someone a share of the outward drift and of the loss of speed of an undisturbed pedestrian on their sweep.
fn drift_and_slow(model: &Turning, sweep: &Sweep, route_direction: Vec2, intent: &mut Intent) {
    let (direction, speed) = sweep.velocity.normalize_and_length();
    let lag = (sweep.angle.signum() * direction.angle_to(route_direction)).clamp(0.0, MAX_DRIFT);
    let drift = model.drift * lag;
    intent.turn_to(Cause::Turning, Vec2::from_angle(-drift.copysign(sweep.angle)).rotate(route_direction));
    intent.speed *= 1.0 - model.slowing * (1.0 - speed / sweep.desired_speed).max(0.0);
}
