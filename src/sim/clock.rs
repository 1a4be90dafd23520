//! The simulated time, and the staggering of slow work over several steps.

use super::person::PersonId;
use bevy::prelude::*;

/// The simulated time. While a step runs, it is the time at that step's end.
#[derive(Resource, Clone, Copy)]
pub struct Clock {
    /// How many steps have been taken.
    pub steps: u64,
    /// The length of one step.
    pub step_s: f64,
}

impl Clock {
    /// Returns the time since the start of the run.
    pub fn time_s(&self) -> f64 {
        self.steps as f64 * self.step_s
    }

    /// Returns the length of a step in seconds, in the precision that motion is computed in.
    pub fn dt(&self) -> f32 {
        self.step_s as f32
    }

    /// Returns the whole number of steps that is nearest to a period, and at least 1.
    pub fn steps_in(&self, period_s: f64) -> u64 {
        ((period_s / self.step_s + 0.5) as u64).max(1)
    }

    /// Shares out work that each person does once every `period_s`, so that as many do it in each step.
    pub fn stagger(&self, period_s: f64) -> Stagger {
        let period_steps = self.steps_in(period_s) as u32;
        Stagger { period_steps, step_in_period: (self.steps % u64::from(period_steps)) as u32 }
    }

    /// Returns whether it is this person's turn for work that each does once every `period_s`.
    pub fn is_due(&self, person: PersonId, period_s: f64) -> bool {
        self.stagger(period_s).is_due(person)
    }

    /// Returns whether the time is a multiple of `period_s`, with that rounded to a whole number of steps.
    pub fn is_multiple_of(&self, period_s: f64) -> bool {
        self.stagger(period_s).step_in_period == 0
    }
}

/// Tells whose turn it is in this step, for work that each person does only now and then.
#[derive(Clone, Copy)]
pub struct Stagger {
    period_steps: u32,
    step_in_period: u32,
}

impl Stagger {
    /// Returns whether it is this person's turn.
    pub fn is_due(self, person: PersonId) -> bool {
        (self.step_in_period + person.0).is_multiple_of(self.period_steps)
    }
}
