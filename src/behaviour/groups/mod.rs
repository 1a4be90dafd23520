//! Groups, after Fu et al. (2014): followers flock round a leader, who is the first of them still on the floor.
//!
//! Under a paper's preset the flocking is a follower's drive. In the default way of walking it bends the way and sets
//! the pace that the follower's own route gives, so doors, corners and headway work for them as for anyone.
//!
//! The guards are throng's. Members share a route and a goal, and one who cannot see the leader takes that route.
//! The leader keeps below the pace of the slowest, and everyone in front slows while someone straggles.

mod flocking;

use super::mechanisms::{Locomotion, Mechanisms};
use crate::routing::{Itinerary, Navigation};
use crate::scene::Groups;
use crate::sim::{
    Admit, AdmitPhase, BuiltScene, Cause, ChangePhase, Clock, Intent, Motion, Person, PersonId, SceneChanged,
    Snapshots, Status, VisibleState,
};
use bevy::ecs::query::{QueryData, QueryFilter};
use bevy::prelude::*;

/// In m/s².
const MOST_ACCELERATION: f32 = 3.0;
/// Nobody is held below this share of the group's pace, or one who stood in a door could hold up the rest.
const LEAST_PACE: f32 = 0.3;

/// One of a group. Its other members are of the same spawn, and have the same `number / size`.
#[derive(Component, Clone, Copy)]
pub struct Member {
    size: u32,
    /// The id of the group's leader.
    pub leader: PersonId,
}

impl Member {
    /// Among the groups of their spawn.
    pub fn group(&self, person: &Person) -> u64 {
        person.number / u64::from(self.size)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_snapshot::<Member>().add_systems(SceneChanged, enrol::<()>.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, enrol::<Added<Person>>.in_set(AdmitPhase::Equip));
}

fn enrol<F: QueryFilter>(
    mut commands: Commands,
    built: Res<BuiltScene>,
    people: Query<(Entity, &Person, Option<&Member>), F>,
) {
    for (entity, person, member) in &people {
        match built.spawn_of(person).map(|spawn| built.scene.spawns[spawn].group_size) {
            Some(size) if size == member.map(|member| member.size) => {}
            Some(Some(size)) => drop(commands.entity(entity).insert(Member { size, leader: person.id })),
            Some(None) => drop(commands.entity(entity).remove::<Member>()),
            None => {}
        }
    }
}

#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Fellow {
    person: &'static Person,
    motion: &'static Motion,
    navigation: &'static Navigation,
    visible: &'static VisibleState,
    status: &'static Status,
    member: &'static mut Member,
    itinerary: &'static mut Itinerary,
    intent: &'static mut Intent,
}

pub(super) fn flock(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut members: Query<Fellow>,
) {
    // Someone who is cut off neither leads nor is waited for.
    let mut all: Vec<_> = members.iter_mut().filter(|one| *one.status != Status::NoRoute).collect();
    all.sort_unstable_by(|a, b| (&a.person.spawn, a.person.number).cmp(&(&b.person.spawn, b.person.number)));
    let together = |a: &FellowItem, b: &FellowItem| {
        a.person.spawn == b.person.spawn && a.member.group(a.person) == b.member.group(b.person)
    };
    all.chunk_by_mut(together).for_each(|group| move_together(&built, &clock, mechanisms.locomotion, group));
}

fn move_together(built: &BuiltScene, clock: &Clock, locomotion: Locomotion, group: &mut [FellowItem]) {
    let model = &built.scene.model.groups;
    let states: Vec<_> = group.iter().map(|one| *one.motion).collect();
    let (leader, leader_id, goal) = (states[0], group[0].person.id, group[0].navigation.place());
    group.iter_mut().for_each(|one| one.member.leader = leader_id);
    if group.len() == 1 {
        return;
    }
    let reach_m = model.reach_m.max(model.spacing_m * (group.len() as f32).sqrt());
    let is_far = |one: &FellowItem| one.motion.position().distance(leader.position()) > reach_m;
    let progress = |one: &FellowItem| (one.itinerary.stops_passed(), -one.visible.remaining_m);
    let (led, walkers) = (progress(&group[0]), || group.iter().filter(|one| one.intent.speed > 0.0));
    let slowest = walkers().map(|one| one.intent.speed).fold(f32::MAX, f32::min);
    let straggles = walkers().any(|one| is_far(one) && progress(one) < led);
    let pace = model.leader_pace * slowest * if straggles { 0.5 } else { 1.0 };

    group[0].intent.speed = group[0].intent.speed.min(pace);
    for follower in group[1..].iter_mut().filter(|one| one.intent.speed > 0.0) {
        let sees = |other: &Motion| built.floor.mesh.walk(follower.motion.nav_point, other.position()).is_some();
        let (offset, is_in_front) = (leader.position() - follower.motion.position(), progress(follower) > led);
        if !sees(&leader) {
            let share = if is_far(follower) { LEAST_PACE } else { 1.0 };
            follower.intent.speed = follower.intent.speed.min(if is_in_front { share * pace } else { f32::MAX });
            continue;
        }
        if let Some(goal) =
            goal.filter(|&goal| follower.navigation.place() != Some(goal) && clock.is_due(leader_id, 1.0))
        {
            follower.itinerary.choose(goal);
        }
        let spacing = spacing(model, follower.motion, states.iter(), sees);
        let cohesion = spacing + flocking::towards_leader(model, offset);
        let route = follower.intent.direction;
        if *follower.status == Status::Waiting {
            continue;
        } else if locomotion == Locomotion::WalkingLaw {
            // The velocity at which the flocking would be at rest, with their own route standing for the leader's way.
            let wanted =
                if route == Vec2::ZERO { leader.velocity } else { route * pace } + cohesion / model.matching_per_s;
            let wanted = wanted + route * (LEAST_PACE * pace - wanted.dot(route)).max(0.0);
            follower.intent.turn_to(Cause::Group, wanted.normalize_or_zero());
            if !is_far(follower) || is_in_front {
                follower.intent.speed = follower.intent.speed.min(wanted.length());
            }
        } else if is_far(follower) {
            follower.intent.turn_to(Cause::Group, offset.normalize());
        } else {
            let drive = cohesion + model.matching_per_s * (leader.velocity - follower.motion.velocity);
            follower.intent.record_force(Cause::Group, cohesion / (model.matching_per_s * pace));
            follower.intent.seek_override = Some(drive.clamp_length_max(MOST_ACCELERATION));
        }
    }
}

/// What the fellows in range and in sight add up to.
fn spacing<'a>(
    model: &Groups,
    me: &Motion,
    fellows: impl Iterator<Item = &'a Motion>,
    sees: impl Fn(&Motion) -> bool,
) -> Vec2 {
    let near = fellows.filter(|other| other.position().distance(me.position()) < 1.2 * model.spacing_m && sees(other));
    near.map(|other| flocking::from_fellow(model, other.position() - me.position(), other.velocity - me.velocity)).sum()
}
