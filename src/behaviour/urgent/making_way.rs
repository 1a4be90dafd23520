//! Pushing, after Fu et al. (2014): ordinary people are moved out of a runner's way, and then go on as before.
//!
//! The paper has them flee along the line between the two, but a faster runner overruns anyone dead ahead. Here they
//! step across the runner's path, to their own side of it unless a wall leaves no room there. Under the walking
//! law, those whom the crowd hems in do not.

use super::room::is_hemmed_in;
use super::runner::Runner;
use crate::behaviour::mechanisms::{Locomotion, Mechanisms};
use crate::geometry::{Navmesh, Segment};
use crate::sim::{Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Person, PersonId};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;

/// Those this far behind a runner still make way.
const BEHIND_M: f32 = 0.5;
/// The way is cleared as far as the runner will come in this time.
const LOOK_AHEAD_S: f64 = 1.5;
/// A runner who will come no farther than this in that time needs no way cleared.
const MIN_ADVANCE_M: f32 = 0.3;
/// Someone this near the middle of the path may cross it to reach the free side.
const MAX_CROSSOVER_M: f32 = 0.3;

/// A runner's claim that one person step out of their way.
struct Push {
    /// A segment of unit length, from the runner in the direction that they are about to take.
    path: Segment,
    /// The distance from the runner to the person.
    distance_m: f32,
    runner: PersonId,
}

impl Push {
    /// Whether this push comes before another on the same person. The nearer runner wins, and then the lower id.
    fn outranks(&self, other: &Self) -> bool {
        (self.distance_m, self.runner) < (other.distance_m, other.runner)
    }
}

/// Returns the push on each person who is in a runner's way, by that person's id.
fn find_pushes(
    built: &BuiltScene,
    crowd: &Crowd,
    time_s: f64,
    runners: &Query<(&Person, &Motion, &Runner)>,
) -> BTreeMap<PersonId, Push> {
    let model = &built.scene.model.urgent;
    let mut pushes = BTreeMap::new();
    for (person, motion, runner) in runners {
        let Some(trajectory) = &runner.trajectory else { continue };
        let from = motion.position();
        let (forward, advance_m) = (trajectory.position_at(time_s + LOOK_AHEAD_S) - from).normalize_and_length();
        if advance_m <= MIN_ADVANCE_M {
            continue;
        }
        let path = Segment { from, to: from + forward };
        for other in crowd.within(from, model.push_range_m) {
            let offset = other.position - from;
            let push = Push { path, distance_m: offset.length(), runner: person.id };
            let is_in_the_way = (-BEHIND_M..advance_m + model.push_width_m).contains(&forward.dot(offset))
                && path.side(other.position).abs() < model.push_width_m;
            if is_in_the_way
                && pushes.get(&other.id).is_none_or(|earlier| push.outranks(earlier))
                && built.floor.mesh.raycast(motion.nav_point, other.position).is_some()
            {
                pushes.insert(other.id, push);
            }
        }
    }
    pushes
}

/// Returns the unit direction in which someone steps off a runner's path.
fn sidestep_direction(mesh: &Navmesh, path: Segment, body: &Body, motion: &Motion) -> Vec2 {
    let left = path.span().perp();
    let left_of_path_m = path.side(motion.position());
    // A side is 1 for the left of the path, and −1 for the right.
    let has_room = |side: f32| {
        let clear_of_path = motion.position() + left * (side * (3.0 * body.radius_m + 0.1) - left_of_path_m);
        mesh.raycast(motion.nav_point, clear_of_path).is_some()
    };
    let own_side = 1.0_f32.copysign(left_of_path_m + 1e-4);
    let crosses_over = left_of_path_m.abs() < MAX_CROSSOVER_M && !has_room(own_side) && has_room(-own_side);
    left * if crosses_over { -own_side } else { own_side }
}

/// The components of an ordinary person that making way uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub struct BystanderQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    intent: &'static mut Intent,
}

/// Makes everyone who is in a runner's way step aside.
pub fn make_way(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    runners: Query<(&Person, &Motion, &Runner)>,
    mut bystanders: Query<BystanderQuery, Without<Runner>>,
) {
    let pushes = find_pushes(&built, &crowd, clock.time_s(), &runners);
    if pushes.is_empty() {
        return;
    }
    for BystanderQueryItem { person, body, motion, mut intent } in &mut bystanders {
        let Some(push) = pushes.get(&person.id) else { continue };
        if mechanisms.locomotion == Locomotion::WalkingLaw && is_hemmed_in(&built.floor.mesh, &crowd, motion.nav_point)
        {
            continue;
        }
        let direction = sidestep_direction(&built.floor.mesh, push.path, body, motion);
        intent.dodge(Cause::Runner, direction * built.scene.model.urgent.push_speed, motion.velocity, clock.dt());
    }
}
