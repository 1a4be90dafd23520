//! After Fu et al. (2014). The paper's numbers are not known, so the scenes' sizes and the thresholds are throng's.

use super::error::{ExperimentError, Result};
use super::experiment::{Experiment, Outcome};
use super::numbers::{format_list, is_near, maximum, mean, minimum};
use super::scene::ExperimentScene;
use super::trajectory::{Trajectory, all_arrived};
use crate::analysis::Figure;
use crate::behaviour::{Runner, TrajectoryPlan};
use crate::path_time::{Blocked, Plan, Trip};
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::StruckByCars;
use glam::Vec2;
use std::collections::BTreeMap;
use std::sync::Arc;

const NO_PLANNING: &str = "model.urgent.planning=false";
const NO_PUSHING: &str = "model.urgent.pushing=false";
const NO_AVOIDANCE: &str = "model.fu.avoidance=false";

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "city",
        scene: "city",
        measure: city,
        ablation: Some(NO_PLANNING),
        expected: "no car touches anyone (one does without planning); runners arrive within 0.2 s of plan, under 0.1 m/s",
    },
    Experiment {
        name: "path-time",
        scene: "urgent-two-cars",
        measure: path_time,
        ablation: Some(NO_PLANNING),
        expected: "the known case takes 12.5 s, and 9.5 without cars; the runner passes ahead of one car and behind the next",
    },
    Experiment {
        name: "pushing",
        scene: "urgent-pushing",
        measure: pushing,
        ablation: Some(NO_PUSHING),
        expected: "their centres stay over 0.5 m apart",
    },
    Experiment {
        name: "priority",
        scene: "urgent-priority",
        measure: priority,
        ablation: Some(NO_AVOIDANCE),
        expected: "no pair touches (all do without avoidance); the one with right of way strays under 0.1 m",
    },
    Experiment {
        name: "flock",
        scene: "urgent-flock",
        measure: flock,
        ablation: Some("model.groups.enabled=false"),
        expected: "at 30 s: spacing 0.75 to 1 m, all within 2 m, and within 0.1 m/s of the leader; together 15 s after the door",
    },
    Experiment {
        name: "cost",
        scene: "urgent-cost",
        measure: cost,
        ablation: Some(NO_PLANNING),
        expected: "the work more than doubles from 2 to 4 to 8 cars, and is the same among 50 walkers and 500",
    },
];

/// The case `two_cars_before_then_behind` of `tests/planner_cases.json`.
const KNOWN_TRIP: Trip =
    Trip { length_m: 30.0, start_speed: 0.0, end_speed: 0.0, top_speed: 4.0, acceleration: 2.0, braking: 2.0 };
const KNOWN_CARS: [Blocked; 2] =
    [Blocked { along_m: [6.0, 9.0], during_s: [3.5, 6.0] }, Blocked { along_m: [16.0, 19.0], during_s: [4.5, 8.0] }];

/// Returns the plan that someone is following, if they are a runner who has one.
fn plan_of<'a>(simulation: &'a Simulation, person: &PersonSnapshot) -> Option<&'a Arc<TrajectoryPlan>> {
    simulation.world().get::<Runner>(person.entity)?.trajectory.as_ref()
}

/// Returns the plan of the scene's first person, after one step.
fn first_plan(scene: &ExperimentScene) -> Result<Arc<TrajectoryPlan>> {
    let mut simulation = scene.start()?;
    simulation.step();
    simulation.people().first().and_then(|person| plan_of(&simulation, person)).cloned().ok_or(ExperimentError::NoPlan)
}

/// How one runner's arrival compares with their first plan.
struct RunnerArrival {
    planned_s: f64,
    actual_s: f64,
    speed: f32,
}

/// Runners cross a city's roads untouched by its cars, and arrive when and as slowly as they planned to.
fn city(scene: &ExperimentScene) -> Result<Outcome> {
    let mut arrivals = BTreeMap::new();
    let end = scene.run_observed(|simulation| {
        let now_s = simulation.time_s();
        let step_s = simulation.clock().step_s;
        for person in simulation.people() {
            let Some(planned) = plan_of(simulation, &person) else { continue };
            let first_seen = RunnerArrival { planned_s: planned.arrival_time_s(), actual_s: 0.0, speed: 0.0 };
            let arrival = arrivals.entry(person.id).or_insert(first_seen);
            // If this is their last sample they leave within the next step, so that step's planned braking is counted.
            let planned_speed = |time_s| planned.plan.speed_at(time_s - planned.start_time_s) as f32;
            let braking = planned_speed(now_s - step_s / 2.0) - planned_speed(now_s + step_s);
            arrival.actual_s = now_s + step_s;
            arrival.speed = (person.velocity.length() - braking).abs();
        }
    })?;
    let count_struck = |simulation: &Simulation| simulation.world().resource::<StruckByCars>().0.len();
    let struck = count_struck(&end);
    let struck_off = count_struck(&scene.with(NO_PLANNING).run()?);
    let error_s = maximum(arrivals.values().map(|arrival| (arrival.actual_s - arrival.planned_s).abs() as f32));
    let speed = maximum(arrivals.values().map(|arrival| arrival.speed));
    let trajectories = scene.trajectories()?;
    let paths_from = |is_wanted: fn(&str) -> bool| {
        trajectories.iter().filter(move |trajectory| is_wanted(&trajectory.spawn)).map(Trajectory::path)
    };
    Ok(Outcome {
        measured: format!("{struck} touched, {struck_off} without; within {error_s:.2} s, at {speed:.2} m/s"),
        passed: end.is_finished()
            && arrivals.len() == 3
            && struck == 0
            && struck_off > 0
            && error_s < 0.2
            && speed < 0.1,
        figure: Figure::plan("The city", &end.built().floor, [Vec2::splat(-1.0), Vec2::new(70.0, 33.0)])
            .lines("walkers", paths_from(|spawn| spawn.starts_with("Going")))
            .lines("runners", paths_from(|spawn| spawn.starts_with("Runner")))
            .lines("groups", paths_from(|spawn| !spawn.starts_with("Going") && !spawn.starts_with("Runner"))),
    })
}

