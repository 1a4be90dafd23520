//! Why people move as they do: a plugin for each behaviour.

mod giving_way;
mod herding;
mod identity;
mod look_ahead;
mod stress;
mod stressors;
mod target_flow;
#[cfg(test)]
mod tests;
mod thesis;
mod walking;
mod walls;

pub use identity::{Character, PERSONAL_ZONE_M};
pub use stress::{Phase, Sample, Sources, Stress, StressRecord};
pub use stressors::{Form, Threat};

use crate::scene::Preset;
use crate::sim::Stage;
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((stressors::plugin, target_flow::plugin, identity::plugin, stress::plugin, herding::plugin));
    app.add_plugins((giving_way::plugin, look_ahead::plugin, walls::plugin, walking::plugin, thesis::plugin));
}

fn preset_is(preset: Preset) -> impl Fn(Res<Stage>) -> bool {
    move |stage| stage.scene.model.preset == preset
}
