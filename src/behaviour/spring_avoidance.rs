//! The avoidance of Kelchtermans (2018), for the `Thesis` preset: a spring round each person.
//!
//! `a = Σ weight max(D_s − d, 0)`, away from each neighbour, with `d` to their nearest point.
//!
//! The thesis's drive has no damping, so seeking stands in for it. Its attraction beyond `D_s` would clump strangers,
//! and is kept for people without a goal, in the herding.

use super::identity::PERSONAL_ZONE_M;
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbour, Neighbours, Steering, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// Returns how far a neighbour reaches into someone's personal space, in metres, as a vector away from them.
fn compression(position: Vec2, personal_space_m: f32, other: &Neighbour) -> Vec2 {
    let (away, distance_m) = (position - other.position).normalize_and_length();
    away * (personal_space_m - (distance_m - other.radius_m)).max(0.0)
}

/// The components of a person that spring avoidance uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct SpringAvoidanceQuery {
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    intent: &'static mut Intent,
    steering: &'static mut Steering,
}

/// Pushes each person away from the neighbours who are inside their personal space.
pub(super) fn avoid(built: Res<BuiltScene>, crowd: Res<Crowd>, mut people: Query<SpringAvoidanceQuery>) {
    let model = &built.scene.model.thesis;
    let mass_kg = built.scene.model.contact.mass_kg;
    par_for_each(&mut people, |item| {
        let SpringAvoidanceQueryItem { body, motion, neighbours, mut intent, mut steering } = item;
        let personal_space_m = PERSONAL_ZONE_M * intent.personal_space_factor;
        let springs = crowd.around(neighbours).map(|other| compression(motion.position(), personal_space_m, other));
        let acceleration = model.person_weight * intent.yield_factor * springs.sum::<Vec2>();
        intent.record_force(Cause::People, acceleration * model.seek_s / body.free_speed);
        steering.force += mass_kg * acceleration;
    });
}
