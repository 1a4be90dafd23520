//! `cargo bench`. `docs/validation.md` has the figures.

use divan::Bencher;
use throng::bench::Running;

fn main() {
    divan::main();
}

/// 100 × 100 tiles of square rooms, with a door in every wall and 1,000 people who make for one of four corners.
fn rooms(side: usize) -> Running {
    let lines = || (side..100).step_by(side);
    let walls: String = lines().map(|at| format!("(({at}, 0), ({at}, 100)), ((0, {at}), (100, {at})),")).collect();
    let middles = lines().flat_map(|at| (0..100).step_by(side).map(move |room| (at, room as f32 + side as f32 / 2.0)));
    let doors: String =
        middles.map(|(at, middle)| format!("(at: ({at}, {middle})), (at: ({middle}, {at})),")).collect();
    let goals = [(1, 1), (99, 1), (1, 99), (99, 99)].map(|corner| format!("(area: Circle({corner:?}, 0.8)),")).concat();
    let routes = [1, 2, 3, 4].map(|goal| format!(r#"(to: Goal("Goal {goal}")),"#)).concat();
    let mut running = Running::new(&format!(
        "(floor: (tiles: (floor: [((0, 0), (100, 100))], walls: [{walls}]), doors: [{doors}]), goals: [{goals}],
          spawns: [(area: Rect((10, 10), (90, 90)), count: 1000, routes: [{routes}])])"
    ));
    (0..40).for_each(|_| running.step());
    running
}

/// From the edit to the end of the next step, by when colliders, navmesh and everyone's route have followed.
#[divan::bench(args = [10, 5], sample_count = 40)]
fn wall_edit_among_rooms_of_side(bencher: Bencher, side: usize) {
    let mut running = rooms(side);
    bencher.bench_local(|| {
        running.toggle_wall(52, 52);
        running.step();
    });
}

#[divan::bench(sample_count = 200)]
fn step_of_1000_people(bencher: Bencher) {
    let mut running = rooms(10);
    bencher.bench_local(|| running.step());
}
