//! Urgent people, after Fu et al. (2014): they run their route in the least time, and heed nothing but cars.
//!
//! `a = a_plan + 4 (p_plan − p) + 4 (v_plan − v)`
//!
//! The rest is throng's. A runner plans again when jostled off the plan, and whenever their route is made anew.
//! Without a plan they walk as anyone does, and so wait clear of the road: when none exists, when the crowd has
//! stopped them, and when a danger, a slow zone or their own state holds them back. Under the walking law they also
//! have none while someone ahead has no room to make way.

mod making_way;
mod room;
mod runner;
mod running;
mod trajectory_plan;

pub(super) use making_way::make_way;
pub use runner::Runner;
pub(super) use running::{follow_plans, ignore_corners};
pub use trajectory_plan::TrajectoryPlan;

use crate::sim::{Admit, AdmitPhase, ChangePhase, Person, SceneChanged, Snapshots};
use bevy::prelude::*;
use runner::assign_runners;

pub(super) fn plugin(app: &mut App) {
    app.register_snapshot::<Runner>();
    app.add_systems(SceneChanged, assign_runners::<()>.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, assign_runners::<Added<Person>>.in_set(AdmitPhase::Equip));
}
