//! Rapier's world: its solver's settings, and how it is stepped and saved.

use crate::sim::built_scene::BuiltScene;
use crate::sim::clock::Clock;
use crate::sim::person::PersonId;
use crate::sim::schedule::{ChangePhase, SceneChanged};
use crate::sim::snapshots::Snapshots;
use bevy::prelude::*;
use rapier3d::prelude::{IntegrationParameters, PhysicsWorld, RigidBodyHandle, Vector};
use std::collections::BTreeMap;

/// Generous estimates of Rapier's memory, contacts included.
const BYTES_PER_BODY: usize = 4000;
const BYTES_PER_COLLIDER: usize = 1000;

/// Rapier's world, and what of the scene is in it.
#[derive(Resource, Default)]
pub(super) struct Physics {
    pub world: PhysicsWorld,
    /// The rigid body of each person who has one.
    pub person_bodies: BTreeMap<PersonId, RigidBodyHandle>,
    /// For each of the floor's walls, whether Rapier has its box.
    pub wall_has_collider: Vec<bool>,
}

/// Rapier's pipeline cannot be cloned, but holds only scratch space.
impl Clone for Physics {
    fn clone(&self) -> Self {
        let world = PhysicsWorld {
            gravity: self.world.gravity,
            integration_parameters: self.world.integration_parameters,
            islands: self.world.islands.clone(),
            broad_phase: self.world.broad_phase.clone(),
            narrow_phase: self.world.narrow_phase.clone(),
            bodies: self.world.bodies.clone(),
            colliders: self.world.colliders.clone(),
            ..default()
        };
        Self { world, person_bodies: self.person_bodies.clone(), wall_has_collider: self.wall_has_collider.clone() }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Physics>().register_snapshot_size(estimate_bytes);
    app.add_systems(SceneChanged, reset_physics.in_set(ChangePhase::Rebuild));
}

fn solver_settings(dt: f32) -> IntegrationParameters {
    IntegrationParameters {
        dt,
        num_solver_iterations: 2,
        // Contacts that close at up to 2 m/s are found a whole step early, so bodies stop at each other's surface.
        normalized_prediction_distance: 2.0 * dt,
        normalized_allowed_linear_error: 0.002,
        normalized_max_corrective_velocity: 1.0,
        max_ccd_substeps: 0,
        ..default()
    }
}

/// Empties Rapier's world, since an edit may have changed any wall or body. The next step puts back what it needs.
fn reset_physics(built: Res<BuiltScene>, clock: Res<Clock>, mut physics: ResMut<Physics>) {
    *physics = Physics {
        world: PhysicsWorld { gravity: Vector::ZERO, integration_parameters: solver_settings(clock.dt()), ..default() },
        person_bodies: BTreeMap::new(),
        wall_has_collider: vec![false; built.floor.walls.all.len()],
    };
}

pub(super) fn step_physics(mut physics: ResMut<Physics>) {
    physics.world.step();
}

fn estimate_bytes(world: &World) -> usize {
    let physics = world.resource::<Physics>();
    BYTES_PER_BODY * physics.person_bodies.len()
        + BYTES_PER_COLLIDER * physics.world.colliders.len()
        + physics.wall_has_collider.len()
}
