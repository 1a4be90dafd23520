//! Tells routing which ground to avoid: the surroundings of every stressor that is strong enough to stop someone,
//! alone or together with others.

use super::combined;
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

/// The stressors that make hazards, as they were when those were last built, or `None` if the scene has changed since.
#[derive(Resource, Clone, Default)]
pub(super) struct HazardSources(Option<Vec<RoundedStressor>>);

/// Returns the ground round a stressor where its push is more than people will bear.
fn hazard_of(stressor: &Stressor, built: &BuiltScene) -> Hazard {
    let bearable_share = BEARABLE_PUSH / stressor.max_push();
    let margin_m = match stressor.shape {
        StressorShape::Point { radius_m, .. } => -radius_m * bearable_share,
        StressorShape::Area { .. } => RIM_M / 2.0 * (1.0 - bearable_share),
    };
    let outline = stressor.outline(&built.floor, &built.scene.stressors[stressor.index], margin_m);
    Hazard { region: Region::new(&outline.simplify(OUTLINE_TOLERANCE_M)), sources: stressor.seen_at.to_vec() }
}

/// Returns the ground that a cluster of stressors makes dangerous only together, if there is any.
fn hazard_of_cluster(cluster: &[&Stressor], built: &BuiltScene) -> Option<Hazard> {
    let (outline, step_m) = combined::dangerous_ground(&built.floor, cluster, BEARABLE_PUSH, STRONG_PUSH);
    let region = Region::new(&outline.simplify(f64::from(step_m)));
    (!region.edges.is_empty()).then_some(Hazard { region, sources: Vec::new() })
}

/// Has the hazards built again in the next step, since an edit may have changed the stressors or the floor.
pub(super) fn mark_stale(mut sources: ResMut<HazardSources>) {
    sources.0 = None;
}

/// Rebuilds the hazards when a stressor that makes one has started, ended, moved or grown.
pub(super) fn update_hazards(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    stressors: Res<SettledStressors>,
    mut sources: ResMut<HazardSources>,
    mut hazards: ResMut<Hazards>,
) {
    let strong = || stressors.0.iter().filter(|stressor| stressor.max_push() >= STRONG_PUSH);
    if sources.0.is_some() && !clock.is_multiple_of(REROUTE_PERIOD_S) {
        return;
    }
    let mut clusters = combined::clusters(stressors.0.iter().filter(|stressor| stressor.max_push() > 0.0));
    clusters.retain(|cluster| cluster.iter().map(|stressor| stressor.max_push()).sum::<f32>() >= STRONG_PUSH);
    let current: Vec<_> = strong().chain(clusters.iter().flatten().copied()).map(RoundedStressor::new).collect();
    if sources.0.as_ref() == Some(&current) {
        return;
    }
    let of_clusters = clusters.iter().filter_map(|cluster| hazard_of_cluster(cluster, &built));
    let new: Vec<_> = strong().map(|stressor| hazard_of(stressor, &built)).chain(of_clusters).collect();
    // Any new list of hazards has routes planned again, so an empty list is not replaced by another.
    if !new.is_empty() || !hazards.0.is_empty() {
        hazards.0 = new.into();
    }
    sources.0 = Some(current);
}
