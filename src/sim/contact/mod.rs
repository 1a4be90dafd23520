//! Contact in 3D: Rapier resolves upright capsules against each other and against boxes.
//!
//! A body that touches nothing costs Rapier more than all of its forces cost throng, so Rapier is given only the
//! people, walls and cars that might touch in this step.

mod obstacles;
mod physics;
mod selection;
mod shapes;
mod sync;

pub(super) use selection::ContactState;

use super::schedule::{ChangePhase, SceneChanged, SimStep, StepPhase};
use super::snapshots::Snapshots;
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(physics::plugin);
    app.require_on_person::<ContactState>();
    app.init_resource::<obstacles::WallObstacles>().init_resource::<sync::ActiveBodies>();
    app.add_systems(SceneChanged, obstacles::respawn_obstacles.in_set(ChangePhase::Rebuild));
    app.add_systems(
        SimStep,
        (
            selection::select_contact_bodies,
            sync::write_bodies,
            (physics::step_physics, sync::read_bodies).chain().run_if(sync::has_active_bodies),
        )
            .chain()
            .in_set(StepPhase::Contact),
    );
}
