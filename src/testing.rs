//! What the tests of several modules share.

use crate::runner::Simulation;
use crate::scene::{Scene, ValidScene};
use proptest::test_runner::{Config, RngSeed};

/// A seeded property test of so many cases.
pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 200, ..Config::default() }
}

/// A scene from the fields of its RON text.
pub fn scene(fields: &str) -> ValidScene {
    let scene = Scene::from_ron(&format!("({fields})")).unwrap_or_else(|problem| panic!("{problem}"));
    scene.validate().unwrap_or_else(|error| panic!("{error}"))
}

pub fn simulation(fields: &str) -> Simulation {
    Simulation::new(scene(fields))
}

/// Steps until everyone has arrived, and gives the time that took.
pub fn finish(simulation: &mut Simulation) -> f64 {
    while !simulation.is_finished() {
        assert!(simulation.time_s() < 400.0, "still there: {:?}", simulation.people().first());
        simulation.step();
    }
    simulation.time_s()
}
