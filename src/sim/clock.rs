//! The simulated time, and the staggering of slow work over several steps.

use bevy::prelude::*;

/// The simulated time. While a step runs, it is the time at that step's end.
#[derive(Resource, Clone, Copy)]
pub struct Clock {
    pub steps: u64,
    pub step_s: f64,
}

impl Clock {
    pub fn time_s(&self) -> f64 {
        self.steps as f64 * self.step_s
    }

    pub fn dt(&self) -> f32 {
        self.step_s as f32
    }

    /// For slow work, which each person does once every `period_s`, at a different step, to spread it evenly.
    pub fn stagger(&self, period_s: f64) -> Stagger {
        let period = ((period_s / self.step_s + 0.5) as u32).max(1);
        Stagger { period, phase: (self.steps % u64::from(period)) as u32 }
    }

    pub fn is_due(&self, person: u32, period_s: f64) -> bool {
        self.stagger(period_s).is_due(person)
    }
}

/// Whose turn it is in this step.
#[derive(Clone, Copy)]
pub struct Stagger {
    period: u32,
    phase: u32,
}

impl Stagger {
    pub fn is_due(self, person: u32) -> bool {
        (self.phase + person).is_multiple_of(self.period)
    }
}
