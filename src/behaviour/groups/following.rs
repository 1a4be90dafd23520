//! The system that keeps each group together: the leader sets a speed that all can keep, and the others follow.

use super::flocking;
use super::membership::GroupMember;
use super::queueing::{Walker, close_up};
use crate::behaviour::mechanisms::{Locomotion, Mechanisms};
use crate::routing::{Itinerary, Navigation};
use crate::scene::Groups;
use crate::sim::{BuiltScene, Cause, Clock, Intent, Motion, Neighbours, Person, Status, VisibleState};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// The limit on a follower's acceleration where flocking is their drive, in m/s².
const MAX_ACCELERATION: f32 = 3.0;
/// Nobody is held below this share of the group's speed, or one who stood in a door could hold up the rest.
const MIN_SPEED_SHARE: f32 = 0.3;
/// A group keeps this share of its speed while someone straggles.
const STRAGGLER_SPEED_SHARE: f32 = 0.5;
/// Members act on each other within this multiple of their spacing.
const INTERACTION_RANGE: f32 = 1.2;
/// Followers take over their leader's choice of goal this often.
const GOAL_SHARING_PERIOD_S: f64 = 1.0;

/// The components of a group's member that flocking uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub struct MemberQuery {
    person: &'static Person,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    navigation: &'static Navigation,
    visible: &'static mut VisibleState,
    status: &'static Status,
    membership: &'static mut GroupMember,
    itinerary: &'static mut Itinerary,
    intent: &'static mut Intent,
}

/// How far along the group's route someone is. Whoever is farther along compares as greater.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Progress {
    stops_passed: usize,
    /// The distance to the next stop, negated.
    nearness_m: f32,
}

impl Progress {
    fn of(member: &MemberQueryItem) -> Self {
        Self { stops_passed: member.itinerary.stops_passed(), nearness_m: -member.visible.remaining_m }
    }
}

/// What the followers know of their leader in this step.
struct Leader {
    motion: Motion,
    progress: Progress,
    /// A member farther than this from the leader has fallen out of the group.
    reach_m: f32,
}

impl Leader {
    /// Returns the vector from a member to the leader.
    fn offset_from(&self, member: &MemberQueryItem) -> Vec2 {
        self.motion.position() - member.motion.position()
    }

    fn is_far_from(&self, member: &MemberQueryItem) -> bool {
        member.motion.position().distance(self.motion.position()) > self.reach_m
    }

    /// Whether the leader is farther along the route than a member is.
    fn is_ahead_of(&self, member: &MemberQueryItem) -> bool {
        self.progress > Progress::of(member)
    }

    /// Whether a member is farther along the route than the leader is.
    fn is_behind(&self, member: &MemberQueryItem) -> bool {
        self.progress < Progress::of(member)
    }
}

/// Sorts the members into their groups, and moves each group together.
pub fn flock(mechanisms: Res<Mechanisms>, built: Res<BuiltScene>, clock: Res<Clock>, mut members: Query<MemberQuery>) {
    // Someone who is cut off neither leads nor is waited for.
    let mut members: Vec<_> = members
        .iter_mut()
        .filter(|member| *member.status != Status::NoRoute && !member.itinerary.has_parted())
        .collect();
    members.sort_unstable_by_key(|member| (member.person.spawn_id, member.person.number));
    for group in members.chunk_by_mut(is_same_group) {
        let leader_id = group[0].person.id;
        for member in group.iter_mut() {
            member.membership.leader = leader_id;
        }
        if group.len() > 1 {
            move_together(&built, &clock, mechanisms.locomotion, group);
            if mechanisms.locomotion == Locomotion::WalkingLaw {
                queue_together(&built, group);
            }
        }
    }
}

fn is_same_group(a: &MemberQueryItem, b: &MemberQueryItem) -> bool {
    (a.person.spawn_id, a.person.first_of_group) == (b.person.spawn_id, b.person.first_of_group)
}

/// Adjusts the intents of one group, whose first member is its leader.
fn move_together(built: &BuiltScene, clock: &Clock, locomotion: Locomotion, group: &mut [MemberQueryItem]) {
    let model = &built.scene.model.groups;
    let motions: Vec<_> = group.iter().map(|member| *member.motion).collect();
    let leader = Leader {
        motion: motions[0],
        progress: Progress::of(&group[0]),
        reach_m: model.reach_m.max(model.spacing_m * (group.len() as f32).sqrt()),
    };
    let leader_goal = group[0].navigation.target();
    let shares_goal_now = clock.is_due(group[0].person.id, GOAL_SHARING_PERIOD_S);
    let speed = group_speed(model, &leader, group);
    group[0].intent.speed = group[0].intent.speed.min(speed);

    for follower in group[1..].iter_mut().filter(|follower| follower.intent.speed > 0.0) {
        let own_motion = follower.motion;
        let can_see = |other: &Motion| built.floor.mesh.raycast(own_motion.nav_point, other.position()).is_some();
        if !can_see(&leader.motion) {
            let_leader_catch_up(&leader, speed, follower);
            continue;
        }
        if let Some(goal) = leader_goal
            && shares_goal_now
            && follower.navigation.target() != Some(goal)
        {
            follower.itinerary.choose_goal(goal);
        }
        if *follower.status == Status::Waiting || follower.intent.is_queueing {
            continue;
        }
        let cohesion = spacing_acceleration(model, own_motion, &motions, can_see)
            + flocking::towards_leader(model, leader.offset_from(follower));
        match locomotion {
            Locomotion::WalkingLaw => follow_along_route(model, &leader, speed, cohesion, follower),
            Locomotion::Seeking => follow_by_force(model, &leader, speed, cohesion, follower),
        }
    }
}

