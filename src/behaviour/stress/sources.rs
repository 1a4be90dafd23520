//! The sources of stress, and the demand ψ that they add up to.

use crate::scene::{Scene, Source};
use crate::sim::Neighbour;
use glam::Vec2;

/// The total intensity that gives full stress to someone of average anxiety.
const FULL_STRESS_INTENSITY: f32 = 2.0;

/// The intensity of each source of someone's stress.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StressSources {
    /// The intensity of the point stressors that they can see.
    pub positional: f32,
    /// The intensity of the area stressors that they are in.
    pub area: f32,
    /// The intensity of crowding.
    pub interpersonal: f32,
    /// The intensity of expecting to miss a deadline.
    pub time: f32,
    /// What the fear of others adds, in the same units.
    pub contagion: f32,
}

/// The levels that someone's surroundings call for, from 0 to 1. Their stress and fear follow at a bounded rate.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// The level from all sources.
    pub stress: f32,
    /// The level from all sources but crowding.
    pub fear: f32,
}

impl Demand {
    /// Returns the demand on someone whom a leader brings this share of the way down to the leader's own fear.
    pub(super) fn calmed(self, share: f32, leader_fear: f32) -> Self {
        let calm = |level: f32| level - share * (level - leader_fear).max(0.0);
        Self { stress: calm(self.stress), fear: calm(self.fear) }
    }
}

impl StressSources {
    /// Returns the sum of all sources but crowding.
    pub(super) fn danger(&self) -> f32 {
        self.positional + self.area + self.time + self.contagion
    }

    /// Returns the demand that these sources make on someone of this anxiety.
    pub(super) fn demand(&self, anxiety: f32) -> Demand {
        let level = |intensity: f32| (anxiety * intensity / FULL_STRESS_INTENSITY).min(1.0);
        Demand { stress: level(self.danger() + self.interpersonal), fear: level(self.danger()) }
    }
}

/// What someone noticed about their neighbours when they last looked round.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CrowdPerception {
    /// How many neighbours were close enough to count as crowding.
    pub close_count: usize,
    /// The greatest fear among all the neighbours.
    pub max_fear: f32,
}

impl CrowdPerception {
    pub(super) fn new<'a>(position: Vec2, close_range_m: f32, others: impl Iterator<Item = &'a Neighbour>) -> Self {
        let mut perception = Self::default();
        for other in others {
            let is_close = other.position.distance_squared(position) < close_range_m * close_range_m;
            perception.close_count += usize::from(is_close);
            perception.max_fear = other.visible.fear.max(perception.max_fear);
        }
        perception
    }
}

/// Returns the share of someone's close neighbours who are more than they prefer.
pub(super) fn crowding(close_count: usize, preferred_count: f32) -> f32 {
    (close_count as f32 - preferred_count).max(0.0) / close_count.max(1) as f32
}

/// Returns the intensity that would give someone the share `contagion` of a neighbour's fear.
pub(super) fn caught_intensity(contagion: f32, neighbour_fear: f32, anxiety: f32) -> f32 {
    // Anxiety must not amplify it, or two anxious people would keep each other afraid for ever.
    FULL_STRESS_INTENSITY * contagion * neighbour_fear / anxiety.max(1.0)
}

/// Returns the intensity of the most pressing deadline, for someone of this spawn who has `walking_s` still to walk.
pub(super) fn time_pressure(scene: &Scene, time_s: f64, spawn: &str, walking_s: f32) -> f32 {
    let active = scene.stressors.iter().filter(|stressor| stressor.is_active(time_s));
    let pressures = active.map(|stressor| match &stressor.source {
        Source::Deadline { by_s, spawns } if spawns.is_empty() || spawns.iter().any(|name| name == spawn) => {
            let late_s = walking_s - (by_s - time_s) as f32;
            stressor.magnitude as f32 * (late_s / scene.model.stress.lateness_s).clamp(0.0, 1.0)
        }
        _ => 0.0,
    });
    pressures.fold(0.0, f32::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowding_is_the_share_of_neighbours_who_are_too_many() {
        assert_eq!([0, 4, 8].map(|neighbours| crowding(neighbours, 4.0)), [0.0, 0.0, 0.5]);
    }
}
