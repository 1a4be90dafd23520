//! After Dias et al. (2014). The expected figures follow from the paper's equations and parameters.

use super::corner_walk::{CornerWalk, PLAN_CORNERS, WalkSample};
use super::error::Result;
use super::experiment::{Experiment, Mechanism, Outcome};
use super::numbers::{format_list, is_falling, is_near, is_rising, maximum, minimum};
use super::scene::ExperimentScene;
use crate::analysis::Figure;

const NO_TURNING: &str = "model.turning.enabled=false";
const TURNING: Option<Mechanism> = Mechanism::graded(NO_TURNING, |scene| scene.model.turning.deceleration /= 10.0);
/// The free speed of the walker in the corridor scenes, in m/s.
const FREE_SPEED: f32 = 1.44;
/// By this y the walker is up to speed, and has not begun to turn.
const CRUISING_Y: f32 = -5.0;

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "right-angle",
        scene: "corridor-90",
        measure: right_angle,
        mechanism: TURNING,
        expected: "1.11 ± 0.03 m/s at 55 to 75 % of the region; 2.05 m forward and 1.4 sideways, ± 0.1; over 1.40 m/s 1.5 s on",
    },
    Experiment {
        name: "angles",
        scene: "corridor-90",
        measure: angles,
        mechanism: TURNING,
        expected: "least speeds of 1.19, 1.11, 0.92 m/s ± 0.05 and 0.73 ± 0.1, and none 2 % over; the slowdown rises with entry speed",
    },
    Experiment {
        name: "combined",
        scene: "blind-corner",
        measure: combined,
        mechanism: TURNING,
        expected: "no wall is touched; the least speed is 0.9 to 1.25 m/s; an even turn, under 75°/s; more awareness passes 0.1 m farther out",
    },
];

/// Returns the least speed once the walker has got going.
fn min_speed(walk: &CornerWalk) -> f32 {
    minimum(walk.after_y(CRUISING_Y).iter().map(WalkSample::speed))
}

/// Returns the fastest that the walker's direction of travel changes near the corner, in degrees a second.
fn max_turning_rate(walk: &CornerWalk) -> f32 {
    let steps = walk.after_y(CRUISING_Y).windows(2).filter(|pair| pair[1].position.length() < -CRUISING_Y);
    let rate =
        |pair: &[WalkSample]| pair[0].velocity.angle_to(pair[1].velocity).abs() / (pair[1].time_s - pair[0].time_s);
    maximum(steps.map(rate)).to_degrees()
}

/// Returns the time of the last sample at which the walker still goes straight on at an even speed.
fn turn_start_s(walk: &CornerWalk) -> f32 {
    /// An acceleration of more than this, in m/s², is the start of the turn.
    const ONSET_ACCELERATION: f32 = 0.05;
    let is_accelerating = |pair: &&[WalkSample]| {
        pair[0].velocity.distance(pair[1].velocity) > ONSET_ACCELERATION * (pair[1].time_s - pair[0].time_s)
    };
    walk.after_y(CRUISING_Y).windows(2).find(is_accelerating).map_or(f32::NAN, |pair| pair[0].time_s)
}

/// A right-angle turn has the paper's least speed, place of least speed, extent and recovery.
fn right_angle(scene: &ExperimentScene) -> Result<Outcome> {
    /// How long the paper's turning region lasts.
    const REGION_S: f32 = 2.36;
    let on = CornerWalk::record(scene)?;
    let off = CornerWalk::record(&scene.with(NO_TURNING))?;
    let start_s = turn_start_s(&on);
    let after = |elapsed_s: f32, quantity: fn(&WalkSample) -> f32| {
        on.value_when(|sample| sample.time_s >= start_s + elapsed_s, quantity)
    };
    let min_speed = min_speed(&on);
    let slowest_s =
        on.value_when(|sample| sample.time_s >= start_s && sample.speed() == min_speed, |sample| sample.time_s);
    let progress = (slowest_s - start_s) / REGION_S;
    let forward_m = after(REGION_S, |sample| sample.position.y) - after(0.0, |sample| sample.position.y);
    let sideways_m = after(REGION_S, |sample| sample.position.x) - after(0.0, |sample| sample.position.x);
    let recovered_speed = after(REGION_S + 1.5, WalkSample::speed);
    Ok(Outcome {
        measured: format!(
            "{min_speed:.2} m/s at {:.0} %; {forward_m:.2} m and {sideways_m:.2} m; {recovered_speed:.2} m/s",
            100.0 * progress
        ),
        criteria: vec![
            ("the least speed", is_near(min_speed, 1.11, 0.03)),
            ("where it is slowest", is_near(progress, 0.65, 0.1)),
            ("the extent", is_near(forward_m, 2.05, 0.1) && is_near(sideways_m, 1.4, 0.1)),
            ("the recovery", recovered_speed > 1.4),
        ],
        figure: Figure::new("Speed through a right angle", "time (s)", "speed (m/s)")
            .line("with turning", on.time_series(WalkSample::speed))
            .line("without", off.time_series(WalkSample::speed)),
    })
}

