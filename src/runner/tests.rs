//! Whole scenes, stepped without a window.

use super::person_snapshot::PersonSnapshot;
use super::simulation::{ApplyError, Simulation};
use crate::routing::{Arrivals, Navigation, problems};
use crate::scene::{Edit, ObjectKind, Problem, SHOWCASE, SceneObject, built_in};
use crate::sim::{BuiltScene, Status, Steering};
use crate::testing::{finish, scene, simulation, take_steps};
use proptest::prelude::*;

const CORRIDOR: &str =
    r#"floor: (tiles: (floor: [((0, 0), (22, 2))])), goals: [(name: "End", area: Rect((21, 0), (22, 2)))]"#;

/// Returns the RON for one person who starts at the corridor's west end, with more fields for their spawn.
fn walker(rest: &str) -> String {
    format!("spawns: [(area: Circle((0.62, 1), 0.01), count: 1, speed: Fixed(1), {rest})]")
}

/// Returns the messages of the errors that keep a scene from being run.
fn errors(fields: &str) -> Vec<String> {
    problems(&BuiltScene::new(scene(fields)))
        .into_iter()
        .filter(|problem| problem.is_error())
        .map(|problem| problem.message)
        .collect()
}

/// Returns the most by which any two bodies overlap.
fn overlap_m(people: &[PersonSnapshot]) -> f32 {
    let pairs = people.iter().enumerate().flat_map(|(i, a)| people[..i].iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| a.radius_m + b.radius_m - a.position.distance(b.position)).fold(0.0, f32::max)
}

#[test]
fn a_lone_walker_takes_distance_over_speed() {
    // 20 m to within 0.38 m of the goal, and a little for getting up to speed.
    let time_s = finish(&mut simulation(&format!("{CORRIDOR}, {}", walker(""))));
    assert!((20.0..20.7).contains(&time_s), "took {time_s} s");
}

#[test]
fn premovement_waits_and_zones_each_add_their_time() {
    let plain_s = finish(&mut simulation(&format!("{CORRIDOR}, {}", walker(""))));
    for (spawn, rest, added_s) in [
        ("premovement_s: Fixed(7)", "", 7.0),
        (r#"via: ["W"]"#, r#"waypoints: [(name: "W", area: Rect((9, 0.8), (10, 1.2)), wait_s: Fixed(5))]"#, 5.2),
        // The factor farthest from 1 applies: 4 m at half speed.
        (
            "",
            "zones: [(area: Rect((5, 0), (9, 2)), speed_factor: 0.5), (area: Rect((6, 0), (8, 2)), speed_factor: 1.2)]",
            4.0,
        ),
    ] {
        let time_s = finish(&mut simulation(&format!("{CORRIDOR}, {}, {rest}", walker(spawn))));
        assert!((time_s - plain_s - added_s).abs() < 0.35, "{spawn}{rest} added {} s", time_s - plain_s);
    }
}

#[test]
fn a_goal_with_a_limit_lets_people_out_at_that_rate() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, 0), (6, 4))])), goals: [(area: Rect((5, 0), (6, 4)), max_per_s: 0.7)],
         spawns: [(area: Rect((2, 0), (4.7, 4)), count: 22)]",
    );
    let time_s = finish(&mut simulation);
    assert!((30.0..31.5).contains(&time_s), "21 gaps at 0.7 a second took {time_s} s");
}

#[test]
fn those_there_at_the_start_are_split_by_rounded_shares() {
    let mut simulation = simulation(
        r#"floor: (tiles: (floor: [((0, 0), (10, 4))])),
           goals: [(name: "A", area: Rect((0, 0), (1, 4))), (name: "B", area: Rect((9, 0), (10, 4)))],
           spawns: [(area: Rect((3, 0), (7, 4)), count: 10, routes: [(weight: 83, to: Goal("A")), (weight: 17, to: Goal("B"))])]"#,
    );
    finish(&mut simulation);
    assert_eq!(simulation.world().resource::<Arrivals>().by_goal.values().collect::<Vec<_>>(), [&8, &2]);
}

