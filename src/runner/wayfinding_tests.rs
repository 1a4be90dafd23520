//! People finding a way, in whole scenes: round slow ground, dangers, queues and each other.

use super::simulation::Simulation;
use crate::routing::Arrivals;
use crate::scene::built_in;
use crate::sim::{Status, StruckByCars};
use crate::testing::{finish, simulation, take_steps};
use glam::Vec2;

const HALL: &str = "floor: (tiles: (floor: [((0, 0), (30, 10))])), goals: [(area: Rect((29, 0), (30, 10)))]";
const WALKER: &str = "(area: Circle((1, 5), 0.01), count: 1, speed: Fixed(1.3))";

/// Returns the RON of a hall with an exit behind a door at each end, and the rest of the scene.
fn two_exits(west_door_m: f64, rest: &str) -> String {
    format!(
        r#"floor: (tiles: (floor: [((0, 0), (30, 10))], walls: [((3, 0), (3, 10)), ((27, 0), (27, 10))]),
                   doors: [(at: (3, 5), width_m: {west_door_m}), (at: (27, 5), width_m: 1.2)]),
           goals: [(name: "West", area: Rect((0, 0), (1, 10))), (name: "East", area: Rect((29, 0), (30, 10)))], {rest}"#
    )
}

/// Runs a scene to its end, and counts those who left by a goal.
fn left_by(fields: &str, goal: &str) -> u32 {
    let mut simulation = simulation(fields);
    finish(&mut simulation);
    simulation.world().resource::<Arrivals>().by_goal.get(goal).copied().unwrap_or(0)
}

/// Steps until so many people have left, and returns the time then. It fails at `limit_s`.
fn time_until(simulation: &mut Simulation, arrived: u64, limit_s: f64) -> f64 {
    while simulation.head_count().arrived < arrived {
        assert!(simulation.time_s() < limit_s, "{:?} at {limit_s} s", simulation.head_count());
        simulation.step();
    }
    simulation.time_s()
}

#[test]
fn the_quickest_goal_counts_a_stair_and_the_nearest_does_not() {
    // 2 m and 16 m of stair at 0.46 take as long as 37 m on the level.
    let fields = |to: &str| {
        format!(
            r#"floor: (tiles: (floor: [((0, 0), (42, 3))])), zones: [(area: Rect((1, 0), (17, 3)), slope: (rises_deg: 180))],
               goals: [(name: "Upstairs", area: Rect((0, 0), (1, 3))), (name: "Level", area: Rect((41, 0), (42, 3)))],
               spawns: [(area: Circle((19, 1.5), 0.01), count: 1, to: {to})]"#
        )
    };
    assert_eq!(["Quickest", "Nearest"].map(|to| left_by(&fields(to), "Upstairs")), [0, 1]);
}

#[test]
fn a_route_goes_round_slow_ground_and_over_fast_ground() {
    let time_s = |zone: &str| finish(&mut simulation(&format!("{HALL}, spawns: [{WALKER}], zones: [{zone}]")));
    let plain_s = time_s("");
    // Straight across would add 18 s, and round adds a metre.
    assert!(time_s("(area: Rect((12, 2), (18, 8)), speed_factor: 0.2)") < plain_s + 2.0);
    // 20 m at twice the speed save 7.7 s.
    assert!(time_s("(area: Rect((5, 6), (25, 8)), speed_factor: 2)") < plain_s - 5.0);
}

#[test]
fn weak_dangers_that_add_up_are_routed_round() {
    let fields = |stressors: &str| {
        two_exits(1.0, &format!("spawns: [(area: Rect((9, 0), (14, 10)), count: 6)], stressors: [{stressors}]"))
    };
    let bin = |y: f64| format!("(source: Point(at: (3.5, {y}), radius_m: 4), magnitude: 0.3),");
    assert_eq!(left_by(&fields(&bin(4.7)), "East"), 0);
    let mut simulation = simulation(&fields(&[4.6, 5.0, 5.4].map(bin).concat()));
    // Straight there is at most 21 m.
    assert!(finish(&mut simulation) < 30.0);
    assert_eq!(simulation.world().resource::<Arrivals>().by_goal["East"], 6);
}

