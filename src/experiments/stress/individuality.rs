//! The experiments on what sets people apart, and on how a crowd takes that away.

use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::mean;
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::Trajectory;
use crate::experiments::trials::Trials;
use glam::Vec2;

pub const NO_IDENTITY: &str = "model.identity.enabled=false";
pub const NO_HERDING: &str = "model.herding.enabled=false";

/// Personality traits spread people's walking speeds.
pub fn identity(scene: &ExperimentScene) -> Result<Outcome> {
    let measure =
        |scene: &ExperimentScene| Ok([sorted_mean_speeds(scene)?, sorted_mean_speeds(&scene.with(NO_IDENTITY))?]);
    let spreads = |run: &[Vec<f32>; 2]| run.each_ref().map(|speeds| relative_deviation_percent(speeds));
    let trials = Trials::until_clear(scene, measure, |run| {
        let [spread, spread_off] = spreads(run);
        [("speeds spread", spread - 7.0), ("twice as much as without", spread - 2.0 * spread_off)]
    })?;
    let [spread, spread_off] = trials.means(spreads);
    let [on, off] = &trials.runs[0];
    let by_rank = |speeds: &[f32]| speeds.iter().zip(1..).map(|(&speed, rank)| Vec2::new(rank as f32, speed)).collect();
    Ok(Outcome {
        measured: trials.describe(format!("spread {spread:.1} %; {spread_off:.1} % without")),
        criteria: trials.criteria([]),
        figure: Figure::new("Identity makes individuals", "people, slowest first", "mean speed (m/s)")
            .line("with identity", by_rank(on))
            .line("without", by_rank(off)),
    })
}

/// Runs a scene and returns each person's mean speed, slowest first.
fn sorted_mean_speeds(scene: &ExperimentScene) -> Result<Vec<f32>> {
    let mean_speed = |trajectory: &Trajectory| mean(trajectory.states().map(|person| person.velocity.length()));
    let mut speeds: Vec<_> = scene.trajectories()?.iter().map(mean_speed).collect();
    speeds.sort_by(f32::total_cmp);
    Ok(speeds)
}

/// Returns the standard deviation as a percentage of the mean.
fn relative_deviation_percent(values: &[f32]) -> f32 {
    let average = mean(values.iter().copied());
    100.0 * mean(values.iter().map(|value| (value - average).powi(2))).sqrt() / average
}

/// Idle people settle at distances that are in the order of their cultures' personal space.
pub fn culture(scene: &ExperimentScene) -> Result<Outcome> {
    let spacing_over_time = |scene: &ExperimentScene, population: &str| -> Result<Vec<Vec2>> {
        let trajectories = scene.with(format!("spawns.0.population={population}")).trajectories_of_at_least(2)?;
        let steps = trajectories[0].samples.iter().enumerate().step_by(10);
        Ok(steps.map(|(step, sample)| Vec2::new(sample.time_s, mean_spacing_m(&trajectories, step))).collect())
    };
    let measure = |scene: &ExperimentScene| {
        let of = |population| spacing_over_time(scene, population);
        Ok([of("Reactive")?, of("Adults")?, of("Multi-active")?])
    };
    let settled_m = |run: &[Vec<Vec2>; 3]| run.each_ref().map(|spacing| spacing[spacing.len() - 1].y);
    let trials = Trials::until_clear(scene, measure, |run| {
        let [reactive_m, linear_m, multi_m] = settled_m(run);
        [
            ("reactive stand farther", reactive_m - 1.05 * linear_m),
            ("multi-active stand nearer", linear_m - 1.05 * multi_m),
        ]
    })?;
    let [reactive_m, linear_m, multi_m] = trials.means(settled_m);
    let [reactive, linear, multi] = trials.runs[0].clone();
    Ok(Outcome {
        measured: trials.describe(format!("{reactive_m:.2} m, {linear_m:.2} m and {multi_m:.2} m")),
        criteria: trials.criteria([]),
        figure: Figure::new("Idle companions keep their culture's distance", "time (s)", "nearest neighbour (m)")
            .line("reactive", reactive)
            .line("linear-active", linear)
            .line("multi-active", multi),
    })
}

