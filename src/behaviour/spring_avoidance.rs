//! The avoidance of Kelchtermans (2018), for the `Thesis` preset: a spring round each person.
//!
//! `a = Σ weight max(D_s − d, −1)`, away from each neighbour, with `d` to their nearest point. Beyond `D_s` it attracts.
//!
//! The thesis's drive has no damping, so seeking stands in for it. Summed, the attraction would clump strangers, so it
//! is averaged and weighted by the herding's `cohesion`. People without a goal have it from the herding.

use super::identity::PERSONAL_ZONE_M;
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbour, Neighbours, Steering, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// Returns how far a neighbour reaches into someone's personal space, in metres, as a vector away from them.
fn compression(position: Vec2, personal_space_m: f32, other: &Neighbour) -> Vec2 {
    let (away, distance_m) = (position - other.position).normalize_and_length();
    away * (personal_space_m - (distance_m - other.radius_m)).max(0.0)
}

/// Returns the mean pull of the neighbours who are beyond someone's personal space. That of each is at most 1.
fn mean_attraction<'a>(position: Vec2, personal_space_m: f32, others: impl Iterator<Item = &'a Neighbour>) -> Vec2 {
    let (sum, count) = others.fold((Vec2::ZERO, 0.0_f32), |(sum, count), other| {
        let (towards, distance_m) = (other.position - position).normalize_and_length();
        (sum + towards * (distance_m - other.radius_m - personal_space_m).clamp(0.0, 1.0), count + 1.0)
    });
    sum / count.max(1.0)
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

/// Pushes each person away from the neighbours who are inside their personal space, and draws them to the rest.
pub(super) fn avoid(built: Res<BuiltScene>, crowd: Res<Crowd>, mut people: Query<SpringAvoidanceQuery>) {
    let model = &built.scene.model.thesis;
    let herding = &built.scene.model.herding;
    let mass_kg = built.scene.model.contact.mass_kg;
    par_for_each(&mut people, |item| {
        let SpringAvoidanceQueryItem { body, motion, neighbours, mut intent, mut steering } = item;
        let personal_space_m = PERSONAL_ZONE_M * intent.personal_space_factor;
        let springs = crowd.around(neighbours).map(|other| compression(motion.position(), personal_space_m, other));
        let acceleration = model.person_weight * intent.yield_factor * springs.sum::<Vec2>();
        intent.record_force(Cause::People, acceleration * model.seek_s / body.free_speed);
        steering.force += mass_kg * acceleration;
        if herding.enabled && intent.direction != Vec2::ZERO {
            let attraction = mean_attraction(motion.position(), personal_space_m, crowd.around(neighbours));
            intent.deflect(Cause::People, herding.cohesion * attraction);
        }
    });
}

#[cfg(test)]
mod tests {
    use crate::testing::{simulation, take_steps};

    #[test]
    fn two_who_walk_abreast_to_a_goal_close_up_to_their_personal_space() {
        let apart_m = |start_m: f32, cohesion: f32| {
            let mut simulation = simulation(&format!(
                r#"floor: (tiles: (floor: [((0, 0), (60, 20))])), goals: [(area: Rect((59, 0), (60, 20)))],
                   spawns: [(name: "A", area: Circle((2, 8), 0.001), count: 1), (name: "B", area: Circle((2, {}), 0.001), count: 1)],
                   model: (preset: Thesis, identity: (enabled: false), herding: (cohesion: {cohesion}))"#,
                8.0 + start_m
            ));
            take_steps(&mut simulation, 600);
            simulation.people()[0].position.distance(simulation.people()[1].position)
        };
        assert!((1.1..1.3).contains(&apart_m(2.5, 0.1)), "{}", apart_m(2.5, 0.1));
        assert!((apart_m(2.5, 0.0) - 2.5).abs() < 0.01);
        assert!((apart_m(3.5, 0.1) - 3.5).abs() < 0.01, "they sense nobody beyond 3 m");
    }
}