/// A sharper turn, or a faster entry into it, costs more speed.
fn angles(scene: &ExperimentScene) -> Result<Outcome> {
    /// The least speeds, in m/s, that the equations give a point mass at each of the angles, and their tolerances.
    /// The walker has begun a U-turn before its sweep can clear the wall, so that sweep is a little short of 180°.
    const LEAST_SPEEDS: [(f32, f32); 4] = [(1.19, 0.05), (1.11, 0.05), (0.92, 0.05), (0.73, 0.1)];
    let mut figure = Figure::new("The sharper the turn, the slower", "time (s)", "speed (m/s)");
    let mut min_speeds = Vec::new();
    let mut max_speed = 0.0_f32;
    for degrees in [45, 90, 135, 180] {
        let walk = CornerWalk::record(&scene.switch_to(&format!("corridor-{degrees}")))?;
        min_speeds.push(min_speed(&walk));
        max_speed = max_speed.max(maximum(walk.samples.iter().map(WalkSample::speed)));
        figure = figure.line(&format!("{degrees}°"), walk.time_series(WalkSample::speed));
    }
    let mut slowdowns_percent = Vec::new();
    for entry_speed in [1.0, FREE_SPEED, 2.0] {
        let walk = CornerWalk::record(&scene.with(format!("spawns.0.speed={entry_speed}")))?;
        slowdowns_percent.push(100.0 * (1.0 - min_speed(&walk) / entry_speed));
    }
    Ok(Outcome {
        measured: format!(
            "{} m/s, at most {max_speed:.2}; {} %",
            format_list(&min_speeds, 2),
            format_list(&slowdowns_percent, 1)
        ),
        criteria: vec![
            (
                "the least speeds",
                min_speeds
                    .iter()
                    .zip(LEAST_SPEEDS)
                    .all(|(&speed, (expected, tolerance))| is_near(speed, expected, tolerance)),
            ),
            ("sharper is slower", is_falling(&min_speeds, 0.0)),
            ("no speeding up", max_speed <= 1.02 * FREE_SPEED),
            ("faster slows more", is_rising(&slowdowns_percent, 0.0)),
        ],
        figure,
    })
}

/// Turning dynamics and a shadow obstacle work together at one corner, and neither undoes the other.
fn combined(scene: &ExperimentScene) -> Result<Outcome> {
    let mut figure = scene.floor_plan("The shadow chooses where, and turning how fast", PLAN_CORNERS)?;
    let scene = scene
        .with("model.turning.enabled=true")
        .with("model.he.seek_s=0.5")
        .with(format!("spawns.0.speed={FREE_SPEED}"))
        .with("goals.0.area.0=[12, 1.5]");
    let mut min_speeds = Vec::new();
    let mut turning_rates = Vec::new();
    let mut closest_m = Vec::new();
    let mut clearance_m = f32::MAX;
    for awareness in [0.0, 0.5, 1.0] {
        let walk = CornerWalk::record(&scene.with(format!("spawns.0.awareness={awareness}")))?;
        min_speeds.push(min_speed(&walk));
        turning_rates.push(max_turning_rate(&walk));
        closest_m.push(walk.closest_to_corner_m());
        clearance_m = clearance_m.min(minimum(walk.samples.iter().map(|sample| sample.wall_clearance_m)));
        figure = figure.line(&format!("awareness {awareness}"), walk.path());
    }
    Ok(Outcome {
        measured: format!(
            "{clearance_m:.2} m from a wall; {} m/s; {}°/s; {} m",
            format_list(&min_speeds, 2),
            format_list(&turning_rates, 0),
            format_list(&closest_m, 1)
        ),
        criteria: vec![
            ("no wall is touched", clearance_m > 0.005),
            ("the least speed", min_speeds.iter().all(|speed| (0.9..=1.25).contains(speed))),
            ("an even turn", turning_rates.iter().all(|&rate| rate < 75.0)),
            ("awareness swings wider", is_rising(&closest_m, 0.1)),
        ],
        figure,
    })
}
