//! Placed stressors as entities: what they do to whoever is near, and to routes. After Kelchtermans (2018).
//!
//! ```text
//! positional  I = magnitude (radius − d) / radius      area  I = magnitude, inside
//! deflection = 2 I, away from it                       so I = 0.5 cancels the route
//! ```
//!
//! Sight, growth, movement, the push at an area's rim, escape from within it and routing round a strong stressor are
//! throng's own.

mod combined;
mod escape;
mod hazards;
mod settled;
mod sight;
mod stressor;

pub(super) use escape::escape;
#[cfg(feature = "gui")]
pub use stressor::Stressor;
pub use stressor::StressorShape;
pub(super) use stressor::{ActiveStressors, flee};

use crate::sim::{ChangePhase, SceneChanged, SimStep, Snapshots, StepPhase};
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ActiveStressors>().register_resource_snapshot::<hazards::HazardSources>();
    app.register_resource_snapshot::<settled::SettledStressors>();
    app.add_systems(SceneChanged, settled::follow_edit.in_set(ChangePhase::Prepare));
    app.add_systems(SceneChanged, (stressor::respawn_stressors, hazards::mark_stale).in_set(ChangePhase::Rebuild));
    app.register_resource_snapshot::<escape::EscapeRoutes>();
    app.add_systems(SceneChanged, escape::forget_routes.in_set(ChangePhase::Rebuild));
    app.add_systems(
        SimStep,
        (stressor::update_stressors, settled::settle_stressors, hazards::update_hazards)
            .chain()
            .in_set(StepPhase::Sense),
    );
}
