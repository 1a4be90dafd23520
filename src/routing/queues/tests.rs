//! Queues in whole scenes.

use super::{Queue, Queues};
use crate::routing::{Itinerary, problems};
use crate::runner::Simulation;
use crate::sim::{BuiltScene, PersonId, Status};
use crate::testing::{finish, scene, simulation, take_steps};
use glam::Vec2;

/// Returns a hall whose people all visit a desk at its east end, with more fields for the floor, desk and spawn.
fn hall(floor: &str, desk: &str, spawn: &str) -> String {
    format!(
        r#"floor: (tiles: (floor: [((0, 0), (20, 10))]), {floor}), goals: [(area: Rect((18, 9), (20, 10)))],
           waypoints: [(name: "Desk", area: Rect((18, 3), (19, 6)), {desk})],
           spawns: [(area: Rect((0, 0), (4, 10)), via: ["Desk"], {spawn})]"#
    )
}

fn queue(simulation: &Simulation) -> &Queue {
    simulation.world().resource::<Queues>().0.values().next().unwrap()
}

fn position_of(simulation: &Simulation, id: PersonId) -> Vec2 {
    simulation.people().iter().find(|person| person.id == id).unwrap().position
}

#[test]
fn servers_take_people_in_the_order_in_which_they_joined_and_no_more_at_once() {
    for servers in [1, 3] {
        let mut simulation = simulation(&hall("", &format!("servers: {servers}, wait_s: Fixed(6)"), "count: 12"));
        let (mut joined, mut served) = (Vec::new(), Vec::new());
        let mut busy_s = Vec::new();
        while !simulation.is_finished() {
            assert!(simulation.time_s() < 200.0);
            simulation.step();
            let queue = queue(&simulation);
            for member in queue.called.iter().map(|called| &called.member).chain(&queue.line) {
                joined.extend(Some(member.id).filter(|id| !joined.contains(id)));
            }
            for called in &queue.called {
                served.extend(Some(called.member.id).filter(|id| !served.contains(id)));
            }
            let people = simulation.people();
            let being_served = people.iter().filter(|&person| simulation.component::<Itinerary>(person).is_pausing());
            let count = being_served.count();
            assert!(count <= servers);
            busy_s.extend((count > 0).then(|| simulation.time_s()));
        }
        assert_eq!((served.len(), &served), (12, &joined));
        // Each turn is the service, and a step or two up to the desk.
        let turn_s = (busy_s[busy_s.len() - 1] - busy_s[0]) * servers as f64 / 12.0;
        assert!((6.0..8.0).contains(&turn_s), "{servers} servers took {turn_s} s a person");
    }
}

#[test]
fn people_stand_in_order_along_a_drawn_line() {
    let desk = "servers: 1, wait_s: Fixed(100), queue: [(17, 4.5), (13, 4.5), (13, 8)]";
    let mut simulation = simulation(&hall("", desk, "count: 11"));
    take_steps(&mut simulation, 700);
    assert_eq!(queue(&simulation).line.len(), 10);
    for (member, position) in queue(&simulation).line.iter().zip(0_u8..) {
        // Bodies of 0.36 m, with gaps of 0.3 m.
        let along_m = 0.66 * f32::from(position);
        let place = if along_m < 4.0 { Vec2::new(17.0 - along_m, 4.5) } else { Vec2::new(13.0, 0.5 + along_m) };
        let at = position_of(&simulation, member.id);
        assert!(at.distance(place) < 0.3, "number {position} is at {at}, and not {place}");
    }
    assert!(
        simulation.people().iter().all(|person| person.status == Status::Waiting && person.velocity.length() < 0.1)
    );
}

#[test]
fn a_line_that_spans_the_hall_lets_others_through() {
    let mut simulation = simulation(
        r#"floor: (tiles: (floor: [((0, 0), (12, 6))])), goals: [(area: Rect((11, 0), (12, 6)))],
           waypoints: [(name: "Desk", area: Rect((5.5, 5.4), (6.5, 6)), servers: 1, wait_s: Fixed(200), queue: [(6, 5), (6, 0.3)])],
           spawns: [(area: Rect((7, 0), (10, 6)), count: 9, via: ["Desk"]),
                    (area: Rect((0, 1), (2, 4)), flows: [(count: 4, from_s: 20, to_s: 32)])]"#,
    );
    take_steps(&mut simulation, 1000);
    assert_eq!((simulation.head_count().arrived, queue(&simulation).line.len()), (4, 8));
}