#[test]
fn a_route_leads_safely_through_a_field_of_many_fires() {
    // Every other row is shifted, so no straight line gets through.
    let fire = |index: u32| {
        let (x, y) = (5 + index / 8 * 4, index % 8 * 4 + index / 8 % 2 * 2);
        format!("(source: Point(at: ({x}, {y}), radius_m: 1.5), magnitude: 2),")
    };
    let mut simulation = simulation(&format!(
        "floor: (tiles: (floor: [((0, 0), (44, 30))])), goals: [(area: Rect((43, 0), (44, 30)))],
         spawns: [(area: Rect((0, 0), (2, 30)), count: 6, speed: Fixed(1.3))], stressors: [{}]",
        (0..72).map(fire).collect::<String>()
    ));
    while !simulation.is_finished() {
        simulation.step();
        assert!(simulation.time_s() < 45.0 && simulation.people().iter().all(|person| person.stress < 0.5));
    }
}

#[test]
fn a_fire_on_an_obstacle_is_felt_by_those_who_see_the_obstacle_and_by_nobody_behind_a_wall() {
    for desk_y in [2.5, 2.0] {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (10, 8))], walls: [((0, 2), (10, 2))]), obstacles: [(shape: Rect((4, {desk_y}), (6, 3.5)))]),
             stressors: [(source: Point(at: (5, 2.7), radius_m: 5), repulsion: 0)],
             spawns: [(area: Circle((5, 1), 0.01), count: 1, to: Nowhere), (area: Circle((5, 4.5), 0.01), count: 1, to: Nowhere),
                      (area: Circle((3, 3), 0.01), count: 1, to: Nowhere)]"
        ));
        take_steps(&mut simulation, 40);
        let is_stressed: Vec<_> = simulation.people().iter().map(|person| person.stress > 0.05).collect();
        assert_eq!(is_stressed, [false, true, true], "the desk starts at y = {desk_y}");
    }
}

#[test]
fn the_quickest_way_uses_a_second_door_to_the_same_goal() {
    let time_s = |to: &str| {
        finish(&mut simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (16, 12))], walls: [((10, 0), (10, 12))]), doors: [(at: (10, 2)), (at: (10, 10))]),
             goals: [(area: Rect((15, 0), (16, 4)))], spawns: [(area: Rect((0, 0), (9, 6)), count: 120, to: {to})]"
        )))
    };
    let (nearest_s, quickest_s) = (time_s("Nearest"), time_s("Quickest"));
    assert!(quickest_s < 0.8 * nearest_s, "{quickest_s} s against {nearest_s}");
}

#[test]
fn in_the_station_nobody_is_held_long_while_gates_stand_empty() {
    let mut simulation = Simulation::new(built_in("station").unwrap());
    // The last people enter at 90 s, and have up to 45 m to go.
    let time_s = finish(&mut simulation);
    assert!(time_s < 170.0, "took {time_s} s");
}

#[test]
fn people_walk_up_to_each_gate_that_will_open_and_wait_there() {
    let mut simulation = simulation(
        r#"floor: (tiles: (floor: [((0, 0), (30, 6))], walls: [((16, 0), (16, 6)), ((26, 0), (26, 6))]),
                   doors: [(name: "A", at: (16, 3), width_m: 2, open: false), (name: "B", at: (26, 1), open: false),
                           (name: "Never", at: (16, 5.3), open: false)]),
           goals: [(area: Rect((29, 0), (30, 6)))], spawns: [(area: Rect((0, 0), (4, 6)), count: 10, speed: Fixed(1.3))],
           events: [(at_s: 20, edits: [Open("A")]), (at_s: 30, edits: [Close("A")]), (at_s: 40, edits: [Open("B")])]"#,
    );
    for gate in [Vec2::new(16.0, 3.0), Vec2::new(26.0, 1.0)] {
        take_steps(&mut simulation, 395);
        for person in simulation.people() {
            assert!(person.position.distance(gate) < 4.0 && person.status == Status::Waiting, "{person:?}");
        }
    }
    assert!(finish(&mut simulation) < 55.0);
}

