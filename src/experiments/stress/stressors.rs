//! The experiments on what stressors do to people.

use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_time, is_near, maximum, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::{Trajectory, count_arrived};
use crate::experiments::trials::Trials;
use glam::Vec2;

pub const NO_STRESS: &str = "model.stress.enabled=false";

/// One crowd's way past a weak stressor, past none, and up to a strong one.
struct TargetFlowRun {
    weak: Vec<Trajectory>,
    strong: Vec<Trajectory>,
    /// The nearest that anyone comes to the weak stressor, and to its place with stress off.
    closest_m: [f32; 2],
}

/// People who head straight for their goal go round a weak stressor, and are stopped by a strong one.
pub fn target_flow(scene: &ExperimentScene) -> Result<Outcome> {
    const STRESSOR: Vec2 = Vec2::new(20.0, 4.0);
    let measure = |scene: &ExperimentScene| {
        let weak = scene.trajectories()?;
        let off = scene.with(NO_STRESS).trajectories()?;
        let strong = scene.with("stressors.0.magnitude=4").with("stressors.0.source.radius_m=10").trajectories()?;
        let closest_m = [&weak, &off]
            .map(|everyone| minimum(everyone.iter().map(|trajectory| trajectory.closest_approach_m(STRESSOR))));
        Ok(TargetFlowRun { weak, strong, closest_m })
    };
    let arrived_percent = |run: &TargetFlowRun| 100.0 * count_arrived(&run.weak) as f32 / run.weak.len() as f32;
    let trials = Trials::until_clear(scene, measure, |run| {
        let [closest_m, closest_off_m] = run.closest_m;
        [
            ("most arrive", arrived_percent(run) - 90.0),
            ("they skirt a weak stressor", closest_m - 0.7),
            // The push matches the drive at 1.5 m, so only someone who heads straight at it comes nearer.
            ("they head straight", 1.5 - closest_m),
            ("they cross its place without it", 0.7 - closest_off_m),
        ]
    })?;
    let [closest_m, closest_off_m] = trials.means(|run| run.closest_m);
    let past_strong: usize = trials.runs.iter().map(|run| count_arrived(&run.strong)).sum();
    Ok(Outcome {
        measured: trials.describe(format!(
            "weak: {:.0} % arrive, nearest {closest_m:.2} m ({closest_off_m:.2} without); strong: {past_strong} arrive",
            trials.mean(arrived_percent)
        )),
        criteria: trials.criteria([("a strong stressor stops them", past_strong == 0)]),
        figure: Figure::new("Target flow past a stressor at (20, 4)", "x (m)", "y (m)")
            .lines("weak stressor", trials.runs[0].weak.iter().map(Trajectory::path))
            .lines("strong stressor", trials.runs[0].strong.iter().map(Trajectory::path)),
    })
}

/// Each kind of stressor makes someone hurry: the scene's first person has a deadline, its second passes a noise, and
/// its third passes through a crowd. Those two go so slowly that their stress and speed keep up with the intensity.
pub fn each_kind(scene: &ExperimentScene) -> Result<Outcome> {
    let on = scene.trajectories_of_at_least(3)?;
    let off = scene.with(NO_STRESS).trajectories_of_at_least(3)?;
    let top_speed = |trajectory: &Trajectory| maximum(trajectory.states().map(|person| person.velocity.length()));
    let [positional, interpersonal] = [1, 2].map(|person| top_speed(&on[person]) / top_speed(&off[person]));
    let saved_percent = 100.0 * (1.0 - on[0].end_s() / off[0].end_s());
    Ok(Outcome {
        measured: format!("{positional:.3} × and {interpersonal:.3} ×; the deadline saves {saved_percent:.0} %"),
        // Speed is 1 + S / 2 times the calm one, and S is half of the intensity.
        criteria: vec![
            ("a noise hurries", is_near(positional, 1.375, 0.01)),
            ("a crowd hurries", is_near(interpersonal, 1.125, 0.01)),
            ("a deadline hurries", on[0].arrived && saved_percent >= 10.0),
        ],
        figure: Figure::new("A deadline of half the walking time", "time (s)", "distance walked (m)")
            .line("with the deadline", on[0].time_series(|person| person.position.x))
            .line("without", off[0].time_series(|person| person.position.x)),
    })
}

/// The phases of the general adaptation syndrome come at the right times, with a short time step and a long one.
pub fn adaptation(scene: &ExperimentScene) -> Result<Outcome> {
    /// When the scene's stressor ends.
    const RELIEF_S: f32 = 45.0;
    /// The walker's speed without stress, in m/s.
    const CALM_SPEED: f32 = 1.3;
    /// Someone slower than this, in m/s, stands.
    const STANDING_SPEED: f32 = 0.05;
    // With so little inertia, the speed shows each phase as it comes.
    let scene = scene.with("model.thesis.seek_s=0.1");
    let mut figure = Figure::new("Resistance, exhaustion and recovery", "time (s)", "stress; speed ÷ calm speed");
    let mut measured = Vec::new();
    let mut criteria = Vec::new();
    for step_s in [0.05, 0.5] {
        let walker = &scene.with(format!("run.step_s={step_s}")).trajectories()?[0];
        let top_speed = maximum(walker.states().map(|person| person.velocity.length()));
        let speed_ratio = top_speed / CALM_SPEED;
        let hurrying_s = walker.first_time_s(0.0, |person| person.velocity.length() > 0.99 * top_speed);
        let stopped_s = walker.first_time_s(hurrying_s, |person| person.velocity.length() < STANDING_SPEED);
        let rest_s = walker.first_time_s(RELIEF_S, |person| person.velocity.length() > STANDING_SPEED) - RELIEF_S;
        let tolerance_s = step_s + 0.01;
        criteria.extend([
            ("the gain in speed", is_near(speed_ratio, 1.4, 0.01)),
            ("the time to reach it", is_near(hurrying_s, 1.6, tolerance_s)),
            ("exhaustion", is_near(stopped_s, 38.6, 1.0)),
            ("recovery", is_near(rest_s, 4.0, tolerance_s)),
        ]);
        let times = [hurrying_s, stopped_s, rest_s].map(format_time).join(", ");
        measured.push(format!("step {step_s}: {speed_ratio:.2} ×, {times}"));
        let speed_ratios = walker.time_series(|person| person.velocity.length() / CALM_SPEED);
        figure = figure
            .line(&format!("stress, step {step_s} s"), walker.time_series(|person| person.stress))
            .line(&format!("speed, step {step_s} s"), speed_ratios);
    }
    Ok(Outcome { measured: measured.join("; "), criteria, figure })
}
