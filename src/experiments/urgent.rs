//! After Fu et al. (2014). The paper's numbers are not known, so the scenes' sizes and the thresholds are throng's.

use super::lab::{Lab, Track, least, listed, mean, most, near};
use super::{Experiment, Figure, Finding, experiment};
use crate::behaviour::{Runner, TrajectoryPlan};
use crate::path_time::{Blocked, Plan, Trip};
use crate::runner::PersonSnapshot;
use crate::scene::Problem;
use crate::sim::StruckByCars;
use glam::Vec2;
use std::collections::BTreeMap;
use std::sync::Arc;

const NO_PLANNING: &str = "model.urgent.planning=false";
const NO_PUSHING: &str = "model.urgent.pushing=false";
const NO_AVOIDANCE: &str = "model.fu.avoidance=false";

pub const ALL: &[Experiment] = &[
    experiment(
        ["city", "city"],
        city,
        NO_PLANNING,
        "no car touches anyone (one does without planning); runners arrive within 0.2 s of plan, under 0.1 m/s",
    ),
    experiment(
        ["path-time", "urgent-two-cars"],
        path_time,
        NO_PLANNING,
        "the known case takes 12.5 s, and 9.5 without cars; the runner passes ahead of one car and behind the next",
    ),
    experiment(["pushing", "urgent-pushing"], pushing, NO_PUSHING, "their centres stay over 0.5 m apart"),
    experiment(
        ["priority", "urgent-priority"],
        priority,
        NO_AVOIDANCE,
        "no pair touches (all do without avoidance); the one with right of way strays under 0.1 m",
    ),
    experiment(
        ["flock", "urgent-flock"],
        flock,
        "model.groups.enabled=false",
        "at 30 s: spacing 0.75 to 1 m, all within 2 m, and within 0.1 m/s of the leader; together 15 s after the door",
    ),
    experiment(
        ["cost", "urgent-cost"],
        cost,
        NO_PLANNING,
        "the work more than doubles from 2 to 4 to 8 cars, and is the same among 50 walkers and 500",
    ),
];

/// The case `two_cars_before_then_behind` of `tests/planner_cases.json`.
const KNOWN_TRIP: Trip =
    Trip { length_m: 30.0, start_speed: 0.0, end_speed: 0.0, top_speed: 4.0, acceleration: 2.0, braking: 2.0 };
const KNOWN_CARS: [Blocked; 2] =
    [Blocked { along_m: [6.0, 9.0], during_s: [3.5, 6.0] }, Blocked { along_m: [16.0, 19.0], during_s: [4.5, 8.0] }];

/// The plan of the scene's first person, after one step.
fn first_dash(lab: &Lab, changes: &[&str]) -> Result<Arc<TrajectoryPlan>, Problem> {
    let mut simulation = lab.start(changes)?;
    simulation.step();
    let runner = simulation.people().first().and_then(|person| simulation.world().get::<Runner>(person.entity));
    runner
        .and_then(|runner| runner.trajectory.clone())
        .ok_or_else(|| Problem::error("the experiment's runner has no plan"))
}

fn closest_m(a: &Track, b: &Track) -> f32 {
    least(a.moments.iter().zip(&b.moments).map(|(a, b)| a.1.position.distance(b.1.position)))
}

