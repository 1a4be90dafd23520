//! The drive under the papers' presets: `a = (v₀ (e + b) − v) / τ`, added to their avoidance and their walls.
//!
//! Exactly one drive acts, since two relaxations added together would halve the response time and lose speed.

use super::mechanisms::Mechanisms;
use crate::sim::{BuiltScene, Clock, Intent, Motion, Steering, par_for_each};
use bevy::prelude::*;

/// In m/s².
const MOST_ACCELERATION: f32 = 6.0;

pub(super) fn seek(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(&Motion, &Intent, &mut Steering)>,
) {
    let (seek_s, mass_kg) = (mechanisms.relaxation_s.max(clock.dt()), built.scene.model.contact.mass_kg);
    par_for_each(&mut people, |(motion, intent, mut steering)| {
        let drive = intent.seek_override.unwrap_or((intent.speed * intent.direction - motion.velocity) / seek_s);
        let force = steering.force + mass_kg * (drive + intent.speed * intent.deflection / seek_s);
        steering.force = force.clamp_length_max(mass_kg * MOST_ACCELERATION);
    });
}
