//! How runners make a plan, keep to it, and drop it when it no longer holds.

use super::room::is_way_blocked;
use super::runner::Runner;
use super::trajectory_plan::TrajectoryPlan;
use crate::behaviour::mechanisms::{Locomotion, Mechanisms};
use crate::geometry::Polyline;
use crate::path_time::Trip;
use crate::routing::Navigation;
use crate::scene::Urgent;
use crate::sim::{Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Status, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::sync::Arc;

/// The gain with which errors are corrected: per second squared for the position, and per second for the velocity.
const TRACKING_GAIN: f32 = 4.0;
/// The limit on a runner's acceleration, in m/s². The planner bounds it along the path, and this bounds swerving.
const MAX_ACCELERATION: f32 = 20.0;
/// Someone this far off their plan makes another.
const OFF_PLAN_M: f32 = 0.2;
/// Someone who finds no plan tries again after this long.
const RETRY_S: f64 = 0.5;
/// Someone who is off their plan and slower than this, in m/s, is held up by the crowd.
const HELD_UP_SPEED: f32 = 0.5;
/// The speed through a waypoint that has no wait, in m/s.
const PASSING_SPEED: f64 = 1.3;
/// The shares of the margin to cars that are tried in turn. The best plans graze their margin, so a jostled runner may
/// have only part of it left.
const MARGIN_SHARES: [f32; 2] = [1.0, 0.4];
/// A runner who works their way through a crowd keeps this share of their personal space.
const ELBOWING_SPACE: f32 = 0.5;

/// Exempts runners from shadow obstacles and turning dynamics, which act only on those who are on their route.
pub fn ignore_corners(mut runners: Query<&mut Intent, With<Runner>>) {
    for mut intent in &mut runners {
        intent.is_on_route = false;
    }
}

/// Returns the end speed nearest to the desired one that can be reached within `length_m`.
fn attainable_end_speed(limits: Urgent, start_speed: f64, desired_speed: f64, length_m: f64) -> f64 {
    // v² = v₀² + 2 a s, with a factor just under 2 so that rounding cannot make the trip impossible.
    let speed_after = |acceleration: f64| (start_speed.powi(2) + 1.999 * acceleration * length_m).max(0.0).sqrt();
    desired_speed.clamp(speed_after(-limits.braking), speed_after(limits.acceleration))
}

/// Plans the fastest run along a person's route to their next stop. Returns `None` if there is no way between the cars.
fn plan_run(
    built: &BuiltScene,
    limits: Urgent,
    body: &Body,
    motion: &Motion,
    navigation: &Navigation,
    now_s: f64,
) -> Option<TrajectoryPlan> {
    let model = &built.scene.model;
    let Urgent { top_speed, acceleration, braking, .. } = limits;
    let path = Polyline::new(&navigation.predicted_path(built, motion.nav_point, body))?;
    let length_m = f64::from(path.length_m());
    let (_, start_direction) = path.at(0.0);
    let start_speed = f64::from(motion.velocity.dot(start_direction)).clamp(0.0, top_speed);
    let desired_end_speed = navigation.target()?.end_speed(built, limits.end_speed, PASSING_SPEED.min(top_speed));
    let end_speed = attainable_end_speed(limits, start_speed, desired_end_speed, length_m);
    let trip = Trip { length_m, start_speed, end_speed, top_speed, acceleration, braking };
    let lanes = if model.urgent.planning { &built.lanes[..] } else { &[] };
    MARGIN_SHARES.into_iter().find_map(|share| {
        let margin_m = body.radius_m + share * model.traffic.margin_m;
        TrajectoryPlan::new(&path, trip, lanes, margin_m, now_s)
    })
}

/// Whether someone has somewhere to go, and no danger, slow zone or state of their own holds them back.
fn is_free_to_run(body: &Body, status: Status, intent: &Intent) -> bool {
    matches!(status, Status::Walking | Status::Stuck)
        && intent.direction != Vec2::ZERO
        && intent.speed >= 0.99 * body.free_speed
        && intent.force_from(Cause::Danger).length() < 1.0
}

/// Returns the acceleration that keeps a runner on their plan: the plan's own, and a correction of their errors.
fn tracking_acceleration(trajectory: &TrajectoryPlan, motion: &Motion, now_s: f64, clock: &Clock) -> Vec2 {
    let dt = clock.dt();
    let previous = trajectory.position_at(now_s - clock.step_s);
    let current = trajectory.position_at(now_s);
    let next = trajectory.position_at(now_s + clock.step_s);
    let planned_velocity = (current - previous) / dt;
    let planned_acceleration = ((next - current) / dt - planned_velocity) / dt;
    let gain = TRACKING_GAIN.min(1.0 / dt);
    let correction = gain * (current - motion.position() + planned_velocity - motion.velocity);
    (planned_acceleration + correction).clamp_length_max(MAX_ACCELERATION)
}

/// The components of a runner that following a plan uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub struct RunnerQuery {
    body: &'static Body,
    motion: &'static Motion,
    status: &'static Status,
    navigation: &'static mut Navigation,
    runner: &'static mut Runner,
    intent: &'static mut Intent,
}

/// Keeps each runner's plan up to date, and accelerates them along it.
pub fn follow_plans(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut runners: Query<RunnerQuery>,
) {
    // The clock reads the end of this step, and people are still where they were at its start.
    let now_s = clock.time_s() - clock.step_s;
    par_for_each(&mut runners, |item| {
        let RunnerQueryItem { body, motion, status, mut navigation, mut runner, mut intent } = item;
        let is_free = is_free_to_run(body, *status, &intent) && !intent.is_queueing;
        intent.speed = intent.speed.min(runner.limits.top_speed as f32);

        if mechanisms.locomotion == Locomotion::WalkingLaw
            && is_way_blocked(&built.floor.mesh, &crowd, runner.limits, body, motion, intent.direction)
        {
            runner.trajectory = None;
            runner.next_attempt_s = now_s + RETRY_S;
            intent.personal_space_factor *= ELBOWING_SPACE;
        }

        let has_new_route = navigation.take_route_changed();
        let has_arrived = || navigation.is_at_target(&built, motion.nav_point, body);
        if let Some(trajectory) = &runner.trajectory {
            let is_off_plan = trajectory.position_at(now_s).distance(motion.position()) > OFF_PLAN_M;
            let is_over = now_s > trajectory.arrival_time_s();
            if has_new_route || is_off_plan || is_over || (!is_free && !has_arrived()) {
                runner.trajectory = None;
            }
            if is_off_plan && motion.velocity.length() < HELD_UP_SPEED {
                runner.next_attempt_s = now_s + 2.0 * RETRY_S;
            }
        }

        if runner.trajectory.is_none() && is_free && now_s >= runner.next_attempt_s && !has_arrived() {
            runner.trajectory = plan_run(&built, runner.limits, body, motion, &navigation, now_s).map(Arc::new);
            runner.next_attempt_s = if runner.trajectory.is_none() { now_s + RETRY_S } else { now_s };
        }

        if let Some(trajectory) = &runner.trajectory {
            intent.acceleration_override = Some(tracking_acceleration(trajectory, motion, now_s, &clock));
            intent.stays_at_goal = clock.time_s() < trajectory.arrival_time_s();
        }
    });
}
