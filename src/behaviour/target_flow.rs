//! Target flow, after Kelchtermans (2018): heading straight for a stop, with no route.
//!
//! That sticks in any concave wall. So, beyond the thesis, someone who makes no progress and is not held by a stressor
//! takes the navmesh's route until the stop is in sight.

use super::stress::Stress;
use crate::routing::Navigation;
use crate::sim::{BuiltScene, Clock, Intent, Motion, Person, Snapshots, VisibleState, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// Someone who makes no progress for this long takes the navmesh's route.
const PATIENCE_S: f32 = 5.0;
/// Coming this much nearer to the stop counts as progress.
const PROGRESS_M: f32 = 0.3;
/// A point this near to a stop's area belongs to that stop.
const SAME_STOP_M: f32 = 0.01;

/// How someone who heads straight for their stop is getting on.
#[derive(Component, Clone, Default)]
pub(super) struct TargetFlowState {
    last_progress: Option<Approach>,
    /// How long they have gone without progress, not counting the time that a stressor held them.
    stalled_s: f32,
}

/// The point of a stop that is nearest to someone, and its distance from them.
#[derive(Clone, Copy)]
struct Approach {
    point: Vec2,
    distance_m: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<TargetFlowState>();
}

/// A run condition that holds if any spawn asks for target flow.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    built.scene.spawns.iter().any(|spawn| spawn.target_flow)
}

/// The components of a person that target flow uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct TargetFlowQuery {
    person: &'static Person,
    motion: &'static Motion,
    navigation: &'static Navigation,
    stress: &'static Stress,
    state: &'static mut TargetFlowState,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Points the people whose spawn asks for target flow straight at their next stop, unless they have stalled.
pub(super) fn head_straight(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<TargetFlowQuery>) {
    par_for_each(&mut people, |item| {
        let TargetFlowQueryItem { person, motion, navigation, stress, mut state, mut intent, mut visible } = item;
        let uses_target_flow = built.spawn_of(person).is_some_and(|spawn| built.scene.spawns[spawn].target_flow);
        let Some(stop) = navigation.target().filter(|_| uses_target_flow && intent.is_on_route) else {
            *state = TargetFlowState::default();
            return;
        };
        if state.stalled_s > PATIENCE_S && !navigation.is_on_last_leg() {
            return;
        }

        let region = stop.area(&built).region;
        let point = region.nearest(motion.position());
        let (straight, distance_m) = (point - motion.position()).normalize_and_length();
        let has_progressed = state.last_progress.is_none_or(|last| {
            let is_new_stop = !region.may_be_within(last.point, SAME_STOP_M);
            is_new_stop || distance_m < last.distance_m - PROGRESS_M
        });
        if has_progressed {
            *state = TargetFlowState { last_progress: Some(Approach { point, distance_m }), stalled_s: 0.0 };
        } else if stress.sources.positional == 0.0 {
            state.stalled_s += clock.dt();
        }

        if state.stalled_s <= PATIENCE_S && distance_m > 0.0 {
            intent.direction = straight;
            intent.is_on_route = false;
            visible.route_direction = straight;
            visible.onward_direction = straight;
        }
    });
}
