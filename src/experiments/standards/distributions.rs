//! The tests of whether people's times and speeds follow the distributions that a scene gives.
//!
//! A sound model fails a test at the usual 5 % level on one seed in twenty. These pool several seeds instead, so that
//! chance fails them once in ten thousand times.

use super::crossings::crossing_time_s;
use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_near, maximum, mean};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::{Sample, Trajectory};
use crate::routing::Itinerary;
use crate::scene::{Distribution, Population};
use glam::Vec2;

/// RiMEA and IMO 5: each person sets off at the pre-movement time that was drawn for them.
pub fn pre_movement(scene: &ExperimentScene) -> Result<Outcome> {
    const SEEDS: u64 = 3;
    /// How many standard errors a sample's mean may be from its distribution's.
    const STANDARD_ERRORS: f32 = 4.5;
    let mut figure = Figure::new("Setting off on time", "the time drawn (s)", "the time of setting off (s)");
    let mut errors_s = Vec::new();
    let mut means_s = Vec::new();
    let mut criteria = Vec::new();
    for (distribution, parameters, mean_s, deviation_s) in [
        ("Uniform", r#"{"min": 10, "max": 100}"#, 55.0, 26.0),
        ("Normal", r#"{"mean": 50, "sd": 15}"#, 50.0, 15.0),
        ("LogNormal", r#"{"mu": 3.8, "sigma": 0.4}"#, 48.4, 20.2),
        ("Gamma", r#"{"shape": 6, "scale": 8}"#, 48.0, 19.6),
        ("Weibull", r#"{"shape": 3, "scale": 55}"#, 49.1, 17.9),
    ] {
        let scene = scene.with(format!(r#"spawns.0.premovement_s={{"{distribution}": {parameters}}}"#));
        let mut points = scene.over_seeds(SEEDS, drawn_and_actual_times)?.concat();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        let error_s = maximum(points.iter().map(|point| (point.y - point.x).abs()));
        let actual_mean_s = mean(points.iter().map(|point| point.y));
        let tolerance_s = STANDARD_ERRORS * deviation_s / (points.len() as f32).sqrt();
        criteria.push(("each starts on time", error_s < 0.5));
        criteria.push(("the times fit their distribution", is_near(actual_mean_s, mean_s, tolerance_s)));
        errors_s.push(error_s);
        means_s.push(actual_mean_s);
        figure = figure.line(distribution, points);
    }
    let measured =
        format!("within {} s; means of {} s ({SEEDS} seeds)", format_list(&errors_s, 2), format_list(&means_s, 0));
    Ok(Outcome { measured, criteria, figure })
}

/// Returns a point for each person: the pre-movement time that was drawn for them, and when they set off.
fn drawn_and_actual_times(scene: &ExperimentScene) -> Result<Vec<Vec2>> {
    let start = scene.start()?;
    let everyone = scene.trajectories()?;
    let drawn_s = |person| start.component::<Itinerary>(person).start_time_s().unwrap_or(0.0) as f32;
    let people = start.people();
    Ok(people
        .iter()
        .zip(&everyone)
        .map(|(person, own)| Vec2::new(drawn_s(person), set_off_s(own, &everyone)))
        .collect())
}

/// Returns when someone first moves of their own accord, or the end of their stay if they never do.
///
/// Someone who is brushed past moves a little, so a spell of motion that starts in touch with another person counts
/// only if it takes them a metre. Whoever has set off may well have to stop again for someone who still stands.
fn set_off_s(own: &Trajectory, everyone: &[Trajectory]) -> f32 {
    /// Someone slower than this, in m/s, stands.
    const STANDING_SPEED: f32 = 0.01;
    /// Bodies with less than this between them touch.
    const TOUCHING_M: f32 = 0.03;
    let is_moving = |sample: &Sample| sample.person.velocity.length() > STANDING_SPEED;
    let is_touched = |Sample { time_s, person }: &Sample| {
        let mut others =
            everyone.iter().filter_map(|other| other.state_at(*time_s)).filter(|other| other.id != person.id);
        others.any(|other| other.position.distance(person.position) < other.radius_m + person.radius_m + TOUCHING_M)
    };
    let goes_far = |spell: &[Sample]| spell[0].person.position.distance(spell[spell.len() - 1].person.position) > 1.0;
    let mut spells = own.samples.chunk_by(|a, b| is_moving(a) == is_moving(b)).filter(|spell| is_moving(&spell[0]));
    spells.find(|spell| goes_far(spell) || !is_touched(&spell[0])).map_or(own.end_s(), |spell| spell[0].time_s)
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
    const SEEDS: u64 = 5;
    /// The Kolmogorov-Smirnov statistic of 500 people exceeds this with a chance of 2 exp(−2 × 500 × 0.1²), or 0.01 %.
    const CRITICAL_VALUE: f32 = 0.1;
    let mut figure = Figure::new("Free speeds of 500 people", "speed (m/s)", "share that is slower");
    let mut statistics = Vec::new();
    let mut mean_speeds = Vec::new();
    let mut populations = scene.start()?.built().scene.all_populations();
    populations.retain(|population| ["RiMEA", "IMO men 30-50"].contains(&population.name.as_str()));
    for population in &populations {
        let runs = scene
            .with(format!("spawns.0.population={}", population.name))
            .over_seeds(SEEDS, ExperimentScene::trajectories)?;
        let speed = |trajectory| 20.0 / (crossing_time_s(trajectory, 25.0) - crossing_time_s(trajectory, 5.0));
        let mut speeds: Vec<_> = runs.iter().flatten().map(speed).collect();
        speeds.sort_by(f32::total_cmp);
        let count = speeds.len() as f32;
        let observed: Vec<_> =
            speeds.iter().zip(1..).map(|(&speed, rank)| Vec2::new(speed, rank as f32 / count)).collect();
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
        measured: format!(
            "{}; means of {} m/s ({SEEDS} seeds)",
            format_list(&statistics, 3),
            format_list(&mean_speeds, 2)
        ),
        criteria: vec![(
            "speeds fit their distribution",
            statistics.len() == 2 && statistics.iter().all(|&statistic| statistic < CRITICAL_VALUE),
        )],
        figure,
    })
}