fn city(lab: &Lab) -> Result<Finding, Problem> {
    // For each runner: when the first plan ends, and when and how fast they arrive.
    let mut runs = BTreeMap::new();
    let end = lab.watch(&[], |simulation| {
        for person in simulation.people() {
            if let Some(dash) =
                simulation.world().get::<Runner>(person.entity).and_then(|runner| runner.trajectory.as_ref())
            {
                let run = runs.entry(person.id).or_insert((dash.ends_s(), 0.0, 0.0));
                let left_s = simulation.time_s() + simulation.clock().step_s;
                let planned = |time_s| dash.plan.speed_at(time_s - dash.began_s) as f32;
                // They leave within the next step, which nobody sees, so its planned braking is counted.
                let braking = planned(simulation.time_s() - simulation.clock().step_s / 2.0) - planned(left_s);
                (run.1, run.2) = (left_s, (person.velocity.length() - braking).abs());
            }
        }
    })?;
    let hit = end.world().resource::<StruckByCars>().0.len();
    let unplanned = lab.watch(&[NO_PLANNING], |_| ())?.world().resource::<StruckByCars>().0.len();
    let late_s = most(runs.values().map(|run| (run.1 - run.0).abs() as f32));
    let speed = most(runs.values().map(|run| run.2));
    let tracks = lab.tracks(&[])?;
    let paths = |is: fn(&str) -> bool| tracks.iter().filter(move |track| is(&track.spawn)).map(Track::path);
    Ok(Finding {
        measured: format!("{hit} touched, {unplanned} without; within {late_s:.2} s, at {speed:.2} m/s"),
        passed: end.is_finished() && runs.len() == 3 && hit == 0 && unplanned > 0 && late_s < 0.2 && speed < 0.1,
        figure: Figure::plan("The city", &end.built().floor, [Vec2::splat(-1.0), Vec2::new(70.0, 33.0)])
            .lines("walkers", paths(|spawn| spawn.starts_with("Going")))
            .lines("runners", paths(|spawn| spawn.starts_with("Runner")))
            .lines("groups", paths(|spawn| !spawn.starts_with("Going") && !spawn.starts_with("Runner"))),
    })
}

/// For each car, whether a plan is past its lane before it comes.
fn passes_ahead(plan: &Plan, cars: &[Blocked]) -> Vec<bool> {
    cars.iter().map(|car| plan.distance_at(car.during_s[0]) >= car.along_m[1] - 1e-6).collect()
}

fn path_time(lab: &Lab) -> Result<Finding, Problem> {
    let trip = KNOWN_TRIP;
    let known = trip.plan(&KNOWN_CARS).filter(|plan| passes_ahead(plan, &KNOWN_CARS) == [true, false]);
    let [known_s, clear_s] = [known, trip.plan(&[])].map(|plan| plan.map_or(f32::NAN, |plan| plan.arrival_s() as f32));

    let (dash, track) = (first_dash(lab, &[])?, &lab.tracks(&[])?[0]);
    let order = passes_ahead(&dash.plan, &dash.blocked);
    let point = |time_s: f64, along_m: f64| Vec2::new(time_s as f32, along_m as f32);
    let boxes = dash.blocked.iter().map(|car| {
        [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)].map(|(t, s)| point(car.during_s[t], car.along_m[s])).into()
    });
    let fans = dash.search.reachable.iter().map(|(corner, speeds)| {
        let [low, high] = speeds.map(|speed| point(corner.time_s + 0.7, corner.along_m + 0.7 * speed));
        vec![low, point(corner.time_s, corner.along_m), high, low]
    });
    let words: Vec<_> = order.iter().map(|&ahead| if ahead { "ahead" } else { "behind" }).collect();
    Ok(Finding {
        measured: format!(
            "{known_s:.2} s and {clear_s:.2} s; passes [{}], arriving at {:.1} s",
            words.join(", "),
            track.end_s()
        ),
        passed: near(known_s, 12.5, 0.01)
            && near(clear_s, 9.5, 0.01)
            && order == [true, false]
            && near(track.end_s(), dash.ends_s() as f32, 0.2),
        figure: Figure::new("Ahead of one car, and behind the next", "time (s)", "distance along the path (m)")
            .line("the runner", track.series(|person| dash.path.along_m(person.position)))
            .lines("cars", boxes)
            .lines("reachable speeds", fans),
    })
}

fn pushing(lab: &Lab) -> Result<Finding, Problem> {
    let (on, off) = (lab.tracks(&[])?, lab.tracks(&[NO_PUSHING])?);
    let [on_m, off_m] = [&on, &off].map(|tracks| closest_m(&tracks[0], &tracks[1]));
    Ok(Finding {
        measured: format!("{on_m:.2} m; without, they touch at {off_m:.2}"),
        // Contact alone keeps two bodies a hair over 0.5 m apart.
        passed: on_m > 0.55 && on.iter().all(|track| track.arrived),
        figure: Figure::new("A walker makes way for a runner", "x (m)", "y (m)")
            .line("runner", on[0].path())
            .line("walker", on[1].path()),
    })
}

