//! Rapier's world: how `bevy_rapier3d` is set up to own and step it, and how it is reset and saved.
//!
//! Only the plugin's stepping is used. Its syncing with `RigidBody` components follows the order of the ECS's tables
//! and keeps private maps of entities, so a restored checkpoint would not repeat. `sync.rs` takes its place.
//!
//! Collision events and hooks must stay off, since the plugin would read each collider's `user_data` as an entity.

use crate::geometry::Segment;
use crate::sim::built_scene::BuiltScene;
use crate::sim::clock::Clock;
use crate::sim::person::PersonId;
use crate::sim::scene_change::SceneChange;
use crate::sim::schedule::{ChangePhase, SceneChanged, SimStep};
use crate::sim::snapshots::{Restore, Snapshots, register_custom_snapshot};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    NoUserData, PhysicsSet, RapierConfiguration, RapierContextColliders, RapierContextInitialization,
    RapierContextJoints, RapierContextSimulation, RapierPhysicsPlugin, RapierRigidBodySet, TimestepMode,
};
use bevy_rapier3d::rapier::prelude::{
    ColliderBuilder, ColliderHandle, IntegrationParameters, RigidBody, RigidBodyBuilder, RigidBodyHandle,
};
use std::collections::BTreeMap;

/// A generous estimate of Rapier's memory for one body, its contacts included.
const BYTES_PER_BODY: usize = 4000;
/// A generous estimate of Rapier's memory for one collider.
const BYTES_PER_COLLIDER: usize = 1000;

/// Says which people and walls are in Rapier's world. It is a component of Rapier's context entity.
#[derive(Component, Clone, Default)]
pub(super) struct PhysicsIndex {
    /// The rigid body of each person who has one.
    pub person_bodies: BTreeMap<PersonId, RigidBodyHandle>,
    /// For each of the floor's walls, its box if Rapier has one.
    pub wall_colliders: Vec<Option<ColliderHandle>>,
}

/// The components of the context entity that make up Rapier's world.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct PhysicsWorld {
    simulation: &'static mut RapierContextSimulation,
    bodies: &'static mut RapierRigidBodySet,
    colliders: &'static mut RapierContextColliders,
    joints: &'static mut RapierContextJoints,
}

impl PhysicsWorldItem<'_, '_> {
    pub fn body_mut(&mut self, handle: RigidBodyHandle) -> &mut RigidBody {
        &mut self.bodies.bodies[handle]
    }

    pub fn body(&self, handle: RigidBodyHandle) -> &RigidBody {
        &self.bodies.bodies[handle]
    }

    /// Adds a rigid body with its one collider.
    pub fn insert_body(&mut self, body: RigidBodyBuilder, collider: ColliderBuilder) -> RigidBodyHandle {
        let handle = self.bodies.bodies.insert(body);
        self.colliders.colliders.insert_with_parent(collider, handle, &mut self.bodies.bodies);
        handle
    }

    /// Adds a collider that never moves.
    pub fn insert_fixed_collider(&mut self, collider: ColliderBuilder) -> ColliderHandle {
        self.colliders.colliders.insert(collider)
    }

    fn remove_fixed_collider(&mut self, handle: ColliderHandle) {
        self.colliders.colliders.remove(handle, &mut self.simulation.islands, &mut self.bodies.bodies, true);
    }

    /// Removes a rigid body and its collider.
    pub fn remove_body(&mut self, handle: RigidBodyHandle) {
        let RapierContextJoints { impulse_joints, multibody_joints, .. } = &mut *self.joints;
        let islands = &mut self.simulation.islands;
        let colliders = &mut self.colliders.colliders;
        self.bodies.bodies.remove(handle, islands, colliders, impulse_joints, multibody_joints, true);
    }
}

/// Everything of the context entity that outlasts a step. throng has no joints.
#[derive(Bundle, Default)]
struct PhysicsState {
    simulation: RapierContextSimulation,
    bodies: RapierRigidBodySet,
    colliders: RapierContextColliders,
    index: PhysicsIndex,
}

impl PhysicsState {
    /// Copies the state out of the world.
    fn of(world: &World) -> Self {
        let context = context_entity(world);
        let (simulation, bodies, colliders, index) =
            context
                .components::<(&RapierContextSimulation, &RapierRigidBodySet, &RapierContextColliders, &PhysicsIndex)>(
                );
        Self {
            simulation: clone_simulation(simulation),
            bodies: bodies.clone(),
            colliders: colliders.clone(),
            index: index.clone(),
        }
    }
}

