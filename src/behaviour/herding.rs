//! Herding and deindividuation, after Kelchtermans (2018): under stress, people go where their neighbours go.
//!
//! `e = unit((1 − w) e_goal + w unit(Σ authority_j v_j))`, with `w = 0.5 S`.
//!
//! The thesis averages velocities, which halves speed in a standing crowd and cancels in counterflow. Here only
//! directions are blended, over the neighbours who go roughly one's own way. Under a paper's preset, someone
//! without a goal takes up their neighbours' mean velocity, and is drawn to those beyond personal space. `lost.rs` has
//! what they do under the walking law.

use super::identity::PERSONAL_ZONE_M;
use super::mechanisms::{Locomotion, Mechanisms};
use super::stress::{PERCEPTION_PERIOD_S, Stress};
use crate::scene::Herding;
use crate::sim::{
    BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, Snapshots, Status, par_for_each,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// The share of their neighbours' velocity that people without a goal take up. Below 1, an idle group comes to rest.
const VELOCITY_MATCHING: f32 = 0.9;

/// The unit direction in which someone's neighbours were going when they last looked round, or zero.
#[derive(Component, Clone, Default)]
pub(super) struct HerdDirection(Vec2);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<HerdDirection>();
}

/// Returns the mean direction, weighted by authority, of the neighbours who go roughly one's own way.
fn herd_direction<'a>(own_direction: Vec2, others: impl Iterator<Item = &'a Neighbour>) -> Vec2 {
    let going_same_way = others.filter(|other| other.velocity.dot(own_direction) > 0.0);
    going_same_way.map(|other| other.velocity * other.visible.authority).sum::<Vec2>().normalize_or_zero()
}

/// Returns the deflection with which someone without a goal follows their neighbours, or `None` with nobody to follow.
fn wandering_deflection<'a>(
    model: &Herding,
    position: Vec2,
    intent: &Intent,
    others: impl Iterator<Item = &'a Neighbour>,
) -> Option<Vec2> {
    let mut weighted_velocity = Vec2::ZERO;
    let mut total_authority = 0.0;
    let mut attraction = Vec2::ZERO;
    let mut count = 0.0;
    for other in others {
        let (towards, distance_m) = (other.position - position).normalize_and_length();
        attraction +=
            towards * (distance_m - other.radius_m - PERSONAL_ZONE_M * intent.personal_space_factor).clamp(0.0, 1.0);
        weighted_velocity += other.velocity * other.visible.authority;
        total_authority += other.visible.authority;
        count += 1.0;
    }
    (total_authority > 0.0).then(|| {
        let alignment = VELOCITY_MATCHING * weighted_velocity / (total_authority * intent.speed);
        alignment + model.cohesion * attraction / count
    })
}

/// The components of a person that herding uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct HerdingQuery {
    person: &'static Person,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    stress: &'static Stress,
    status: &'static Status,
    herd: &'static mut HerdDirection,
    intent: &'static mut Intent,
}

/// Turns stressed people, and people without a goal, towards the way that their neighbours go.
pub(super) fn follow_the_crowd(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<HerdingQuery>,
) {
    let model = &built.scene.model.herding;
    let perception = clock.stagger(PERCEPTION_PERIOD_S);
    par_for_each(&mut people, |item| {
        let HerdingQueryItem { person, motion, neighbours, stress, status, mut herd, mut intent } = item;
        let own_direction = intent.direction;
        let weight = if model.needs_stress { model.weight * stress.level } else { model.weight };
        if own_direction != Vec2::ZERO && weight > 0.0 {
            if perception.is_due(person.id) {
                herd.0 = herd_direction(own_direction, crowd.around(neighbours));
            }
            intent.turn_to(Cause::Herding, own_direction.lerp(herd.0, weight).normalize_or(own_direction));
        } else if *status == Status::Wandering
            && mechanisms.locomotion == Locomotion::Seeking
            && intent.speed > 0.0
            && let Some(deflection) = wandering_deflection(model, motion.position(), &intent, crowd.around(neighbours))
        {
            intent.deflect(Cause::Herding, deflection);
        }
    });
}
