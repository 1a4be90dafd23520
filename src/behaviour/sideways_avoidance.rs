//! The avoidance of He et al. (2016), for the `He` preset: sideways, from the one in sight who would be hit first.
//!
//! `a = A exp((r_i + r_j − d) / B)`. Which way to steer is as in OpenSteer, which the paper builds on. Steering never
//! brakes, so throng adds a limit on speed by the room ahead, without which a queue would be a crush. A round obstacle
//! counts as someone who stands.

use super::encounter::{Disc, EncounterKind, STANDING_SPEED, sideways_away_from};
use super::mechanisms::Mechanisms;
use super::round_obstacles::RoundObstacles;
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbours, Steering, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// The cosine of half of a 200° field of view.
const FIELD_OF_VIEW_COSINE: f32 = -0.174;
/// The time kept to the back of the person ahead.
const TIME_GAP_S: f32 = 0.5;
/// The speed at which someone still presses on when the way is blocked, in m/s.
const CREEP_SPEED: f32 = 0.4;

/// A predicted collision with a neighbour, and how to steer clear of it.
struct Evasion {
    other: Disc,
    /// The time until the collision.
    time_s: f32,
    /// The unit direction in which to steer, or zero if it is for the neighbour to steer.
    direction: Vec2,
}

/// Returns how to evade a neighbour, or `None` if no collision is predicted.
fn evasion(me: Disc, forward: Vec2, other: Disc) -> Option<Evasion> {
    let collision = me.predict_collision(other)?;
    let other_speed = other.velocity.length();
    let direction = match EncounterKind::between(forward, other.velocity) {
        EncounterKind::SameDirection if other_speed > STANDING_SPEED => {
            sideways_away_from(forward, other.position - me.position)
        }
        EncounterKind::Crossing if other_speed > me.velocity.length() => sideways_away_from(forward, other.velocity),
        EncounterKind::Crossing if other_speed > STANDING_SPEED => Vec2::ZERO,
        _ => sideways_away_from(forward, collision.separation),
    };
    Some(Evasion { other, time_s: collision.time_s, direction })
}

/// Returns the gap between two bodies, which is negative if they overlap.
fn gap_m(me: Disc, other: Disc) -> f32 {
    other.position.distance(me.position) - me.radius_m - other.radius_m
}

/// The components of a person that sideways avoidance uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct SidewaysAvoidanceQuery {
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    intent: &'static mut Intent,
    steering: &'static mut Steering,
}

/// Steers each person clear of their first predicted collision, and slows them behind anyone in their way.
pub(super) fn avoid(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    crowd: Res<Crowd>,
    round_obstacles: Res<RoundObstacles>,
    mut people: Query<SidewaysAvoidanceQuery>,
) {
    let model = &built.scene.model;
    par_for_each(&mut people, |item| {
        let SidewaysAvoidanceQueryItem { body, motion, neighbours, mut intent, mut steering } = item;
        let me = Disc { position: motion.position(), velocity: motion.velocity, radius_m: body.radius_m };
        let forward = me.velocity.normalize_or(motion.heading);
        let is_unhidden = |obstacle: &Disc| {
            let before_edge = me.position.move_towards(obstacle.position, gap_m(me, *obstacle).max(0.0));
            built.floor.mesh.raycast(motion.nav_point, before_edge).is_some()
        };
        let in_sight = || {
            let obstacles = round_obstacles.near(me.position, mechanisms.neighbour_range_m).filter(is_unhidden);
            let others = crowd.around(neighbours).map(Disc::from).chain(obstacles);
            others.filter(|other| (other.position - me.position).normalize().dot(forward) > FIELD_OF_VIEW_COSINE)
        };

        let evasions = in_sight().filter_map(|other| evasion(me, forward, other));
        if let Some(first) = evasions.min_by(|a, b| a.time_s.total_cmp(&b.time_s)) {
            let falloff = (-gap_m(me, first.other) / (model.he.range_m * intent.personal_space_factor)).exp();
            let acceleration = first.direction * model.he.avoidance * falloff;
            steering.force += model.contact.mass_kg * acceleration;
            intent.record_force(Cause::People, acceleration * model.he.seek_s / body.free_speed);
        }

        for other in in_sight() {
            let offset = other.position - me.position;
            if offset.dot(intent.direction) > 0.0 && intent.direction.perp_dot(offset).abs() < other.radius_m {
                intent.speed = intent.speed.min((gap_m(me, other) / TIME_GAP_S).max(CREEP_SPEED));
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_side_to_steer_to_depends_on_the_kind_of_encounter() {
        let me = Disc { position: Vec2::ZERO, velocity: Vec2::X, radius_m: 0.25 };
        let leftward = |position: (f32, f32), velocity: (f32, f32)| {
            let other = Disc { position: position.into(), velocity: velocity.into(), radius_m: 0.25 };
            evasion(me, Vec2::X, other).map(|evasion| evasion.direction.y)
        };
        assert_eq!(leftward((2.0, 0.0), (-1.0, 0.0)), Some(-1.0), "head on, both go right");
        assert_eq!(leftward((1.0, -0.2), (0.5, 0.0)), Some(1.0), "overtaking, away from where they are");
        assert_eq!(leftward((1.0, -1.5), (0.0, 1.5)), Some(-1.0), "the slower passes behind");
        assert_eq!(leftward((1.0, -0.5), (0.0, 0.5)), Some(0.0), "the faster holds its course");
        assert_eq!(leftward((2.0, 1.0), (-1.0, 0.0)), None);
    }
}
