//! The experiments on runners, who plan their way between cars.

use crate::analysis::Figure;
use crate::behaviour::{Runner, TrajectoryPlan};
use crate::experiments::error::{ExperimentError, Result};
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_near, maximum, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::Trajectory;
use crate::path_time::{Blocked, Plan, Trip};
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::{Car, StruckByCars};
use glam::Vec2;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub const NO_PLANNING: &str = "model.urgent.planning=false";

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

fn count_struck(simulation: &Simulation) -> usize {
    simulation.world().resource::<StruckByCars>().0.len()
}

/// How one runner's arrival compares with their first plan.
struct RunnerArrival {
    planned_s: f64,
    actual_s: f64,
    speed: f32,
}

/// What happened in one run of the city.
struct CityRun {
    arrivals: Vec<RunnerArrival>,
    struck: usize,
    is_finished: bool,
}

fn run_city(scene: &ExperimentScene) -> Result<CityRun> {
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
    Ok(CityRun {
        arrivals: arrivals.into_values().collect(),
        struck: count_struck(&end),
        is_finished: end.is_finished(),
    })
}

/// Runners cross a city's roads untouched by its cars, and arrive when and as slowly as they planned to.
pub fn city(scene: &ExperimentScene) -> Result<Outcome> {
    /// The runners have crossed by this time.
    const CROSSED_S: f32 = 15.0;
    let runs = scene.over_seeds(3, run_city)?;
    let struck: usize = runs.iter().map(|run| run.struck).sum();
    let struck_off = count_struck(&scene.with(NO_PLANNING).with(format!("run.max_time_s={CROSSED_S}")).run()?);
    let arrivals = || runs.iter().flat_map(|run| &run.arrivals);
    let error_s = maximum(arrivals().map(|arrival| (arrival.actual_s - arrival.planned_s).abs() as f32));
    let speed = maximum(arrivals().map(|arrival| arrival.speed));
    let trajectories = scene.trajectories()?;
    let paths_from = |is_wanted: fn(&str) -> bool| {
        trajectories.iter().filter(move |trajectory| is_wanted(&trajectory.spawn)).map(Trajectory::path)
    };
    Ok(Outcome {
        measured: format!(
            "{struck} touched, {struck_off} without; within {error_s:.2} s, at {speed:.2} m/s (the worst of {} seeds)",
            runs.len()
        ),
        criteria: vec![
            ("no car touches anyone", struck == 0),
            ("one does without planning", struck_off > 0),
            ("runners keep to their plan", error_s < 0.2 && speed < 0.1),
            ("all arrive", runs.iter().all(|run| run.is_finished && run.arrivals.len() == 3)),
        ],
        figure: scene
            .floor_plan("The city", [Vec2::splat(-1.0), Vec2::new(70.0, 33.0)])?
            .lines("walkers", paths_from(|spawn| spawn.starts_with("Going")))
            .lines("runners", paths_from(|spawn| spawn.starts_with("Runner")))
            .lines("groups", paths_from(|spawn| !spawn.starts_with("Going") && !spawn.starts_with("Runner"))),
    })
}

/// Returns, for each car, whether a plan is past its lane before it comes.
fn passes_ahead(plan: &Plan, cars: &[Blocked]) -> Vec<bool> {
    cars.iter().map(|car| plan.distance_at(car.during_s[0]) >= car.along_m[1] - 1e-6).collect()
}

/// How a scene's first person crosses the lanes.
struct RoadCrossing {
    /// For each car whose line they cross, in order, whether they do so in front of it.
    is_ahead: Vec<bool>,
    /// The least gap between their body and any car.
    clearance_m: f32,
}

fn watch_road_crossing(scene: &ExperimentScene) -> Result<RoadCrossing> {
    let mut crossing = RoadCrossing { is_ahead: Vec::new(), clearance_m: f32::NAN };
    scene.run_observed(|simulation| {
        let Some(&runner) = simulation.people().first() else { return };
        for car in simulation.components::<Car>() {
            crossing.clearance_m = minimum([crossing.clearance_m, car.distance_to(runner.position) - runner.radius_m]);
            let is_on_left = |position: Vec2| car.heading.perp_dot(position - car.centre) > 0.0;
            if is_on_left(runner.position) != is_on_left(runner.previous_position) {
                crossing.is_ahead.push(car.heading.dot(runner.position - car.centre) > 0.0);
            }
        }
    })?;
    Ok(crossing)
}