#[test]
fn whoever_finds_no_room_waits_and_nobody_is_stacked() {
    let mut simulation =
        simulation(&format!("{CORRIDOR}, spawns: [(area: Rect((0, 0), (1, 1)), flows: [(count: 40, to_s: 1)])]"));
    take_steps(&mut simulation, 40);
    assert!(simulation.head_count().to_come > 10);
    while !simulation.is_finished() && simulation.time_s() < 100.0 {
        simulation.step();
        assert!(overlap_m(&simulation.people()) < 0.03);
    }
    assert_eq!(simulation.head_count().arrived, 40);
}

#[test]
fn a_start_area_holds_as_many_as_fit_on_a_lattice() {
    let fields = format!("{CORRIDOR}, spawns: [(area: Rect((0, 0), (4, 2)), count: 45, radius_m: Fixed(0.2))]");
    assert_eq!(errors(&fields), [""; 0]);
    let people = simulation(&fields).people();
    assert_eq!((people.len(), overlap_m(&people)), (45, 0.0));
}

#[test]
fn bodies_overlap_in_a_crush_only_with_contact_off() {
    let deepest_m = |enabled: bool| {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (9, 6))], walls: [((6, 0), (6, 6))]), doors: [(at: (6, 3), width_m: 0.6)]),
             spawns: [(area: Rect((0, 0), (6, 6)), count: 120, speed: Fixed(2.5))], goals: [(area: Rect((8, 0), (9, 6)))],
             model: (contact: (enabled: {enabled}), walking: (repulsion: 0.2, creep_speed: 1))"
        ));
        let overlaps = (0..200).map(|_| {
            simulation.step();
            overlap_m(&simulation.people())
        });
        overlaps.fold(0.0, f32::max)
    };
    let (on, off) = (deepest_m(true), deepest_m(false));
    assert!(on < 0.04 && off > 0.2, "overlaps of {on} m with contact and {off} m without");
}

#[test]
fn a_checkpoint_taken_in_a_crush_repeats_exactly_every_time() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, 0), (9, 6))], walls: [((6, 0), (6, 6))]), doors: [(at: (6, 3), width_m: 0.6)]),
         spawns: [(area: Rect((0, 0), (6, 6)), count: 120, speed: Fixed(2.5))], goals: [(area: Rect((8, 0), (9, 6)))],
         model: (walking: (repulsion: 0.2, creep_speed: 1))",
    );
    take_steps(&mut simulation, 80);
    let is_pushed = |steering: &&Steering| steering.contact_force.length() > 1.0;
    assert!(simulation.components::<Steering>().into_iter().filter(is_pushed).count() > 20);
    let checkpoint = simulation.checkpoint();
    let run_on = |simulation: &mut Simulation| {
        take_steps(simulation, 80);
        simulation.people().iter().map(|person| (person.id, person.position)).collect::<Vec<_>>()
    };
    let expected = run_on(&mut simulation);
    for _ in 0..2 {
        simulation.restore(&checkpoint);
        assert_eq!(run_on(&mut simulation), expected);
    }
}

#[test]
fn people_behind_a_wall_have_no_influence() {
    let path = |crowd: u32| {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (22, 2))]), walls: [(points: [(0, 1.4), (22, 1.4)], thickness_m: 0.01)]),
             goals: [(area: Rect((21, 0), (22, 2)))],
             spawns: [(area: Circle((1, 1), 0.01), count: 1), (area: Rect((3, 1.5), (12, 2)), count: {crowd}, premovement_s: Fixed(99))]"
        ));
        take_steps(&mut simulation, 200);
        simulation.people()[0].position
    };
    assert_eq!(path(0), path(15));
}