#[test]
fn a_waypoint_across_the_only_gate_costs_no_time() {
    let time_s = |via: &str| {
        finish(&mut simulation(&format!(
            r#"floor: (tiles: (floor: [((0, 0), (18, 12))], walls: [((10, 0), (10, 12))]), doors: [(at: (10, 6), width_m: 6)]),
               goals: [(area: Rect((17, 0), (18, 12)))], waypoints: [(name: "W", area: Rect((9.8, 3), (10.2, 9)))],
               spawns: [(area: Rect((0, 0), (9, 12)), count: 160, via: [{via}])]"#
        )))
    };
    assert!(time_s(r#""W""#) < 1.08 * time_s(""));
}

#[test]
fn a_wide_waypoint_off_the_way_is_still_visited_at_its_near_end() {
    let mut simulation = simulation(&format!(
        r#"{HALL}, waypoints: [(name: "W", area: Rect((2, 9), (28, 10)))], spawns: [(area: Circle((4, 2), 0.01), count: 1, via: ["W"])]"#
    ));
    while simulation.people()[0].position.y < 8.8 {
        simulation.step();
    }
    assert!(simulation.people()[0].position.x < 6.0);
}

#[test]
fn a_follower_who_cannot_reach_the_leaders_goal_takes_another() {
    let fields = two_exits(
        0.7,
        r#"populations: [(name: "P", sorts: [(share: 3), (share: 1, speed: Fixed(0.8), radius_m: Fixed(0.38), wheelchair: true)])],
           spawns: [(area: Rect((5, 1), (12, 9)), count: 16, group_size: 4, population: "P")]"#,
    );
    let time_s = finish(&mut simulation(&fields));
    assert!(time_s < 70.0, "took {time_s} s");
}

#[test]
fn a_walker_goes_round_those_who_stand_and_leaves_them_where_they_are() {
    let standing = |area: &str, count: u32| format!("(area: {area}, count: {count}, premovement_s: Fixed(300)),");
    let knot = standing("Rect((12, 3.5), (13, 6.5))", 10);
    let line = standing("Rect((12, 0), (13.5, 8.5))", 55);
    let pocket = [("Rect((15, 2), (16, 8))", 24), ("Rect((9, 2), (15, 3))", 24), ("Rect((9, 7), (15, 8))", 24)];
    for others in [knot, line, pocket.map(|(area, count)| standing(area, count)).concat()] {
        for seed in 1..=3 {
            let mut simulation = simulation(&format!("{HALL}, spawns: [{others} {WALKER}], run: (seed: {seed})"));
            let before = simulation.people();
            // Straight across takes 22 s.
            time_until(&mut simulation, 1, 40.0);
            let moved_m =
                simulation.people().into_iter().zip(before).map(|(now, then)| now.position.distance(then.position));
            assert!(moved_m.fold(0.0, f32::max) < 0.3, "{others} with seed {seed}");
        }
    }
}

#[test]
fn those_who_stand_across_the_whole_way_step_aside() {
    for seed in 1..=3 {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (16, 2))])), goals: [(area: Rect((15, 0), (16, 2)))], run: (seed: {seed}),
             spawns: [(area: Rect((6, 0), (8, 2)), count: 18, premovement_s: Fixed(300)), (area: Circle((1, 1), 0.01), count: 1)]"
        ));
        // The walk takes 11 s, and 2 m of it are through 4.5 persons a square metre.
        time_until(&mut simulation, 1, 80.0);
    }
}

