//! The avoidance of He et al. (2016), for the `He` preset: sideways, from the one in sight who would be hit first.
//!
//! `a = A exp((r_i + r_j − d) / B)`. Which way to steer is as in OpenSteer, which the paper builds on. Steering never
//! brakes, so throng adds a limit on speed by the room ahead, without which a queue would be a crush.

use super::encounter::{Course, Disc, aside};
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbour, Neighbours, Steering, par_for_each};
use bevy::prelude::*;

/// The cosine of half of a 200° view.
const EDGE_OF_VIEW: f32 = -0.174;
/// The time kept to the back of the person ahead, and the speed in m/s at which someone still presses on.
const TIME_GAP_S: f32 = 0.5;
const CREEP_SPEED: f32 = 0.4;
/// Slower than this, in m/s, someone is an obstacle.
const STANDING_SPEED: f32 = 0.1;

/// When `other` would be hit, and the unit direction in which to steer; zero if it is for them to steer.
fn steering_from(me: Disc, forward: Vec2, other: &Neighbour) -> Option<(f32, Vec2)> {
    let meeting = me.hits(other.into())?;
    let way = match Course::between(forward, other.velocity) {
        Course::Alike if other.velocity.length() > STANDING_SPEED => aside(forward, other.position - me.position),
        Course::Crossing if other.velocity.length() > me.velocity.length() => aside(forward, other.velocity),
        Course::Crossing if other.velocity.length() > STANDING_SPEED => Vec2::ZERO,
        _ => aside(forward, meeting.miss),
    };
    Some((meeting.time_s, way))
}

pub(super) fn avoid(
    built: Res<BuiltScene>,
    crowd: Res<Crowd>,
    mut people: Query<(&Body, &Motion, &Neighbours, &mut Intent, &mut Steering)>,
) {
    let model = &built.scene.model;
    par_for_each(&mut people, |(body, motion, neighbours, mut intent, mut steering)| {
        let me = Disc { position: motion.position(), velocity: motion.velocity, radius_m: body.radius_m };
        let forward = me.velocity.normalize_or(motion.heading);
        let gap_m = |other: &Neighbour| other.position.distance(me.position) - me.radius_m - other.radius_m;
        let is_seen = |other: &&Neighbour| (other.position - me.position).normalize().dot(forward) > EDGE_OF_VIEW;
        let in_sight = crowd.around(neighbours).filter(is_seen);
        let stressors = in_sight.clone().filter_map(|other| Some((steering_from(me, forward, other)?, other)));
        if let Some(((_, way), other)) = stressors.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
            let acceleration =
                way * model.he.avoidance * (-gap_m(other) / (model.he.range_m * intent.personal_space_factor)).exp();
            steering.force += model.contact.mass_kg * acceleration;
            intent.record_force(Cause::People, acceleration * model.he.seek_s / body.free_speed);
        }
        for other in in_sight {
            let offset = other.position - me.position;
            if offset.dot(intent.direction) > 0.0 && intent.direction.perp_dot(offset).abs() < other.radius_m {
                intent.speed = intent.speed.min((gap_m(other) / TIME_GAP_S).max(CREEP_SPEED));
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_side_to_steer_to_depends_on_how_the_courses_lie() {
        let me = Disc { position: Vec2::ZERO, velocity: Vec2::X, radius_m: 0.25 };
        let way = |position: (f32, f32), velocity: (f32, f32)| {
            let other = Neighbour {
                id: crate::sim::PersonId(2),
                position: position.into(),
                velocity: velocity.into(),
                radius_m: 0.25,
                visible: default(),
            };
            steering_from(me, Vec2::X, &other).map(|(_, way)| way.y)
        };
        assert_eq!(way((2.0, 0.0), (-1.0, 0.0)), Some(-1.0), "head on, both go right");
        assert_eq!(way((1.0, -0.2), (0.5, 0.0)), Some(1.0), "overtaking, away from where they are");
        assert_eq!(way((1.0, -1.5), (0.0, 1.5)), Some(-1.0), "the slower passes behind");
        assert_eq!(way((1.0, -0.5), (0.0, 0.5)), Some(0.0), "the faster holds its course");
        assert_eq!(way((2.0, 1.0), (-1.0, 0.0)), None);
    }
}
