//! People as plain values, for whatever draws or records them from outside the simulation.

use crate::behaviour::{Stress, StressPhase};
use crate::sim::{Body, Motion, Person, PersonId, Status};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// Someone as they are between two steps. Positions are in metres from the floor's origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PersonSnapshot {
    /// Their entity in the simulation's world. It holds only until the next step or rewind.
    pub entity: Entity,
    pub id: PersonId,
    pub position: Vec2,
    /// Where they were a step ago.
    pub previous_position: Vec2,
    /// Their velocity, in m/s.
    pub velocity: Vec2,
    /// The unit vector that the body faces along.
    pub heading: Vec2,
    pub radius_m: f32,
    pub has_wheelchair: bool,
    pub status: Status,
    /// Their level of stress, from 0 to 1.
    pub stress: f32,
    /// How far their response to stress has gone.
    pub phase: StressPhase,
}

/// The components that a snapshot is taken from.
#[derive(QueryData)]
struct SnapshotSource {
    entity: Entity,
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    status: &'static Status,
    stress: &'static Stress,
}

/// Returns a snapshot of everyone present, in order of id.
pub(super) fn snapshot_people(world: &World) -> Vec<PersonSnapshot> {
    let Some(mut query) = world.try_query::<SnapshotSource>() else { return Vec::new() };
    let snapshots = query.iter(world).map(|source| PersonSnapshot {
        entity: source.entity,
        id: source.person.id,
        position: source.motion.position(),
        previous_position: source.motion.previous_position,
        velocity: source.motion.velocity,
        heading: source.motion.heading,
        radius_m: source.body.radius_m,
        has_wheelchair: source.body.has_wheelchair,
        status: *source.status,
        stress: source.stress.level,
        phase: source.stress.phase,
    });
    let mut people: Vec<_> = snapshots.collect();
    people.sort_unstable_by_key(|person| person.id);
    people
}
