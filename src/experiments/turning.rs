//! After Dias et al. (2014). The expected figures follow from the paper's equations and parameters.

use super::corner_walk::{CornerWalk, PLAN_CORNERS, WalkSample};
use super::error::Result;
use super::experiment::{Experiment, Outcome};
use super::numbers::{format_list, is_falling, is_near, is_rising, maximum, minimum};
use super::scene::ExperimentScene;
use crate::analysis::Figure;
use glam::Vec2;

const NO_TURNING: &str = "model.turning.enabled=false";
/// The free speed of the walker in the corridor scenes, in m/s.
const FREE_SPEED: f32 = 1.44;

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "right-angle",
        scene: "corridor-90",
        measure: right_angle,
        ablation: Some(NO_TURNING),
        expected: "1.11 ± 0.03 m/s at 55 to 75 % of the region; 2.05 m forward and 1.4 sideways, ± 0.1; over 1.40 m/s 1.5 s on",
    },
    Experiment {
        name: "angles",
        scene: "corridor-90",
        measure: angles,
        ablation: Some(NO_TURNING),
        expected: "the least speed falls with the angle, and none is 2 % over; the slowdown rises with entry speed",
    },
    Experiment {
        name: "combined",
        scene: "blind-corner",
        measure: combined,
        ablation: Some(NO_TURNING),
        expected: "no wall is touched; the least speed is 0.9 to 1.25 m/s; more awareness passes farther from the corner",
    },
];

fn is_turning(sample: &WalkSample) -> bool {
    sample.turn_progress.is_some()
}

/// Returns the least speed within the turning region.
fn min_turning_speed(walk: &CornerWalk) -> f32 {
    minimum(walk.samples.iter().filter(|sample| is_turning(sample)).map(|sample| sample.speed))
}

/// A right-angle turn has the paper's least speed, place of least speed, extent and recovery.
fn right_angle(scene: &ExperimentScene) -> Result<Outcome> {
    let on = CornerWalk::record(scene)?;
    let off = CornerWalk::record(&scene.with(NO_TURNING))?;
    let min_speed = min_turning_speed(&on);
    let progress = on.value_when(|sample| sample.speed == min_speed, |sample| sample.turn_progress.unwrap_or(f32::NAN));
    let entry = on.samples.windows(2).find(|pair| is_turning(&pair[1])).map(|pair| pair[0]);
    let exit = on.samples.iter().rfind(|sample| is_turning(sample));
    let extent = entry.zip(exit).map_or(Vec2::NAN, |(entry, exit)| exit.position - entry.position);
    let recovered_s = exit.map_or(f32::NAN, |exit| exit.time_s + 1.499);
    let recovered_speed = on.value_when(|sample| sample.time_s >= recovered_s, |sample| sample.speed);
    Ok(Outcome {
        measured: format!(
            "{min_speed:.2} m/s at {:.0} %; {:.2} m and {:.2} m; {recovered_speed:.2} m/s",
            100.0 * progress,
            extent.y,
            extent.x
        ),
        passed: is_near(min_speed, 1.11, 0.03)
            && is_near(progress, 0.65, 0.1)
            && extent.abs_diff_eq(Vec2::new(1.4, 2.05), 0.1)
            && recovered_speed > 1.4,
        figure: Figure::new("Speed through a right angle", "time (s)", "speed (m/s)")
            .line("with turning", on.time_series(|sample| sample.speed))
            .line("without", off.time_series(|sample| sample.speed)),
    })
}

/// A sharper turn, or a faster entry into it, costs more speed.
fn angles(scene: &ExperimentScene) -> Result<Outcome> {
    let mut figure = Figure::new("The sharper the turn, the slower", "time (s)", "speed (m/s)");
    let mut min_speeds = Vec::new();
    let mut max_speed = 0.0_f32;
    for degrees in [45, 90, 135, 180] {
        let walk = CornerWalk::record(&scene.switch_to(&format!("corridor-{degrees}")))?;
        min_speeds.push(min_turning_speed(&walk));
        max_speed = max_speed.max(maximum(walk.samples.iter().map(|sample| sample.speed)));
        figure = figure.line(&format!("{degrees}°"), walk.time_series(|sample| sample.speed));
    }
    let mut slowdowns_percent = Vec::new();
    for entry_speed in [1.0, FREE_SPEED, 2.0] {
        let walk = CornerWalk::record(&scene.with(format!("spawns.0.speed={entry_speed}")))?;
        slowdowns_percent.push(100.0 * (1.0 - min_turning_speed(&walk) / entry_speed));
    }
    Ok(Outcome {
        measured: format!(
            "{} m/s, at most {max_speed:.2}; {} %",
            format_list(&min_speeds, 2),
            format_list(&slowdowns_percent, 1)
        ),
        passed: is_falling(&min_speeds, 0.0) && max_speed <= 1.02 * FREE_SPEED && is_rising(&slowdowns_percent, 0.0),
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
    let mut closest_m = Vec::new();
    let mut clearance_m = f32::MAX;
    for awareness in [0.0, 0.5, 1.0] {
        let walk = CornerWalk::record(&scene.with(format!("spawns.0.awareness={awareness}")))?;
        min_speeds.push(min_turning_speed(&walk));
        closest_m.push(walk.closest_to_corner_m());
        clearance_m = clearance_m.min(minimum(walk.samples.iter().map(|sample| sample.wall_clearance_m)));
        figure = figure.line(&format!("awareness {awareness}"), walk.path());
    }
    Ok(Outcome {
        measured: format!(
            "{clearance_m:.2} m from a wall; {} m/s; {} m",
            format_list(&min_speeds, 2),
            format_list(&closest_m, 1)
        ),
        passed: clearance_m > 0.005
            && min_speeds.iter().all(|speed| (0.9..=1.25).contains(speed))
            && is_rising(&closest_m, 0.0),
        figure,
    })
}