/// Returns the mean distance to the nearest neighbour at one step, among people who all entered at the start.
fn mean_spacing_m(trajectories: &[Trajectory], step: usize) -> f32 {
    let samples = trajectories.iter().filter_map(|trajectory| trajectory.samples.get(step));
    let positions: Vec<_> = samples.map(|sample| sample.person.position).collect();
    let nearest_m = |&position: &Vec2| {
        let distances_m = positions.iter().map(|other| other.distance(position));
        distances_m.filter(|&distance_m| distance_m > 0.0).fold(f32::MAX, f32::min)
    };
    mean(positions.iter().map(nearest_m))
}

/// Ten people in a stream of thirty, with herding and then without.
struct HerdingRun {
    /// Their trajectories when they have no goal.
    drifters: [Vec<Trajectory>; 2],
    /// Their mean angle to the stream when they have a goal off to its side.
    bearing_deg: [f32; 2],
}

/// People without a goal are carried along by a crowd that has one, and people with another goal are turned by it.
pub fn herding(scene: &ExperimentScene) -> Result<Outcome> {
    let drifters = |scene: &ExperimentScene| -> Result<Vec<Trajectory>> {
        Ok(scene.trajectories()?.into_iter().filter(|trajectory| &*trajectory.spawn == "Drifters").collect())
    };
    let mean_velocity = |trajectories: &[Trajectory]| {
        let velocities = || trajectories.iter().flat_map(Trajectory::states).map(|person| person.velocity);
        Vec2::new(mean(velocities().map(|velocity| velocity.x)), mean(velocities().map(|velocity| velocity.y)))
    };
    let bearing_deg = |scene: &ExperimentScene| -> Result<f32> {
        // The goal is 45° off, the weight is the thesis's own, and the run ends before they are out of the stream.
        let scene = scene
            .with("floor.tiles.floor=[[[0, 0], [50, 50]]]")
            .with(r#"goals=[{"name": "End", "area": {"Rect": [[49, 0], [50, 10]]}}, {"name": "Side", "area": {"Circle": [[46, 45], 1]}}]"#)
            .with("spawns.Walkers.to=End")
            .with("spawns.Drifters.to=Side")
            .with("model.herding.needs_stress=false")
            .with("run.max_time_s=5");
        Ok(mean_velocity(&drifters(&scene)?).to_angle().to_degrees())
    };
    let measure = |scene: &ExperimentScene| {
        let off = scene.with(NO_HERDING);
        Ok(HerdingRun {
            drifters: [drifters(scene)?, drifters(&off)?],
            bearing_deg: [bearing_deg(scene)?, bearing_deg(&off)?],
        })
    };
    let speeds = |run: &HerdingRun| run.drifters.each_ref().map(|trajectories| mean_velocity(trajectories).x);
    let turned_deg = |run: &HerdingRun| run.bearing_deg[1] - run.bearing_deg[0];
    let trials = Trials::until_clear(scene, measure, |run| {
        let [speed, speed_off] = speeds(run);
        [
            ("the goalless follow", speed - 0.5),
            ("twice as fast as without", speed - 2.0 * speed_off),
            ("those with a goal are turned", turned_deg(run) - 5.0),
        ]
    })?;
    let [speed, speed_off] = trials.means(speeds);
    let [on, off] = &trials.runs[0].drifters;
    let x_over_time = |trajectory: &Trajectory| trajectory.time_series(|person| person.position.x);
    Ok(Outcome {
        measured: trials
            .describe(format!("{speed:.2} m/s; {speed_off:.2} without; turned by {:.1}°", trials.mean(turned_deg))),
        criteria: trials.criteria([]),
        figure: Figure::new("People without a goal, in a crowd that has one", "time (s)", "x (m)")
            .lines("with herding", on.iter().map(x_over_time))
            .lines("without", off.iter().map(x_over_time)),
    })
}
