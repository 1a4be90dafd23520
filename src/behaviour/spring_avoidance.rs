//! The avoidance of Kelchtermans (2018), for the `Thesis` preset: a spring round each person.
//!
//! `a = Σ weight max(D_s − d, 0)`, away from each neighbour, with `d` to their nearest point.
//!
//! The thesis's drive has no damping, so seeking stands in for it. Its attraction beyond `D_s` would clump strangers,
//! and is kept for people without a goal, in the herding.

use super::identity::PERSONAL_ZONE_M;
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbours, Steering, par_for_each};
use bevy::prelude::*;

pub(super) fn avoid(
    built: Res<BuiltScene>,
    crowd: Res<Crowd>,
    mut people: Query<(&Body, &Motion, &mut Intent, &Neighbours, &mut Steering)>,
) {
    let (model, mass_kg) = (&built.scene.model.thesis, built.scene.model.contact.mass_kg);
    par_for_each(&mut people, |(body, motion, mut intent, neighbours, mut steering)| {
        let springs = crowd.around(neighbours).map(|other| {
            let (away, distance_m) = (motion.position() - other.position).normalize_and_length();
            away * (PERSONAL_ZONE_M * intent.personal_space_factor - (distance_m - other.radius_m)).max(0.0)
        });
        let from_others = model.person_weight * intent.yield_factor * springs.sum::<Vec2>();
        intent.record_force(Cause::People, from_others * model.seek_s / body.free_speed);
        steering.force += mass_kg * from_others;
    });
}
