//! Checkpoints along a run, kept in bounded memory so that the timeline can go back.

use crate::runner::Simulation;
use crate::sim::Checkpoint;

/// Past this size, every other checkpoint is dropped. All of the run stays in reach, but takes longer to replay to.
pub const MAX_CHECKPOINT_MIB: usize = 256;
const INITIAL_INTERVAL_STEPS: u64 = 20;

/// Evenly spaced checkpoints of one run.
pub struct CheckpointStore {
    /// These are in order of time. The first is the start of the run, and is always kept.
    checkpoints: Vec<Checkpoint>,
    interval_steps: u64,
    max_bytes: usize,
}

impl CheckpointStore {
    pub fn new(at_start: &Simulation) -> Self {
        Self {
            checkpoints: vec![at_start.checkpoint()],
            interval_steps: INITIAL_INTERVAL_STEPS,
            max_bytes: MAX_CHECKPOINT_MIB << 20,
        }
    }

    /// Takes a checkpoint if one is due at this step, and thins the store out if it has grown too large.
    pub fn record_if_due(&mut self, simulation: &Simulation) {
        let step = simulation.clock().steps;
        let is_recorded = self.checkpoints.last().is_some_and(|last| last.clock.steps >= step);
        if is_recorded || !step.is_multiple_of(self.interval_steps) {
            return;
        }
        self.checkpoints.push(simulation.checkpoint());
        while self.bytes() > self.max_bytes && self.checkpoints.len() > 1 {
            self.interval_steps *= 2;
            self.checkpoints.retain(|checkpoint| checkpoint.clock.steps.is_multiple_of(self.interval_steps));
        }
    }

    fn bytes(&self) -> usize {
        self.checkpoints.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    /// The latest checkpoint that is not after `step`.
    pub fn at_or_before(&self, step: u64) -> &Checkpoint {
        &self.checkpoints[self.checkpoints.partition_point(|checkpoint| checkpoint.clock.steps <= step) - 1]
    }

    /// Drops the checkpoints at and after `step`, which an edit has made stale. The start is kept.
    pub fn discard_from(&mut self, step: u64) {
        self.checkpoints.retain(|checkpoint| checkpoint.clock.steps < step.max(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn checkpoints_thin_out_to_stay_within_their_bound() {
        let mut simulation = Simulation::new(crate::scene::built_in("bottleneck").unwrap());
        let mut store = CheckpointStore { max_bytes: 3 << 20, ..CheckpointStore::new(&simulation) };
        for _ in 0..900 {
            simulation.step();
            store.record_if_due(&simulation);
            assert!(store.bytes() <= 3 << 20);
        }
        assert!(store.interval_steps > INITIAL_INTERVAL_STEPS && store.at_or_before(900).clock.steps > 450);
    }
}