fn priority(lab: &Lab) -> Result<Finding, Problem> {
    let (on, off) = (lab.tracks(&[])?, lab.tracks(&[NO_AVOIDANCE, "model.contact.enabled=false"])?);
    let gaps = |tracks: &[Track]| tracks.chunks(2).map(|pair| closest_m(&pair[0], &pair[1]) - 0.5).collect::<Vec<_>>();
    let strayed: Vec<_> = on
        .iter()
        .zip(&off)
        .map(|(on, off)| most(on.moments.iter().zip(&off.moments).map(|(a, b)| a.1.position.distance(b.1.position))))
        .collect();
    let held: Vec<_> = strayed.chunks(2).map(|pair| least(pair.iter().copied())).collect();
    Ok(Finding {
        measured: format!(
            "gaps of {} m; {} without; strays {} m",
            listed(&gaps(&on), 2),
            listed(&gaps(&off), 2),
            listed(&held, 2)
        ),
        passed: least(gaps(&on)) > 0.02
            && most(gaps(&off)) < 0.0
            && most(held) < 0.1
            && on.iter().all(|track| track.arrived),
        figure: Figure::plan(
            "Toward, away and glancing",
            &lab.start(&[])?.built().floor,
            [Vec2::splat(-1.0), Vec2::new(47.0, 26.0)],
        )
        .lines("first of a pair", on.iter().step_by(2).map(Track::path))
        .lines("second", on.iter().skip(1).step_by(2).map(Track::path)),
    })
}

fn flock(lab: &Lab) -> Result<Finding, Problem> {
    const DOOR_X: f32 = 50.0;
    let tracks = lab.tracks(&[])?;
    let at = |time_s: f32| -> Vec<PersonSnapshot> {
        tracks.iter().filter_map(|track| Some(track.first(time_s, |_| true)?.1)).collect()
    };
    let spread_m = |people: &[PersonSnapshot]| {
        let middle = people.iter().map(|person| person.position).sum::<Vec2>() / people.len() as f32;
        most(people.iter().map(|person| person.position.distance(middle)))
    };
    let people = at(30.0);
    let nearest_m = |one: &PersonSnapshot| {
        least(people.iter().filter(|other| other.id != one.id).map(|other| other.position.distance(one.position)))
    };
    let (spacing_m, within_m) = (mean(people.iter().map(nearest_m)), spread_m(&people));
    let unlike = most(people.iter().map(|person| person.velocity.distance(people[0].velocity)));
    let through_s = most(tracks.iter().map(|track| track.when(0.0, |person| person.position.x > DOOR_X)));
    let after_m = spread_m(&at(through_s + 15.0));
    Ok(Finding {
        measured: format!(
            "{spacing_m:.2} m apart, within {within_m:.2} m and {unlike:.2} m/s; within {after_m:.2} m after the door"
        ),
        passed: (0.75..=1.0).contains(&spacing_m)
            && within_m < 2.0
            && unlike < 0.1
            && after_m < 2.0
            && tracks.iter().all(|track| track.arrived),
        figure: Figure::new("A flock gathers, passes a door at x = 50, and gathers again", "x (m)", "y (m)")
            .lines("followers", tracks[1..].iter().map(Track::path))
            .line("leader", tracks[0].path()),
    })
}

fn cost(lab: &Lab) -> Result<Finding, Problem> {
    let work = |cars: u8, walkers: u32| -> Result<f32, Problem> {
        let changes =
            (cars..8).map(|road| format!("roads.{road}.cars=0")).chain([format!("spawns.Walkers.count={walkers}")]);
        let changes: Vec<_> = changes.collect();
        Ok(first_dash(lab, &changes.iter().map(String::as_str).collect::<Vec<_>>())?.search.propagations as f32)
    };
    let by_cars =
        (1..=8).map(|cars| Ok(Vec2::new(cars.into(), work(cars, 50)?))).collect::<Result<Vec<_>, Problem>>()?;
    let (counts, crowded) = ([1, 3, 7].map(|index| by_cars[index].y), work(8, 500)?);
    Ok(Finding {
        measured: format!("{} propagations; {crowded} among 500", listed(&counts, 0)),
        passed: counts.windows(2).all(|pair| pair[1] > 2.0 * pair[0]) && crowded == counts[2],
        figure: Figure::new("The work of one plan", "cars", "propagations").line("among 50 walkers or 500", by_cars),
    })
}
