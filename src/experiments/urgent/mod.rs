//! After Fu et al. (2014). The paper's numbers are not known, so the scenes' sizes and the thresholds are throng's.

mod runners;
mod walkers;

use super::experiment::{Experiment, Mechanism};
use crate::scene::Scene;
use runners::NO_PLANNING;
use walkers::{NO_AVOIDANCE, NO_PUSHING};

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "city",
        scene: "city",
        measure: runners::city,
        mechanism: Mechanism::switch(NO_PLANNING),
        expected: "no car touches anyone (one does without planning); runners arrive within 0.2 s of plan, under 0.1 m/s",
    },
    Experiment {
        name: "path-time",
        scene: "urgent-two-cars",
        measure: runners::path_time,
        mechanism: Mechanism::switch(NO_PLANNING),
        expected: "the known case takes 12.5 s, and 9.5 without cars; the runner passes ahead of one car and behind the next, 0.2 m clear",
    },
    Experiment {
        name: "pushing",
        scene: "urgent-pushing",
        measure: walkers::pushing,
        mechanism: Mechanism::graded(NO_PUSHING, slow_the_sidestep),
        expected: "their centres stay over 0.5 m apart",
    },
    Experiment {
        name: "priority",
        scene: "urgent-priority",
        measure: walkers::priority,
        mechanism: Mechanism::switch(NO_AVOIDANCE),
        expected: "no pair touches (all do without avoidance); the one with right of way strays under 0.1 m, and the other gives way",
    },
    Experiment {
        name: "flock",
        scene: "urgent-flock",
        measure: walkers::flock,
        mechanism: Mechanism::graded("model.groups.enabled=false", |scene| scene.model.groups.pull /= 10.0),
        expected: "at 30 s: spacing 0.75 to 1 m, all within 2 m, and within 0.1 m/s of the leader; together 15 s after the door",
    },
    Experiment {
        name: "cost",
        scene: "urgent-cost",
        measure: runners::cost,
        mechanism: Mechanism::graded(NO_PLANNING, slow_the_sidestep),
        expected: "the work more than doubles from 2 to 4 to 8 cars, and is the same for a run through 50 walkers and through 500",
    },
];

/// Makes people step out of a runner's way at a tenth of the speed. No scene takes less than 0.1 m/s.
fn slow_the_sidestep(scene: &mut Scene) {
    scene.model.urgent.push_speed = (scene.model.urgent.push_speed / 10.0).max(0.1);
}
