//! The tests of what one person, or a few, do.

use super::crossings::{Crossings, crossing_time_s};
use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_near, maximum, mean, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::{Trajectory, all_arrived, count_arrived};
use crate::routing::{Arrivals, Itinerary};
use crate::scene::{Distribution, Population};
use glam::Vec2;
use std::ops::Range;

/// Draws these people's paths on the whole of the scene's floor.
fn paths_figure(scene: &ExperimentScene, title: &'static str, trajectories: &[Trajectory]) -> Result<Figure> {
    let simulation = scene.start()?;
    let floor = &simulation.built().floor;
    let (min, max) = floor.walls.bounds().unwrap_or_default();
    Ok(Figure::plan(title, floor, [min - 0.5, max + 0.5]).lines("paths", trajectories.iter().map(Trajectory::path)))
}

/// Times a walk over a stretch of x, in RiMEA's version of a scene and then in IMO's.
fn time_both_versions(
    title: &'static str,
    rimea: &ExperimentScene,
    imo: &ExperimentScene,
    x_range: Range<f32>,
) -> Result<(Vec<f32>, Figure)> {
    let mut times_s = Vec::new();
    let mut figure = Figure::new(title, "time (s)", "x (m)");
    for (label, scene) in [("RiMEA", rimea), ("IMO", imo)] {
        let trajectories = scene.trajectories()?;
        let [start_s, end_s] = [x_range.start, x_range.end].map(|x| Crossings::at_x(&trajectories, x).last_s());
        times_s.push(end_s - start_s);
        let x_over_time = |trajectory: &Trajectory| trajectory.time_series(|person| person.position.x);
        figure = figure.lines(label, trajectories.iter().map(x_over_time));
    }
    Ok((times_s, figure))
}

/// RiMEA and IMO 1: one person keeps their speed along a corridor.
pub fn corridor(scene: &ExperimentScene) -> Result<Outcome> {
    let (times_s, figure) = time_both_versions("40 m of corridor", scene, &scene.with("spawns.0.speed=1"), 2.0..42.0)?;
    let passed = (26.0..=34.0).contains(&times_s[0]) && is_near(times_s[1], 40.0, 0.5);
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 1)), passed, figure })
}

/// Times one person over 10 m of stair. `direction` is the field of the slope that applies, `up` or `down`.
fn stair(scene: &ExperimentScene, title: &'static str, direction: &str, rimea_speed: f32) -> Result<Outcome> {
    let imo = scene.with("spawns.0.speed=1.25").with(format!("zones.0.slope.{direction}=0.8"));
    let (times_s, figure) = time_both_versions(title, scene, &imo, 3.0..13.0)?;
    let passed = is_near(times_s[0], 10.0 / rimea_speed, 0.5) && is_near(times_s[1], 10.0, 0.5);
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 1)), passed, figure })
}

/// RiMEA and IMO 2: one person keeps their speed up a stair.
pub fn stair_up(scene: &ExperimentScene) -> Result<Outcome> {
    stair(scene, "10 m up a stair", "up", 0.5)
}

/// RiMEA and IMO 3: one person keeps their speed down a stair.
pub fn stair_down(scene: &ExperimentScene) -> Result<Outcome> {
    stair(scene, "10 m down a stair", "down", 0.7)
}

