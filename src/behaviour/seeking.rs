//! The drive under the papers' presets: `a = (v₀ (e + b) − v) / τ`, added to their avoidance and their walls.
//!
//! Exactly one drive acts, since two relaxations added together would halve the response time and lose speed.

use crate::sim::{Clock, Intent, Motion, SimStep, Stage, Steering, StepSystems, each};
use bevy::prelude::*;

/// In m/s².
const MOST_ACCELERATION: f32 = 6.0;

pub(super) fn plugin(app: &mut App) {
    // Only one preset's drive ever runs.
    let seek = seek.in_set(StepSystems::Drive).ambiguous_with(StepSystems::Drive);
    app.add_systems(SimStep, seek.run_if(not(super::walks_by_default)));
}

fn seek(stage: Res<Stage>, clock: Res<Clock>, mut people: Query<(&Motion, &Intent, &mut Steering)>) {
    let (seek_s, mass_kg) = (stage.scene.model.seek_s().max(clock.dt()), stage.scene.model.contact.mass_kg);
    each(&mut people, |(motion, intent, mut steering)| {
        let drive = intent.drive.unwrap_or((intent.speed * intent.direction - motion.velocity) / seek_s);
        let force = steering.force + mass_kg * (drive + intent.speed * intent.bend / seek_s);
        steering.force = force.clamp_length_max(mass_kg * MOST_ACCELERATION);
    });
}