#[test]
fn waits_and_lengths_are_those_of_the_timetable() {
    // One comes every 5 s and is served for 10 s, so each waits 5 s and the step up to the desk longer than the last.
    let mut simulation = simulation(
        r#"floor: (tiles: (floor: [((0, 0), (20, 6))])), goals: [(area: Rect((19, 0), (20, 6)))],
           waypoints: [(name: "Desk", area: Rect((14, 2.5), (15, 3.5)), servers: 1, wait_s: Fixed(10))],
           spawns: [(area: Circle((1, 3), 0.01), flows: [(count: 6, to_s: 30)], speed: Fixed(1.3), via: ["Desk"])]"#,
    );
    let time_s = finish(&mut simulation);
    let record = &queue(&simulation).record;
    assert!(record.waits_s.len() == 6 && record.waits_s[0] == 0.0, "{:?}", record.waits_s);
    assert!(record.waits_s.windows(2).all(|pair| (5.0..7.0).contains(&(pair[1] - pair[0]))), "{:?}", record.waits_s);
    // Little's law: the mean length is the total wait over the time.
    let total_wait_s: f32 = record.waits_s.iter().sum();
    assert!((record.mean_line() * time_s / f64::from(total_wait_s) - 1.0).abs() < 0.01 && record.longest_line == 3);
    assert!((60.0..68.0).contains(&(record.utilisation() * time_s)), "{}", record.utilisation());
}

#[test]
fn everyone_is_served_between_barriers_in_groups_and_in_wheelchairs() {
    let barriers = "walls: [(points: [(17, 4), (11, 4), (11, 7)]), (points: [(17, 5), (12, 5), (12, 7)])]";
    let lane = "queue: [(17, 4.5), (11.5, 4.5), (11.5, 7)]";
    for (floor, queue, spawn) in [
        (barriers, lane, "count: 25"),
        (barriers, lane, r#"count: 6, population: "Wheelchair users""#),
        ("", "", "count: 16, group_size: 4"),
        ("", "", "count: 5, urgent: ()"),
        ("", "", "count: 8, target_flow: true, laps: 2"),
    ] {
        let mut simulation = simulation(&hall(floor, &format!("servers: 2, wait_s: Fixed(2), {queue}"), spawn));
        let time_s = finish(&mut simulation);
        let visits = simulation.head_count().arrived as usize * if spawn.contains("laps") { 2 } else { 1 };
        assert!(self::queue(&simulation).record.waits_s.len() == visits && time_s < 90.0, "{spawn} took {time_s} s");
    }
}

#[test]
fn nobody_enters_a_lane_between_barriers_by_its_head() {
    let barriers = "walls: [(points: [(17, 4), (11, 4), (11, 7)]), (points: [(17, 5), (12, 5), (12, 7)])]";
    let desk = "servers: 2, wait_s: Fixed(2), queue: [(17, 4.5), (11.5, 4.5), (11.5, 7)]";
    for seed in 1..=3 {
        let mut simulation = simulation(&format!("{}, run: (seed: {seed})", hall(barriers, desk, "count: 20")));
        while !simulation.is_finished() {
            simulation.step();
            let is_in_lane = |at: Vec2| (13.0..17.0).contains(&at.x) && (4.0..5.0).contains(&at.y);
            let goes_back =
                simulation.people().iter().any(|person| is_in_lane(person.position) && person.velocity.x < -0.7);
            assert!(!goes_back && simulation.time_s() < 80.0, "seed {seed} at {} s", simulation.time_s());
        }
    }
}

#[test]
fn more_servers_serve_the_same_line_and_none_let_it_go() {
    for desk in ["servers: 3, wait_s: Fixed(2)", ""] {
        let put = format!(r#"Put(Waypoint((name: "Desk", area: Rect((18, 3), (19, 6)), {desk})))"#);
        let fields = hall("", "servers: 1, wait_s: Fixed(15)", "count: 8");
        let mut simulation = simulation(&format!("{fields}, events: [(at_s: 20, edits: [{put}])]"));
        take_steps(&mut simulation, 400 - 1);
        let line: Vec<_> = queue(&simulation).line.iter().map(|member| member.id).collect();
        take_steps(&mut simulation, 2);
        let after: Vec<_> = queue(&simulation).line.iter().map(|member| member.id).collect();
        assert_eq!((line.len(), &after[..]), (7, if desk.is_empty() { &[][..] } else { &line[2..] }));
        assert!(finish(&mut simulation) < 45.0);
    }
}

#[test]
fn a_checkpoint_in_a_queue_repeats_exactly() {
    let mut simulation = simulation(&hall("", "servers: 2, wait_s: Uniform(min: 1, max: 4)", "count: 12"));
    take_steps(&mut simulation, 260);
    let checkpoint = simulation.checkpoint();
    let first = (finish(&mut simulation), queue(&simulation).record.waits_s.clone());
    simulation.restore(&checkpoint);
    assert_eq!((finish(&mut simulation), queue(&simulation).record.waits_s.clone()), first);
}

#[test]
fn a_queue_that_cannot_work_is_named() {
    for (desk, expected) in [
        ("servers: 1, wait_s: Fixed(2), queue: [(17, 4), (17, 12)]", "runs into a wall"),
        ("servers: 1, wait_s: Fixed(2), queue: [(7, 4), (17, 4)]", "reversed"),
        ("servers: 40, wait_s: Fixed(2)", "has room for"),
        ("servers: 1", "take no time"),
    ] {
        let found = problems(&BuiltScene::new(scene(&hall("", desk, "count: 1"))));
        assert!(found.len() == 1 && found[0].message.contains(expected), "{desk} gave {found:?}");
    }
}