/// The planner solves a case whose answer is known, and a simulated runner passes two cars in the same way.
pub fn path_time(scene: &ExperimentScene) -> Result<Outcome> {
    let arrival_s = |plan: Option<Plan>| plan.map_or(f32::NAN, |plan| plan.arrival_s() as f32);
    let known_s =
        arrival_s(KNOWN_TRIP.plan(&KNOWN_CARS).filter(|plan| passes_ahead(plan, &KNOWN_CARS) == [true, false]));
    let no_cars_s = arrival_s(KNOWN_TRIP.plan(&[]));

    let planned = first_plan(scene)?;
    let runner = &scene.trajectories()?[0];
    let RoadCrossing { is_ahead, clearance_m } = watch_road_crossing(scene)?;
    let passes: Vec<_> = is_ahead.iter().map(|&ahead| if ahead { "ahead" } else { "behind" }).collect();
    Ok(Outcome {
        measured: format!(
            "{known_s:.2} s and {no_cars_s:.2} s; passes [{}], {clearance_m:.2} m clear, arriving at {:.1} s",
            passes.join(", "),
            runner.end_s()
        ),
        criteria: vec![
            ("the known case", is_near(known_s, 12.5, 0.01) && is_near(no_cars_s, 9.5, 0.01)),
            ("ahead and then behind", is_ahead == [true, false]),
            ("clear of the cars", clearance_m > 0.2),
            ("keeps to the plan", is_near(runner.end_s(), planned.arrival_time_s() as f32, 0.2)),
        ],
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

/// What one runner's way through a crowd and across the roads took.
struct PlanningCost {
    /// The propagations of all the plans that they made.
    propagations: f32,
    /// How many walkers they came within 2 m of.
    walkers_met: f32,
    is_struck: bool,
}

/// Follows the scene's first person until they arrive.
fn planning_cost(scene: &ExperimentScene) -> Result<PlanningCost> {
    let mut runner_id = None;
    let mut plans: Vec<Arc<TrajectoryPlan>> = Vec::new();
    let mut met = BTreeSet::new();
    let end = scene.run_while(|simulation| {
        let people = simulation.people();
        let Some((runner, walkers)) = people.split_first() else { return false };
        if runner.id != *runner_id.get_or_insert(runner.id) {
            return false;
        }
        met.extend(
            walkers.iter().filter(|walker| walker.position.distance(runner.position) < 2.0).map(|walker| walker.id),
        );
        if let Some(plan) = plan_of(simulation, runner)
            && plans.last().is_none_or(|last| !Arc::ptr_eq(last, plan))
        {
            plans.push(plan.clone());
        }
        true
    })?;
    Ok(PlanningCost {
        propagations: plans.iter().map(|plan| plan.search.propagations as f32).sum(),
        walkers_met: met.len() as f32,
        is_struck: runner_id.is_some_and(|id| end.world().resource::<StruckByCars>().0.contains(&id)),
    })
}

/// The planner's work grows with the number of cars. It does not grow with the walkers on the runner's path, because
/// they make way, and the runner is never jostled into planning again.
pub fn cost(scene: &ExperimentScene) -> Result<Outcome> {
    /// The scene has one car on each of this many roads.
    const ROADS: u8 = 8;
    let mut by_cars = Vec::new();
    for cars in 1..=ROADS {
        let scene = (cars..ROADS).fold(scene.clone(), |scene, road| scene.with(format!("roads.{road}.cars=0")));
        by_cars.push(Vec2::new(cars.into(), first_plan(&scene)?.search.propagations as f32));
    }
    let counts = [2, 4, 8].map(|cars| by_cars[cars - 1].y);
    let among = |walkers: u32| planning_cost(&scene.with(format!("spawns.Walkers.count={walkers}")));
    let [sparse, crowded] = [among(50)?, among(500)?];
    Ok(Outcome {
        measured: format!(
            "{} propagations; {} in all among 50, and {} among 500, of whom the runner meets {}",
            format_list(&counts, 0),
            sparse.propagations,
            crowded.propagations,
            crowded.walkers_met
        ),
        criteria: vec![
            ("steep in cars", counts.windows(2).all(|pair| pair[1] > 2.0 * pair[0])),
            ("flat in walkers", crowded.propagations == sparse.propagations),
            ("the runner meets the crowd", crowded.walkers_met >= 20.0),
            ("no car touches the runner", !sparse.is_struck && !crowded.is_struck),
        ],
        figure: Figure::new("The work of one plan", "cars", "propagations").line("among 50 walkers", by_cars),
    })
}
