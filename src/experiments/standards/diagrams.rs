//! The tests of speed against density. A point of such a diagram is a `Vec2` of density and speed.

use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_falling, mean};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trials::Trials;
use crate::runner::Simulation;
use glam::Vec2;
use rayon::prelude::*;
use std::ops::Range;

/// The first seconds of a run are left out, while the crowd settles.
const SETTLING_S: f64 = 10.0;
/// The length of the single-file loop's centre line.
const LOOP_M: f32 = 26.85;

/// Whether this step is one to sample: twice a second, once the crowd has settled.
fn is_sampled(simulation: &Simulation) -> bool {
    simulation.has_reached(SETTLING_S) && simulation.clock().is_multiple_of(0.5)
}

/// Returns the density and the mean speed along x of the people in a rectangle.
fn density_and_speed(simulation: &Simulation, x_range: Range<f32>, y_range: Range<f32>) -> Vec2 {
    let people = simulation.people().into_iter();
    let inside = people.filter(|person| x_range.contains(&person.position.x) && y_range.contains(&person.position.y));
    let speeds: Vec<_> = inside.map(|person| person.velocity.x).collect();
    let area_m2 = (y_range.end - y_range.start) * (x_range.end - x_range.start);
    Vec2::new(speeds.len() as f32 / area_m2, mean(speeds))
}

fn mean_point(points: &[Vec2]) -> Vec2 {
    points.iter().sum::<Vec2>() / points.len() as f32
}

/// Returns Weidmann's (1993) speed at a density, in m/s.
fn weidmann_speed(density: f32) -> f32 {
    1.34 * (1.0 - (-1.913 * (1.0 / density - 1.0 / 5.4)).exp())
}

