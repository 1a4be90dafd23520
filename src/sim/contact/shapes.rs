//! The rigid bodies and colliders that stand for people, walls and cars. In Rapier's world, z is up.

use crate::geometry::Segment;
use crate::sim::vehicles::Car;
use bevy::prelude::*;
use bevy_rapier3d::rapier::prelude::{ColliderBuilder, Group, InteractionGroups, LockedAxes, RigidBodyBuilder, Vector};

const PERSON_HALF_HEIGHT_M: f32 = 0.85;
const WALL_HALF_HEIGHT_M: f32 = 2.0 * PERSON_HALF_HEIGHT_M;
/// A car's box is far taller than a person, so that the shortest way out of it is never upward.
const CAR_HALF_HEIGHT_M: f32 = 10.0 * PERSON_HALF_HEIGHT_M;
/// A wall's box lies just behind its face, and is thin enough for the thinnest screen.
const WALL_HALF_DEPTH_M: f32 = 0.001;

/// The collision group of people.
const PEOPLE: Group = Group::GROUP_1;
/// The collision group of walls and cars.
const OBSTACLES: Group = Group::GROUP_2;

/// Returns a rigid body that stays upright and on the ground.
pub(super) fn person_body(position: Vec2) -> RigidBodyBuilder {
    let upright = LockedAxes::ROTATION_LOCKED | LockedAxes::TRANSLATION_LOCKED_Z;
    RigidBodyBuilder::dynamic().translation(to_3d(position)).locked_axes(upright).can_sleep(false)
}

/// Returns a person's capsule. Walls and cars always block it.
pub(super) fn person_collider(radius_m: f32, mass_kg: f32, blocks_people: bool) -> ColliderBuilder {
    let collides_with = if blocks_people { PEOPLE | OBSTACLES } else { OBSTACLES };
    ColliderBuilder::capsule_z((PERSON_HALF_HEIGHT_M - radius_m).max(0.1), radius_m)
        .mass(mass_kg)
        .friction(0.0)
        .collision_groups(InteractionGroups::all().with_memberships(PEOPLE).with_filter(collides_with))
}

/// Returns the fixed box behind one face of a wall.
pub(super) fn wall_collider(face: Segment) -> ColliderBuilder {
    let (along, length_m) = face.span().normalize_and_length();
    let centre = face.from.midpoint(face.to) - along.perp() * WALL_HALF_DEPTH_M;
    ColliderBuilder::cuboid(length_m / 2.0, WALL_HALF_DEPTH_M, WALL_HALF_HEIGHT_M)
        .translation(to_3d(centre))
        .rotation(Vector::Z * along.to_angle())
        .friction(0.0)
        .collision_groups(InteractionGroups::all().with_memberships(OBSTACLES))
}

/// Returns a rigid body that keeps the car's velocity whatever it meets.
pub(super) fn car_body(car: &Car) -> RigidBodyBuilder {
    RigidBodyBuilder::kinematic_velocity_based()
        .translation(to_3d(car.centre))
        .rotation(Vector::Z * car.heading.to_angle())
        .linvel(to_3d(car.heading * car.speed))
}

/// Returns a car's box.
pub(super) fn car_collider(car: &Car) -> ColliderBuilder {
    ColliderBuilder::cuboid(car.half_size.x, car.half_size.y, CAR_HALF_HEIGHT_M)
        .friction(0.0)
        .collision_groups(InteractionGroups::all().with_memberships(OBSTACLES))
}

/// Converts a vector in plan to one in Rapier's world.
pub(super) fn to_3d(vector: Vec2) -> Vector {
    Vector::new(vector.x, vector.y, 0.0)
}

/// Converts a vector in Rapier's world to one in plan.
pub(super) fn to_plan(vector: Vector) -> Vec2 {
    Vec2::new(vector.x, vector.y)
}
