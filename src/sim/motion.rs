//! Integration by the semi-implicit Euler method: from force to velocity, and from velocity to a new position.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::contact::ContactState;
use super::intent::Intent;
use super::parallel::par_for_each;
use super::person::{Motion, Steering};
use super::schedule::{SimStep, StepPhase};
use super::snapshots::Snapshots;
use bevy::prelude::*;

/// The time in which a body turns most of the way to its new direction.
const TURNING_TIME_S: f32 = 0.25;
/// Below about this speed in m/s, people face the way they want to go rather than the way they are jostled.
const FACING_SPEED: f32 = 0.5;
/// From this speed in m/s, they face only the way that they move.
const STRIDING_SPEED: f32 = 0.9;
/// This share of a step backwards does not turn them, so that they do not turn round for one.
const BACKWARD_DISCOUNT: f32 = 0.6;

/// The part of someone's last move that their position was too coarse to hold.
///
/// An `f32` that is 10 km from the origin moves in whole millimetres, which is a whole stride at the shortest step.
/// Carrying what is lost into the next move keeps the speed true. This is Kahan's compensated summation.
#[derive(Component, Clone, Copy, Default)]
struct LostToRounding(Vec2);

/// Rounding is made up for where it could change a speed by more than this, in m/s.
const MAX_SPEED_ERROR: f32 = 0.002;

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<LostToRounding>();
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
fn move_people(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(&mut Motion, &mut LostToRounding, &Intent, &ContactState)>,
) {
    let dt = clock.dt();
    par_for_each(&mut people, |(mut motion, mut lost, intent, contact)| {
        let position = motion.position();
        let stride = motion.velocity * dt;
        motion.previous_position = position;
        let mut destination = contact.resolved_position.unwrap_or(position + stride);
        let rounding_m = position.abs().max_element() * f32::EPSILON;
        // Rapier rounds too. Where it has done more than that to the stride, it is pushing bodies apart.
        if rounding_m > MAX_SPEED_ERROR * dt && destination.abs_diff_eq(position + stride, 2.0 * rounding_m) {
            let wanted = stride + lost.0;
            destination = position + wanted;
            lost.0 = wanted - (destination - position);
        }
        // Every move is walked across the navmesh, so no force or contact can put anyone through a wall.
        match built.floor.mesh.raycast(motion.nav_point, destination) {
            Some(nav_point) => motion.nav_point = nav_point,
            None => motion.velocity = Vec2::ZERO,
        }
        let has_direction = intent.direction != Vec2::ZERO;
        if has_direction || (!intent.is_still() && motion.velocity.length() > FACING_SPEED / 2.0) {
            let shuffling = (1.0 - motion.velocity.length() / STRIDING_SPEED).max(0.0);
            let backward_speed = (-motion.velocity.dot(intent.direction)).max(0.0);
            let facing =
                motion.velocity + intent.direction * (FACING_SPEED * shuffling + BACKWARD_DISCOUNT * backward_speed);
            motion.heading = turn_towards(motion.heading, facing, dt);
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
