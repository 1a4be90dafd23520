//! The tests of speed against density.

use super::*;
use crate::experiments::lab::{falls, listed, mean};
use crate::runner::Simulation;

/// The first seconds are left out.
const SETTLING_S: f64 = 10.0;
const RING_M: f32 = 26.85;

/// The mean speed anticlockwise round the origin, with so many people shared among the loop's four spawns.
fn speed_on_loop(lab: &Lab, people: u32) -> Result<f32, Problem> {
    let counts = [0, 1, 2, 3].map(|quarter| format!("spawns.{quarter}.count={}", (people + quarter) / 4));
    let mut speeds = Vec::new();
    let end = lab.watch(&counts.each_ref().map(String::as_str), |simulation| {
        if simulation.has_reached(SETTLING_S) && simulation.clock().is_multiple_of(0.5) {
            speeds.push(mean(simulation.people().iter().map(|person| {
                let centre = Vec2::X * person.position.x.clamp(-2.0, 2.0);
                (person.position - centre).normalize().perp_dot(person.velocity)
            })));
        }
    })?;
    Ok(if end.head_count().present == u64::from(people) { mean(speeds) } else { f32::NAN })
}

pub fn fundamental_diagram(lab: &Lab) -> Result<Finding, Problem> {
    const DENSITIES: [f32; 7] = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    // Neither end of the crowd comes as far as the gauge within the run.
    let measure = |density: f32| {
        let mut samples = Vec::new();
        lab.watch(&[&format!("spawns.0.count={}", density * 504.0)], |simulation| {
            if simulation.has_reached(SETTLING_S) && simulation.clock().is_multiple_of(0.5) {
                samples.push(in_corridor(simulation, [95.0, 115.0], [0.0, 3.0]));
            }
        })?;
        Ok(samples.iter().sum::<Vec2>() / samples.len() as f32)
    };
    let points = DENSITIES.into_iter().map(measure).collect::<Result<Vec<_>, Problem>>()?;
    let (speeds, flows): (Vec<_>, Vec<_>) = points.iter().map(|point| (point.y, point.x * point.y)).unzip();
    let line = |values: &[f32]| points.iter().zip(values).map(|(point, &value)| Vec2::new(point.x, value)).collect();
    let weidmann = (5..=54_u8).map(|tenths| f32::from(tenths) / 10.0);
    let weidmann =
        weidmann.map(|density| Vec2::new(density, 1.34 * (1.0 - (-1.913 * (1.0 / density - 1.0 / 5.4)).exp())));
    Ok(Finding {
        measured: format!("{} m/s; flows of {} /m/s", listed(&speeds, 2), listed(&flows, 2)),
        passed: falls(&speeds, 0.0) && speeds[6] > 0.0 && flows[6] < flows[2],
        figure: Figure::new("The fundamental diagram", "density (/m²)", "speed (m/s); flow (/m/s)")
            .line("speed", line(&speeds))
            .line("flow", line(&flows))
            .line("Weidmann's speed", weidmann.collect()),
    })
}

pub fn single_file(lab: &Lab) -> Result<Finding, Problem> {
    // The head count, and the band that holds from 10 to 90 % of measured speeds.
    const BANDS: [(u32, f32, f32); 3] = [(3, 0.96, 1.48), (30, 0.32, 0.84), (56, 0.03, 0.27)];
    let point = |people: u32, speed: f32| Vec2::new(people as f32 / RING_M, speed);
    let line = [3, 12, 21, 30, 43, 56].map(|people| Ok(point(people, speed_on_loop(lab, people)?)));
    let line = line.into_iter().collect::<Result<Vec<_>, Problem>>()?;
    let speeds = [0, 3, 5].map(|index| line[index].y);
    Ok(Finding {
        measured: format!("{} m/s", listed(&speeds, 2)),
        passed: speeds.iter().zip(BANDS).all(|(speed, (_, low, high))| (low..=high).contains(speed)),
        figure: Figure::new("Single file", "density (/m)", "speed (m/s)").line("throng", line).lines(
            "measured, 10 to 90 %",
            BANDS.map(|(people, low, high)| vec![point(people, low), point(people, high)]),
        ),
    })
}

/// The density and the mean speed, between two values of x and two of y.
fn in_corridor(simulation: &Simulation, [west, east]: [f32; 2], [south, north]: [f32; 2]) -> Vec2 {
    let people = simulation.people().into_iter();
    let inside = people
        .filter(|person| (west..east).contains(&person.position.x) && (south..north).contains(&person.position.y));
    let speeds: Vec<_> = inside.map(|person| person.velocity.x).collect();
    Vec2::new(speeds.len() as f32 / ((north - south) * (east - west)), mean(speeds))
}

pub fn stair_diagram(lab: &Lab) -> Result<Finding, Problem> {
    const BIN: f32 = 0.5;
    let mut figure = Figure::new("Speed against density on a stair", "density (/m²)", "speed in plan view (m/s)");
    let mut ways = Vec::new();
    for (way, degrees) in [("up", 0), ("down", 180)] {
        let mut samples = Vec::new();
        // Thinner crowds give the low densities.
        for count in [100, 30, 10] {
            let changes = [format!("zones.0.slope.rises_deg={degrees}"), format!("spawns.0.count={count}")];
            lab.watch(&[&changes[0], &changes[1]], |simulation| {
                samples.push(in_corridor(simulation, [12.5, 16.5], [4.0, 6.0]))
            })?;
        }
        samples.retain(|sample| sample.x > 0.0);
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        let bins = samples.chunk_by(|a, b| (a.x / BIN).floor() == (b.x / BIN).floor()).filter(|bin| bin.len() > 100);
        let line: Vec<_> = bins.map(|bin| bin.iter().sum::<Vec2>() / bin.len() as f32).collect();
        ways.push([line.first(), line.last()].map(|point| point.copied().unwrap_or(Vec2::NAN)));
        figure = figure.line(way, line);
    }
    let words = |[thin, dense]: [Vec2; 2]| {
        format!("{:.2} m/s at {:.1} /m² and {:.2} at {:.1}", thin.y, thin.x, dense.y, dense.x)
    };
    Ok(Finding {
        measured: format!("up, {}; down, {}", words(ways[0]), words(ways[1])),
        passed: ways.iter().all(|[thin, dense]| dense.y < thin.y) && (0..2).all(|end| ways[1][end].y > ways[0][end].y),
        figure,
    })
}

pub fn stair_queue(lab: &Lab) -> Result<Finding, Problem> {
    let places = [("at the room's exit", [6.0, 8.0]), ("in the corridor", [9.0, 13.0]), ("at the stair", [18.0, 20.0])];
    let mut series = [Vec::new(), Vec::new(), Vec::new()];
    let end = lab.watch(&[], |simulation| {
        for (line, (_, span)) in series.iter_mut().zip(places).filter(|_| simulation.clock().is_multiple_of(1.0)) {
            line.push(Vec2::new(simulation.time_s() as f32, in_corridor(simulation, span, [2.0, 4.0]).x));
        }
    })?;
    // Once the stream has reached the stair, and before its queue has grown back along the corridor.
    let densities = series
        .each_ref()
        .map(|line| mean(line.iter().filter(|point| (25.0..45.0).contains(&point.x)).map(|point| point.y)));
    let empty = Figure::new("Two queues", "time (s)", "density (/m²)");
    Ok(Finding {
        measured: format!("{} /m²", listed(&densities, 1)),
        passed: end.is_finished() && densities[0].min(densities[2]) > densities[1].max(2.0),
        figure: series.into_iter().zip(places).fold(empty, |figure, (line, (name, _))| figure.line(name, line)),
    })
}
