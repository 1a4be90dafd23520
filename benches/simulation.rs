//! Benchmarks of a step, an edit and the planner, run by `cargo bench`. `docs/performance.md` has the figures.

use divan::Bencher;
use throng::bench::TimedSimulation;
use throng::path_time::{Blocked, Trip};

fn main() {
    if std::env::args().any(|argument| argument == "--bench") {
        print_phase_times();
    }
    divan::main();
}

/// Times each phase over the first 12 s of 10,000 people who leave a hall of ten bays, each by a door 2 m wide.
fn print_phase_times() {
    const STEPS: u32 = 240;
    let bays = |ron_at_x: fn(u32) -> String| (0..200).step_by(20).map(ron_at_x).collect::<String>();
    let mut simulation = TimedSimulation::new(&format!(
        "(floor: (tiles: (floor: [((0, 0), (200, 28)), {}])), goals: [{}], spawns: [(area: Rect((0, 3), (200, 28)), count: 10000)])",
        bays(|x| format!("(({}, -6), ({}, 0)),", x + 9, x + 11)),
        bays(|x| format!("(area: Rect(({}, -6), ({}, -5))),", x + 9, x + 11)),
    ));
    for _ in 0..STEPS {
        simulation.step();
    }
    println!("a step of 10,000 people in a hall, by phase");
    for (phase, time) in simulation.phase_times() {
        println!("  {phase:12}{:7.3} ms", (time / STEPS).as_secs_f64() * 1000.0);
    }
}

/// Starts 100 × 100 tiles of square rooms, with a door in every wall and 1,000 people who make for one of four corners.
fn rooms(side: usize) -> TimedSimulation {
    let lines = || (side..100).step_by(side);
    let walls: String = lines().map(|at| format!("(({at}, 0), ({at}, 100)), ((0, {at}), (100, {at})),")).collect();
    let middles = lines().flat_map(|at| (0..100).step_by(side).map(move |room| (at, room as f32 + side as f32 / 2.0)));
    let doors: String =
        middles.map(|(at, middle)| format!("(at: ({at}, {middle})), (at: ({middle}, {at})),")).collect();
    let goals = [(1, 1), (99, 1), (1, 99), (99, 99)].map(|corner| format!("(area: Circle({corner:?}, 0.8)),")).concat();
    let routes = [1, 2, 3, 4].map(|goal| format!(r#"(to: Goal("Goal {goal}")),"#)).concat();
    let mut simulation = TimedSimulation::new(&format!(
        "(floor: (tiles: (floor: [((0, 0), (100, 100))], walls: [{walls}]), doors: [{doors}]), goals: [{goals}],
          spawns: [(area: Rect((10, 10), (90, 90)), count: 1000, routes: [{routes}])])"
    ));
    for _ in 0..40 {
        simulation.step();
    }
    simulation
}

/// Times from the edit to the end of the next step, by when colliders, navmesh and everyone's route have followed.
#[divan::bench(args = [10, 5], sample_count = 40)]
fn wall_edit_among_rooms_of_side(bencher: Bencher, side: usize) {
    let mut simulation = rooms(side);
    bencher.bench_local(|| {
        simulation.toggle_wall(52, 52);
        simulation.step();
    });
}

/// Times a plan across a wide road that has a car in every lane, each due to be in the runner's way.
#[divan::bench(args = [1, 2, 4, 8, 16, 32])]
fn plan_among_cars(bencher: Bencher, cars: u8) {
    let length_m = 10.0 + 5.0 * f64::from(cars);
    let trip = Trip { length_m, start_speed: 0.0, end_speed: 0.0, top_speed: 3.0, acceleration: 1.5, braking: 2.0 };
    let car = |lane: f64| Blocked {
        along_m: [5.0 + 5.0 * lane, 7.7 + 5.0 * lane],
        during_s: [2.5 + 2.1 * lane, 3.5 + 2.1 * lane],
    };
    let blocked: Vec<_> = (0..cars).map(f64::from).map(car).collect();
    bencher.bench_local(|| trip.plan(divan::black_box(&blocked)).expect("there is always a way behind the last car"));
}

/// Times a step of a street with three runners, and one walker to every 2 m² of its pavement.
#[divan::bench(args = [50, 500, 5000], sample_count = 100)]
fn step_of_a_street_with_walkers(bencher: Bencher, walkers: u32) {
    let length = walkers / 5 + 10;
    let mut simulation = TimedSimulation::new(&format!(
        "(floor: (tiles: (floor: [((0, 0), ({length}, 40))])), goals: [(area: Rect((0, 39), ({length}, 40)))],
              roads: [(points: [(0, 15), ({length}, 15)], first_s: -200), (points: [({length}, 18.5), (0, 18.5)], first_s: -200)],
              spawns: [(area: Rect((0, 2), ({length}, 12)), count: {walkers}), (area: Rect((0, 0), (10, 1)), count: 3, urgent: ())])"
    ));
    bencher.bench_local(|| simulation.step());
}

#[divan::bench(sample_count = 200)]
fn step_of_1000_people(bencher: Bencher) {
    let mut simulation = rooms(10);
    bencher.bench_local(|| simulation.step());
}
