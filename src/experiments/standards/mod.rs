//! The verification tests of RiMEA 4.1.1, IMO MSC.1/Circ.1533 and NIST Technical Note 1822 that need one storey, under
//! the `Design` preset. They follow published paraphrases of the standards, and certify nothing.
//!
//! Where a standard only asks for a result to be documented, the trend that it expects is asserted.

mod crossings;
mod crowds;
mod diagrams;
mod distributions;
mod individuals;

use super::experiment::{Experiment, Mechanism};

/// The slowing on a stair.
const SLOPE: Option<Mechanism> = Mechanism::switch("zones=[]");

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "corridor",
        scene: "standards-corridor",
        measure: individuals::corridor,
        mechanism: None,
        expected: "RiMEA 1: 26 to 34 s at 1.33 m/s. IMO 1: 40 ± 0.5 s at 1 m/s",
    },
    Experiment {
        name: "stair-up",
        scene: "standards-stair-up",
        measure: individuals::stair_up,
        mechanism: SLOPE,
        expected: "RiMEA and IMO 2: 20 s at 0.5 m/s, and 10 s at 1 m/s, ± 0.5",
    },
    Experiment {
        name: "stair-down",
        scene: "standards-stair-down",
        measure: individuals::stair_down,
        mechanism: SLOPE,
        expected: "RiMEA and IMO 3: 14.3 s at 0.7 m/s, and 10 s at 1 m/s, ± 0.5",
    },
    Experiment {
        name: "fundamental-diagram",
        scene: "standards-fundamental-diagram",
        measure: diagrams::fundamental_diagram,
        mechanism: None,
        expected: "RiMEA 4, IMO 12: speed falls with density; less flow at 6 /m² than at 2",
    },
    Experiment {
        name: "door-flow",
        scene: "standards-door-flow",
        measure: crowds::door_flow,
        mechanism: Mechanism::switch("model.preset=Throng"),
        expected: "IMO 4: at most 1.33 persons/s, and at least 1",
    },
    Experiment {
        name: "pre-movement",
        scene: "standards-pre-movement",
        measure: distributions::pre_movement,
        mechanism: Mechanism::switch("spawns.0.premovement_s=0"),
        expected: "RiMEA and IMO 5: each starts within 0.5 s of their own time, in five distributions, whose means they fit",
    },
    Experiment {
        name: "corner",
        scene: "standards-corner",
        measure: individuals::corner,
        mechanism: None,
        expected: "RiMEA and IMO 6: all get round, and no body enters a wall by over 1 mm",
    },
    Experiment {
        name: "demographics",
        scene: "standards-demographics",
        measure: distributions::demographics,
        mechanism: Mechanism::switch("spawns.0.speed=1.3"),
        expected: "RiMEA and IMO 7: speeds fit their distribution (Kolmogorov-Smirnov under 0.1, for 500 people)",
    },
    Experiment {
        name: "counterflow",
        scene: "standards-counterflow",
        measure: crowds::counterflow,
        mechanism: None,
        expected: "IMO 8: the time rises against 0, 10, 50 and 100 people",
    },
    Experiment {
        name: "large-room",
        scene: "standards-large-room",
        measure: crowds::large_room,
        mechanism: None,
        expected: "RiMEA and IMO 9: two doors take 1.8 to 2.2 times as long as four",
    },
    Experiment {
        name: "assigned-exits",
        scene: "standards-assigned-exits",
        measure: individuals::assigned_exits,
        mechanism: None,
        expected: "RiMEA and IMO 10: all 23 take their own exit",
    },
    Experiment {
        name: "exit-choice",
        scene: "standards-exit-choice",
        measure: crowds::exit_choice,
        mechanism: Mechanism::switch("spawns.0.to=Nearest"),
        expected: "RiMEA 11: most take the nearer exit, and a tenth or more the other",
    },
    Experiment {
        name: "goal-position",
        scene: "standards-goal-position",
        measure: crowds::goal_position,
        mechanism: None,
        expected: "RiMEA 12a: room 1 clears soonest with the goal at 0 m, and then the time levels off",
    },
    Experiment {
        name: "bottleneck-length",
        scene: "standards-bottleneck",
        measure: crowds::bottleneck_length,
        mechanism: None,
        expected: "RiMEA 12b: the long one clears room 1 later",
    },
    Experiment {
        name: "two-bottlenecks",
        scene: "standards-two-bottlenecks",
        measure: crowds::two_bottlenecks,
        mechanism: None,
        expected: "RiMEA 12c: the two flows agree to 10 %, and no crowd forms in room 2",
    },
    Experiment {
        name: "bottleneck-width",
        scene: "standards-bottleneck",
        measure: crowds::bottleneck_width,
        mechanism: None,
        expected: "RiMEA 12d: the flow rises with the width",
    },
    Experiment {
        name: "stair-diagram",
        scene: "standards-stair-diagram",
        measure: diagrams::stair_diagram,
        mechanism: SLOPE,
        expected: "RiMEA 13: speed falls with density, and down is faster than up",
    },
    Experiment {
        name: "stair-queue",
        scene: "standards-stair-queue",
        measure: diagrams::stair_queue,
        mechanism: SLOPE,
        expected: "IMO 11: jams of over 2 /m² at the room's exit and at the stair, and a thinner flow between",
    },
    Experiment {
        name: "crowd-at-corner",
        scene: "standards-crowd-at-corner",
        measure: crowds::crowd_at_corner,
        mechanism: None,
        expected: "RiMEA 15: the corner's time lies between the short way's and the long way's",
    },
    Experiment {
        name: "single-file",
        scene: "standards-single-file",
        measure: diagrams::single_file,
        mechanism: None,
        expected: "RiMEA 16: 0.96 to 1.48 m/s at 0.1 /m, 0.32 to 0.84 at 1.1, and 0.03 to 0.27 at 2.1",
    },
    Experiment {
        name: "closing-exit",
        scene: "standards-closing-exit",
        measure: individuals::closing_exit,
        mechanism: Mechanism::switch("events=[]"),
        expected: "NIST 4.1: the closed exit is not used",
    },
    Experiment {
        name: "groups",
        scene: "standards-groups",
        measure: individuals::groups,
        mechanism: Mechanism::switch("model.groups.enabled=false"),
        expected: "NIST 2.9: the group arrives within 10 s",
    },
    Experiment {
        name: "wheelchair",
        scene: "standards-wheelchair",
        measure: individuals::wheelchair,
        mechanism: SLOPE,
        expected: "NIST 2.10: the wheelchair user goes at 0.4 m/s on the ramp, and delays those behind",
    },
];
