//! An edit disturbs only what it touches, and what an event brings is checked as the scene is.

use super::simulation::Simulation;
use crate::analysis::simulate;
use crate::routing::{Arrivals, Navigation, problems};
use crate::sim::{BuiltScene, PersonId};
use crate::testing::{cases, finish, scene, simulation, take_steps};
use glam::Vec2;
use proptest::prelude::*;

/// A hall with much going on: a choice of exits, a crush at a turnstile, a queue, groups, a runner, a steward, people
/// who are lost or stand about, a flow that finds no room and a moving fire.
/// An empty room lies beside it, which nobody can reach.
const BUSY_HALL: &str = r#"
    floor: (
        tiles: (floor: [((0, 0), (22, 10)), ((40, 0), (50, 10))], walls: [((3, 0), (3, 10)), ((19, 0), (19, 10))]),
        doors: [(name: "West door", at: (3, 5), width_m: 0.8), (name: "East door", at: (19, 5), width_m: 1.6)],
        obstacles: [(name: "Kiosk", shape: Rect((12, 4), (13, 5)))],
    ),
    goals: [
        (name: "Unused", area: Rect((49, 0), (50, 1))),
        (name: "West", area: Rect((0, 0), (1, 10)), max_per_s: 0.8),
        (name: "East", area: Rect((21, 0), (22, 10))),
    ],
    waypoints: [
        (name: "Spare", area: Rect((41, 0), (42, 1))),
        (name: "Till", area: Rect((8, 8), (10, 10)), wait_s: Uniform(min: 0.5, max: 2), max_per_s: 1),
        (name: "Desk", area: Rect((15, 9), (17, 10)), wait_s: Uniform(min: 1, max: 3), servers: 2),
    ],
    spawns: [
        (name: "Nobody", area: Rect((44, 0), (46, 2))),
        (name: "Crowd", area: Rect((4, 2), (8, 8)), count: 40, to: Quickest, speed: Normal(mean: 1.5, sd: 0.3)),
        (name: "Families", area: Rect((9, 1), (12, 4)), count: 6, group_size: 3, via: ["Till"], to: Goal("East")),
        (name: "Guests", area: Rect((14, 1), (18, 4)), count: 6, via: ["Desk"], to: NearestOf(["East", "West"])),
        (name: "Runner", area: Rect((4, 0), (6, 1)), count: 1, urgent: (), to: Goal("East")),
        (name: "Steward", area: Rect((10, 4), (11, 5)), count: 1, population: "Stewards", to: Goal("East")),
        (name: "Lost", area: Rect((5, 8), (7, 10)), count: 3, to: Nowhere),
        (name: "Idlers", area: Rect((16, 4.5), (17, 6)), count: 4, premovement_s: Fixed(99)),
        (name: "Ferry", area: Rect((17, 0), (18, 1)), flows: [(count: 20, to_s: 2)], premovement_s: Uniform(min: 0, max: 1)),
    ],
    stressors: [
        (name: "Fire", source: Point(at: (10, 6), radius_m: 1.5), magnitude: 1, path: (points: [(16, 7)], speed: 0.6)),
        (name: "Train", source: Deadline(by_s: 12, spawns: ["Families"])),
    ],
    gauges: [(name: "Count", over: Line((3, 4), (3, 6)))],
    model: (walking: (creep_speed: 0.5))"#;

/// Edits of [`BUSY_HALL`] that touch nobody.
const HARMLESS_EDITS: &[&str] = &[
    r#"Put(Gauge((name: "New", over: Area(Rect((4, 4), (6, 6))))))"#,
    r#"Remove(Gauge, "Count")"#,
    r#"Rename(Spawn, "Crowd", "Audience"), Rename(Spawn, "Ferry", "Boat"), Rename(Spawn, "Families", "A")"#,
    r#"Rename(Goal, "West", "Swap"), Rename(Goal, "East", "West"), Rename(Goal, "Swap", "East")"#,
    r#"Rename(Waypoint, "Till", "Counter"), Rename(Waypoint, "Desk", "Reception")"#,
    r#"Rename(Door, "West door", "Gate"), Rename(Obstacle, "Kiosk", "Stall"), Rename(Stressor, "Fire", "Blaze")"#,
    r#"Rename(Spawn, "Runner", "Guests")"#,
    r#"Remove(Goal, "Unused"), Remove(Waypoint, "Spare"), Remove(Spawn, "Nobody")"#,
    r#"Put(Goal((name: "Far", area: Rect((45, 9), (46, 10)))))"#,
    r#"Put(Stressor((name: "Far fire", source: Point(at: (45, 5), radius_m: 3), magnitude: 3)))"#,
    r#"Put(Stressor((name: "Far noise", source: Area(Rect((42, 2), (44, 4))), magnitude: 0.2)))"#,
    r#"Put(Zone((name: "Far mud", area: Rect((42, 6), (44, 8)), speed_factor: 0.5)))"#,
];