/// Returns, for each car, whether a plan is past its lane before it comes.
fn passes_ahead(plan: &Plan, cars: &[Blocked]) -> Vec<bool> {
    cars.iter().map(|car| plan.distance_at(car.during_s[0]) >= car.along_m[1] - 1e-6).collect()
}

/// The planner solves a case whose answer is known, and a simulated runner follows a plan of the same kind.
fn path_time(scene: &ExperimentScene) -> Result<Outcome> {
    let arrival_s = |plan: Option<Plan>| plan.map_or(f32::NAN, |plan| plan.arrival_s() as f32);
    let known_s =
        arrival_s(KNOWN_TRIP.plan(&KNOWN_CARS).filter(|plan| passes_ahead(plan, &KNOWN_CARS) == [true, false]));
    let no_cars_s = arrival_s(KNOWN_TRIP.plan(&[]));

    let planned = first_plan(scene)?;
    let runner = &scene.trajectories()?[0];
    let is_ahead = passes_ahead(&planned.plan, &planned.blocked);
    let passes: Vec<_> = is_ahead.iter().map(|&ahead| if ahead { "ahead" } else { "behind" }).collect();
    Ok(Outcome {
        measured: format!(
            "{known_s:.2} s and {no_cars_s:.2} s; passes [{}], arriving at {:.1} s",
            passes.join(", "),
            runner.end_s()
        ),
        passed: is_near(known_s, 12.5, 0.01)
            && is_near(no_cars_s, 9.5, 0.01)
            && is_ahead == [true, false]
            && is_near(runner.end_s(), planned.arrival_time_s() as f32, 0.2),
        figure: path_time_diagram(&planned, runner),
    })
}

/// Draws distance against time: the runner, each car's rectangle, and a wedge of the reachable speeds at each corner.
fn path_time_diagram(planned: &TrajectoryPlan, runner: &Trajectory) -> Figure {
    const WEDGE_S: f64 = 0.7;
    let point = |time_s: f64, along_m: f64| Vec2::new(time_s as f32, along_m as f32);
    let rectangles = planned.blocked.iter().map(|&Blocked { along_m: [near_m, far_m], during_s: [from_s, to_s] }| {
        vec![
            point(from_s, near_m),
            point(to_s, near_m),
            point(to_s, far_m),
            point(from_s, far_m),
            point(from_s, near_m),
        ]
    });
    let wedges = planned.search.reachable.iter().map(|(corner, speeds)| {
        let [low, high] = speeds.map(|speed| point(corner.time_s + WEDGE_S, corner.along_m + WEDGE_S * speed));
        vec![low, point(corner.time_s, corner.along_m), high, low]
    });
    Figure::new("Ahead of one car, and behind the next", "time (s)", "distance along the path (m)")
        .line("the runner", runner.time_series(|person| planned.path.along_m(person.position)))
        .lines("cars", rectangles)
        .lines("reachable speeds", wedges)
}

/// A walker steps out of a runner's way before they touch.
fn pushing(scene: &ExperimentScene) -> Result<Outcome> {
    let on = scene.trajectories()?;
    let off = scene.with(NO_PUSHING).trajectories()?;
    let [closest_m, closest_off_m] = [&on, &off].map(|pair| minimum(pair[0].distances_m(&pair[1])));
    Ok(Outcome {
        measured: format!("{closest_m:.2} m; without, they touch at {closest_off_m:.2}"),
        // Contact alone keeps two bodies a hair over 0.5 m apart.
        passed: closest_m > 0.55 && all_arrived(&on),
        figure: Figure::new("A walker makes way for a runner", "x (m)", "y (m)")
            .line("runner", on[0].path())
            .line("walker", on[1].path()),
    })
}

