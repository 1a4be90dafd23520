//! Target flow, after Kelchtermans (2018): heading straight for a stop, with no route.
//!
//! That sticks in any concave wall. So, beyond the thesis, someone who makes no progress and is not held by a stressor
//! takes the navmesh's route until the stop is in sight.

use super::Stress;
use crate::routing::Navigation;
use crate::sim::{BuiltScene, Clock, Intent, Motion, Person, Snapshots, VisibleState, par_for_each};
use bevy::prelude::*;

const PATIENCE_S: f32 = 5.0;
const PROGRESS_M: f32 = 0.3;

#[derive(Component, Clone, Default)]
pub(super) struct Flow {
    /// The point of the stop that they were making for when they last made progress, and its distance.
    best: Option<(Vec2, f32)>,
    stalled_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Flow>();
}

/// Whether any spawn asks for target flow.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    built.scene.spawns.iter().any(|spawn| spawn.target_flow)
}

type Seeker<'a> = (&'a Person, &'a Motion, &'a Navigation, &'a Stress);

pub(super) fn head_straight(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(Seeker, &mut Flow, &mut Intent, &mut VisibleState)>,
) {
    par_for_each(&mut people, |((person, motion, navigation, stress), mut flow, mut intent, mut visible)| {
        let flows = built.spawn_of(person).is_some_and(|spawn| built.scene.spawns[spawn].target_flow);
        let Some(place) = navigation.place().filter(|_| flows && intent.direction != Vec2::ZERO) else {
            *flow = Flow::default();
            return;
        };
        let region = place.target(&built).region;
        let point = region.nearest(motion.position());
        let (straight, distance_m) = (point - motion.position()).normalize_and_length();
        let is_same_stop = |earlier: Vec2| region.may_be_within(earlier, 0.01);
        if flow.stalled_s > PATIENCE_S && !navigation.is_on_last_leg() {
            return;
        }
        if flow.best.is_none_or(|(earlier, best_m)| !is_same_stop(earlier) || distance_m < best_m - PROGRESS_M) {
            *flow = Flow { best: Some((point, distance_m)), stalled_s: 0.0 };
        } else if stress.sources.positional == 0.0 {
            flow.stalled_s += clock.dt();
        }
        if flow.stalled_s <= PATIENCE_S && distance_m > 0.0 {
            (intent.direction, intent.is_on_route) = (straight, false);
            (visible.route_direction, visible.onward_direction) = (straight, straight);
        }
    });
}
