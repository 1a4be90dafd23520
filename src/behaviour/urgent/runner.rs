//! Who is a runner: everyone whose spawn is urgent.

use super::trajectory_plan::TrajectoryPlan;
use crate::scene::Urgent;
use crate::sim::{BuiltScene, Person};
use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;
use std::sync::Arc;

/// Marks a person as urgent, and holds their plan.
#[derive(Component, Clone)]
pub struct Runner {
    /// Their limits of speed and acceleration, from their spawn.
    pub(super) limits: Urgent,
    /// The plan that they are following. Without one, they walk as anyone does.
    pub trajectory: Option<Arc<TrajectoryPlan>>,
    /// The simulated time before which they do not try to plan again.
    pub(super) next_attempt_s: f64,
}

/// Adds, replaces or removes [`Runner`] on the people that `F` selects, to match their spawn's urgency. Someone whose
/// spawn has been removed stays as they are.
pub(super) fn assign_runners<F: QueryFilter>(
    mut commands: Commands,
    built: Res<BuiltScene>,
    people: Query<(Entity, &Person, Option<&Runner>), F>,
) {
    for (entity, person, runner) in &people {
        let Some(spawn) = built.spawn_of(person) else { continue };
        let limits = built.scene.spawns[spawn].urgent;
        if limits == runner.map(|runner| runner.limits) {
            continue;
        }
        if let Some(limits) = limits {
            commands.entity(entity).insert(Runner { limits, trajectory: None, next_attempt_s: 0.0 });
        } else {
            commands.entity(entity).remove::<Runner>();
        }
    }
}
