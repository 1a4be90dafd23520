//! After Kelchtermans (2018). The first two are the thesis's own demonstrations, and the rest check its mechanisms.
//! The thesis gives no numbers, so the thresholds are throng's.

use super::error::Result;
use super::experiment::{Experiment, Outcome};
use super::numbers::{is_near, mean};
use super::scene::ExperimentScene;
use super::trajectory::{Trajectory, count_arrived};
use crate::analysis::Figure;
use crate::behaviour::{Stress, StressPhase};
use glam::Vec2;

const NO_STRESS: &str = "model.stress.enabled=false";
const NO_IDENTITY: &str = "model.identity.enabled=false";
const NO_HERDING: &str = "model.herding.enabled=false";
const NO_LOOK_AHEAD: &str = "model.look_ahead.enabled=false";

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "identity",
        scene: "stress-identity",
        measure: identity,
        ablation: Some(NO_IDENTITY),
        expected: "speeds spread over 7 %, and twice as much as without identity",
    },
    Experiment {
        name: "target-flow",
        scene: "stress-target-flow",
        measure: target_flow,
        ablation: Some(NO_STRESS),
        expected: "weak: 90 % arrive, none within 0.7 m (some without it); strong: none arrives",
    },
    Experiment {
        name: "stressors",
        scene: "stress-stressors",
        measure: stressors,
        ablation: Some(NO_STRESS),
        expected: "positional 1.5; interpersonal 0.5; a deadline saves 10 % or more",
    },
    Experiment {
        name: "adaptation",
        scene: "stress-adaptation",
        measure: adaptation,
        ablation: Some(NO_STRESS),
        expected: "stress 0.8 at 1.6 s; 1.4 × speed; exhausted at 38.6 ± 1 s; moving 4 s after relief",
    },
    Experiment {
        name: "culture",
        scene: "stress-culture",
        measure: culture,
        ablation: Some("model.identity.cultures=false"),
        expected: "reactive > linear-active > multi-active, each by 5 % or more",
    },
    Experiment {
        name: "herding",
        scene: "stress-herding",
        measure: herding,
        ablation: Some(NO_HERDING),
        expected: "over 0.5 m/s, and twice as fast as without herding",
    },
    Experiment {
        name: "obstacle-modes",
        scene: "stress-obstacle-modes",
        measure: obstacle_modes,
        ablation: Some("model.walls.mode=Superposition"),
        expected: "the sum of both walls, 0.64 m/s²; else the nearer wall's, 0.72",
    },
    Experiment {
        name: "look-ahead",
        scene: "stress-look-ahead",
        measure: look_ahead,
        ablation: Some(NO_LOOK_AHEAD),
        expected: "the sidestep starts 1 m or more farther out",
    },
];

