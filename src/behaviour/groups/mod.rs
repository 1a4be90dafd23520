//! Groups, after Fu et al. (2014): followers flock round a leader, who is the first of them still on the floor.
//!
//! Under a paper's preset the flocking is a follower's drive. Under the walking law it changes the direction and the
//! speed that the follower's own route gives, so doors, corners and headway work for them as for anyone.
//!
//! The safeguards are throng's. Members share a route and a goal, and one who cannot see the leader takes that route.
//! The leader keeps below the speed of the slowest, and everyone in front slows while someone straggles.

mod flocking;
mod following;
mod membership;
mod queueing;

pub(super) use following::flock;
pub use membership::GroupMember;

use crate::sim::{Admit, AdmitPhase, ChangePhase, Person, SceneChanged, Snapshots};
use bevy::prelude::*;
use membership::assign_groups;

pub(super) fn plugin(app: &mut App) {
    app.register_snapshot::<GroupMember>();
    app.add_systems(SceneChanged, assign_groups::<()>.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, assign_groups::<Added<Person>>.in_set(AdmitPhase::Equip));
}
