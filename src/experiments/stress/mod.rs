//! After Kelchtermans (2018). The first two are the thesis's own demonstrations, and the rest check its mechanisms.
//! The thesis gives no numbers, so the thresholds are throng's.

mod avoidance;
mod individuality;
mod stressors;

use super::experiment::{Experiment, Mechanism};
use crate::scene::{Distribution, Population};
use avoidance::NO_LOOK_AHEAD;
use individuality::{NO_HERDING, NO_IDENTITY};
use stressors::NO_STRESS;

/// The gain in speed under stress.
const HURRYING: Option<Mechanism> = Mechanism::graded(NO_STRESS, |scene| scene.model.stress.speed_gain /= 10.0);

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "identity",
        scene: "stress-identity",
        measure: individuality::identity,
        mechanism: Mechanism::graded(NO_IDENTITY, |scene| {
            let mobility = Distribution::Uniform { min: 0.98, max: 1.02 };
            scene.populations.push(Population { name: "Adults".into(), mobility, ..Population::default() });
        }),
        expected: "speeds spread over 7 %, and twice as much as without identity",
    },
    Experiment {
        name: "target-flow",
        scene: "stress-target-flow",
        measure: stressors::target_flow,
        mechanism: Mechanism::graded(NO_STRESS, |scene| {
            for stressor in &mut scene.stressors {
                stressor.repulsion /= 10.0;
            }
        }),
        expected: "weak: 90 % arrive, the nearest from 0.7 to 1.5 m off (nearer without it); strong: none arrives",
    },
    Experiment {
        name: "stressors",
        scene: "stress-stressors",
        measure: stressors::each_kind,
        mechanism: HURRYING,
        expected: "1.375 × speed at a positional intensity of 1.5, and 1.125 × at an interpersonal one of 0.5; a deadline saves 10 % or more",
    },
    Experiment {
        name: "adaptation",
        scene: "stress-adaptation",
        measure: stressors::adaptation,
        mechanism: HURRYING,
        expected: "1.4 × speed, reached at 1.6 s; stops exhausted at 38.6 ± 1 s; moving 4 s after relief",
    },
    Experiment {
        name: "culture",
        scene: "stress-culture",
        measure: individuality::culture,
        mechanism: Mechanism::switch("model.identity.cultures=false"),
        expected: "reactive > linear-active > multi-active, each by 5 % or more",
    },
    Experiment {
        name: "herding",
        scene: "stress-herding",
        measure: individuality::herding,
        mechanism: Mechanism::graded(NO_HERDING, |scene| scene.model.herding.weight /= 10.0),
        expected: "without a goal: over 0.5 m/s, and twice as fast as without herding; with one: turned by over 5°",
    },
    Experiment {
        name: "obstacle-modes",
        scene: "stress-obstacle-modes",
        measure: avoidance::obstacle_modes,
        mechanism: Mechanism::graded("model.walls.mode=Superposition", |scene| scene.model.thesis.wall_weight /= 10.0),
        expected: "the sum of both walls, 0.64 m/s²; else the nearer wall's, 0.72. From a corner they go 41°, 0° and 90° ± 5",
    },
    Experiment {
        name: "look-ahead",
        scene: "stress-look-ahead",
        measure: avoidance::look_ahead,
        mechanism: Mechanism::graded(NO_LOOK_AHEAD, |scene| scene.model.look_ahead.acceleration /= 10.0),
        expected: "the sidestep starts 1 m or more farther out",
    },
];