/// In each of three pairs on a collision course, one gives way and the other keeps to their path.
fn priority(scene: &ExperimentScene) -> Result<Outcome> {
    /// The distance between the centres of two bodies that touch.
    const TOUCHING_M: f32 = 0.5;
    let on = scene.trajectories()?;
    let off = scene.with(NO_AVOIDANCE).with("model.contact.enabled=false").trajectories()?;
    let [gaps_m, gaps_off_m] = [&on, &off].map(|everyone| {
        everyone.chunks(2).map(|pair| minimum(pair[0].distances_m(&pair[1])) - TOUCHING_M).collect::<Vec<_>>()
    });
    let deviations_m: Vec<_> = on.iter().zip(&off).map(|(on, off)| maximum(on.distances_m(off))).collect();
    // Of each pair, the one who deviates less is the one with right of way.
    let priority_deviations_m: Vec<_> = deviations_m.chunks(2).map(|pair| minimum(pair.iter().copied())).collect();
    Ok(Outcome {
        measured: format!(
            "gaps of {} m; {} without; strays {} m",
            format_list(&gaps_m, 2),
            format_list(&gaps_off_m, 2),
            format_list(&priority_deviations_m, 2)
        ),
        passed: minimum(gaps_m) > 0.02
            && maximum(gaps_off_m) < 0.0
            && maximum(priority_deviations_m) < 0.1
            && all_arrived(&on),
        figure: scene
            .floor_plan("Toward, away and glancing", [Vec2::splat(-1.0), Vec2::new(47.0, 26.0)])?
            .lines("first of a pair", on.iter().step_by(2).map(Trajectory::path))
            .lines("second", on.iter().skip(1).step_by(2).map(Trajectory::path)),
    })
}

/// A group gathers round its leader, and does so again after a door has strung it out.
fn flock(scene: &ExperimentScene) -> Result<Outcome> {
    const DOOR_X: f32 = 50.0;
    let trajectories = scene.trajectories()?;
    let group_at = |time_s: f32| -> Vec<PersonSnapshot> {
        trajectories.iter().filter_map(|trajectory| trajectory.state_at(time_s)).collect()
    };
    let group = group_at(30.0);
    let nearest_m = |person: &PersonSnapshot| {
        minimum(
            group.iter().filter(|other| other.id != person.id).map(|other| other.position.distance(person.position)),
        )
    };
    let spacing_m = mean(group.iter().map(nearest_m));
    let radius_m = group_radius_m(&group);
    let velocity_mismatch = maximum(group.iter().map(|person| person.velocity.distance(group[0].velocity)));
    let through_door_s = |trajectory: &Trajectory| trajectory.first_time_s(0.0, |person| person.position.x > DOOR_X);
    let all_through_s = maximum(trajectories.iter().map(through_door_s));
    let later_radius_m = group_radius_m(&group_at(all_through_s + 15.0));
    Ok(Outcome {
        measured: format!(
            "{spacing_m:.2} m apart, within {radius_m:.2} m and {velocity_mismatch:.2} m/s; \
             within {later_radius_m:.2} m after the door"
        ),
        passed: (0.75..=1.0).contains(&spacing_m)
            && radius_m < 2.0
            && velocity_mismatch < 0.1
            && later_radius_m < 2.0
            && all_arrived(&trajectories),
        figure: Figure::new("A flock gathers, passes a door at x = 50, and gathers again", "x (m)", "y (m)")
            .lines("followers", trajectories[1..].iter().map(Trajectory::path))
            .line("leader", trajectories[0].path()),
    })
}

/// Returns the greatest distance of a member from the group's centroid.
fn group_radius_m(group: &[PersonSnapshot]) -> f32 {
    let centroid = group.iter().map(|person| person.position).sum::<Vec2>() / group.len() as f32;
    maximum(group.iter().map(|person| person.position.distance(centroid)))
}

/// The planner's work grows with the number of cars, and not with the number of walkers.
fn cost(scene: &ExperimentScene) -> Result<Outcome> {
    /// The scene has one car on each of this many roads.
    const ROADS: u8 = 8;
    let propagations = |cars: u8, walkers: u32| -> Result<f32> {
        let mut scene = scene.with(format!("spawns.Walkers.count={walkers}"));
        for road in cars..ROADS {
            scene = scene.with(format!("roads.{road}.cars=0"));
        }
        Ok(first_plan(&scene)?.search.propagations as f32)
    };
    let mut by_cars = Vec::new();
    for cars in 1..=ROADS {
        by_cars.push(Vec2::new(cars.into(), propagations(cars, 50)?));
    }
    let counts = [2, 4, 8].map(|cars| by_cars[cars - 1].y);
    let crowded_count = propagations(ROADS, 500)?;
    Ok(Outcome {
        measured: format!("{} propagations; {crowded_count} among 500", format_list(&counts, 0)),
        passed: counts.windows(2).all(|pair| pair[1] > 2.0 * pair[0]) && crowded_count == counts[2],
        figure: Figure::new("The work of one plan", "cars", "propagations").line("among 50 walkers or 500", by_cars),
    })
}