fn positions(simulation: &Simulation) -> Vec<(PersonId, Vec2)> {
    simulation.people().iter().map(|person| (person.id, person.position)).collect()
}

proptest! {
    #![proptest_config(cases(16))]
    #[test]
    fn an_edit_that_touches_nobody_changes_no_trajectory(
        seed in 0..1000_u64,
        events in prop::collection::vec((1..240_u32, prop::sample::select(HARMLESS_EDITS)), 4..10),
    ) {
        let events = events.iter().map(|&(step, edits)| format!("(at_s: {}, edits: [{edits}]),", f64::from(step) / 20.0));
        let [mut plain, mut edited] = [String::new(), events.collect()].map(|events| {
            simulate(BuiltScene::new(scene(&format!("{BUSY_HALL}, run: (seed: {seed}), events: [{events}]"))))
        });
        for _ in 0..300 {
            plain.step();
            edited.step();
            prop_assert!(positions(&plain) == positions(&edited), "they part at {} s", plain.time_s());
        }
    }
}

#[test]
fn people_keep_their_exits_and_their_contacts_when_a_far_floor_changes() {
    let with_events = |events: &str| {
        let mut simulation = simulation(&format!("{BUSY_HALL}, events: [{events}]"));
        take_steps(&mut simulation, 122);
        let target = |person| simulation.component::<Navigation>(person).target();
        simulation.people().iter().map(|person| (person.position, target(person))).collect::<Vec<_>>()
    };
    let plain = with_events("");
    let edited = with_events("(at_s: 6, edits: [AddWall((45, 0), (45, 5))])");
    assert_eq!(plain.len(), edited.len());
    for (plain, edited) in plain.iter().zip(&edited) {
        assert!(plain.0.distance(edited.0) < 0.002 && plain.1 == edited.1, "{plain:?} and {edited:?}");
    }
}

const ROOM: &str = r#"floor: (tiles: (floor: [((0, 0), (8, 4))]))"#;
const EXIT: &str = r#"goals: [(name: "Exit", area: Rect((7, 0), (8, 4)))]"#;

#[test]
fn a_new_flow_limit_holds_at_once_and_a_new_name_keeps_the_count() {
    let mut simulation = simulation(&format!(
        r#"{ROOM}, goals: [(name: "Exit", area: Rect((7, 0), (8, 4)), max_per_s: 0.01)],
           spawns: [(area: Rect((4, 0), (6, 4)), count: 6)],
           events: [(at_s: 5, edits: [Rename(Goal, "Exit", "Gate")]),
                    (at_s: 10, edits: [Put(Goal((name: "Gate", area: Rect((7, 0), (8, 4)), max_per_s: 1)))])]"#
    ));
    // One leaves at once, and the other five a second apart from 10 s on.
    let time_s = finish(&mut simulation);
    assert!((14.0..14.2).contains(&time_s), "took {time_s} s");
    assert_eq!(simulation.world().resource::<Arrivals>().by_goal, [("Gate".into(), 6)].into());
}

