//! The tests of how long a crowd takes.

use super::crossings::Crossings;
use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_near, is_rising, maximum, mean, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::routing::Arrivals;
use glam::Vec2;
use std::collections::BTreeMap;

/// A difference of a few per cent needs more than one run.
const SEEDS: u8 = 5;

/// Runs a scene and returns the arrival times at each goal. If anyone remains, every goal's end with NaN.
fn arrivals_by_goal(scene: &ExperimentScene) -> Result<BTreeMap<String, Crossings>> {
    let mut times_by_goal = BTreeMap::<String, Vec<f32>>::new();
    let end = scene.run_observed(|simulation| {
        for (goal, &count) in &simulation.world().resource::<Arrivals>().by_goal {
            // Whoever has been counted since the last step arrived now.
            times_by_goal.entry(goal.clone()).or_default().resize(count as usize, simulation.time_s() as f32);
        }
    })?;
    if !end.is_finished() {
        for times_s in times_by_goal.values_mut() {
            times_s.push(f32::NAN);
        }
    }
    Ok(times_by_goal.into_iter().map(|(goal, times_s)| (goal, Crossings::new(times_s))).collect())
}

fn arrivals_figure(title: &'static str, arrivals: &BTreeMap<String, Crossings>) -> Figure {
    let mut figure = Figure::new(title, "time (s)", "people arrived");
    for (goal, crossings) in arrivals {
        figure = figure.line(goal, crossings.cumulative_count());
    }
    figure
}

/// Runs a scene with each seed, and returns the crossings at a value of x in each run.
fn crossings_by_seed(scene: &ExperimentScene, x: f32) -> Result<Vec<Crossings>> {
    (1..=SEEDS).map(|seed| Ok(Crossings::at_x(&scene.with(format!("run.seed={seed}")).trajectories()?, x))).collect()
}

/// For each labelled variation of a scene of RiMEA 12, takes a quantity of the crossings out of room 1 and averages it
/// over the seeds.
fn compare_room_1(
    title: &'static str,
    variations: &[(String, ExperimentScene)],
    quantity: fn(&Crossings) -> f32,
) -> Result<(Vec<f32>, Figure)> {
    const ROOM_1_EXIT_X: f32 = 10.0;
    let mut means = Vec::new();
    let mut figure = Figure::new(title, "time (s)", "people out of room 1");
    for (label, scene) in variations {
        let runs = crossings_by_seed(scene, ROOM_1_EXIT_X)?;
        means.push(mean(runs.iter().map(quantity)));
        figure = figure.lines(label, runs.iter().map(Crossings::cumulative_count));
    }
    Ok((means, figure))
}

/// IMO 4: the flow through a door a metre wide.
pub fn door_flow(scene: &ExperimentScene) -> Result<Outcome> {
    const DOOR_X: f32 = 8.1;
    let runs = crossings_by_seed(scene, DOOR_X)?;
    let flows: Vec<_> = runs.iter().map(Crossings::flow).collect();
    Ok(Outcome {
        measured: format!("{} persons/s", format_list(&flows, 2)),
        passed: flows.iter().all(|flow| (1.0..=1.33).contains(flow)),
        figure: Figure::new("A door a metre wide", "time (s)", "people through")
            .lines("five seeds", runs.iter().map(Crossings::cumulative_count))
            .line("1.33 persons/s", vec![Vec2::ZERO, Vec2::new(100.0 / 1.33, 100.0)]),
    })
}

/// IMO 8: 100 people take longer to change rooms, the more people come the other way.
pub fn counterflow(scene: &ExperimentScene) -> Result<Outcome> {
    const ROOM_2_X: f32 = 20.0;
    let mut times_s = Vec::new();
    let mut figure = Figure::new("100 people against others", "time (s)", "people in room 2");
    for oncoming in [0, 10, 50, 100] {
        let trajectories = scene.with(format!("spawns.1.count={oncoming}")).trajectories()?;
        let crossings = Crossings::at_x(&trajectories[..100], ROOM_2_X);
        times_s.push(crossings.last_s());
        figure = figure.line(&format!("against {oncoming}"), crossings.cumulative_count());
    }
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 0)), passed: is_rising(&times_s, 0.0), figure })
}

/// RiMEA and IMO 9: closing two of a large room's four doors doubles its evacuation time.
pub fn large_room(scene: &ExperimentScene) -> Result<Outcome> {
    let all_arrivals = |scene: &ExperimentScene| -> Result<Crossings> {
        Ok(Crossings::new(arrivals_by_goal(scene)?.values().flat_map(Crossings::times_s).copied().collect()))
    };
    let four_doors = all_arrivals(scene)?;
    let two_doors =
        all_arrivals(&scene.with("floor.doors.North west.open=false").with("floor.doors.North east.open=false"))?;
    let ratio = two_doors.last_s() / four_doors.last_s();
    Ok(Outcome {
        measured: format!("{:.0} s and {:.0} s: {ratio:.2} times", four_doors.last_s(), two_doors.last_s()),
        passed: is_near(ratio, 2.0, 0.2),
        figure: Figure::new("1,000 people leave", "time (s)", "people arrived")
            .line("four doors", four_doors.cumulative_count())
            .line("two", two_doors.cumulative_count()),
    })
}

