//! Queues at waypoints that have servers: first come, first served, from one line. This model is throng's own.
//!
//! Someone bound for such a waypoint walks to the tail of its line and joins it there. Each member has a place on the
//! line, a short gap behind the one before. When a server is free, the first is called to it, and their service runs
//! from when they step into the waypoint. The server is free again when they leave.
//!
//! `layout` says where the line and the servers are, `queue` who is where, `turns` moves people from one state to the
//! next, and `walking` steers them to their places.

mod checks;
mod layout;
mod queue;
#[cfg(test)]
mod tests;
mod turns;
mod walking;

pub(super) use checks::queue_problems;
pub use queue::{Queue, Queues};
pub(super) use turns::take_turns;
pub(super) use walking::walk_to_places;

use crate::sim::{BuiltScene, ChangePhase, SceneChanged, Snapshots};
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Queues>().init_resource::<walking::PlaceRoutes>();
    app.add_systems(SceneChanged, (turns::follow_edit, walking::forget_routes).in_set(ChangePhase::Relocate));
}

/// Whether any waypoint has servers.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    built.scene.waypoints.iter().any(|waypoint| waypoint.servers.is_some())
}
