//! Integration by the semi-implicit Euler method: from force to velocity, and from velocity to a new position.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::contact::ContactState;
use super::intent::Intent;
use super::parallel::par_for_each;
use super::person::{Motion, Steering};
use super::schedule::{SimStep, StepPhase};
use bevy::prelude::*;

/// The time in which a body turns most of the way to its new direction.
const TURNING_TIME_S: f32 = 0.25;
/// Below about this speed in m/s, people face the way they want to go rather than the way they are jostled.
const FACING_SPEED: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, (accelerate.in_set(StepPhase::Accelerate), move_people.in_set(StepPhase::Move)));
}

/// Applies each person's force to their velocity, and clears it for the next step.
fn accelerate(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<(&Intent, &mut Motion, &mut Steering)>) {
    let mass_kg = built.scene.model.contact.mass_kg;
    par_for_each(&mut people, |(intent, mut motion, mut steering)| {
        let force = intent.acceleration_override.map_or(steering.force, |acceleration| mass_kg * acceleration);
        motion.velocity += force * (clock.dt() / mass_kg);
        *steering = Steering { applied_force: force, ..default() };
    });
}

/// Moves each person to where contact or their own velocity takes them, and turns their body.
fn move_people(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<(&mut Motion, &Intent, &ContactState)>) {
    let dt = clock.dt();
    par_for_each(&mut people, |(mut motion, intent, contact)| {
        motion.previous_position = motion.position();
        let destination = contact.resolved_position.unwrap_or(motion.position() + motion.velocity * dt);
        // Every move is walked across the navmesh, so no force or contact can put anyone through a wall.
        match built.floor.mesh.raycast(motion.nav_point, destination) {
            Some(nav_point) => motion.nav_point = nav_point,
            None => motion.velocity = Vec2::ZERO,
        }
        let has_direction = intent.direction != Vec2::ZERO;
        if has_direction || (!intent.is_still() && motion.velocity.length() > FACING_SPEED / 2.0) {
            motion.heading = turn_towards(motion.heading, motion.velocity + intent.direction * FACING_SPEED, dt);
        }
    });
}

/// Returns the heading after one step of turning. The turn is at its full rate while the target is behind.
fn turn_towards(heading: Vec2, target: Vec2, dt: f32) -> Vec2 {
    let target = target.normalize_or_zero();
    let sine = heading.perp_dot(target);
    let rate = if heading.dot(target) < 0.0 { 1.0_f32.copysign(sine) } else { sine };
    (heading + heading.perp() * rate * dt / TURNING_TIME_S).normalize()
}