/// RiMEA and IMO 5: each person sets off at the pre-movement time that was drawn for them.
pub fn pre_movement(scene: &ExperimentScene) -> Result<Outcome> {
    let mut figure = Figure::new("Setting off on time", "the time drawn (s)", "the time of setting off (s)");
    let mut errors_s = Vec::new();
    for (distribution, parameters) in [
        ("Uniform", r#"{"min": 10, "max": 100}"#),
        ("Normal", r#"{"mean": 50, "sd": 15}"#),
        ("LogNormal", r#"{"mu": 3.8, "sigma": 0.4}"#),
        ("Gamma", r#"{"shape": 6, "scale": 8}"#),
        ("Weibull", r#"{"shape": 3, "scale": 55}"#),
    ] {
        let scene = scene.with(format!(r#"spawns.0.premovement_s={{"{distribution}": {parameters}}}"#));
        let start = scene.start()?;
        let mut points = Vec::new();
        for (person, trajectory) in start.people().iter().zip(&scene.trajectories()?) {
            let drawn_s = start.component::<Itinerary>(person).start_time_s().unwrap_or(0.0) as f32;
            points.push(Vec2::new(drawn_s, set_off_s(trajectory)));
        }
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        errors_s.push(maximum(points.iter().map(|point| (point.y - point.x).abs())));
        figure = figure.line(distribution, points);
    }
    Ok(Outcome {
        measured: format!("within {} s", format_list(&errors_s, 2)),
        passed: errors_s.iter().all(|&error_s| error_s < 0.5),
        figure,
    })
}

/// Returns the last time that someone stood still before they got a metre from their start.
///
/// The first movement would not do, as someone who is brushed past moves a little.
fn set_off_s(trajectory: &Trajectory) -> f32 {
    let gone_s = trajectory.first_time_s(0.0, |person| person.position.distance(trajectory.start_position()) > 1.0);
    let last_still =
        trajectory.samples.iter().rfind(|sample| sample.time_s < gone_s && sample.person.velocity.length() < 0.05);
    last_still.map_or(f32::MAX, |sample| sample.time_s)
}

/// RiMEA and IMO 6: twenty people get round a corner without passing into its walls.
pub fn corner(scene: &ExperimentScene) -> Result<Outcome> {
    let trajectories = scene.trajectories()?;
    let floor = scene.start()?.built().floor.clone();
    let clearances_m = trajectories.iter().flat_map(Trajectory::states).flat_map(|person| {
        floor.walls.touching(person.position, 1.0).map(|(_, point)| point.distance(person.position) - person.radius_m)
    });
    let clearance_mm = 1000.0 * minimum(clearances_m);
    let arrived = count_arrived(&trajectories);
    Ok(Outcome {
        measured: format!("{arrived} get round; the least gap to a wall is {clearance_mm:.1} mm"),
        passed: arrived == 20 && clearance_mm > -1.0,
        figure: paths_figure(scene, "Twenty people turn left", &trajectories)?,
    })
}

/// Returns the share of a population whose free speed is below `speed`: its cumulative distribution function.
fn share_slower_than(population: &Population, speed: f64) -> f64 {
    let cumulative = |distribution| match distribution {
        Distribution::Uniform { min, max } => ((speed - min) / (max - min)).clamp(0.0, 1.0),
        // The logistic curve is within 0.01 of the normal one.
        Distribution::Normal { mean, sd } => 1.0 / (1.0 + (-1.702 * (speed - mean) / sd).exp()),
        other if other.typical() < speed => 1.0,
        _ => 0.0,
    };
    let total: f64 = population.sorts.iter().map(|body_type| body_type.share).sum();
    population.sorts.iter().map(|body_type| body_type.share * cumulative(body_type.speed)).sum::<f64>() / total
}

/// RiMEA and IMO 7: the speeds that people walk at fit their population's distribution.
pub fn demographics(scene: &ExperimentScene) -> Result<Outcome> {
    /// The Kolmogorov-Smirnov statistic's critical value at the 5 % level, for 100 people.
    const CRITICAL_VALUE: f32 = 0.136;
    let mut figure = Figure::new("Free speeds of 100 people", "speed (m/s)", "share that is slower");
    let mut statistics = Vec::new();
    let mut mean_speeds = Vec::new();
    let mut populations = scene.start()?.built().scene.all_populations();
    populations.retain(|population| ["RiMEA", "IMO men 30-50"].contains(&population.name.as_str()));
    for population in &populations {
        let trajectories = scene.with(format!("spawns.0.population={}", population.name)).trajectories()?;
        let speed = |trajectory| 20.0 / (crossing_time_s(trajectory, 25.0) - crossing_time_s(trajectory, 5.0));
        let mut speeds: Vec<_> = trajectories.iter().map(speed).collect();
        speeds.sort_by(f32::total_cmp);
        let count = speeds.len() as f32;
        let observed: Vec<_> =
            speeds.iter().zip(1_u16..).map(|(&speed, rank)| Vec2::new(speed, f32::from(rank) / count)).collect();
        let expected: Vec<_> =
            speeds.iter().map(|&speed| Vec2::new(speed, share_slower_than(population, speed.into()) as f32)).collect();
        // The observed curve is a staircase, so the gap is taken at the top and at the foot of each step.
        let gap =
            |(observed, expected): (&Vec2, &Vec2)| (observed.y - expected.y).max(expected.y - observed.y + 1.0 / count);
        statistics.push(maximum(observed.iter().zip(&expected).map(gap)));
        mean_speeds.push(mean(speeds));
        figure = figure.line(&population.name, observed).line("expected", expected);
    }
    Ok(Outcome {
        measured: format!("{}; means of {} m/s", format_list(&statistics, 3), format_list(&mean_speeds, 2)),
        passed: statistics.len() == 2 && statistics.iter().all(|&statistic| statistic < CRITICAL_VALUE),
        figure,
    })
}

/// RiMEA and IMO 10: people leave by the exit that their cabin is assigned to.
pub fn assigned_exits(scene: &ExperimentScene) -> Result<Outcome> {
    const SECOND_EXIT_CABINS: [&str; 4] = ["Cabin 5", "Cabin 6", "Cabin 11", "Cabin 12"];
    let trajectories = scene.trajectories()?;
    let took_own_exit = |trajectory: &&Trajectory| {
        let took_second = trajectory.samples.last().is_some_and(|sample| sample.person.position.x > 18.0);
        trajectory.arrived && took_second == SECOND_EXIT_CABINS.contains(&&*trajectory.spawn)
    };
    let count = trajectories.iter().filter(took_own_exit).count();
    Ok(Outcome {
        measured: format!("{count} do"),
        passed: count == 23,
        figure: paths_figure(scene, "Each to their own exit", &trajectories)?,
    })
}

/// NIST 4.1: someone whose exit closes takes the other.
pub fn closing_exit(scene: &ExperimentScene) -> Result<Outcome> {
    let exits_used = |scene: &ExperimentScene| -> Result<String> {
        Ok(scene.run()?.world().resource::<Arrivals>().by_goal.keys().cloned().collect())
    };
    let with_closing = exits_used(scene)?;
    let without_closing = exits_used(&scene.with("events=[]"))?;
    Ok(Outcome {
        measured: format!("{with_closing} is used; {without_closing} if nothing closes"),
        passed: with_closing == "Exit 2" && without_closing == "Exit 1",
        figure: paths_figure(scene, "The southern exit closes at 1 s", &scene.trajectories()?)?,
    })
}

/// NIST 2.9: the members of a group, who are the scene's first people, arrive together.
pub fn groups(scene: &ExperimentScene) -> Result<Outcome> {
    const GROUP_SIZE: usize = 5;
    let on = scene.trajectories()?;
    let off = scene.with("model.groups.enabled=false").trajectories()?;
    let [span_s, span_off_s] = [&on, &off].map(|everyone| arrival_span_s(&everyone[..GROUP_SIZE]));
    Ok(Outcome {
        measured: format!("within {span_s:.1} s; {span_off_s:.1} s as strangers"),
        passed: span_s <= 10.0,
        figure: paths_figure(scene, "A group passes ten slow walkers", &on[..GROUP_SIZE])?
            .lines("the others", on[GROUP_SIZE..].iter().map(Trajectory::path)),
    })
}

/// Returns the time from the first arrival to the last, or NaN unless all arrive.
fn arrival_span_s(trajectories: &[Trajectory]) -> f32 {
    let times_s = || trajectories.iter().map(Trajectory::end_s);
    if all_arrived(trajectories) { maximum(times_s()) - minimum(times_s()) } else { f32::NAN }
}

/// NIST 2.10: a wheelchair user, who is the scene's first person, is slow on a ramp and delays those behind.
pub fn wheelchair(scene: &ExperimentScene) -> Result<Outcome> {
    let with = scene.trajectories()?;
    let without = scene.with("spawns.0.population=Adults").with("spawns.0.speed=1.25").trajectories()?;
    let ramp_speed = 1.0 / (crossing_time_s(&with[0], 6.7) - crossing_time_s(&with[0], 5.7));
    let [behind_wheelchair, behind_walker] = [with, without].map(|everyone| Crossings::at_x(&everyone[1..], 7.0));
    let paired_times_s = behind_wheelchair.times_s().iter().zip(behind_walker.times_s());
    let mean_delay_s = mean(paired_times_s.map(|(with_s, without_s)| with_s - without_s));
    let last_delay_s = behind_wheelchair.last_s() - behind_walker.last_s();
    Ok(Outcome {
        measured: format!(
            "{ramp_speed:.2} m/s; the others are {mean_delay_s:.1} s later, and the last {last_delay_s:.1} s"
        ),
        passed: is_near(ramp_speed, 0.4, 0.05) && mean_delay_s > 0.5 && last_delay_s > 0.0,
        figure: Figure::new("The 24 behind", "time (s)", "people past the ramp")
            .line("behind a wheelchair", behind_wheelchair.cumulative_count())
            .line("behind a walker", behind_walker.cumulative_count()),
    })
}
