//! What the tests of several modules share.

use crate::runner::Simulation;
use crate::scene::{Scene, ValidScene};
use proptest::test_runner::{Config, RngSeed};

/// No scene in a test takes longer than this to empty.
const MAX_TIME_S: f64 = 400.0;

/// Returns the settings for a property test of so many cases, which are the same on every run.
pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 200, ..Config::default() }
}

/// Parses and validates a scene from the fields of its RON text, without the outer brackets.
pub fn scene(fields: &str) -> ValidScene {
    let scene = Scene::from_ron(&format!("({fields})")).unwrap_or_else(|error| panic!("{error}"));
    scene.validate().unwrap_or_else(|error| panic!("{error}"))
}

/// Starts the scene with these fields.
pub fn simulation(fields: &str) -> Simulation {
    Simulation::new(scene(fields))
}

/// Advances by so many steps.
pub fn take_steps(simulation: &mut Simulation, steps: u32) {
    for _ in 0..steps {
        simulation.step();
    }
}

/// Steps until everyone has arrived, and returns the simulated time then.
pub fn finish(simulation: &mut Simulation) -> f64 {
    while !simulation.is_finished() {
        assert!(simulation.time_s() < MAX_TIME_S, "still there: {:?}", simulation.people().first());
        simulation.step();
    }
    simulation.time_s()
}
