//! A time series whose memory does not grow with the length of the run.

use super::clock::Clock;

/// When a series is this long, every other sample is dropped.
const MAX_SAMPLES: usize = 1024;
/// The time between samples until that first happens.
const FIRST_INTERVAL_S: f64 = 0.25;

/// Evenly spaced samples from the whole run so far, which lie farther apart as it goes on.
#[derive(Clone)]
pub struct Series<T> {
    pub samples: Vec<T>,
    /// How many times the interval between samples has been doubled.
    doublings: u32,
}

impl<T> Default for Series<T> {
    fn default() -> Self {
        Self { samples: Vec::new(), doublings: 0 }
    }
}

impl<T: Copy> Series<T> {
    /// Keeps the sample if one is due in this step. Call it in every step.
    pub fn record_if_due(&mut self, clock: &Clock, sample: T) {
        if clock.is_multiple_of(FIRST_INTERVAL_S * f64::from(self.doublings).exp2()) {
            self.samples.push(sample);
        }
        if self.samples.len() == MAX_SAMPLES {
            self.samples = self.samples.iter().copied().skip(1).step_by(2).collect();
            self.doublings += 1;
        }
    }
}
