//! How the lost, the idle, groups, runners and the very aware behave under the walking law, in whole scenes.

use super::simulation::Simulation;
use crate::routing::Arrivals;
use crate::scene::Edit;
use crate::sim::{Checkpoint, PersonId};
use crate::testing::{finish, simulation, take_steps};
use glam::Vec2;
use std::collections::BTreeMap;

/// A room 14 m long with a door 1 m wide, and a goal 4 m beyond that.
const ROOM: &str = "floor: (tiles: (floor: [((0, 0), (19, 10))], walls: [((14, 0), (14, 10))]),
    doors: [(at: (14, 5), width_m: 1)]), goals: [(area: Rect((18, 0), (19, 10)))]";

/// Runs until everyone has arrived, and returns the last time at which each was short of the line at `x_m`.
fn passing_times(mut simulation: Simulation, x_m: f32) -> Vec<f64> {
    let mut times = BTreeMap::<PersonId, f64>::new();
    while !simulation.is_finished() {
        assert!(simulation.time_s() < 200.0, "still there: {:?}", simulation.people().first());
        let short_of_it = simulation.people().into_iter().filter(|person| person.position.x < x_m);
        times.extend(short_of_it.map(|person| (person.id, simulation.time_s())));
        simulation.step();
    }
    times.into_values().collect()
}

/// Returns the farthest that any of the first `count` people moves in 20 s.
fn farthest_drift_m(fields: &str, count: usize) -> f32 {
    let mut simulation = simulation(fields);
    let before = simulation.people();
    take_steps(&mut simulation, 400);
    let after = simulation.people();
    assert_eq!(after[count - 1].id, before[count - 1].id);
    before.iter().zip(&after).take(count).map(|(a, b)| a.position.distance(b.position)).fold(0.0, f32::max)
}

#[test]
fn the_idle_stay_put_by_themselves_and_as_one_person_walks_by() {
    let idle = "(area: Circle((6, 2), 1.5), count: 8, to: Nowhere)";
    assert!(farthest_drift_m(&format!("{ROOM}, spawns: [{idle}]"), 8) < 0.1);
    assert!(farthest_drift_m(&format!("{ROOM}, spawns: [{idle}, (area: Circle((1, 5), 0.1), count: 1)]"), 8) < 0.1);
}

/// Ten lost people and twenty who leave by the farther of two goals, through a door and round a corner.
const LOST_IN_A_CROWD: &str = r#"floor: (tiles: (floor: [((0, 0), (13, 8)), ((10, 8), (13, 25))], walls: [((10, 0), (10, 8))]),
    doors: [(at: (10, 2), width_m: 1)]),
    goals: [(name: "Near", area: Rect((0, 0), (0.2, 1))), (name: "Far", area: Rect((10, 24), (13, 25)))],
    spawns: [(area: Rect((3, 2), (8, 8)), count: 10, to: Nowhere), (area: Rect((2, 2), (8, 8)), count: 20, to: Goal("Far"))]"#;

#[test]
fn the_lost_follow_a_crowd_through_a_door_and_round_a_corner_to_its_own_exit() {
    let left_by_far = |herding: bool| {
        let mut simulation = simulation(&format!("{LOST_IN_A_CROWD}, model: (herding: (enabled: {herding}))"));
        take_steps(&mut simulation, 1400);
        simulation.world().resource::<Arrivals>().by_goal["Far"]
    };
    assert_eq!([left_by_far(true), left_by_far(false)], [30, 20]);
}

#[test]
fn the_lost_keep_their_trail_through_an_edit_and_a_rewind() {
    let mut simulation = simulation(LOST_IN_A_CROWD);
    take_steps(&mut simulation, 105);
    simulation.apply(&[Edit::AddWall((1, 6).into(), (1, 8).into())]).unwrap();
    let checkpoint: Checkpoint = simulation.checkpoint();
    let first_s = finish(&mut simulation);
    simulation.restore(&checkpoint);
    assert_eq!(finish(&mut simulation), first_s);
}

#[test]
fn the_lost_stop_when_the_crowd_is_long_out_of_sight() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, 0), (100, 4))])), goals: [(area: Rect((99, 0), (100, 4)))],
         spawns: [(area: Circle((5, 2), 1), count: 3, to: Nowhere, speed: Fixed(0.6)),
                  (area: Rect((0, 0), (3, 4)), count: 8, speed: Fixed(2))]",
    );
    take_steps(&mut simulation, 1600);
    let people = simulation.people();
    let has_stopped_on_the_way = |x_m: f32, speed: f32| (15.0..50.0).contains(&x_m) && speed < 0.01;
    assert!(people.len() == 3 && people.iter().all(|p| has_stopped_on_the_way(p.position.x, p.velocity.length())));
}