/// Keeps the members who are under way together, where a crowd holds the last of them up.
fn queue_together(built: &BuiltScene, group: &mut [MemberQueryItem]) {
    let is_under_way = |member: &MemberQueryItem| {
        *member.status == Status::Walking
            && !member.intent.is_queueing
            && member.intent.direction != Vec2::ZERO
            && member.intent.speed > 0.0
    };
    let under_way = group.iter().filter(|member| is_under_way(member));
    let Some(last) = under_way.reduce(|a, b| if Progress::of(b) < Progress::of(a) { b } else { a }) else { return };
    let (last_progress, last_position) = (Progress::of(last), last.motion.position());

    let mut walkers = Vec::new();
    for member in group.iter_mut().filter(|member| is_under_way(member)) {
        let progress = Progress::of(member);
        // Distances to different stops do not compare.
        let lead_m = if progress.stops_passed == last_progress.stops_passed {
            progress.nearness_m - last_progress.nearness_m
        } else {
            member.motion.position().distance(last_position)
        };
        let crowding = member.neighbours.crowding();
        walkers.push(Walker {
            motion: member.motion,
            lead_m,
            crowding,
            intent: &mut member.intent,
            visible: &mut member.visible,
        });
    }
    close_up(&built.scene.model.groups, &built.floor, &mut walkers);
}

/// Returns the speed for a whole group: below that of its slowest walking member, and less if someone straggles.
fn group_speed(model: &Groups, leader: &Leader, group: &[MemberQueryItem]) -> f32 {
    let walking = || group.iter().filter(|member| member.intent.speed > 0.0);
    let slowest = walking().map(|member| member.intent.speed).fold(f32::MAX, f32::min);
    let has_straggler = walking().any(|member| leader.is_far_from(member) && leader.is_ahead_of(member));
    let speed = model.leader_pace * slowest;
    if has_straggler { speed * STRAGGLER_SPEED_SHARE } else { speed }
}

/// Slows a follower who has lost sight of the leader, if they are the one in front.
fn let_leader_catch_up(leader: &Leader, group_speed: f32, follower: &mut MemberQueryItem) {
    if leader.is_behind(follower) {
        let limit = if leader.is_far_from(follower) { MIN_SPEED_SHARE * group_speed } else { group_speed };
        follower.intent.speed = follower.intent.speed.min(limit);
    }
}

/// Returns the sum of the flocking accelerations from the members who are in range and in sight.
fn spacing_acceleration(model: &Groups, own: &Motion, members: &[Motion], can_see: impl Fn(&Motion) -> bool) -> Vec2 {
    let range_m = INTERACTION_RANGE * model.spacing_m;
    members
        .iter()
        .filter(|other| other.position().distance(own.position()) < range_m && can_see(other))
        .map(|other| flocking::from_member(model, other.position() - own.position(), other.velocity - own.velocity))
        .sum()
}

/// Gives a follower the velocity at which the flocking would be at rest, with their own route standing for the
/// leader's direction. `cohesion` is the flocking's acceleration, without the matching of the leader's velocity.
fn follow_along_route(
    model: &Groups,
    leader: &Leader,
    group_speed: f32,
    cohesion: Vec2,
    follower: &mut MemberQueryItem,
) {
    let route = follower.intent.direction;
    let group_velocity = if route == Vec2::ZERO { leader.motion.velocity } else { route * group_speed };
    let mut desired = group_velocity + cohesion / model.matching_per_s;
    desired += route * (MIN_SPEED_SHARE * group_speed - desired.dot(route)).max(0.0);
    follower.intent.turn_to(Cause::Group, desired.normalize_or_zero());
    // A straggler keeps their own speed, to catch up.
    if !leader.is_far_from(follower) || leader.is_behind(follower) {
        follower.intent.speed = follower.intent.speed.min(desired.length());
    }
}

/// Makes the flocking a follower's drive, as published. One who has fallen out of the group heads for the leader.
fn follow_by_force(model: &Groups, leader: &Leader, group_speed: f32, cohesion: Vec2, follower: &mut MemberQueryItem) {
    if leader.is_far_from(follower) {
        let towards_leader = leader.offset_from(follower).normalize();
        follower.intent.turn_to(Cause::Group, towards_leader);
    } else {
        let drive = cohesion + model.matching_per_s * (leader.motion.velocity - follower.motion.velocity);
        follower.intent.record_force(Cause::Group, cohesion / (model.matching_per_s * group_speed));
        follower.intent.seek_override = Some(drive.clamp_length_max(MAX_ACCELERATION));
    }
}
