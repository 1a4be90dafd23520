//! Playing a simulation against the wall clock. The clock decides only how many steps are taken, never what is in them.

use crate::scene::Scene;
use crate::simulation::Simulation;
use std::time::{Duration, Instant};

/// A frame simulates for at most about this long, so the window stays responsive when it cannot keep up.
const BUDGET: Duration = Duration::from_millis(25);

pub struct Playback {
    simulation: Simulation,
    pub playing: bool,
    /// Simulated seconds for each real one.
    pub speed: f64,
    /// How far the picture is from the step before towards the present one, from 0 to 1.
    blend: f64,
}

impl Playback {
    pub fn new(scene: Scene) -> Self {
        Self { simulation: Simulation::new(scene), playing: true, speed: 1.0, blend: 1.0 }
    }

    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub fn blend(&self) -> f32 {
        if self.playing { self.blend as f32 } else { 1.0 }
    }

    pub fn advance(&mut self, real_s: f64) {
        const LONGEST_FRAME_S: f64 = 0.5;
        if !self.playing {
            return;
        }
        let begun = Instant::now();
        self.blend += real_s.min(LONGEST_FRAME_S) * self.speed / self.simulation.clock().step_s;
        while self.blend > 1.0 && begun.elapsed() < BUDGET {
            self.step();
            self.blend -= 1.0;
        }
        self.blend = self.blend.min(1.0);
    }

    pub fn step(&mut self) {
        if !self.simulation.is_finished() {
            self.simulation.step();
        }
    }

    pub fn skip_to(&mut self, time_s: f64) {
        while !self.simulation.has_reached(time_s) && !self.simulation.is_finished() {
            self.step();
        }
    }

    pub fn restart(&mut self) {
        self.simulation = Simulation::on(self.simulation.stage().clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::built_in;

    #[test]
    fn frame_rate_and_speed_do_not_change_the_run() {
        let mut playback = Playback::new(built_in("station").unwrap());
        for frame in 0..60 {
            playback.speed = [0.25, 1.0, 8.0][frame % 3];
            playback.advance([0.016, 0.1, 0.003, 0.04][frame % 4]);
        }
        let mut plain = Simulation::new(built_in("station").unwrap());
        (0..playback.simulation().clock().steps).for_each(|_| plain.step());
        assert!(plain.clock().steps >= 20);
        assert_eq!(playback.simulation().people(), plain.people());
    }
}
