//! The default way of walking: a direction bent by neighbours and walls, and a speed set by the room ahead.
//!
//! ```text
//! u = e + b + Σ repulsion + Σ sidestep              e, b: the intended direction and its deflection
//! s = smooth min(1 / (1/v₀ + k ρ^2.5), headway)     ρ: the density ahead
//! headway = max(creep, (d − l)/T + c v_j·û)         the least, over everyone ahead along u
//! F = m (s min(1, |u|) û − v) / τ
//! ```
//!
//! Direction and headway are as in the collision-free speed model of Tordeux, Chraibi and Seyfried (2016), and the
//! weighting of those ahead as in Helbing's social force model. The rest is throng's own; `docs/walking.md` has it.

mod batch;
mod habit;
mod personal_space;
mod sidestep;
mod speed;
#[cfg(test)]
mod tests;

use super::mechanisms::Mechanisms;
use crate::scene::Walking;
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, MAX_NEIGHBOURS, Motion, Neighbours, Person, Snapshots, Steering,
    VisibleState, par_for_each,
};
use batch::{NeighbourBatch, Pedestrian};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use habit::CrowdHabituation;
use sidestep::Sidestep;
use speed::Density;

/// People sense their near neighbours within this distance, centre to centre.
pub(super) const NEIGHBOUR_RANGE_M: f32 = 2.0;

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<CrowdHabituation>().require_on_person::<Sidestep>();
}

/// Deflects the intent away from the near neighbours, and returns the velocity that they leave room for.
fn desired_velocity(
    model: &Walking,
    intent: &mut Intent,
    batches: &[NeighbourBatch],
    density_ahead: f32,
    tolerance: f32,
) -> Vec2 {
    let repulsion = personal_space::repulsion(model, intent, tolerance, batches);
    let holding = model.holding / (1.0 + model.habit_holding * (tolerance - 1.0));
    let held_back = personal_space::hold_back(model, repulsion, intent.direction, holding);
    intent.deflect(Cause::People, held_back + personal_space::courtesy(model, intent.direction, batches));

    let (direction, strength) = (intent.direction + intent.deflection).normalize_and_length();
    let by_density = speed::density_speed(model, intent, density_ahead, tolerance);
    let by_headway = speed::headway_speed(model, model.time_gap_s / tolerance, direction, batches);
    direction * strength.min(1.0) * speed::smooth_min(by_density, intent.slope_factor * by_headway)
}

/// The components of a person that the walking law uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct WalkingQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    visible: &'static VisibleState,
    neighbours: &'static Neighbours,
    habituation: &'static mut CrowdHabituation,
    sidestep: &'static mut Sidestep,
    intent: &'static mut Intent,
    steering: &'static mut Steering,
}

/// Adds the force that brings each person to the velocity given by the walking law.
pub(super) fn walk(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<WalkingQuery>,
) {
    let model = &mechanisms.walking;
    let mass_kg = built.scene.model.contact.mass_kg;
    let dt = clock.dt();
    let relaxation_s = model.relaxation_s.max(dt);
    let glance = clock.stagger(sidestep::GLANCE_PERIOD_S);
    par_for_each(&mut people, |mut item| {
        let WalkingQueryItem { person, body, motion, visible, neighbours, .. } = item;
        let intent = &mut *item.intent;
        let mut desired = Vec2::ZERO;
        if !intent.is_still() {
            let own = Pedestrian {
                position: motion.position(),
                velocity: motion.velocity,
                radius_m: body.radius_m,
                onward: visible.onward_direction,
                remaining_m: visible.remaining_m,
            };
            let mut batches = [NeighbourBatch::default(); MAX_NEIGHBOURS / 4];
            let mut count = 0;
            for (batch, others) in batches.iter_mut().zip(crowd.in_batches_of_four(neighbours)) {
                *batch = NeighbourBatch::new(&own, others);
                count += 1;
            }
            let batches = &batches[..count];
            let density = Density::new(model, intent.direction, intent.open_share, batches);
            if glance.is_due(person.id) {
                let is_visible = |point| built.floor.mesh.raycast(motion.nav_point, point).is_some();
                item.sidestep.0 = sidestep::look_about(model, &own, intent, density.around, &crowd, is_visible);
            }
            intent.deflect(Cause::People, intent.direction.perp() * item.sidestep.0);
            let tolerance = item.habituation.update(model, density.around, dt);
            let density_ahead = item.habituation.lagged(model, density.ahead);
            desired = desired_velocity(model, intent, batches, density_ahead, tolerance);
        }
        let attainable = desired.clamp_length_max(motion.velocity.length() + model.acceleration * relaxation_s);
        item.steering.force += mass_kg * (attainable - motion.velocity) / relaxation_s;
    });
}