#[test]
fn groups_pass_a_busy_door_together_without_choking_it() {
    // The mean time between the first and the last of each four at the door, and the time at which all are through.
    let at_the_door = |enabled: bool, seed: u32| {
        let times = passing_times(
            simulation(&format!(
                "{ROOM}, spawns: [(area: Rect((1, 1), (12, 9)), count: 80, group_size: 4)],
                 model: (groups: (enabled: {enabled})), run: (seed: {seed})"
            )),
            14.0,
        );
        let last = |times: &[f64]| times.iter().copied().fold(0.0, f64::max);
        let spread_s = |group: &[f64]| last(group) - group.iter().copied().fold(f64::MAX, f64::min);
        (times.chunks(4).map(spread_s).sum::<f64>() / 20.0, last(&times))
    };
    let mean_of_seeds = |enabled: bool| {
        let runs = (1..=4).map(|seed| at_the_door(enabled, seed));
        runs.fold((0.0, 0.0), |sum, (spread_s, total_s)| (sum.0 + spread_s / 4.0, sum.1 + total_s / 4.0))
    };
    let (spread_s, total_s) = mean_of_seeds(true);
    let (strangers_spread_s, strangers_total_s) = mean_of_seeds(false);
    assert!(
        spread_s < 0.6 * strangers_spread_s && total_s < 1.3 * strangers_total_s,
        "{spread_s} against {strangers_spread_s} s; {total_s} against {strangers_total_s} s"
    );
}

#[test]
fn a_jam_slows_a_runner_and_a_few_bystanders_do_not() {
    let runner_s = |count: u32| {
        let spawns = format!(
            "spawns: [(area: Circle((1, 5), 0.01), count: 1, premovement_s: Fixed(4), urgent: (top_speed: 3)),
                      (area: Rect((8, 0), (14, 10)), count: {count})]"
        );
        passing_times(simulation(&format!("{ROOM}, {spawns}")), 17.0)[0]
    };
    let alone_s = runner_s(0);
    assert!(runner_s(4) < alone_s + 0.5 && runner_s(80) > alone_s + 4.0);
}

#[test]
fn a_runner_stays_behind_a_walker_where_there_is_no_room_to_pass() {
    let mut simulation = simulation(
        "floor: (areas: [(shape: Rect((0, 0), (20, 0.6)))]), goals: [(area: Rect((19, 0), (20, 0.6)))],
         spawns: [(area: Circle((1, 0.3), 0.01), count: 1, urgent: ()),
                  (area: Circle((6, 0.3), 0.01), count: 1, speed: Fixed(1))]",
    );
    // The walker has 12.6 m to go at 1 m/s, and is not driven along.
    assert!(finish(&mut simulation) > 12.0);
}

#[test]
fn a_very_aware_walker_swings_wider_and_passes_the_corner_farther_off_than_a_careless_one() {
    for (width_m, side) in [(3, 1), (8, -1)] {
        // The greatest distance from the inner wall on the approach, and the least from the corner.
        let walk = |awareness: f32| {
            let (end, outer) = (13 * side, -width_m * side);
            let mut simulation = simulation(&format!(
                "floor: (areas: [(shape: Polygon([(0, -13), (0, 0), ({end}, 0), ({end}, {width_m}), ({outer}, {width_m}),
                 ({outer}, -13)]))]), goals: [(area: Circle(({}, 1), 0.5))],
                 spawns: [(area: Circle(({}, -12), 0.01), count: 1, awareness: Fixed({awareness:?}))]",
                12 * side,
                -side
            ));
            let mut path: Vec<Vec2> = Vec::new();
            while !simulation.is_finished() {
                assert!(simulation.time_s() < 40.0);
                path.push(simulation.people()[0].position);
                simulation.step();
            }
            let widest_m = path.iter().map(|point| -point.x * side as f32).fold(0.0, f32::max);
            (widest_m, path.iter().map(|point| point.length()).fold(f32::MAX, f32::min))
        };
        let (careless, aware) = (walk(0.0), walk(1.0));
        assert!(aware.0 > careless.0 + 1.0 && aware.1 > careless.1 + 0.6, "{aware:?} against {careless:?}");
    }
}
