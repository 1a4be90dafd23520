//! Copying the selected people into Rapier before its step, and the result back out after it.
//!
//! Rapier's result depends on the order in which bodies are added and removed, so that is always done in order of id.

use super::obstacles::{Obstacle, WallObstacles};
use super::physics::{PhysicsIndex, PhysicsWorld};
use super::selection::{ContactState, is_near_car};
use super::shapes::{self, to_3d, to_plan};
use crate::sim::built_scene::BuiltScene;
use crate::sim::clock::Clock;
use crate::sim::person::{Body, Motion, Person, Steering};
use crate::sim::vehicles::Car;
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_rapier3d::rapier::prelude::RigidBodyHandle;

/// How much faster than its own speed contact may move a body, in m/s. Walls within that reach get their boxes.
const PUSH_SPEED: f32 = 1.0;

/// The bodies that Rapier is to move in this step. It is filled anew in each, so no checkpoint needs it.
#[derive(Resource, Default)]
pub(super) struct ActiveBodies {
    people: Vec<(Entity, RigidBodyHandle)>,
    cars: Vec<RigidBodyHandle>,
}

/// What is read of a person to give them a body in Rapier.
#[derive(QueryData)]
pub(super) struct ContactPerson {
    entity: Entity,
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    contact: &'static ContactState,
}

/// Returns whether Rapier has anything to do in this step.
pub(super) fn has_active_bodies(active: Res<ActiveBodies>) -> bool {
    !active.people.is_empty()
}

/// Makes Rapier's world hold the selected people, with their positions and velocities, and the walls and cars near them.
pub(super) fn write_bodies(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    wall_obstacles: Res<WallObstacles>,
    obstacles: Query<&Obstacle>,
    cars: Query<&Car>,
    people: Query<ContactPerson>,
    context: Single<(PhysicsWorld, &mut PhysicsIndex)>,
    mut active: ResMut<ActiveBodies>,
) {
    let (mut physics, mut index) = context.into_inner();
    let PhysicsIndex { person_bodies, wall_colliders } = &mut *index;
    let model = &built.scene.model.contact;
    let mut selected: Vec<_> = people.iter().filter(|item| item.contact.is_selected()).collect();
    selected.sort_unstable_by_key(|item| item.person.id);

    person_bodies.retain(|id, &mut handle| {
        let is_selected = selected.binary_search_by_key(id, |item| item.person.id).is_ok();
        if !is_selected {
            physics.remove_body(handle);
        }
        is_selected
    });

    active.people.clear();
    for &ContactPersonItem { entity, person, body, motion, .. } in &selected {
        let position = motion.position();
        let handle = *person_bodies.entry(person.id).or_insert_with(|| {
            let collider = shapes::person_collider(body.radius_m, model.mass_kg, model.enabled);
            physics.insert_body(shapes::person_body(position), collider)
        });
        active.people.push((entity, handle));

        let rigid_body = physics.body_mut(handle);
        // Setting a position makes Rapier redo work, so it is set only where the navmesh has overruled Rapier's own.
        if to_plan(rigid_body.translation()) != position {
            rigid_body.set_translation(to_3d(position), false);
        }
        rigid_body.set_linvel(to_3d(motion.velocity), false);

        let reach_m = body.radius_m + (motion.velocity.length() + PUSH_SPEED) * clock.dt();
        for (wall, _) in built.floor.walls.touching(position, reach_m) {
            if wall_colliders[wall].is_none() {
                let obstacle = obstacles.get(wall_obstacles.0[wall]).expect("every wall has its obstacle");
                wall_colliders[wall] = Some(physics.insert_fixed_collider(shapes::wall_collider(obstacle.face)));
            }
        }
    }

    let is_near_anyone = |car: &&Car| selected.iter().any(|item| is_near_car(car, item.motion.position(), item.body));
    let mut near_cars: Vec<_> = cars.iter().filter(is_near_anyone).collect();
    near_cars.sort_unstable_by_key(|car| car.id);
    for car in near_cars {
        // A car's entity is already where it will be when this step ends.
        let at_start = car.earlier_by(clock.dt());
        active.cars.push(physics.insert_body(shapes::car_body(&at_start), shapes::car_collider(&at_start)));
    }
}

/// Gives people the velocities and positions that Rapier found, and takes the cars out of its world again.
pub(super) fn read_bodies(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut physics: Single<PhysicsWorld, With<PhysicsIndex>>,
    mut active: ResMut<ActiveBodies>,
    mut people: Query<(&mut Motion, &mut Steering, &mut ContactState)>,
) {
    for car in active.cars.drain(..) {
        physics.remove_body(car);
    }
    let mass_kg = built.scene.model.contact.mass_kg;
    for &(entity, handle) in &active.people {
        let (mut motion, mut steering, mut contact) = people.get_mut(entity).expect("nobody leaves during contact");
        let rigid_body = physics.body(handle);
        let velocity = to_plan(rigid_body.linvel());
        steering.contact_force = mass_kg * (velocity - motion.velocity) / clock.dt();
        motion.velocity = velocity;
        contact.resolved_position = Some(to_plan(rigid_body.translation()));
    }
}