#[test]
fn a_spawn_of_a_reused_name_brings_its_people() {
    let train = |people: &str| format!(r#"Put(Spawn((name: "Train", area: Rect((0, 0), (3, 4)), {people})))"#);
    let remove = r#"Remove(Spawn, "Train")"#;
    for (later_edits, expected) in [
        (format!("{remove}, {}", train("count: 5")), 10),
        (format!(r#"Rename(Spawn, "Train", "First"), {}"#, train("count: 4")), 9),
        (train("flows: [(count: 3, from_s: 2, to_s: 4)]"), 8),
        (train("count: 7"), 7),
        (format!("{}]), (at_s: 3, edits: [{}", train("count: 1"), train("count: 5")), 5),
    ] {
        let events = format!("(at_s: 1, edits: [{}]), (at_s: 2, edits: [{later_edits}])", train("count: 5"));
        let mut simulation = simulation(&format!("{ROOM}, {EXIT}, events: [{events}]"));
        finish(&mut simulation);
        assert_eq!(simulation.head_count().arrived, expected, "{later_edits}");
    }
}

#[test]
fn debris_moves_nobody_through_a_wall_and_is_refused_where_it_leaves_no_way_out() {
    let with_debris = |shape: &str| {
        let mut simulation = simulation(&format!(
            r#"floor: (tiles: (floor: [((0, 0), (20, 8))], walls: [((0, 2), (20, 2))])),
               spawns: [(area: Rect((8, 0), (12, 2)), count: 8, to: Nowhere)],
               events: [(at_s: 0.1, edits: [Put(Obstacle((name: "Debris", shape: {shape})))])]"#
        ));
        take_steps(&mut simulation, 2);
        simulation
    };
    let simulation = with_debris("Rect((7, 0), (13, 2))");
    assert!(simulation.refused_events().is_empty());
    for person in simulation.people() {
        let Vec2 { x, y } = person.position;
        assert!(y < 2.0 && (3.0..5.0).contains(&(x - 10.0).abs()), "{person:?}");
    }
    let simulation = with_debris("Rect((0, 0), (20, 2))");
    assert!(simulation.people().iter().all(|person| person.position.y < 2.0));
    assert!(simulation.refused_events()[0].starts_with("the event at 0.1 s (set Debris) did not happen"));
}

#[test]
fn what_an_event_brings_is_checked_as_the_scene_is() {
    let ward = |fields: &str| format!(r#"Put(Spawn((name: "Ward", count: 4, {fields})))"#);
    let sound = ward("area: Rect((0, 0), (3, 4))");
    for (edits, is_error, expected) in [
        (ward(r#"area: Rect((0, 0), (3, 4)), population: "Adult""#), true, r#"spawn "Ward": there is no population"#),
        (ward(r#"area: Rect((0, 0), (3, 4)), to: Goal("Exti")"#), true, r#"spawn "Ward": there is no goal"#),
        (ward("area: Rect((0, 5), (3, 9))"), true, r#"spawn "Ward" is inside a wall"#),
        (ward("area: Rect((0, 0), (0.3, 0.3))"), true, r#"spawn "Ward" has room for"#),
        (r#"Put(Door((name: "Hatch", at: (4, 2))))"#.into(), true, r#"door "Hatch" is not on a wall"#),
        (r#"Put(Gauge((name: "Far", over: Line((0, 9), (5, 9)))))"#.into(), false, r#"gauge "Far" is inside a wall"#),
        (r#"Remove(Goal, "Exit")"#.into(), false, r#"spawn "Staff": there is no goal"#),
        (format!("{sound}]), (at_s: 10, edits: [{sound}"), false, r#"spawn "Ward" is there already"#),
    ] {
        let found = problems(&BuiltScene::new(scene(&format!(
            r#"{ROOM}, {EXIT}, spawns: [(name: "Staff", area: Rect((0, 0), (3, 4)), count: 2)],
               events: [(at_s: 10, edits: [{edits}])]"#
        ))));
        let [problem] = &found[..] else { panic!("{edits} gave {found:?}") };
        let is_expected = problem.message.starts_with(&format!("event at 10 s: {expected}"));
        assert!(is_expected && problem.is_error() == is_error, "{edits} gave {problem:?}");
    }
}

#[test]
fn speed_holds_at_the_shortest_step_far_from_the_origin() {
    let mut simulation = simulation(
        "floor: (areas: [(shape: Rect((0, 0), (19000, 4)))]), goals: [(area: Rect((18999, 0), (19000, 4)))],
         spawns: [(area: Circle((18900, 2), 0.01), count: 1, speed: Fixed(1.3)),
                  (area: Circle((18950, 2), 0.01), count: 1, speed: Fixed(0.4))],
         run: (step_s: 0.001)",
    );
    take_steps(&mut simulation, 2500);
    let before = simulation.people();
    take_steps(&mut simulation, 1000);
    for ((before, after), speed) in before.iter().zip(simulation.people()).zip([1.3, 0.4]) {
        let walked_m = after.position.distance(before.position);
        assert!((walked_m / speed - 1.0).abs() < 0.02, "{walked_m} m in a second at {speed} m/s");
    }
}
