//! One person's recorded run, and the questions that experiments ask of it.

use crate::runner::PersonSnapshot;
use glam::Vec2;
use std::sync::Arc;

/// One person's state at one step.
#[derive(Clone, Copy)]
pub struct Sample {
    pub time_s: f32,
    pub person: PersonSnapshot,
}

/// One person's state at every step of their stay.
pub struct Trajectory {
    /// The name of the spawn that they came from.
    pub spawn: Arc<str>,
    /// In order of time, and never empty.
    pub samples: Vec<Sample>,
    /// Whether they had left by a goal when the run ended.
    pub arrived: bool,
}

impl Trajectory {
    /// Iterates over the person's states, without their times.
    pub fn states(&self) -> impl Iterator<Item = &PersonSnapshot> {
        self.samples.iter().map(|sample| &sample.person)
    }

    /// Returns the positions, as a line for a figure.
    pub fn path(&self) -> Vec<Vec2> {
        self.states().map(|person| person.position).collect()
    }

    /// Returns a quantity against time, as a line for a figure.
    pub fn time_series(&self, quantity: impl Fn(&PersonSnapshot) -> f32) -> Vec<Vec2> {
        self.samples.iter().map(|sample| Vec2::new(sample.time_s, quantity(&sample.person))).collect()
    }

    /// Returns the first sample, from `from_s` on, that meets a condition.
    pub fn first_sample(&self, from_s: f32, condition: impl Fn(&PersonSnapshot) -> bool) -> Option<&Sample> {
        self.samples.iter().find(|sample| sample.time_s >= from_s - 1e-4 && condition(&sample.person))
    }

    /// Returns the time of [`Self::first_sample`], or NaN if there is none.
    pub fn first_time_s(&self, from_s: f32, condition: impl Fn(&PersonSnapshot) -> bool) -> f32 {
        self.first_sample(from_s, condition).map_or(f32::NAN, |sample| sample.time_s)
    }

    /// Returns the person's state at a time, or at the first step after it.
    pub fn state_at(&self, time_s: f32) -> Option<PersonSnapshot> {
        self.first_sample(time_s, |_| true).map(|sample| sample.person)
    }

    pub fn start_position(&self) -> Vec2 {
        self.samples[0].person.position
    }

    /// Returns the time of the last step at which the person was present.
    pub fn end_s(&self) -> f32 {
        self.samples[self.samples.len() - 1].time_s
    }

    /// Returns the least distance from the person's centre to a point.
    pub fn closest_approach_m(&self, point: Vec2) -> f32 {
        self.states().map(|person| person.position.distance(point)).fold(f32::MAX, f32::min)
    }

    /// Iterates over the distance between two people, step by step from when each entered.
    pub fn distances_m(&self, other: &Self) -> impl Iterator<Item = f32> {
        self.states().zip(other.states()).map(|(own, other)| own.position.distance(other.position))
    }
}

pub fn count_arrived(trajectories: &[Trajectory]) -> usize {
    trajectories.iter().filter(|trajectory| trajectory.arrived).count()
}

pub fn all_arrived(trajectories: &[Trajectory]) -> bool {
    trajectories.iter().all(|trajectory| trajectory.arrived)
}
