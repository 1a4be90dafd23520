//! The tests of how long a crowd takes.

use super::*;
use crate::experiments::lab::{listed, mean, near, rises};
use crate::routing::Arrivals;
use std::collections::BTreeMap;

/// A difference of a few per cent needs more than one run.
const SEEDS: u8 = 5;

/// For each goal, the time of each arrival.
fn arrivals(lab: &Lab, changes: &[&str]) -> Result<BTreeMap<String, Vec<f32>>, Problem> {
    let mut times = BTreeMap::<String, Vec<f32>>::new();
    let end = lab.watch(changes, |simulation| {
        for (goal, &count) in &simulation.world().resource::<Arrivals>().by_goal {
            times.entry(goal.clone()).or_default().resize(count as usize, simulation.time_s() as f32);
        }
    })?;
    times.values_mut().filter(|_| !end.is_finished()).for_each(|times| times.push(f32::NAN));
    Ok(times)
}

fn by_goal(title: &'static str, arrivals: &BTreeMap<String, Vec<f32>>) -> Figure {
    let empty = Figure::new(title, "time (s)", "people arrived");
    arrivals.iter().fold(empty, |figure, (goal, times)| figure.line(goal, curve(times)))
}

/// For each named variation of a scene: the mean over the seeds of a value of the times at which room 1 is left.
fn out_of_room_1(
    lab: &Lab,
    title: &'static str,
    cases: &[(String, Vec<String>)],
    of: fn(&[f32]) -> f32,
) -> Result<(Vec<f32>, Figure), Problem> {
    let (mut values, mut figure) = (Vec::new(), Figure::new(title, "time (s)", "people out of room 1"));
    for (name, changes) in cases {
        let runs = (1..=SEEDS).map(|seed| {
            let seed = format!("run.seed={seed}");
            let tracks = lab.tracks(&changes.iter().chain([&seed]).map(String::as_str).collect::<Vec<_>>())?;
            Ok(passings(&tracks, 10.0))
        });
        let runs = runs.collect::<Result<Vec<_>, Problem>>()?;
        values.push(mean(runs.iter().map(|times| of(times))));
        figure = figure.lines(name, runs.iter().map(|times| curve(times)));
    }
    Ok((values, figure))
}

pub fn door_flow(lab: &Lab) -> Result<Finding, Problem> {
    let runs = (1..=SEEDS).map(|seed| Ok(passings(&lab.tracks(&[&format!("run.seed={seed}")])?, 8.1)));
    let runs = runs.collect::<Result<Vec<_>, Problem>>()?;
    let flows: Vec<_> = runs.iter().map(|times| flow(times)).collect();
    Ok(Finding {
        measured: format!("{} persons/s", listed(&flows, 2)),
        passed: flows.iter().all(|flow| (1.0..=1.33).contains(flow)),
        figure: Figure::new("A door a metre wide", "time (s)", "people through")
            .lines("five seeds", runs.iter().map(|times| curve(times)))
            .line("1.33 persons/s", vec![Vec2::ZERO, Vec2::new(100.0 / 1.33, 100.0)]),
    })
}

pub fn counterflow(lab: &Lab) -> Result<Finding, Problem> {
    let (mut times, mut figure) =
        (Vec::new(), Figure::new("100 people against others", "time (s)", "people in room 2"));
    for against in [0, 10, 50, 100] {
        let passed = passings(&lab.tracks(&[&format!("spawns.1.count={against}")])?[..100], 20.0);
        times.push(cleared_s(&passed));
        figure = figure.line(&format!("against {against}"), curve(&passed));
    }
    Ok(Finding { measured: format!("{} s", listed(&times, 0)), passed: rises(&times, 0.0), figure })
}

pub fn large_room(lab: &Lab) -> Result<Finding, Problem> {
    let closed = ["floor.doors.North west.open=false", "floor.doors.North east.open=false"];
    let [four, two] = [arrivals(lab, &[])?, arrivals(lab, &closed)?].map(|by_goal| {
        let mut all: Vec<_> = by_goal.into_values().flatten().collect();
        all.sort_by(f32::total_cmp);
        all
    });
    let (four_s, two_s) = (cleared_s(&four), cleared_s(&two));
    Ok(Finding {
        measured: format!("{four_s:.0} s and {two_s:.0} s: {:.2} times", two_s / four_s),
        passed: near(two_s / four_s, 2.0, 0.2),
        figure: Figure::new("1,000 people leave", "time (s)", "people arrived")
            .line("four doors", curve(&four))
            .line("two", curve(&two)),
    })
}

