//! The experiments on keeping clear of walls, and of people who are still far off.

use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_near, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::Trajectory;
use crate::experiments::trials::Trials;
use glam::Vec2;

pub const NO_LOOK_AHEAD: &str = "model.look_ahead.enabled=false";

/// Each way of combining the pushes of walls moves someone differently.
///
/// They stand 0.42 m from one side of a corridor 1 m wide, and face along it. A wall pushes by 4 m/s² for each metre
/// that it is within 0.6 m, so the sides give 0.72 and 0.08 m/s². In the corner the end wall, 0.46 m ahead, gives 0.56:
/// less than the nearer side, but with more impact, because they face it.
pub fn obstacle_modes(scene: &ExperimentScene) -> Result<Outcome> {
    /// The direction out of the corner is taken over this time, in which no other wall becomes the nearest.
    const LEAVING_S: f32 = 0.25;
    let mut figure = Figure::new("Pushed out of a corner, facing along x", "x (m)", "y (m)");
    let mut accelerations = Vec::new();
    let mut directions_deg = Vec::new();
    let mut criteria = Vec::new();
    for (mode, criterion, expected_acceleration, expected_deg) in [
        ("Superposition", "all walls push", 0.64, 41.0),
        ("ShortestDistance", "the nearest wall pushes", 0.72, 0.0),
        ("BiggestImpact", "the wall ahead pushes", 0.72, 90.0),
    ] {
        let scene = scene.with(format!("model.walls.mode={mode}"));
        let midway = &scene.trajectories()?[0];
        let acceleration = midway.samples.get(1).map_or(f32::NAN, |sample| sample.person.velocity.y / sample.time_s);
        let cornered = &scene.with("spawns.0.area.0=[7.54, 0.42]").trajectories()?[0];
        let moved =
            cornered.state_at(LEAVING_S).map_or(Vec2::NAN, |person| person.position - cornered.start_position());
        let direction_deg = (-moved.x).atan2(moved.y).to_degrees().abs();
        criteria.push((
            criterion,
            is_near(acceleration, expected_acceleration, 0.01) && is_near(direction_deg, expected_deg, 5.0),
        ));
        accelerations.push(acceleration);
        directions_deg.push(direction_deg);
        figure = figure.line(mode, cornered.path());
    }
    let measured = format!("{} m/s²; {}°", format_list(&accelerations, 2), format_list(&directions_deg, 0));
    Ok(Outcome { measured, criteria, figure })
}

/// Looking ahead makes a walker start to avoid a block of people from farther away.
pub fn look_ahead(scene: &ExperimentScene) -> Result<Outcome> {
    let measure = |scene: &ExperimentScene| {
        Ok([scene.trajectories_of_at_least(2)?, scene.with(NO_LOOK_AHEAD).trajectories_of_at_least(2)?])
    };
    let onsets_m =
        |run: &[Vec<Trajectory>; 2]| run.each_ref().map(|everyone| sidestep_onset_m(&everyone[0], &everyone[1..]));
    let trials = Trials::until_clear(scene, measure, |run| {
        let [onset_m, onset_off_m] = onsets_m(run);
        [("steps aside earlier", onset_m - onset_off_m - 1.0)]
    })?;
    let [onset_m, onset_off_m] = trials.means(onsets_m);
    Ok(Outcome {
        measured: trials.describe(format!("{onset_m:.1} m from the block; {onset_off_m:.1} m without")),
        criteria: trials.criteria([]),
        figure: Figure::new("One walker meets a block of twenty", "x (m)", "y (m)")
            .lines("with look-ahead", trials.runs.iter().map(|[on, _]| on[0].path()))
            .lines("without", trials.runs.iter().map(|[_, off]| off[0].path())),
    })
}

/// Returns how far off the front of the block is when the walker has first moved 5 cm sideways. It is 0 for one who
/// has not done so by the time they reach it.
fn sidestep_onset_m(walker: &Trajectory, block: &[Trajectory]) -> f32 {
    let start_y = walker.start_position().y;
    let Some(onset) = walker.first_sample(0.0, |person| (person.position.y - start_y).abs() > 0.05) else {
        return 0.0;
    };
    let others = block.iter().filter_map(|trajectory| trajectory.state_at(onset.time_s));
    minimum(others.map(|other| other.position.x - onset.person.position.x)).max(0.0)
}