impl Clone for PhysicsState {
    fn clone(&self) -> Self {
        Self {
            simulation: clone_simulation(&self.simulation),
            bodies: self.bodies.clone(),
            colliders: self.colliders.clone(),
            index: self.index.clone(),
        }
    }
}

/// The entity that holds Rapier's world.
#[derive(Resource)]
struct ContextEntity(Entity);

pub(super) fn plugin(app: &mut App) {
    // The plugin expects these of any app. With a fixed step, it takes nothing from `Time`.
    app.init_resource::<AppTypeRegistry>().init_resource::<Time>();
    app.add_plugins(
        RapierPhysicsPlugin::<NoUserData>::default()
            .in_schedule(SimStep)
            .with_physics_sets_systems([PhysicsSet::StepSimulation].into())
            .with_custom_initialization(RapierContextInitialization::NoAutomaticRapierContext),
    );
    // The plugin would spawn its context in `PreStartup`, which a simulation never runs.
    let no_gravity = RapierConfiguration { gravity: Vec3::ZERO, ..RapierConfiguration::new(1.0) };
    let context = app.world_mut().spawn((PhysicsState::default(), no_gravity)).id();
    app.insert_resource(ContextEntity(context));

    register_custom_snapshot(app, save_physics);
    app.register_snapshot_size(estimate_bytes);
    app.add_systems(SceneChanged, follow_scene.in_set(ChangePhase::Rebuild));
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

/// Brings Rapier's world into line with the scene. After an edit it keeps every body and contact, and loses only the
/// boxes of walls that are gone. The next step adds what is missing.
fn follow_scene(
    mut commands: Commands,
    change: Res<SceneChange>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    context: Single<(Entity, PhysicsWorld, &mut PhysicsIndex)>,
) {
    let (context, mut physics, mut index) = context.into_inner();
    // Every body is made by the model of contact.
    let Some(before) = change.before.as_ref().filter(|before| before.scene.model.contact == built.scene.model.contact)
    else {
        return reset_physics(&mut commands, &built, &clock, context);
    };
    if change.keeps_floor {
        return;
    }
    let key = |face: Segment| [face.from.x, face.from.y, face.to.x, face.to.y].map(f32::to_bits);
    let old_walls = before.floor.walls.all.iter().zip(&index.wall_colliders);
    let mut boxes: BTreeMap<_, _> = old_walls.filter_map(|(wall, &handle)| Some((key(wall.line), handle?))).collect();
    index.wall_colliders = built.floor.walls.all.iter().map(|wall| boxes.remove(&key(wall.line))).collect();
    for handle in boxes.into_values() {
        physics.remove_fixed_collider(handle);
    }
}

/// Empties Rapier's world.
fn reset_physics(commands: &mut Commands, built: &BuiltScene, clock: &Clock, context: Entity) {
    let mut empty = PhysicsState::default();
    empty.simulation.integration_parameters = solver_settings(clock.dt());
    empty.index.wall_colliders = vec![None; built.floor.walls.all.len()];
    commands.entity(context).insert(empty);
    commands.insert_resource(TimestepMode::Fixed { dt: clock.dt(), substeps: 1 });
}

fn context_entity(world: &World) -> EntityRef<'_> {
    world.entity(world.resource::<ContextEntity>().0)
}

fn save_physics(world: &World, _people: &[Entity]) -> Restore {
    let state = PhysicsState::of(world);
    Box::new(move |world, _people| {
        let context = world.resource::<ContextEntity>().0;
        world.entity_mut(context).insert(state.clone());
    })
}

/// Copies all but the pipeline, which cannot be cloned and holds only scratch space, and the unused CCD solver.
fn clone_simulation(simulation: &RapierContextSimulation) -> RapierContextSimulation {
    let mut copy = RapierContextSimulation::default();
    copy.integration_parameters = simulation.integration_parameters;
    copy.islands = simulation.islands.clone();
    copy.broad_phase = simulation.broad_phase.clone();
    copy.narrow_phase = simulation.narrow_phase.clone();
    copy
}

fn estimate_bytes(world: &World) -> usize {
    let (index, colliders) = context_entity(world).components::<(&PhysicsIndex, &RapierContextColliders)>();
    BYTES_PER_BODY * index.person_bodies.len()
        + BYTES_PER_COLLIDER * colliders.colliders.len()
        + size_of_val(&index.wall_colliders[..])
}
