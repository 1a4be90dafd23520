//! Turning dynamics: when a turning region opens, and what it does to someone in it.
//!
//! Near a true corner the sweep is rolled forward from the present state, and the region opens once that would carry
//! the walker clear round the corner. Under a paper's preset the sweep is then the drive. The default way of walking
//! takes its direction and its loss of speed from an undisturbed walker on the same sweep, and keeps its headway.

mod sweep;

use super::corners::ShadowObstacleState;
use super::mechanisms::{Locomotion, Mechanisms};
use crate::routing::Clearance;
use crate::routing::{Bend, Navigation};
use crate::sim::{Body, BuiltScene, Cause, Clock, Intent, Motion, Snapshots, VisibleState, par_for_each};
use bevy::prelude::*;
use std::f32::consts::{FRAC_PI_2, PI, TAU};
use sweep::Sweep;

/// A region can open within this distance of its corner.
const NEAR_M: f32 = 3.0;
const LEAST_TURN: f32 = 20.0_f32.to_radians();
/// Between the body and the inner wall, and between the body and the outer wall.
const INNER_GAP_M: f32 = 0.1;
const OUTER_GAP_M: f32 = 0.2;
/// A region is given up after this long.
const LONGEST_S: f32 = 6.0;
/// By default, the most that the sweep leads someone outward of their route, in radians.
const MOST_LAG: f32 = 45.0_f32.to_radians();
/// A corner this near the last one turned is the same turn.
const SAME_TURN_M: f32 = 0.5;

#[derive(Component, Clone, Default)]
pub struct Turn {
    /// Present while they are in a turning region.
    pub sweep: Option<Sweep>,
    elapsed_s: f32,
    /// The bend that they are coming to.
    nearing: Option<Bend>,
    /// The bend that the last region was for.
    turned: Option<Bend>,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Turn>();
}

/// The sweep from the present heading to the leg after a bend, unless that is too slight.
fn sweep_round(bend: &Bend, motion: &Motion, speed: f32) -> Option<Sweep> {
    let entry = motion.velocity.try_normalize()?;
    let angle = bend.side * entry.angle_to(bend.exit);
    let angle = if angle < -FRAC_PI_2 { (angle + TAU).min(PI) } else { angle };
    let (position, velocity) = (motion.position(), motion.velocity);
    (angle >= LEAST_TURN).then_some(Sweep {
        start: position,
        entry,
        angle: bend.side * angle,
        speed,
        progress: 0.0,
        position,
        velocity,
    })
}

fn is_time_to_turn(
    mechanisms: &Mechanisms,
    built: &BuiltScene,
    bend: &Bend,
    sweep: Sweep,
    body: &Body,
    is_peering: bool,
) -> bool {
    let (model, floor) = (&built.scene.model, &built.floor);
    let clearance_m = Clearance::new(&model.routing, body).at(&floor.mesh.corners[bend.corner]);
    let inner_m =
        if mechanisms.locomotion == Locomotion::WalkingLaw { clearance_m } else { body.radius_m + INNER_GAP_M };
    let mut path = [sweep.position; 17];
    path[1..].iter_mut().zip(sweep.rollout(model)).for_each(|(slot, point)| *slot = point);
    let comes_round = -bend.side * bend.exit.perp_dot(path[16] - bend.last) >= inner_m;
    if !comes_round || path.iter().any(|point| point.distance_squared(bend.first) < inner_m * inner_m) {
        return false;
    }
    let mut nears_outer_wall = false;
    for pair in path.windows(2).skip(1).step_by(2) {
        for (_, point) in floor.walls.touching(pair[1], body.radius_m + OUTER_GAP_M) {
            let is_inner = bend.side * (pair[1] - pair[0]).perp_dot(point - pair[1]) > 0.0;
            if is_inner && point.distance(pair[1]) < body.radius_m + INNER_GAP_M && !nears_outer_wall {
                return false;
            }
            nears_outer_wall |= !is_inner;
        }
    }
    !is_peering || nears_outer_wall
}

