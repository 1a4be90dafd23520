//! Checkpoints along a run, in bounded memory.

use crate::runner::Simulation;
use crate::sim::Checkpoint;

/// Past this, every other checkpoint is dropped. All of the run stays in reach, but takes longer to replay to.
pub const HISTORY_MIB: usize = 256;
const FIRST_SPACING_STEPS: u64 = 20;

pub struct History {
    /// In order. The first is the start, and is always kept.
    checkpoints: Vec<Checkpoint>,
    spacing: u64,
    most_bytes: usize,
}

impl History {
    pub fn new(at_start: &Simulation) -> Self {
        Self { checkpoints: vec![at_start.checkpoint()], spacing: FIRST_SPACING_STEPS, most_bytes: HISTORY_MIB << 20 }
    }

    /// Keeps this moment, if one is due.
    pub fn offer(&mut self, simulation: &Simulation) {
        let step = simulation.clock().steps;
        if step.is_multiple_of(self.spacing) && self.latest_by(u64::MAX).clock.steps < step {
            self.checkpoints.push(simulation.checkpoint());
            while self.bytes() > self.most_bytes && self.checkpoints.len() > 1 {
                self.spacing *= 2;
                self.checkpoints.retain(|checkpoint| checkpoint.clock.steps.is_multiple_of(self.spacing));
            }
        }
    }

    fn bytes(&self) -> usize {
        self.checkpoints.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    pub fn latest_by(&self, step: u64) -> &Checkpoint {
        &self.checkpoints[self.checkpoints.partition_point(|checkpoint| checkpoint.clock.steps <= step) - 1]
    }

    pub fn forget_from(&mut self, step: u64) {
        self.checkpoints.retain(|checkpoint| checkpoint.clock.steps < step.max(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn history_thins_out_to_stay_within_its_bound() {
        let mut simulation = Simulation::new(crate::scene::built_in("bottleneck").unwrap());
        let mut history = History { most_bytes: 3 << 20, ..History::new(&simulation) };
        for _ in 0..900 {
            simulation.step();
            history.offer(&simulation);
            assert!(history.bytes() <= 3 << 20);
        }
        assert!(history.spacing > FIRST_SPACING_STEPS && history.latest_by(900).clock.steps > 450);
    }
}
