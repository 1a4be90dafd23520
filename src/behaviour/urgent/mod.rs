//! Urgent people, after Fu et al. (2014): they run their route in the least time, and heed nothing but cars.
//!
//! `a = a_plan + 4 (p_plan − p) + 4 (v_plan − v)`
//!
//! The rest is throng's. A runner plans again when jostled off the plan, and whenever their route is made anew.
//! Without a plan they walk as anyone does, and so wait clear of the road: when none exists, when the crowd has
//! stopped them, and when a danger, a slow zone or their own state holds them back.

mod making_way;
mod trajectory_plan;

use crate::geometry::Polyline;
use crate::path_time::Trip;
use crate::routing::Navigation;
use crate::scene::Urgent;
use crate::sim::{
    Admit, AdmitPhase, Body, BuiltScene, Cause, ChangePhase, Clock, Intent, Motion, Person, SceneChanged, Snapshots,
    par_for_each,
};
use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;
pub(super) use making_way::make_way;
use std::sync::Arc;
pub use trajectory_plan::TrajectoryPlan;

/// Per second squared for the place, and per second for the velocity.
const GAIN: f32 = 4.0;
/// In m/s². The planner bounds the acceleration along the path, and this bounds swerving.
const MOST_ACCELERATION: f32 = 20.0;
/// Someone this far off their plan makes another.
const OFF_PLAN_M: f32 = 0.2;
const RETRY_S: f64 = 0.5;
/// Someone who is off their plan and slower than this, in m/s, is held up by the crowd.
const HELD_SPEED: f32 = 0.5;
/// In m/s, through a waypoint that has no wait.
const PASSING_SPEED: f64 = 1.3;

#[derive(Component, Clone)]
pub struct Runner {
    limits: Urgent,
    pub trajectory: Option<Arc<TrajectoryPlan>>,
    next_try_s: f64,
}

pub(super) fn plugin(app: &mut App) {
    app.register_snapshot::<Runner>().add_systems(SceneChanged, enlist::<()>.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, enlist::<Added<Person>>.in_set(AdmitPhase::Equip));
}

fn enlist<F: QueryFilter>(
    mut commands: Commands,
    built: Res<BuiltScene>,
    people: Query<(Entity, &Person, Option<&Runner>), F>,
) {
    for (entity, person, runner) in &people {
        match built.spawn_of(person).map(|spawn| built.scene.spawns[spawn].urgent) {
            Some(urgent) if urgent == runner.map(|runner| runner.limits) => {}
            Some(Some(limits)) => {
                commands.entity(entity).insert(Runner { limits, trajectory: None, next_try_s: 0.0 });
            }
            Some(None) => drop(commands.entity(entity).remove::<Runner>()),
            None => {}
        }
    }
}

pub(super) fn ignore_corners(mut runners: Query<&mut Intent, With<Runner>>) {
    runners.iter_mut().for_each(|mut intent| intent.is_on_route = false);
}

fn plan(
    built: &BuiltScene,
    limits: Urgent,
    (body, motion, navigation): (&Body, &Motion, &Navigation),
    now_s: f64,
) -> Option<TrajectoryPlan> {
    let path = Polyline::new(&navigation.trace(built, motion.nav_point, body))?;
    let (length_m, Urgent { top_speed, acceleration, braking, end_speed }) = (f64::from(path.length_m()), limits);
    let start_speed = f64::from(motion.velocity.dot(path.at(0.0).1)).clamp(0.0, top_speed);
    let wanted = navigation.place()?.end_speed(built, end_speed, PASSING_SPEED.min(top_speed));
    // Too near the end to gain or lose that much, they come as close to it as they can.
    let [lowest, highest] =
        [-braking, acceleration].map(|rate| (start_speed.powi(2) + 1.999 * rate * length_m).max(0.0).sqrt());
    let trip =
        Trip { length_m, start_speed, end_speed: wanted.clamp(lowest, highest), top_speed, acceleration, braking };
    let lanes = if built.scene.model.urgent.planning { &built.lanes[..] } else { &[] };
    // The best plans graze their margin, so a jostled runner may have only part of it left.
    let margins_m = [1.0, 0.4].map(|share| body.radius_m + share * built.scene.model.traffic.margin_m);
    margins_m.into_iter().find_map(|margin_m| TrajectoryPlan::new(&path, trip, lanes, margin_m, now_s))
}

pub(super) fn follow_plans(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut runners: Query<(&Body, &Motion, &mut Navigation, &mut Runner, &mut Intent)>,
) {
    let (dt, now_s) = (clock.dt(), clock.time_s() - clock.step_s);
    par_for_each(&mut runners, |(body, motion, mut navigation, mut runner, mut intent)| {
        let is_free = intent.direction != Vec2::ZERO
            && intent.speed >= 0.99 * body.free_speed
            && intent.force_from(Cause::Danger).length() < 1.0;
        intent.speed = intent.speed.min(runner.limits.top_speed as f32);
        let is_off = runner
            .trajectory
            .as_ref()
            .is_some_and(|trajectory| trajectory.position_at(now_s).distance(motion.position()) > OFF_PLAN_M);
        let is_over = runner.trajectory.as_ref().is_some_and(|trajectory| now_s > trajectory.ends_s());
        if navigation.take_freshness()
            || is_off
            || is_over
            || !is_free && !navigation.is_there(&built, motion.nav_point, body)
        {
            runner.trajectory = None;
        }
        if is_off && motion.velocity.length() < HELD_SPEED {
            runner.next_try_s = now_s + 2.0 * RETRY_S;
        }
        if runner.trajectory.is_none()
            && is_free
            && now_s >= runner.next_try_s
            && !navigation.is_there(&built, motion.nav_point, body)
        {
            runner.trajectory = plan(&built, runner.limits, (body, motion, &navigation), now_s).map(Arc::new);
            runner.next_try_s = if runner.trajectory.is_none() { now_s + RETRY_S } else { now_s };
        }
        let Some(trajectory) = &runner.trajectory else { return };
        let [before, now, next] = [-1.0, 0.0, 1.0].map(|steps| trajectory.position_at(now_s + steps * clock.step_s));
        let (velocity, gain) = ((now - before) / dt, GAIN.min(1.0 / dt));
        let correction = gain * (now - motion.position() + velocity - motion.velocity);
        intent.acceleration_override =
            Some((((next - now) / dt - velocity) / dt + correction).clamp_length_max(MOST_ACCELERATION));
        intent.stays_at_goal = clock.time_s() < trajectory.ends_s();
    });
}
