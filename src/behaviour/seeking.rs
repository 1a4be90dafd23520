//! The drive under the papers' presets: `a = (v₀ (e + b) − v) / τ`, added to their avoidance and their walls.
//!
//! Exactly one drive acts, since two relaxations added together would halve the response time and lose speed.

use super::mechanisms::Mechanisms;
use crate::sim::{BuiltScene, Clock, Intent, Motion, Steering, par_for_each};
use bevy::prelude::*;

/// The limit on the acceleration from all forces together, in m/s².
const MAX_ACCELERATION: f32 = 6.0;

/// Adds the driving force to the forces of the other behaviours, and limits their sum.
pub(super) fn seek(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(&Motion, &Intent, &mut Steering)>,
) {
    let relaxation_s = mechanisms.relaxation_s.max(clock.dt());
    let mass_kg = built.scene.model.contact.mass_kg;
    par_for_each(&mut people, |(motion, intent, mut steering)| {
        let drive = intent.seek_override.unwrap_or((intent.speed * intent.direction - motion.velocity) / relaxation_s);
        let force = steering.force + mass_kg * (drive + intent.speed * intent.deflection / relaxation_s);
        steering.force = force.clamp_length_max(mass_kg * MAX_ACCELERATION);
    });
}