impl Turn {
    fn has_turned(&self, bend: &Bend) -> bool {
        self.turned
            .is_some_and(|turned| [turned.first, turned.last].iter().any(|at| at.distance(bend.first) < SAME_TURN_M))
    }

    fn open(&mut self, bend: Bend, sweep: Sweep) {
        (self.sweep, self.elapsed_s, self.turned) = (Some(sweep), 0.0, Some(bend));
    }
}

type Walker<'a> = (&'a Body, &'a Motion, &'a Navigation, &'a VisibleState, &'a ShadowObstacleState);

pub(super) fn sweep_through_turns(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(Walker, &mut Turn, &mut Intent)>,
) {
    let (model, dt) = (&built.scene.model, clock.dt());
    par_for_each(&mut people, |((body, motion, navigation, visible, shadow_state), mut turn, mut intent)| {
        if !model.turning.enabled || !intent.is_on_route || intent.speed == 0.0 {
            (turn.sweep, turn.nearing) = (None, None);
            return;
        }
        let ahead = navigation.bend_within(&built.floor.mesh, motion.position(), NEAR_M);
        let ahead = ahead.filter(|bend| !turn.has_turned(bend));
        // Once the next leg is in sight the region opens regardless, unless the route has changed.
        let passed = std::mem::replace(&mut turn.nearing, ahead).filter(|bend| {
            ahead.is_none_or(|ahead| ahead.first != bend.first)
                && visible.route_direction.dot(bend.exit) > 0.0
                && !turn.has_turned(bend)
        });
        let is_past = |bend: &Bend| -bend.side * bend.exit.perp_dot(motion.position() - bend.last) > 0.0;
        // Below half speed the sweep keeps step with the walker, so that a crowd does not turn them into the wall.
        let pace = (2.0 * motion.velocity.length() / intent.speed).min(1.0);
        if pace == 1.0 {
            let sweep = |bend: Bend| Some((bend, sweep_round(&bend, motion, intent.speed)?));
            let in_time = || {
                let due = ahead.filter(|_| turn.sweep.is_none()).and_then(sweep);
                due.filter(|(bend, sweep)| {
                    is_time_to_turn(&mechanisms, &built, bend, *sweep, body, shadow_state.is_steered)
                })
            };
            if let Some((bend, mut sweep)) = passed.filter(is_past).and_then(sweep).or_else(in_time) {
                if mechanisms.locomotion == Locomotion::WalkingLaw {
                    sweep.velocity = sweep.entry * sweep.speed;
                }
                turn.open(bend, sweep);
            }
        }
        let Turn { sweep, elapsed_s, .. } = &mut *turn;
        *elapsed_s += dt;
        sweep.take_if(|sweep| {
            sweep.progress == 1.0 || *elapsed_s > LONGEST_S || sweep.direction().dot(visible.route_direction) < -0.7
        });
        let Some(sweep) = sweep else { return };
        sweep.advance(model, dt * pace);
        if mechanisms.locomotion == Locomotion::WalkingLaw {
            let (way, speed) = sweep.velocity.normalize_and_length();
            let lag = model.turning.drift
                * (sweep.angle.signum() * way.angle_to(visible.route_direction)).clamp(0.0, MOST_LAG);
            intent
                .turn_to(Cause::Turning, Vec2::from_angle(-lag.copysign(sweep.angle)).rotate(visible.route_direction));
            intent.speed *= 1.0 - model.turning.slowing * (1.0 - speed / sweep.speed).max(0.0);
        } else {
            (sweep.position, sweep.velocity) = (motion.position(), motion.velocity);
            intent.turn_to(Cause::Turning, sweep.direction());
            intent.seek_override = Some(sweep.acceleration(model, motion.velocity, pace, dt));
        }
    });
}
