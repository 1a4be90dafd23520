//! Getting used to a crowd: whoever has just been in a dense one puts up with less room for a while.
//!
//! That is why a bottleneck carries more than a corridor of its width.

use crate::scene::Walking;
use bevy::prelude::*;

/// The time in which the memory follows a rising density.
const RISE_S: f32 = 1.0;

/// A person's fading memory of the density round them.
#[derive(Component, Clone, Default)]
pub struct CrowdHabituation {
    /// In persons a square metre.
    recent_density: f32,
}

impl CrowdHabituation {
    /// Advances the memory by one step, and returns their tolerance: the factor by which they need less room.
    pub(super) fn update(&mut self, model: &Walking, density: f32, dt: f32) -> f32 {
        let time_constant_s = if density > self.recent_density { RISE_S } else { model.habit_s };
        self.recent_density += (density - self.recent_density) * (dt / time_constant_s).min(1.0);
        let crowdedness = |density: f32| ((density - model.habit_density) / model.habit_span).clamp(0.0, 1.0);
        // The habit shows most once the crowd thins.
        let relief = crowdedness(self.recent_density) - model.habit_relief * crowdedness(density);
        1.0 + model.habit * relief.max(0.0)
    }

    /// Returns the density by which they set their pace. Those who come out of a jam are slow to speed up again.
    pub(super) fn lagged(&self, model: &Walking, density: f32) -> f32 {
        density + model.density_lag * (self.recent_density.min(model.habit_density) - density).max(0.0)
    }
}