/// Personality traits spread people's walking speeds.
fn identity(scene: &ExperimentScene) -> Result<Outcome> {
    let on = sorted_mean_speeds(scene)?;
    let off = sorted_mean_speeds(&scene.with(NO_IDENTITY))?;
    let [spread, spread_off] = [&on, &off].map(|speeds| relative_deviation_percent(speeds));
    let by_rank =
        |speeds: &[f32]| speeds.iter().zip(1_u16..).map(|(&speed, rank)| Vec2::new(rank.into(), speed)).collect();
    Ok(Outcome {
        measured: format!("spread {spread:.1} %; {spread_off:.1} % without"),
        passed: spread > 7.0 && spread >= 2.0 * spread_off,
        figure: Figure::new("Identity makes individuals", "people, slowest first", "mean speed (m/s)")
            .line("with identity", by_rank(&on))
            .line("without", by_rank(&off)),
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

/// People who head straight for their goal go round a weak stressor, and are stopped by a strong one.
fn target_flow(scene: &ExperimentScene) -> Result<Outcome> {
    const STRESSOR: Vec2 = Vec2::new(20.0, 4.0);
    let weak = scene.trajectories()?;
    let off = scene.with(NO_STRESS).trajectories()?;
    let strong = scene.with("stressors.0.magnitude=4").with("stressors.0.source.radius_m=10").trajectories()?;
    let [closest_m, closest_off_m] = [&weak, &off].map(|trajectories| {
        trajectories.iter().map(|trajectory| trajectory.closest_approach_m(STRESSOR)).fold(f32::MAX, f32::min)
    });
    let past_weak = count_arrived(&weak);
    let past_strong = count_arrived(&strong);
    Ok(Outcome {
        measured: format!(
            "weak: {past_weak} of {} arrive, nearest {closest_m:.2} m ({closest_off_m:.2} without); \
             strong: {past_strong} arrive",
            weak.len()
        ),
        passed: past_weak * 10 >= weak.len() * 9 && closest_m > 0.7 && closest_off_m < 0.7 && past_strong == 0,
        figure: Figure::new("Target flow past a stressor at (20, 4)", "x (m)", "y (m)")
            .lines("weak stressor", weak.iter().map(Trajectory::path))
            .lines("strong stressor", strong.iter().map(Trajectory::path)),
    })
}

/// Each kind of stressor acts: the scene's first person has a deadline, its second a danger, and its third a crowd.
fn stressors(scene: &ExperimentScene) -> Result<Outcome> {
    let mut simulation = scene.start()?;
    simulation.step();
    let stress_sources = |index: usize| {
        let people = simulation.people();
        people.get(index).map(|person| simulation.component::<Stress>(person).sources).unwrap_or_default()
    };
    let positional = stress_sources(1).positional;
    let interpersonal = stress_sources(2).interpersonal;
    let hurried = &scene.trajectories()?[0];
    let unhurried = &scene.with("stressors.Train.magnitude=0").trajectories()?[0];
    let saved_percent = 100.0 * (1.0 - hurried.end_s() / unhurried.end_s());
    Ok(Outcome {
        measured: format!(
            "positional {positional:.2}; interpersonal {interpersonal:.2}; the deadline saves {saved_percent:.0} %"
        ),
        passed: is_near(positional, 1.5, 0.01)
            && is_near(interpersonal, 0.5, 0.01)
            && hurried.arrived
            && saved_percent >= 10.0,
        figure: Figure::new("A deadline of half the walking time", "time (s)", "distance walked (m)")
            .line("with the deadline", hurried.time_series(|person| person.position.x))
            .line("without", unhurried.time_series(|person| person.position.x)),
    })
}

/// The phases of the general adaptation syndrome come at the right times, with a short time step and a long one.
fn adaptation(scene: &ExperimentScene) -> Result<Outcome> {
    /// When the scene's stressor ends.
    const RELIEF_S: f32 = 45.0;
    /// The walker's speed without stress, in m/s.
    const CALM_SPEED: f32 = 1.3;
    let mut figure = Figure::new("Resistance, exhaustion and recovery", "time (s)", "stress; speed ÷ calm speed");
    let mut measured = Vec::new();
    let mut passed = true;
    for step_s in [0.05, 0.5] {
        let walker = &scene.with(format!("run.step_s={step_s}")).trajectories()?[0];
        let stressed_s = walker.first_time_s(0.0, |person| person.stress > 0.799);
        let speed_ratio = walker.state_at(20.0).map_or(f32::NAN, |person| person.velocity.length() / CALM_SPEED);
        let exhausted_s = walker.first_time_s(0.0, |person| person.phase == StressPhase::Exhaustion);
        let rest_s = walker.first_time_s(RELIEF_S, |person| person.velocity.length() > 0.05) - RELIEF_S;
        let tolerance_s = step_s + 0.01;
        passed &= is_near(stressed_s, 1.6, tolerance_s)
            && is_near(speed_ratio, 1.4, 0.01)
            && is_near(exhausted_s, 38.6, 1.0)
            && is_near(rest_s, 4.0, tolerance_s);
        measured
            .push(format!("step {step_s}: {stressed_s:.1} s, {speed_ratio:.2} ×, {exhausted_s:.1} s, {rest_s:.1} s"));
        let speed_ratios = walker.time_series(|person| person.velocity.length() / CALM_SPEED);
        figure = figure
            .line(&format!("stress, step {step_s} s"), walker.time_series(|person| person.stress))
            .line(&format!("speed, step {step_s} s"), speed_ratios);
    }
    Ok(Outcome { measured: measured.join("; "), passed, figure })
}

/// Idle people settle at distances that are in the order of their cultures' personal space.
fn culture(scene: &ExperimentScene) -> Result<Outcome> {
    const CULTURES: [(&str, &str); 3] =
        [("Reactive", "reactive"), ("Adults", "linear-active"), ("Multi-active", "multi-active")];
    let mut figure = Figure::new("Idle companions keep their culture's distance", "time (s)", "nearest neighbour (m)");
    let mut settled_m = Vec::new();
    for (population, culture) in CULTURES {
        let trajectories = scene.with(format!("spawns.0.population={population}")).trajectories()?;
        let steps = trajectories[0].samples.iter().enumerate().step_by(10);
        let spacing: Vec<_> =
            steps.map(|(step, sample)| Vec2::new(sample.time_s, mean_spacing_m(&trajectories, step))).collect();
        settled_m.push(spacing[spacing.len() - 1].y);
        figure = figure.line(culture, spacing);
    }
    Ok(Outcome {
        measured: format!("{:.2} m, {:.2} m and {:.2} m", settled_m[0], settled_m[1], settled_m[2]),
        passed: settled_m.windows(2).all(|pair| pair[0] >= 1.05 * pair[1]),
        figure,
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

/// People without a goal are carried along by a crowd that has one.
fn herding(scene: &ExperimentScene) -> Result<Outcome> {
    let drifters = |scene: &ExperimentScene| -> Result<Vec<Trajectory>> {
        Ok(scene.trajectories()?.into_iter().filter(|trajectory| &*trajectory.spawn == "Drifters").collect())
    };
    let on = drifters(scene)?;
    let off = drifters(&scene.with(NO_HERDING))?;
    let [speed, speed_off] = [&on, &off]
        .map(|trajectories| mean(trajectories.iter().flat_map(Trajectory::states).map(|person| person.velocity.x)));
    let x_over_time = |trajectory: &Trajectory| trajectory.time_series(|person| person.position.x);
    Ok(Outcome {
        measured: format!("{speed:.2} m/s; {speed_off:.2} without"),
        passed: speed > 0.5 && speed >= 2.0 * speed_off,
        figure: Figure::new("People without a goal, in a crowd that has one", "time (s)", "x (m)")
            .lines("with herding", on.iter().map(x_over_time))
            .lines("without", off.iter().map(x_over_time)),
    })
}

/// Each way of combining the pushes of two walls gives the acceleration that its formula does.
fn obstacle_modes(scene: &ExperimentScene) -> Result<Outcome> {
    let mut figure =
        Figure::new("Standing off-centre in a corridor 1 m wide", "time (s)", "distance from the nearer wall (m)");
    let mut measured = Vec::new();
    let mut passed = true;
    // 4 m/s² a metre × (0.6 − 0.42) m from the nearer wall, and 4 × (0.6 − 0.58) from the other.
    for (mode, expected) in [("Superposition", 0.64), ("ShortestDistance", 0.72), ("BiggestImpact", 0.72)] {
        let trajectory = &scene.with(format!("model.walls.mode={mode}")).trajectories()?[0];
        let after_one_step = trajectory.samples.get(1);
        let acceleration = after_one_step.map_or(f32::NAN, |sample| sample.person.velocity.y / sample.time_s);
        passed &= is_near(acceleration, expected, 0.01);
        measured.push(format!("{mode} {acceleration:.2}"));
        figure = figure.line(mode, trajectory.time_series(|person| person.position.y));
    }
    Ok(Outcome { measured: measured.join("; "), passed, figure })
}

/// Looking ahead makes a walker start to avoid a block of people from farther away.
fn look_ahead(scene: &ExperimentScene) -> Result<Outcome> {
    let on = scene.trajectories()?;
    let off = scene.with(NO_LOOK_AHEAD).trajectories()?;
    let [onset_m, onset_off_m] = [&on, &off].map(|everyone| sidestep_onset_m(&everyone[0], &everyone[1..]));
    Ok(Outcome {
        measured: format!("{onset_m:.1} m from the block; {onset_off_m:.1} m without"),
        passed: onset_m >= onset_off_m + 1.0,
        figure: Figure::new("One walker meets a block of twenty", "x (m)", "y (m)")
            .line("with look-ahead", on[0].path())
            .line("without", off[0].path()),
    })
}

/// Returns how far off the front of the block is when the walker has first moved 5 cm sideways.
fn sidestep_onset_m(walker: &Trajectory, block: &[Trajectory]) -> f32 {
    let start_y = walker.start_position().y;
    let Some(onset) = walker.first_sample(0.0, |person| (person.position.y - start_y).abs() > 0.05) else {
        return f32::NAN;
    };
    let others = block.iter().filter_map(|trajectory| trajectory.state_at(onset.time_s));
    others.map(|other| other.position.x - onset.person.position.x).fold(f32::MAX, f32::min)
}