#[test]
fn wheelchairs_take_turns_at_a_door() {
    for seed in 1..=8 {
        let mut simulation = simulation(&format!(
            r#"floor: (tiles: (floor: [((0, 0), (9, 8))], walls: [((6, 0), (6, 8))]), doors: [(at: (6, 4), width_m: 0.85)]),
               goals: [(area: Rect((8, 0), (9, 8)))], run: (seed: {seed}),
               spawns: [(area: Rect((0, 0), (6, 8)), count: 15, population: "Wheelchair users")]"#
        ));
        // This allows 6 s for each.
        time_until(&mut simulation, 15, 100.0);
    }
}

#[test]
fn those_who_leave_a_blind_passage_are_let_out() {
    for (width_m, via, inside) in
        [(1.2, r#"via: ["W"]"#, 0), (0.6, r#"via: ["W"]"#, 0), (0.6, r#"to: Goal("Inner")"#, 5)]
    {
        let end = format!("Rect((9, 11), ({}, 12))", 9.0 + width_m);
        let mut simulation = simulation(&format!(
            r#"floor: (areas: [(shape: Rect((0, 0), (16, 8))), (shape: Rect((9, 8), ({}, 12)))]),
               goals: [(name: "Street", area: Rect((15, 0), (16, 8))), (name: "Inner", area: {end})],
               waypoints: [(name: "W", area: {end}, wait_s: Fixed(3))],
               spawns: [(area: Rect((2, 0), (8, 8)), count: 20, routes: [({via}{})]),
                        (area: Rect((9, 9), (9.6, 11.5)), count: {inside}, premovement_s: Fixed(6), to: Goal("Street"))]"#,
            9.0 + width_m,
            if inside == 0 { r#", to: Goal("Street")"# } else { "" },
        ));
        // One at a time, each would take about 10 s inside, and as long to get through the crowd at the mouth.
        time_until(&mut simulation, 20 + inside, 390.0);
    }
}

#[test]
fn nobody_steps_onto_a_road_without_room_beyond_it() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, -2), (30, 16))], walls: [((0, 11), (30, 11))]), doors: [(at: (15, 11))]),
         goals: [(area: Rect((13, 15), (17, 16)))], roads: [(points: [(-5, 8), (35, 8)], speed: 10, every_s: 8)],
         spawns: [(area: Rect((8, -2), (22, 5)), count: 120)]",
    );
    let time_s = finish(&mut simulation);
    assert!(simulation.world().resource::<StruckByCars>().0.is_empty());
    // The gate alone would take about 70 s.
    assert!(time_s < 160.0, "took {time_s} s");
}

#[test]
fn a_checkpoint_taken_while_people_find_their_way_repeats_exactly() {
    let mut simulation = simulation(
        r#"floor: (tiles: (floor: [((0, 0), (16, 8)), ((4, 8), (5, 11))], walls: [((8, 0), (8, 8))]),
                   doors: [(at: (8, 2), width_m: 0.8), (at: (8, 6), width_m: 0.8)]),
           goals: [(name: "W", area: Rect((0, 0), (1, 3))), (name: "E", area: Rect((15, 0), (16, 3)))],
           waypoints: [(name: "Till", area: Rect((4, 10), (5, 11)), wait_s: Fixed(1))],
           spawns: [(area: Rect((2, 0), (7, 4)), count: 25, to: Goal("E")), (area: Rect((11, 0), (12, 4)), count: 12, premovement_s: Fixed(99)),
                    (area: Rect((9, 0), (15, 8)), count: 25, via: ["Till"], to: Goal("W"))]"#,
    );
    for _ in 0..4 {
        let checkpoint = simulation.checkpoint();
        let mut runs = [0, 1].into_iter().map(|_| {
            simulation.restore(&checkpoint);
            take_steps(&mut simulation, 201);
            simulation.people().iter().map(|person| (person.id, person.position)).collect::<Vec<_>>()
        });
        assert_eq!(runs.next(), runs.next());
    }
}