/// RiMEA 11: congestion at the nearer exit sends some people to the farther one.
pub fn exit_choice(scene: &ExperimentScene) -> Result<Outcome> {
    let arrivals = arrivals_by_goal(scene)?;
    let [nearer, farther] =
        ["Nearer", "Farther"].map(|goal| arrivals.get(goal).map_or(0, |crossings| crossings.times_s().len()));
    Ok(Outcome {
        measured: format!("{nearer} and {farther}"),
        passed: nearer > farther && farther >= 100 && nearer + farther == 1000,
        figure: arrivals_figure("Two exits, 5 m apart", &arrivals),
    })
}

/// RiMEA 12a: how the distance of the goal behind a bottleneck affects the room before it.
pub fn goal_position(scene: &ExperimentScene) -> Result<Outcome> {
    // People leave 0.4 m short of a goal, so at 0 m they do so at the far side of the bottleneck.
    let variations = [0.0, 2.0, 5.0, 10.0].map(|behind_m: f32| {
        let area = format!(r#"goals.0.area={{"Rect": [[{}, 4.5], [{}, 5.5]]}}"#, 10.6 + behind_m, 11.1 + behind_m);
        (format!("{behind_m} m"), scene.with(area))
    });
    let (times_s, figure) = compare_room_1("The goal behind a bottleneck", &variations, Crossings::last_s)?;
    let passed = times_s[0] < minimum(times_s[1..].iter().copied()) && is_near(times_s[3] / times_s[2], 1.0, 0.05);
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 0)), passed, figure })
}

/// RiMEA 12b: a longer bottleneck is slower.
pub fn bottleneck_length(scene: &ExperimentScene) -> Result<Outcome> {
    let variations = [("0.2 m".into(), scene.with("floor.areas.Room 2.shape.0.0=10.2")), ("5 m".into(), scene.clone())];
    let (times_s, figure) = compare_room_1("A short bottleneck and a long one", &variations, Crossings::last_s)?;
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 0)), passed: is_rising(&times_s, 0.0), figure })
}

/// RiMEA 12d: a wider bottleneck has a greater flow.
pub fn bottleneck_width(scene: &ExperimentScene) -> Result<Outcome> {
    let variations = [0.8, 1.0, 1.2].map(|width_m: f32| {
        (format!("{width_m} m"), scene.with(format!("floor.areas.Bottleneck.shape.1.1={}", 4.5 + width_m)))
    });
    let (flows, figure) = compare_room_1("Three widths", &variations, Crossings::flow)?;
    Ok(Outcome { measured: format!("{} persons/s", format_list(&flows, 2)), passed: is_rising(&flows, 0.0), figure })
}

/// RiMEA 12c: no jam forms at the second of two equal bottlenecks in a row.
pub fn two_bottlenecks(scene: &ExperimentScene) -> Result<Outcome> {
    let trajectories = scene.trajectories()?;
    let [first, second] = [10.1, 20.3].map(|door_x| Crossings::at_x(&trajectories, door_x));
    let occupancy = |&time_s: &f32| Vec2::new(time_s, first.count_by(time_s) as f32 - second.count_by(time_s) as f32);
    let in_room_2: Vec<_> = first.times_s().iter().map(occupancy).collect();
    let peak = maximum(in_room_2.iter().map(|point| point.y));
    Ok(Outcome {
        measured: format!("{:.2} and {:.2} persons/s; at most {peak} people in room 2", first.flow(), second.flow()),
        passed: is_near(second.flow() / first.flow(), 1.0, 0.1) && peak < 30.0,
        figure: Figure::new("Two doors in a row", "time (s)", "people")
            .line("through the first", first.cumulative_count())
            .line("through the second", second.cumulative_count())
            .line("in room 2", in_room_2),
    })
}

/// RiMEA 15: a crowd takes longer round a corner than along its inner length, and less long than along its outer.
pub fn crowd_at_corner(scene: &ExperimentScene) -> Result<Outcome> {
    let arrivals = arrivals_by_goal(scene)?;
    let times_s = ["Short", "Corner", "Long"].map(|goal| arrivals.get(goal).map_or(f32::NAN, Crossings::last_s));
    Ok(Outcome {
        measured: format!("{} s", format_list(&times_s, 0)),
        passed: is_rising(&times_s, 0.0),
        figure: arrivals_figure("500 people each way", &arrivals),
    })
}