#[test]
fn two_crowds_get_past_each_other_in_a_passage_one_body_wide() {
    for seed in 1..=3 {
        let time_s = finish(&mut simulation(&format!(
            r#"floor: (areas: [(shape: Rect((0, 0), (6, 5))), (shape: Rect((6, 2.2), (8, 2.8))), (shape: Rect((8, 0), (14, 5)))]),
               goals: [(name: "W", area: Rect((0, 0), (1, 5))), (name: "E", area: Rect((13, 0), (14, 5)))],
               spawns: [(area: Rect((2, 0), (5, 5)), count: 12, to: Goal("E")), (area: Rect((9, 0), (12, 5)), count: 12, to: Goal("W"))],
               run: (seed: {seed})"#
        )));
        assert!(time_s < 90.0, "seed {seed} took {time_s} s");
    }
}

#[test]
fn a_scene_that_cannot_work_is_refused_by_name() {
    let floor = |extra: &str| format!("floor: (tiles: (floor: [((0, 0), (22, 2))]), {extra})");
    let goal = r#"goals: [(name: "End", area: Rect((21, 0), (22, 2)))]"#;
    let waypoint = r#"waypoints: [(name: "W", area: Circle((9, 0.4), 0.1))]"#;
    for (fields, expected) in [
        (
            format!("{}, {goal}, {}", floor("walls: [(points: [(9, 0), (9, 1.7)])]"), walker("")),
            r#"no route to goal "End""#,
        ),
        (format!("{CORRIDOR}, spawns: [(area: Rect((0, 0), (1, 1)), count: 30)]"), r#"spawn "Spawn 1" has room for"#),
        (format!("{CORRIDOR}, spawns: [(area: Rect((0, 5), (1, 6)), count: 1)]"), "off the floor"),
        (
            format!(
                "{}, {goal}, {waypoint}, {}",
                floor("obstacles: [(shape: Circle((9, 0.4), 0.4))]"),
                walker(r#"via: ["W"]"#)
            ),
            "inside a wall",
        ),
        (floor("doors: [(at: (9, 1))]"), "not on a wall"),
        (
            format!("{}, roads: [(points: [(-5, 1), (30, 1)])]", floor("obstacles: [(shape: Circle((9, 0.4), 0.1))]")),
            r#"road "Road 1" runs through a wall"#,
        ),
    ] {
        assert!(
            errors(&fields).first().is_some_and(|error| error.contains(expected)),
            "{fields} gave {:?}",
            errors(&fields)
        );
    }
}

#[test]
fn every_built_in_scene_is_sound_and_empties() {
    for (name, _) in SHOWCASE {
        let built = BuiltScene::new(built_in(name).unwrap());
        assert_eq!(problems(&built), [], "{name}");
        finish(&mut Simulation::from_built(built));
    }
}

#[test]
fn a_route_goes_round_its_waypoints_once_for_each_lap() {
    let time_s = |laps: u32| {
        let waypoints =
            r#"waypoints: [(name: "A", area: Circle((4, 1), 0.3)), (name: "B", area: Circle((14, 1), 0.3))]"#;
        finish(&mut simulation(&format!(
            "{CORRIDOR}, {waypoints}, {}",
            walker(&format!(r#"via: ["A", "B"], laps: {laps}"#))
        )))
    };
    assert!((time_s(3) - time_s(1) - 39.0).abs() < 3.0, "{} s and {} s", time_s(1), time_s(3));
}

#[test]
fn the_quickest_goal_spreads_a_crowd_without_dithering_and_leaves_one_person_to_the_nearest() {
    let run = |count: u32, to: &str| {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (20, 12))], walls: [((0, 10), (20, 10))]), doors: [(at: (4, 10)), (at: (16, 10))]),
             goals: [(area: Rect((3, 11), (5, 12))), (area: Rect((15, 11), (17, 12)))],
             spawns: [(area: Rect((0, 0), (8, 9)), count: {count}, to: {to})],
             stressors: [(source: Point(at: (40, 0), radius_m: 2), path: (points: [(50, 0)], speed: 2, looped: true))]"
        ));
        let mut goals_chosen = vec![Vec::new(); count as usize + 1];
        while !simulation.is_finished() {
            simulation.step();
            for person in simulation.people() {
                goals_chosen[person.id.0 as usize].extend(simulation.component::<Navigation>(&person).target());
                goals_chosen[person.id.0 as usize].dedup();
            }
        }
        (simulation.time_s(), goals_chosen.iter().map(Vec::len).max().unwrap() - 1)
    };
    let ((nearest_s, _), (quickest_s, changes)) = (run(150, "Nearest"), run(150, "Quickest"));
    assert!(
        quickest_s < 0.75 * nearest_s && changes <= 2,
        "{quickest_s} s against {nearest_s}, with {changes} changes"
    );
    assert_eq!(run(1, "Quickest"), run(1, "Nearest"));
}

