//! After Dias et al. (2014). The expected figures follow from the paper's equations and parameters.

use super::corners::{Walk, plan};
use super::lab::{Lab, falls, least, listed, most, near, rises};
use super::{Experiment, Figure, Finding, experiment};
use crate::scene::Problem;

const NO_TURNING: &str = "model.turning.enabled=false";

pub const ALL: &[Experiment] = &[
    experiment(
        ["right-angle", "corridor-90"],
        right_angle,
        NO_TURNING,
        "1.11 ± 0.03 m/s at 55 to 75 % of the region; 2.05 m forward and 1.4 sideways, ± 0.1; over 1.40 m/s 1.5 s on",
    ),
    experiment(
        ["angles", "corridor-90"],
        angles,
        NO_TURNING,
        "the least speed falls with the angle, and none is 2 % over; the slowdown rises with entry speed",
    ),
    experiment(
        ["combined", "blind-corner"],
        combined,
        NO_TURNING,
        "no wall is touched; the least speed is 0.9 to 1.25 m/s; more awareness passes farther from the corner",
    ),
];

/// The least speed within the turning region.
fn slowest(walk: &Walk) -> f32 {
    least(walk.moments.iter().filter(|moment| moment.progress.is_some()).map(|moment| moment.speed))
}

fn right_angle(lab: &Lab) -> Result<Finding, Problem> {
    let (walk, off) = (Walk::new(lab, &[])?, Walk::new(lab, &[NO_TURNING])?);
    let speed = slowest(&walk);
    let progress = walk.first(|moment| moment.speed == speed, |moment| moment.progress.unwrap_or(f32::NAN));
    let before = walk.moments.windows(2).find(|pair| pair[1].progress.is_some()).map(|pair| pair[0]);
    let last = walk.moments.iter().rfind(|moment| moment.progress.is_some());
    let moved = before.zip(last).map_or(glam::Vec2::NAN, |(before, last)| last.at - before.at);
    let after =
        walk.first(|moment| last.is_some_and(|last| moment.time_s >= last.time_s + 1.499), |moment| moment.speed);
    Ok(Finding {
        measured: format!(
            "{speed:.2} m/s at {:.0} %; {:.2} m and {:.2} m; {after:.2} m/s",
            100.0 * progress,
            moved.y,
            moved.x
        ),
        passed: near(speed, 1.11, 0.03)
            && near(progress, 0.65, 0.1)
            && moved.abs_diff_eq((1.4, 2.05).into(), 0.1)
            && after > 1.4,
        figure: Figure::new("Speed through a right angle", "time (s)", "speed (m/s)")
            .line("with turning", walk.series(|moment| moment.speed))
            .line("without", off.series(|moment| moment.speed)),
    })
}

fn angles(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure = Figure::new("The sharper the turn, the slower", "time (s)", "speed (m/s)");
    let (mut speeds, mut fastest, mut slowdowns) = (Vec::new(), 0.0_f32, Vec::new());
    for degrees in [45, 90, 135, 180] {
        let walk = Walk::new(&lab.with(&format!("corridor-{degrees}")), &[])?;
        speeds.push(slowest(&walk));
        fastest = fastest.max(most(walk.moments.iter().map(|moment| moment.speed)));
        figure = figure.line(&format!("{degrees}°"), walk.series(|moment| moment.speed));
    }
    for speed in [1.0, 1.44, 2.0] {
        slowdowns.push(100.0 * (1.0 - slowest(&Walk::new(lab, &[&format!("spawns.0.speed={speed}")])?) / speed));
    }
    Ok(Finding {
        measured: format!("{} m/s, at most {fastest:.2}; {} %", listed(&speeds, 2), listed(&slowdowns, 1)),
        passed: falls(&speeds, 0.0) && fastest <= 1.02 * 1.44 && rises(&slowdowns, 0.0),
        figure,
    })
}

fn combined(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure = plan(lab, "The shadow chooses where, and turning how fast")?;
    let (mut speeds, mut closest_m, mut gap_m) = (Vec::new(), Vec::new(), f32::MAX);
    for awareness in [0.0, 0.5, 1.0] {
        let walk = Walk::new(
            lab,
            &[
                "model.turning.enabled=true",
                "model.he.seek_s=0.5",
                "spawns.0.speed=1.44",
                "goals.0.area.0=[12, 1.5]",
                &format!("spawns.0.awareness={awareness}"),
            ],
        )?;
        speeds.push(slowest(&walk));
        closest_m.push(walk.closest_m());
        gap_m = gap_m.min(least(walk.moments.iter().map(|moment| moment.gap_m)));
        figure = figure.line(&format!("awareness {awareness}"), walk.path());
    }
    Ok(Finding {
        measured: format!("{gap_m:.2} m from a wall; {} m/s; {} m", listed(&speeds, 2), listed(&closest_m, 1)),
        passed: gap_m > 0.005 && speeds.iter().all(|speed| (0.9..=1.25).contains(speed)) && rises(&closest_m, 0.0),
        figure,
    })
}
