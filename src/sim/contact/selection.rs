//! Choosing the people who might touch something in this step, and so need a body in Rapier.

use crate::sim::built_scene::BuiltScene;
use crate::sim::clock::Clock;
use crate::sim::crowd::{Crowd, Neighbours};
use crate::sim::parallel::par_for_each;
use crate::sim::person::{Body, Motion};
use crate::sim::vehicles::Car;
use bevy::prelude::*;

/// This is more than a step's forces can bring two bodies together, beyond what their velocities predict.
const PERSON_MARGIN_M: f32 = 0.02;
/// A body this near a car might touch it.
const CAR_MARGIN_M: f32 = 0.1;
/// A body stays in Rapier for so many steps after it was last near something, to spare the cost of coming and going.
const RETENTION_STEPS: u8 = 4;

/// Someone's part in this step's contact.
#[derive(Component, Clone, Default)]
pub struct ContactState {
    /// For how many more steps they keep a body in Rapier.
    steps_left: u8,
    /// Where Rapier put them in this step, if it had their body.
    pub resolved_position: Option<Vec2>,
}

impl ContactState {
    /// Returns whether they need a body in Rapier in this step.
    pub(super) fn is_selected(&self) -> bool {
        self.steps_left > 0
    }
}

/// Selects everyone who is about to be near a neighbour, a wall or a car.
pub(super) fn select_contact_bodies(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    cars: Query<&Car>,
    mut people: Query<(&Body, &Motion, &Neighbours, &mut ContactState)>,
) {
    let dt = clock.dt();
    let cars: Vec<_> = cars.iter().collect();
    par_for_each(&mut people, |(body, motion, neighbours, mut contact)| {
        let next_position = motion.position() + motion.velocity * dt;
        // A pair is judged by the velocities of the last step, which both know, so that both come to the same answer.
        let extrapolated = 2.0 * motion.position() - motion.previous_position;
        let is_near_someone = || {
            crowd.around(neighbours).any(|other| {
                let within_m = body.radius_m + other.radius_m + PERSON_MARGIN_M;
                (other.position + other.velocity * dt).distance_squared(extrapolated) < within_m * within_m
            })
        };
        let is_near_wall = || built.floor.walls.touching(next_position, body.radius_m).next().is_some();
        let might_touch = (built.scene.model.contact.enabled && is_near_someone())
            || is_near_wall()
            || cars.iter().any(|car| is_near_car(car, next_position, body));
        contact.steps_left = if might_touch { RETENTION_STEPS } else { contact.steps_left.saturating_sub(1) };
        contact.resolved_position = None;
    });
}

/// Returns whether a body at this position might touch the car.
pub(super) fn is_near_car(car: &Car, position: Vec2, body: &Body) -> bool {
    car.distance_to(position) < body.radius_m + CAR_MARGIN_M
}
