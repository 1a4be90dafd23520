//! Dangerous ground, such as a fire, that routes go round if they can.

use crate::geometry::{NavPoint, Navmesh, Region, Segment};
use crate::sim::{BuiltScene, ChangePhase, SceneChanged, Snapshots};
use bevy::prelude::*;
use std::sync::Arc;

/// Crossing a metre of hazard is as bad as a detour of this many metres.
const COST_PER_M: f32 = 200.0;

/// An area that is costly to cross.
#[derive(Clone, Debug)]
pub struct Hazard {
    pub region: Region,
    /// Only the ground that is visible from one of these is dangerous. If there are none, all of it is.
    pub sources: Vec<NavPoint>,
}

impl Hazard {
    /// Returns what the hazard adds to the cost of a straight leg, in metres.
    pub(super) fn cost_m(&self, mesh: &Navmesh, leg: Segment) -> f32 {
        if !self.region.may_meet(leg) {
            return 0.0;
        }
        let fraction_inside = self.fraction_inside(leg);
        let sees_leg = |&source: &NavPoint| mesh.raycast(source, leg.nearest(source.at)).is_some();
        let is_exposed = || self.sources.is_empty() || self.sources.iter().any(sees_leg);
        if fraction_inside > 0.0 && is_exposed() { COST_PER_M * fraction_inside * leg.length() } else { 0.0 }
    }

    /// Returns the fraction of a leg's length that is inside the region.
    fn fraction_inside(&self, leg: Segment) -> f32 {
        // Each exit from the region adds the fraction of the leg before it, and each entry takes that fraction away.
        let mut inside = 0.0;
        for edge in self.region.edges.iter().filter(|edge| edge.crosses(leg)) {
            let before = edge.side(leg.from);
            let after = edge.side(leg.to);
            let fraction = before / (before - after);
            inside += if before > 0.0 { fraction } else { -fraction };
        }
        if self.region.contains(leg.to) { inside + 1.0 } else { inside }
    }
}

/// The hazards that routes should go round. When the list is replaced, every route is planned again.
#[derive(Resource, Clone, Default)]
pub struct Hazards(pub Arc<[Hazard]>);

impl Hazards {
    /// Returns what the hazards add to the cost of walking from `start` through these points, in metres.
    pub fn cost_along_m(&self, mesh: &Navmesh, start: Vec2, points: impl Iterator<Item = Vec2>) -> f32 {
        let legs = points.scan(start, |from, to| Some(Segment { from: std::mem::replace(from, to), to }));
        legs.map(|leg| self.0.iter().map(|hazard| hazard.cost_m(mesh, leg)).sum::<f32>()).sum()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Hazards>()
        .add_systems(SceneChanged, relocate_hazards.in_set(ChangePhase::Relocate));
}

/// Locates each hazard's sources again after an edit, because the navmesh may have been replaced.
fn relocate_hazards(built: Res<BuiltScene>, mut hazards: ResMut<Hazards>) {
    let relocated = |hazard: &Hazard| Hazard {
        sources: hazard.sources.iter().filter_map(|source| built.floor.mesh.locate(source.at)).collect(),
        ..hazard.clone()
    };
    hazards.0 = hazards.0.iter().map(relocated).collect();
}