pub fn exit_choice(lab: &Lab) -> Result<Finding, Problem> {
    let arrivals = arrivals(lab, &[])?;
    let [nearer, farther] = ["Nearer", "Farther"].map(|goal| arrivals.get(goal).map_or(0, Vec::len));
    Ok(Finding {
        measured: format!("{nearer} and {farther}"),
        passed: nearer > farther && farther >= 100 && nearer + farther == 1000,
        figure: by_goal("Two exits, 5 m apart", &arrivals),
    })
}

pub fn goal_position(lab: &Lab) -> Result<Finding, Problem> {
    // People leave 0.4 m short of a goal, so at 0 m they do so at the far side of the bottleneck.
    let case = |behind_m: f32| {
        let area = format!(r#"goals.0.area={{"Rect": [[{}, 4.5], [{}, 5.5]]}}"#, 10.6 + behind_m, 11.1 + behind_m);
        (format!("{behind_m} m"), vec![area])
    };
    let (times, figure) =
        out_of_room_1(lab, "The goal behind a bottleneck", &[0.0, 2.0, 5.0, 10.0].map(case), cleared_s)?;
    let passed = times[0] < least(times[1..].iter().copied()) && near(times[3] / times[2], 1.0, 0.05);
    Ok(Finding { measured: format!("{} s", listed(&times, 0)), passed, figure })
}

pub fn bottleneck_length(lab: &Lab) -> Result<Finding, Problem> {
    let cases = [("0.2 m".into(), vec!["floor.areas.Room 2.shape.0.0=10.2".into()]), ("5 m".into(), vec![])];
    let (times, figure) = out_of_room_1(lab, "A short bottleneck and a long one", &cases, cleared_s)?;
    Ok(Finding { measured: format!("{} s", listed(&times, 0)), passed: rises(&times, 0.0), figure })
}

pub fn bottleneck_width(lab: &Lab) -> Result<Finding, Problem> {
    let case =
        |width_m: f32| (format!("{width_m} m"), vec![format!("floor.areas.Bottleneck.shape.1.1={}", 4.5 + width_m)]);
    let (flows, figure) = out_of_room_1(lab, "Three widths", &[0.8, 1.0, 1.2].map(case), flow)?;
    Ok(Finding { measured: format!("{} persons/s", listed(&flows, 2)), passed: rises(&flows, 0.0), figure })
}

pub fn two_bottlenecks(lab: &Lab) -> Result<Finding, Problem> {
    let tracks = lab.tracks(&[])?;
    let [first, second] = [10.1, 20.3].map(|x| passings(&tracks, x));
    let by = |times: &[f32], time_s: f32| times.partition_point(|&passed_s| passed_s <= time_s) as f32;
    let in_room_2: Vec<_> =
        first.iter().map(|&time_s| Vec2::new(time_s, by(&first, time_s) - by(&second, time_s))).collect();
    let fullest = most(in_room_2.iter().map(|point| point.y));
    Ok(Finding {
        measured: format!("{:.2} and {:.2} persons/s; at most {fullest} people in room 2", flow(&first), flow(&second)),
        passed: near(flow(&second) / flow(&first), 1.0, 0.1) && fullest < 30.0,
        figure: Figure::new("Two doors in a row", "time (s)", "people")
            .line("through the first", curve(&first))
            .line("through the second", curve(&second))
            .line("in room 2", in_room_2),
    })
}

pub fn crowd_at_corner(lab: &Lab) -> Result<Finding, Problem> {
    let arrivals = arrivals(lab, &[])?;
    let times = ["Short", "Corner", "Long"].map(|goal| arrivals.get(goal).map_or(f32::NAN, |times| cleared_s(times)));
    Ok(Finding {
        measured: format!("{} s", listed(&times, 0)),
        passed: rises(&times, 0.0),
        figure: by_goal("500 people each way", &arrivals),
    })
}
