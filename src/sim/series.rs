//! Samples along a run, in memory that does not grow with its length.

use super::Clock;

/// When a series is this long, every other sample is dropped.
const MOST_SAMPLES: usize = 1024;

#[derive(Clone)]
pub struct Series<T> {
    pub samples: Vec<T>,
    /// Samples are `2^thinned` quarters of a second apart.
    thinned: u32,
}

impl<T> Default for Series<T> {
    fn default() -> Self {
        Self { samples: Vec::new(), thinned: 0 }
    }
}

impl<T: Copy> Series<T> {
    /// Keeps the sample, if one is due in this step.
    pub fn offer(&mut self, clock: &Clock, sample: T) {
        if clock.is_due(0, 0.25 * f64::from(self.thinned).exp2()) {
            self.samples.push(sample);
        }
        if self.samples.len() == MOST_SAMPLES {
            self.samples = self.samples.iter().copied().skip(1).step_by(2).collect();
            self.thinned += 1;
        }
    }
}
