//! Contact in 3D: Rapier resolves upright capsules against each other and against boxes.
//!
//! A body that touches nothing costs Rapier more than all of its forces cost throng, so Rapier is given only the
//! people, walls and cars that might touch in this step. `selection.rs` chooses them, `sync.rs` copies them in and
//! out, and in between `bevy_rapier3d` steps the world that `physics.rs` sets up.

mod obstacles;
mod physics;
mod selection;
mod shapes;
mod sync;

pub(super) use selection::ContactState;

use super::schedule::{ChangePhase, SceneChanged, SimStep, StepPhase};
use super::snapshots::Snapshots;
use bevy::prelude::*;
use bevy_rapier3d::prelude::PhysicsSet;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(physics::plugin);
    app.require_on_person::<ContactState>();
    app.init_resource::<obstacles::WallObstacles>().init_resource::<sync::ActiveBodies>();
    app.add_systems(SceneChanged, obstacles::respawn_obstacles.in_set(ChangePhase::Rebuild));

    // The plugin runs its three sets in this order, and has a system only in the middle one.
    app.configure_sets(
        SimStep,
        (PhysicsSet::SyncBackend, (PhysicsSet::StepSimulation, PhysicsSet::Writeback).run_if(sync::has_active_bodies))
            .in_set(StepPhase::Contact),
    );
    app.add_systems(
        SimStep,
        (
            (selection::select_contact_bodies, sync::write_bodies).chain().in_set(PhysicsSet::SyncBackend),
            sync::read_bodies.in_set(PhysicsSet::Writeback),
        ),
    );
}
