//! Pushing, after Fu et al. (2014): ordinary people are moved out of a runner's way, and then go on as before.
//!
//! The paper has them flee along the line between the two, but a faster runner overruns anyone dead ahead. Here they
//! step across the runner's path, to their own side of it unless a wall leaves no room there.

use super::Runner;
use crate::geometry::Segment;
use crate::sim::{Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Person, PersonId};
use bevy::prelude::*;
use std::collections::BTreeMap;

/// Those this far behind a runner still make way.
const BEHIND_M: f32 = 0.5;
/// The way is cleared as far as the runner will come in this time.
const NOTICE_S: f64 = 1.5;
/// Someone this near the middle of the path may cross it to reach the free side.
const UNDECIDED_M: f32 = 0.3;

/// The stretch of path that a runner is about to take, and how far from them someone is.
struct Push {
    path: Segment,
    distance_m: f32,
    runner: PersonId,
}

pub(in crate::behaviour) fn make_way(
    (built, clock, crowd): (Res<BuiltScene>, Res<Clock>, Res<Crowd>),
    runners: Query<(&Person, &Motion, &Runner)>,
    mut people: Query<(&Person, &Body, &Motion, &mut Intent), Without<Runner>>,
) {
    let (model, mut pushes) = (&built.scene.model.urgent, BTreeMap::<PersonId, Push>::new());
    for (person, motion, runner) in &runners {
        let Some(trajectory) = &runner.trajectory else { continue };
        let (from, ahead) = (motion.position(), trajectory.position_at(clock.time_s() + NOTICE_S) - motion.position());
        let (forward, length_m) = ahead.normalize_and_length();
        for other in crowd.within(from, model.push_range_m).filter(|_| length_m > UNDECIDED_M) {
            let offset = other.position - from;
            let push =
                Push { path: Segment { from, to: from + forward }, distance_m: offset.length(), runner: person.id };
            if (-BEHIND_M..length_m + model.push_width_m).contains(&forward.dot(offset))
                && push.path.side(other.position).abs() < model.push_width_m
                && pushes.get(&other.id).is_none_or(|old| (push.distance_m, push.runner) < (old.distance_m, old.runner))
                && built.floor.mesh.walk(motion.nav_point, other.position).is_some()
            {
                pushes.insert(other.id, push);
            }
        }
    }
    if pushes.is_empty() {
        return;
    }
    for (person, body, motion, mut intent) in &mut people {
        let Some(Push { path, .. }) = pushes.get(&person.id) else { continue };
        let (here, to_left_m, left) = (motion.position(), path.side(motion.position()), path.span().perp());
        let has_room = |side: f32| {
            let clear = here + left * (side * (3.0 * body.radius_m + 0.1) - to_left_m);
            built.floor.mesh.walk(motion.nav_point, clear).is_some()
        };
        let own = 1.0_f32.copysign(to_left_m + 1e-4);
        let side = if to_left_m.abs() < UNDECIDED_M && !has_room(own) && has_room(-own) { -own } else { own };
        intent.dodge(Cause::Runner, left * side * model.push_speed, motion.velocity, clock.dt());
    }
}
