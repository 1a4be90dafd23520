//! The stressors as routing knows them: each as it was when it had last changed by enough to matter.
//!
//! Each is brought up to date by itself, so an edit or another stressor never shifts the ground that routes avoid.

use super::stressor::{Stressor, StressorShape};
use crate::scene::{self, ObjectKind};
use crate::sim::{BuiltScene, Clock, ObjectId, SceneChange};
use bevy::prelude::*;
use std::collections::BTreeMap;

/// A stressor must move or grow by about this much for routes to be planned again.
const REROUTE_DISTANCE_M: f32 = 0.5;
/// Routes are planned again at most once in this time.
pub(super) const REROUTE_PERIOD_S: f64 = 1.0;

/// A stressor's position and size, rounded to steps of [`REROUTE_DISTANCE_M`] so that small changes compare equal.
#[derive(Clone, PartialEq)]
pub(super) struct RoundedStressor {
    index: usize,
    position: IVec2,
    size: i32,
}

impl RoundedStressor {
    pub fn new(stressor: &Stressor) -> Self {
        Self::in_steps_of(stressor, REROUTE_DISTANCE_M)
    }

    /// Rounds to steps of another length.
    pub fn in_steps_of(stressor: &Stressor, step_m: f32) -> Self {
        let (position, size_m) = match stressor.shape {
            StressorShape::Point { at, radius_m, .. } => (at, radius_m),
            StressorShape::Area { displacement, grown_m, .. } => (displacement, grown_m),
        };
        Self {
            index: stressor.index,
            position: (position / step_m).round().as_ivec2(),
            size: (size_m / step_m).round() as i32,
        }
    }
}

/// The settled state of the active stressors, in the scene's order, and then that of every stressor by its id.
#[derive(Resource, Clone, Default)]
pub(super) struct SettledStressors(pub Vec<Stressor>, BTreeMap<ObjectId, Stressor>);

/// Forgets the stressors that an edit has changed, and all of them if it has changed the model.
pub(super) fn follow_edit(change: Res<SceneChange>, built: Res<BuiltScene>, mut settled: ResMut<SettledStressors>) {
    let before = change.before.as_ref().filter(|before| before.scene.model == built.scene.model);
    settled.0.clear();
    settled.1.retain(|&id, stressor| {
        let Some((before, index)) = before.zip(built.identities.index_of(id)) else { return false };
        let (old, new) = (&before.scene.stressors[stressor.index], &built.scene.stressors[index]);
        stressor.index = index;
        scene::Stressor { name: new.name.clone(), ..old.clone() } == *new
            && (change.keeps_floor || stressor.relocate(&built.floor))
    });
}

/// Takes in new stressors at once, and the changes of the others now and then.
pub(super) fn settle_stressors(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    stressors: Query<&Stressor>,
    mut settled: ResMut<SettledStressors>,
) {
    let SettledStressors(active, by_id) = &mut *settled;
    let is_due = clock.is_multiple_of(REROUTE_PERIOD_S);
    for stressor in &stressors {
        let known = by_id.entry(built.id(ObjectKind::Stressor, stressor.index)).or_insert_with(|| stressor.clone());
        let state = |stressor: &Stressor| (stressor.is_active, RoundedStressor::new(stressor));
        if is_due && state(known) != state(stressor) {
            *known = stressor.clone();
        }
    }
    if is_due || active.is_empty() {
        *active = by_id.values().filter(|stressor| stressor.is_active).cloned().collect();
        active.sort_unstable_by_key(|stressor| stressor.index);
    }
}
