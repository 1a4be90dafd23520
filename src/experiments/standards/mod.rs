//! The verification tests of RiMEA 4.1.1, IMO MSC.1/Circ.1533 and NIST Technical Note 1822 that need one storey, under
//! the `Design` preset. They follow published paraphrases of the standards, and certify nothing.
//!
//! Where a standard only asks for a result to be documented, the trend that it expects is asserted.

mod crowds;
mod diagrams;
mod individuals;

use super::lab::{Lab, Track, least, most};
use super::{Experiment, Figure, Finding};
use crate::scene::Problem;
use crowds::*;
use diagrams::*;
use glam::Vec2;
use individuals::*;

macro_rules! tests {
    ($($name:literal $(in $scene:literal)?: $measure:ident, $expected:literal;)+) => {
        &[$(Experiment {
            name: $name,
            scene: [$(concat!("standards-", $scene),)? concat!("standards-", $name)][0],
            measure: $measure,
            off: None,
            expected: $expected,
        },)+]
    };
}

pub const ALL: &[Experiment] = tests! {
    "corridor": corridor, "RiMEA 1: 26 to 34 s at 1.33 m/s. IMO 1: 40 ± 0.5 s at 1 m/s";
    "stair-up": stair_up, "RiMEA and IMO 2: 20 s at 0.5 m/s, and 10 s at 1 m/s, ± 0.5";
    "stair-down": stair_down, "RiMEA and IMO 3: 14.3 s at 0.7 m/s, and 10 s at 1 m/s, ± 0.5";
    "fundamental-diagram": fundamental_diagram, "RiMEA 4, IMO 12: speed falls with density; less flow at 6 /m² than at 2";
    "door-flow": door_flow, "IMO 4: at most 1.33 persons/s, and at least 1";
    "pre-movement": pre_movement, "RiMEA and IMO 5: each starts within 0.5 s of their own time, in five distributions";
    "corner": corner, "RiMEA and IMO 6: all get round, and no body enters a wall by over 1 mm";
    "demographics": demographics, "RiMEA and IMO 7: speeds fit their distribution (Kolmogorov-Smirnov under 0.136)";
    "counterflow": counterflow, "IMO 8: the time rises against 0, 10, 50 and 100 people";
    "large-room": large_room, "RiMEA and IMO 9: two doors take 1.8 to 2.2 times as long as four";
    "assigned-exits": assigned_exits, "RiMEA and IMO 10: all 23 take their own exit";
    "exit-choice": exit_choice, "RiMEA 11: most take the nearer exit, and a tenth or more the other";
    "goal-position": goal_position, "RiMEA 12a: room 1 clears soonest with the goal at 0 m, and then the time levels off";
    "bottleneck-length" in "bottleneck": bottleneck_length, "RiMEA 12b: the long one clears room 1 later";
    "two-bottlenecks": two_bottlenecks, "RiMEA 12c: the two flows agree to 10 %, and no crowd forms in room 2";
    "bottleneck-width" in "bottleneck": bottleneck_width, "RiMEA 12d: the flow rises with the width";
    "stair-diagram": stair_diagram, "RiMEA 13: speed falls with density, and down is faster than up";
    "stair-queue": stair_queue, "IMO 11: jams of over 2 /m² at the room's exit and at the stair, and a thinner flow between";
    "crowd-at-corner": crowd_at_corner, "RiMEA 15: the corner's time lies between the short way's and the long way's";
    "single-file": single_file, "RiMEA 16: 0.96 to 1.48 m/s at 0.1 /m, 0.32 to 0.84 at 1.1, and 0.03 to 0.27 at 2.1";
    "closing-exit": closing_exit, "NIST 4.1: the closed exit is not used";
    "groups": groups, "NIST 2.9: the group arrives within 10 s";
    "wheelchair": wheelchair, "NIST 2.10: the wheelchair user goes at 0.4 m/s on the ramp, and delays those behind";
};

/// When each person first passes an x, in order; not a number for whoever never does.
fn passings(tracks: &[Track], x: f32) -> Vec<f32> {
    let mut times: Vec<_> = tracks.iter().map(|track| track.when(0.0, |person| person.position.x > x)).collect();
    times.sort_by(f32::total_cmp);
    times
}

/// When the last of them has passed.
fn cleared_s(passings: &[f32]) -> f32 {
    passings.last().copied().unwrap_or(f32::NAN)
}

/// In persons a second, from the first to the last.
fn flow(passings: &[f32]) -> f32 {
    (passings.len() as f32 - 1.0) / (cleared_s(passings) - least(passings.iter().copied()))
}

/// The count against time.
fn curve(passings: &[f32]) -> Vec<Vec2> {
    passings.iter().zip(1_u16..).map(|(&time_s, count)| Vec2::new(time_s, count.into())).collect()
}

/// Everyone's path on the scene's floor.
fn paths(lab: &Lab, title: &'static str, tracks: &[Track]) -> Result<Figure, Problem> {
    let floor = lab.start(&[])?.built().floor.clone();
    let (min, max) = floor.walls.bounds().unwrap_or_default();
    Ok(Figure::plan(title, &floor, [min - 0.5, max + 0.5]).lines("paths", tracks.iter().map(Track::path)))
}

/// When the last arrived; not a number unless all did.
fn last_arrival_s<'a>(tracks: impl Iterator<Item = &'a Track> + Clone) -> f32 {
    if tracks.clone().all(|track| track.arrived) { most(tracks.map(Track::end_s)) } else { f32::NAN }
}
