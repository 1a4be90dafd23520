//! From force to velocity, and from velocity to a new place on the floor.

use super::contact::Touch;
use super::{BuiltScene, Clock, Intent, Motion, SimStep, Steering, StepPhase, par_for_each};
use bevy::prelude::*;

/// The time in which a body turns most of the way to its new direction.
const TURNING_S: f32 = 0.25;
/// Below about this speed in m/s, people face the way they want to go rather than the way they are jostled.
const FACING_SPEED: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, (accelerate.in_set(StepPhase::Accelerate), advance.in_set(StepPhase::Move)));
}

fn accelerate(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<(&Intent, &mut Motion, &mut Steering)>) {
    let mass_kg = built.scene.model.contact.mass_kg;
    par_for_each(&mut people, |(intent, mut motion, mut steering)| {
        steering.force = intent.reflex.map_or(steering.force, |reflex| mass_kg * reflex);
        motion.velocity += steering.force * (clock.dt() / mass_kg);
        *steering = Steering { applied: steering.force, ..default() };
    });
}

fn advance(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<(&mut Motion, &Intent, &Touch)>) {
    let dt = clock.dt();
    par_for_each(&mut people, |(mut motion, intent, touch)| {
        motion.previous = motion.position();
        // Every move is walked across the navmesh, so no force or contact can put anyone through a wall.
        match built
            .floor
            .mesh
            .walk(motion.nav_point, touch.resolved.unwrap_or(motion.position() + motion.velocity * dt))
        {
            Some(nav_point) => motion.nav_point = nav_point,
            None => motion.velocity = Vec2::ZERO,
        }
        if intent.direction != Vec2::ZERO || !intent.is_still() && motion.velocity.length() > FACING_SPEED / 2.0 {
            motion.heading = turned(motion.heading, motion.velocity + intent.direction * FACING_SPEED, dt);
        }
    });
}

fn turned(heading: Vec2, towards: Vec2, dt: f32) -> Vec2 {
    let towards = towards.normalize_or_zero();
    let sine = heading.perp_dot(towards);
    let swing = if heading.dot(towards) < 0.0 { 1.0_f32.copysign(sine) } else { sine };
    (heading + heading.perp() * swing * dt / TURNING_S).normalize()
}
