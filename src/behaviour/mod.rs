//! Why people move as they do: a plugin for each behaviour.

mod corners;
mod encounter;
mod giving_way;
mod groups;
mod he;
mod herding;
mod identity;
mod look_ahead;
mod priority;
mod seeking;
mod shadows;
mod stress;
mod stressors;
mod target_flow;
#[cfg(test)]
mod tests;
mod thesis;
mod traffic;
mod turning;
mod urgent;
mod walking;
mod walls;

pub use corners::{Caution, Peering};
pub use groups::Member;
pub use identity::{Character, PERSONAL_ZONE_M};
pub use shadows::Shadow;
pub use stress::{Phase, Sample, Sources, Stress, StressRecord};
pub use stressors::{Form, Threat};
pub use turning::Turn;
pub use urgent::{Dash, Runner};

use crate::scene::Preset;
use crate::sim::Stage;
use bevy::prelude::*;

/// Stress and herding change slowly, so people take in their neighbours for those only this often.
const LOOK_ROUND_S: f64 = 0.25;

pub fn plugin(app: &mut App) {
    app.add_plugins((stressors::plugin, target_flow::plugin, identity::plugin, stress::plugin, herding::plugin));
    app.add_plugins((giving_way::plugin, look_ahead::plugin, walls::plugin, walking::plugin));
    app.add_plugins((shadows::plugin, corners::plugin, turning::plugin));
    app.add_plugins((seeking::plugin, thesis::plugin, he::plugin, priority::plugin));
    app.add_plugins((urgent::plugin, traffic::plugin, groups::plugin));
}

fn preset_is(preset: Preset) -> impl Fn(Res<Stage>) -> bool {
    move |stage| stage.scene.model.preset == preset
}

fn walks_by_default(stage: Res<Stage>) -> bool {
    stage.scene.model.preset.is_throngs()
}