#[test]
fn a_refused_edit_says_why_and_changes_nothing() {
    let mut simulation = simulation(&format!(
        r#"floor: (areas: [(name: "Hall", shape: Rect((0, 0), (22, 2)))]), goals: [(area: Rect((21, 0), (22, 2)))], {}"#,
        walker("")
    ));
    let before = simulation.built().scene.clone();

    let error = simulation.apply(&[Edit::Remove(ObjectKind::Area, "Hall".into())]).unwrap_err();
    assert!(matches!(error, ApplyError::NoFloorLeft(_)), "{error}");

    let mut goal = before.goals[0].clone();
    goal.max_per_s = Some(-1.0);
    let error = simulation.apply(&[Edit::Put(SceneObject::Goal(goal))]).unwrap_err();
    assert!(matches!(error, ApplyError::InvalidScene(_)), "{error}");
    assert!(Problem::from(error).message.contains("max_per_s"));

    assert_eq!(simulation.built().scene, before);
}

proptest! {
    #![proptest_config(crate::testing::cases(24))]
    #[test]
    fn on_any_floor_everyone_with_a_route_arrives_and_nobody_crosses_a_wall(
        solids in prop::collection::vec((2.0..14.0_f64, 0.0..12.0_f64, prop::array::uniform4(-3.0..3.0_f64)), 1..16),
        seed in 0..1000_u64,
    ) {
        let triangle = |&(x, y, [a, b, c, d]): &(f64, f64, [f64; 4])| format!("(shape: Polygon({:?})),", [(x, y), (x + a, y + b), (x + c, y + d)]);
        let (triangles, screens) = solids.split_at(solids.len() / 2);
        let screen = |&(x, y, [a, b, ..]): &(f64, f64, [f64; 4])| format!("(points: {:?}, thickness_m: 0.01),", [(x, y), (x + a, y + b)]);
        let scene = scene(&format!(
            "floor: (tiles: (floor: [((0, 0), (19, 12))]), obstacles: [{}], walls: [{}]), run: (seed: {seed}),
             spawns: [(area: Rect((0, 0), (8, 12)), count: 40)], goals: [(area: Rect((18, 5), (19, 7)))]",
            triangles.iter().map(triangle).collect::<String>(),
            screens.iter().map(screen).collect::<String>()
        ));
        prop_assert_eq!(&crate::scene::Scene::from_ron(&scene.to_ron()).unwrap(), &*scene);
        let mut simulation = Simulation::new(scene);
        while simulation.people().iter().any(|person| person.status != Status::NoRoute) {
            simulation.step();
            prop_assert!(simulation.time_s() < 200.0, "still there: {:?}", simulation.people()[0]);
            for person in simulation.people() {
                let stride = crate::geometry::Segment { from: person.previous_position, to: person.position };
                prop_assert!(simulation.built().floor.walls.near(person.position).all(|(_, wall)| !wall.line.crosses(stride)));
            }
        }
    }
}
