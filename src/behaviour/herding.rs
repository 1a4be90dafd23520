//! Herding and deindividuation, after Kelchtermans (2018): under stress, people go where their neighbours go.
//!
//! `e = unit((1 − w) e_goal + w unit(Σ authority_j v_j))`, with `w = 0.5 S`.
//!
//! The thesis averages velocities, which halves speed in a standing crowd and cancels in counterflow. Here only
//! directions are blended, over the neighbours who go roughly one's own way. Someone without a goal takes up their
//! neighbours' mean velocity, and is drawn to those beyond personal space.

use super::identity::PERSONAL_ZONE_M;
use super::stress::{PERCEPTION_PERIOD_S, Stress};
use crate::sim::{
    BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbours, Person, Snapshots, Status, par_for_each,
};
use bevy::prelude::*;

/// The goalless take up a little less than all of their neighbours' velocity, so that an idle group comes to rest.
const FOLLOWING: f32 = 0.9;

/// Unit: the way that the neighbours went when someone last looked round; or zero.
#[derive(Component, Clone, Default)]
pub(super) struct Stream(Vec2);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Stream>();
}

type Walker<'a> = (&'a Person, &'a Motion, &'a Neighbours, &'a Stress, &'a Status);

pub(super) fn follow_the_crowd(
    (built, clock, crowd): (Res<BuiltScene>, Res<Clock>, Res<Crowd>),
    mut people: Query<(Walker, &mut Stream, &mut Intent)>,
) {
    let (model, turns) = (&built.scene.model.herding, clock.stagger(PERCEPTION_PERIOD_S));
    par_for_each(&mut people, |((person, motion, neighbours, stress, &status), mut stream, mut intent)| {
        let (others, own) = (crowd.around(neighbours), intent.direction);
        let weight = model.weight * if model.needs_stress { stress.level } else { 1.0 };
        if own != Vec2::ZERO && weight > 0.0 {
            if turns.is_due(person.id) {
                let alike = others
                    .map(|other| other.velocity * other.visible.authority * f32::from(other.velocity.dot(own) > 0.0));
                stream.0 = alike.sum::<Vec2>().normalize_or_zero();
            }
            intent.turn_to(Cause::Herding, own.lerp(stream.0, weight).normalize_or(own));
        } else if status == Status::Wandering && intent.speed > 0.0 {
            let (mut stream, mut authority, mut pull, mut count) = (Vec2::ZERO, 0.0, Vec2::ZERO, 0.0);
            for other in others {
                let (towards, distance_m) = (other.position - motion.position()).normalize_and_length();
                pull += towards
                    * (distance_m - other.radius_m - PERSONAL_ZONE_M * intent.personal_space_factor).clamp(0.0, 1.0);
                (stream, authority, count) = (
                    stream + other.velocity * other.visible.authority,
                    authority + other.visible.authority,
                    count + 1.0,
                );
            }
            if authority > 0.0 {
                let follow = FOLLOWING * stream / (authority * intent.speed);
                intent.deflect(Cause::Herding, follow + model.cohesion * pull / count);
            }
        }
    });
}