/// Fills the corridor to a density, and returns the mean density and speed in its middle.
fn point_in_corridor(scene: &ExperimentScene, density: f32) -> Result<Vec2> {
    const WIDTH_M: f32 = 3.0;
    /// The crowd thins out from its front, but not as far back as the middle within the run.
    const FRONT_X: f32 = 150.0;
    /// A flow that no crowd under the `Design` preset reaches, in persons a second for each metre.
    const MAX_FLOW: f32 = 1.3;
    // A dense crowd is slow, so its rear may start nearer without reaching the middle. That halves the work.
    let rear_x = (90.0 - 70.0 * MAX_FLOW / density).max(0.0);
    let count = (density * WIDTH_M * (FRONT_X - rear_x)).round();
    let area = format!(r#"spawns.0.area={{"Rect": [[{rear_x}, 0], [{FRONT_X}, {WIDTH_M}]]}}"#);
    let mut samples = Vec::new();
    scene.with(area).with(format!("spawns.0.count={count}")).run_observed(|simulation| {
        if is_sampled(simulation) {
            samples.push(density_and_speed(simulation, 95.0..115.0, 0.0..WIDTH_M));
        }
    })?;
    Ok(mean_point(&samples))
}

/// RiMEA 4 and IMO 12: speed and flow against density in a corridor.
pub fn fundamental_diagram(scene: &ExperimentScene) -> Result<Outcome> {
    const DENSITIES: [f32; 7] = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    let points: Vec<_> = DENSITIES.par_iter().map(|&density| point_in_corridor(scene, density)).collect();
    let speed_line = points.into_iter().collect::<Result<Vec<_>>>()?;
    let flow_line: Vec<_> = speed_line.iter().map(|point| point.with_y(point.x * point.y)).collect();
    let speeds: Vec<_> = speed_line.iter().map(|point| point.y).collect();
    let flows: Vec<_> = flow_line.iter().map(|point| point.y).collect();
    let weidmann_densities = (5..=54_u8).map(|tenths| f32::from(tenths) / 10.0);
    let weidmann_line = weidmann_densities.map(|density| Vec2::new(density, weidmann_speed(density))).collect();
    Ok(Outcome {
        measured: format!("{} m/s; flows of {} /m/s", format_list(&speeds, 2), format_list(&flows, 2)),
        criteria: vec![
            ("speed falls", is_falling(&speeds, 0.0)),
            ("the densest crowd moves", speeds[6] > 0.0),
            ("flow falls", flows[6] < flows[2]),
        ],
        figure: Figure::new("The fundamental diagram", "density (/m²)", "speed (m/s); flow (/m/s)")
            .line("speed", speed_line)
            .line("flow", flow_line)
            .line("Weidmann's speed", weidmann_line),
    })
}

/// The band that holds from 10 to 90 % of the speeds measured in single file at one head count.
#[derive(Clone, Copy)]
struct SpeedBand {
    people: u32,
    low: f32,
    high: f32,
}

/// RiMEA 16: speed against density in single file, on a closed loop.
pub fn single_file(scene: &ExperimentScene) -> Result<Outcome> {
    const BANDS: [SpeedBand; 3] = [
        SpeedBand { people: 3, low: 0.96, high: 1.48 },
        SpeedBand { people: 30, low: 0.32, high: 0.84 },
        SpeedBand { people: 56, low: 0.03, high: 0.27 },
    ];
    let point = |people: u32, speed: f32| Vec2::new(people as f32 / LOOP_M, speed);
    let mut line = Vec::new();
    let mut speeds_in_bands = Vec::new();
    let mut criteria = Vec::new();
    for people in [3, 12, 21, 30, 43, 56] {
        let speed = speed_on_loop(scene, people)?;
        line.push(point(people, speed));
        if let Some(band) = BANDS.iter().find(|band| band.people == people) {
            speeds_in_bands.push(speed);
            criteria.push(("within the measured bands", (band.low..=band.high).contains(&speed)));
        }
    }
    let bars = BANDS.map(|band| vec![point(band.people, band.low), point(band.people, band.high)]);
    Ok(Outcome {
        measured: format!("{} m/s", format_list(&speeds_in_bands, 2)),
        criteria,
        figure: Figure::new("Single file", "density (/m)", "speed (m/s)")
            .line("throng", line)
            .lines("measured, 10 to 90 %", bars),
    })
}

/// Returns the mean speed anticlockwise round the loop, with so many people shared among its four spawns.
///
/// It is NaN unless all of them are on the loop at the end.
fn speed_on_loop(scene: &ExperimentScene, people: u32) -> Result<f32> {
    let mut scene = scene.clone();
    for quarter in 0..4 {
        scene = scene.with(format!("spawns.{quarter}.count={}", (people + quarter) / 4));
    }
    let mut speeds = Vec::new();
    let end = scene.run_observed(|simulation| {
        if is_sampled(simulation) {
            speeds.push(mean(simulation.people().iter().map(|person| {
                // The loop is two straights and two half circles, round the x axis from −2 m to 2 m.
                let nearest_on_axis = Vec2::X * person.position.x.clamp(-2.0, 2.0);
                (person.position - nearest_on_axis).normalize().perp_dot(person.velocity)
            })));
        }
    })?;
    Ok(if end.head_count().present == u64::from(people) { mean(speeds) } else { f32::NAN })
}

/// RiMEA 13: speed against density on a stair, up and down.
pub fn stair_diagram(scene: &ExperimentScene) -> Result<Outcome> {
    let measure = |scene: &ExperimentScene| {
        let rising = |degrees: u8| speeds_on_stair(&scene.with(format!("zones.0.slope.rises_deg={degrees}")));
        Ok([rising(0)?, rising(180)?])
    };
    let ends = |[up, down]: &[Vec<Vec2>; 2]| {
        [up.first(), up.last(), down.first(), down.last()].map(|point| point.copied().unwrap_or(Vec2::NAN))
    };
    let speeds = |run: &[Vec<Vec2>; 2]| ends(run).map(|point| point.y);
    let trials = Trials::until_clear(scene, measure, |run| {
        let [up_sparse, up_dense, down_sparse, down_dense] = speeds(run);
        [
            ("speed falls with density", up_sparse - up_dense),
            ("speed falls with density", down_sparse - down_dense),
            ("down is faster", down_sparse - up_sparse),
            ("down is faster", down_dense - up_dense),
        ]
    })?;
    let speeds = trials.means(speeds);
    let densities = trials.means(|run| ends(run).map(|point| point.x));
    let describe = |sparse: usize, dense: usize| {
        format!(
            "{:.2} m/s at {:.1} /m² and {:.2} at {:.1}",
            speeds[sparse], densities[sparse], speeds[dense], densities[dense]
        )
    };
    Ok(Outcome {
        measured: trials.describe(format!("up, {}; down, {}", describe(0, 1), describe(2, 3))),
        criteria: trials.criteria([]),
        figure: Figure::new("Speed against density on a stair", "density (/m²)", "speed in plan view (m/s)")
            .lines("up", trials.runs.iter().map(|[up, _]| up.clone()))
            .lines("down", trials.runs.iter().map(|[_, down]| down.clone())),
    })
}

/// Returns the mean density and speed on the stair, for each bin of density that has enough samples.
fn speeds_on_stair(scene: &ExperimentScene) -> Result<Vec<Vec2>> {
    /// The width of a bin, in persons a square metre.
    const BIN_WIDTH: f32 = 0.5;
    let mut samples = Vec::new();
    // Thinner crowds give the low densities.
    for count in [100, 30, 10] {
        scene.with(format!("spawns.0.count={count}")).run_observed(|simulation| {
            samples.push(density_and_speed(simulation, 12.5..16.5, 4.0..6.0));
        })?;
    }
    samples.retain(|sample| sample.x > 0.0);
    samples.sort_by(|a, b| a.x.total_cmp(&b.x));
    let bins = samples.chunk_by(|a, b| (a.x / BIN_WIDTH).floor() == (b.x / BIN_WIDTH).floor());
    Ok(bins.filter(|bin| bin.len() > 100).map(mean_point).collect())
}

/// IMO 11: queues form at a room's exit and at the foot of a stair, with a thinner stream between them.
pub fn stair_queue(scene: &ExperimentScene) -> Result<Outcome> {
    /// Once the stream has reached the stair, and before its queue has grown back along the corridor.
    const STEADY_S: Range<f32> = 25.0..45.0;
    let stretches = [("at the room's exit", 6.0..8.0), ("in the corridor", 9.0..13.0), ("at the stair", 18.0..20.0)];
    let measure = |scene: &ExperimentScene| {
        let mut lines = [Vec::new(), Vec::new(), Vec::new()];
        let end = scene.run_observed(|simulation| {
            if simulation.clock().is_multiple_of(1.0) {
                for (line, (_, x_range)) in lines.iter_mut().zip(&stretches) {
                    let density = density_and_speed(simulation, x_range.clone(), 2.0..4.0).x;
                    line.push(Vec2::new(simulation.time_s() as f32, density));
                }
            }
        })?;
        Ok((lines, end.is_finished()))
    };
    let densities = |(lines, _): &([Vec<Vec2>; 3], bool)| {
        lines.each_ref().map(|line| mean(line.iter().filter(|point| STEADY_S.contains(&point.x)).map(|point| point.y)))
    };
    let trials = Trials::until_clear(scene, measure, |run| {
        let [at_exit, in_corridor, at_stair] = densities(run);
        [
            ("a jam at the exit", at_exit - 2.0),
            ("a jam at the stair", at_stair - 2.0),
            ("thinner between", at_exit - in_corridor),
            ("thinner between", at_stair - in_corridor),
        ]
    })?;
    let mut figure = Figure::new("Two queues", "time (s)", "density (/m²)");
    for (line, (label, _)) in trials.runs[0].0.iter().zip(&stretches) {
        figure = figure.line(label, line.clone());
    }
    Ok(Outcome {
        measured: trials.describe(format!("{} /m²", format_list(&trials.means(densities), 1))),
        criteria: trials.criteria([("all leave", trials.always(|&(_, is_finished)| is_finished))]),
        figure,
    })
}
