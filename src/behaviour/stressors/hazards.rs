//! Tells routing which ground to avoid: the surroundings of every stressor that is strong enough to stop someone.

use super::settled::{REROUTE_PERIOD_S, RoundedStressor, SettledStressors};
use super::stressor::{RIM_M, Stressor, StressorShape};
use crate::geometry::Region;
use crate::routing::{Hazard, Hazards};
use crate::sim::{BuiltScene, Clock};
use bevy::prelude::*;
use geo::Simplify;

/// Routes go round a stressor that could stop someone: one whose push reaches this.
const STRONG_PUSH: f32 = 1.0;
/// They keep to ground where its push is below this.
const BEARABLE_PUSH: f32 = 0.5;
/// A hazard's outline may be this far from the exact one, so that it has few corners to route round.
const OUTLINE_TOLERANCE_M: f64 = 0.15;

/// The strong stressors as they were when the hazards were last built, or `None` if the scene has changed since.
#[derive(Resource, Clone, Default)]
pub(super) struct HazardSources(Option<Vec<RoundedStressor>>);

/// Returns the ground round a stressor where its push is more than people will bear.
fn hazard_of(stressor: &Stressor, built: &BuiltScene) -> Hazard {
    let bearable_share = BEARABLE_PUSH / stressor.max_push();
    let (margin_m, source) = match stressor.shape {
        StressorShape::Point { nav_point, radius_m, .. } => (-radius_m * bearable_share, nav_point),
        StressorShape::Area { .. } => (RIM_M / 2.0 * (1.0 - bearable_share), None),
    };
    let outline = stressor.outline(&built.floor, &built.scene.stressors[stressor.index], margin_m);
    Hazard { region: Region::new(&outline.simplify(OUTLINE_TOLERANCE_M)), source }
}

/// Has the hazards built again in the next step, since an edit may have changed the stressors or the floor.
pub(super) fn mark_stale(mut sources: ResMut<HazardSources>) {
    sources.0 = None;
}

/// Rebuilds the hazards when a strong stressor has started, ended, moved or grown.
pub(super) fn update_hazards(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    stressors: Res<SettledStressors>,
    mut sources: ResMut<HazardSources>,
    mut hazards: ResMut<Hazards>,
) {
    let strong = || stressors.0.iter().filter(|stressor| stressor.max_push() >= STRONG_PUSH);
    let current: Vec<_> = strong().map(RoundedStressor::new).collect();
    let is_stale = sources.0.as_ref().is_none_or(|last| *last != current && clock.is_multiple_of(REROUTE_PERIOD_S));
    if !is_stale {
        return;
    }
    // Any new list of hazards has routes planned again, so an empty list is not replaced by another.
    if !current.is_empty() || !hazards.0.is_empty() {
        hazards.0 = strong().map(|stressor| hazard_of(stressor, &built)).collect();
    }
    sources.0 = Some(current);
}
