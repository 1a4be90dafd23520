//! Ground that routes go round if they can.

use crate::geometry::{NavPoint, Navmesh, Region, Segment};
use crate::sim::{BuiltScene, ChangePhase, SceneChanged, Snapshots};
use bevy::prelude::*;
use std::sync::Arc;

/// Crossing a metre of hazard is as bad as a detour this long.
const COST_PER_M: f32 = 200.0;
/// Detours pass this far outside a hazard.
const CLEARANCE_M: f32 = 0.4;

#[derive(Clone, Debug)]
pub struct Hazard {
    pub region: Region,
    /// If given, only ground in sight of this spot is dangerous.
    pub source: Option<NavPoint>,
}

impl Hazard {
    /// What a straight leg costs, in metres, on top of its length.
    pub(super) fn hazard_cost_m(&self, mesh: &Navmesh, leg: Segment) -> f32 {
        if leg.from.max(leg.to).cmplt(self.region.min).any() || leg.from.min(leg.to).cmpgt(self.region.max).any() {
            return 0.0;
        }
        // Each exit adds the share of the leg before it, and each entry takes that share away.
        let crossings = self.region.edges.iter().filter(|edge| edge.crosses(leg)).map(|edge| {
            let (before, after) = (edge.side(leg.from), edge.side(leg.to));
            before / (before - after) * if before > 0.0 { 1.0 } else { -1.0 }
        });
        let inside = crossings.sum::<f32>() + f32::from(self.region.contains(leg.to));
        let is_felt = || self.source.is_none_or(|source| mesh.walk(source, leg.nearest(source.at)).is_some());
        if inside > 0.0 && is_felt() { COST_PER_M * inside * leg.span().length() } else { 0.0 }
    }

    /// Points just outside its edge, for routes to bend at.
    pub(super) fn detours(&self) -> impl Iterator<Item = Vec2> {
        let edges = &self.region.edges;
        edges.iter().zip(edges.iter().cycle().skip(1)).map(|(edge, next)| {
            let onward = if next.from == edge.to { next } else { edge };
            edge.to - (edge.span().normalize() + onward.span().normalize()).normalize_or_zero().perp() * CLEARANCE_M
        })
    }
}

/// What routes should go round. When it is replaced, every route is planned again.
#[derive(Resource, Clone, Default)]
pub struct Hazards(pub Arc<[Hazard]>);

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Hazards>()
        .add_systems(SceneChanged, relocate_hazards.in_set(ChangePhase::Relocate));
}

/// A spot is good only on the navmesh that it was found on.
fn relocate_hazards(built: Res<BuiltScene>, mut hazards: ResMut<Hazards>) {
    let relocated = |hazard: &Hazard| Hazard {
        source: hazard.source.and_then(|source| built.floor.mesh.locate(source.at)),
        ..hazard.clone()
    };
    hazards.0 = hazards.0.iter().map(relocated).collect();
}
