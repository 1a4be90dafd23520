//! The behaviours together, in whole scenes.

use super::person_snapshot::PersonSnapshot;
use super::simulation::Simulation;
use crate::behaviour::{ShadowObstacle, Stress, StressPhase, StressRecord};
use crate::routing::Arrivals;
use crate::scene::{Edit, Override, SceneObject, built_in};
use crate::sim::{PersonId, Status, StruckByCars};
use crate::testing::{finish, simulation, take_steps};
use glam::Vec2;
use proptest::prelude::*;

const HALL: &str = "floor: (tiles: (floor: [((0, 0), (30, 20))])), goals: [(area: Rect((29, 9), (30, 11)))]";
const ONE_WALKER: &str = "spawns: [(area: Circle((1, 10), 0.01), count: 1)]";

/// Runs for at most this long, and returns a snapshot of everyone at every step.
fn record(mut simulation: Simulation, seconds: f64) -> Vec<PersonSnapshot> {
    let mut snapshots = Vec::new();
    while !simulation.is_finished() && !simulation.has_reached(seconds) {
        simulation.step();
        snapshots.extend(simulation.people());
    }
    snapshots
}

/// Starts a built-in scene with one value overridden, as by `--set`.
fn built_in_with(name: &str, change: &str) -> Simulation {
    let scene = change.parse::<Override>().unwrap().apply(&built_in(name).unwrap()).unwrap();
    Simulation::new(scene.validate().unwrap())
}

#[test]
fn a_lone_walker_is_calm_and_a_jam_at_a_door_is_tense_but_exhausts_nobody() {
    assert!(record(simulation(&format!("{HALL}, {ONE_WALKER}")), 60.0).iter().all(|person| person.stress < 0.05));
    let mut jam = record(built_in_with("bottleneck", "run.seed=1"), 200.0);
    jam.sort_by(|a, b| a.stress.total_cmp(&b.stress));
    assert!(jam[jam.len() * 9 / 10].stress >= 0.2);
    assert!(jam.iter().all(|person| person.phase == StressPhase::Calm));
}

#[test]
fn nobody_backs_off_in_an_ordinary_queue_at_a_door() {
    let snapshots = record(built_in_with("bottleneck", "run.seed=1"), 200.0);
    let door = Vec2::new(10.0, 5.0);
    let backing =
        snapshots.iter().filter(|person| person.position.x < 9.9 && person.heading.dot(door - person.position) < 0.0);
    assert!(backing.count() < snapshots.len() / 1000);
}

#[test]
fn a_crowd_takes_turns_at_a_door_too_narrow_for_two() {
    for seed in 1..=4 {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (9, 8))], walls: [((6, 0), (6, 8))]), doors: [(at: (6, 4), width_m: 0.7)]),
             goals: [(area: Rect((8, 0), (9, 8)))], spawns: [(area: Rect((0, 0), (6, 8)), count: 50)], run: (seed: {seed})"
        ));
        // Laboratory crowds pass such a door at well over one person a second.
        let time_s = finish(&mut simulation);
        assert!(time_s < 50.0, "seed {seed} took {time_s} s");
    }
}

#[test]
fn with_stress_off_it_is_zero_throughout_even_in_a_fire() {
    assert!(
        record(built_in_with("fire", "model.stress.enabled=false"), 20.0).iter().all(|person| person.stress == 0.0)
    );
}

#[test]
fn people_go_round_a_strong_stressor_on_open_ground() {
    for source in ["Point(at: (15, 10), radius_m: 5)", "Area(Rect((12, 6), (18, 14)))"] {
        let fields = format!("{HALL}, {ONE_WALKER}, stressors: [(source: {source}, magnitude: 3)]");
        assert!(finish(&mut simulation(&fields)) < 32.0, "{source}");
        assert!(
            record(simulation(&fields), 60.0)
                .iter()
                .all(|person| person.position.distance(Vec2::new(15.0, 10.0)) > 4.0)
        );
    }
}

#[test]
fn a_fire_at_the_near_exit_sends_people_to_the_far_one() {
    let mut simulation = simulation(
        r#"floor: (tiles: (floor: [((0, 0), (40, 3))])), spawns: [(area: Rect((11, 0), (14, 3)), count: 8)],
           goals: [(name: "Near", area: Rect((0, 0), (1, 3))), (name: "Far", area: Rect((39, 0), (40, 3)))],
           stressors: [(source: Point(at: (4, 1.5), radius_m: 3), magnitude: 3, from_s: 2)]"#,
    );
    finish(&mut simulation);
    assert_eq!(simulation.world().resource::<Arrivals>().by_goal["Far"], 8);
}

#[test]
fn with_no_other_way_people_wait_until_the_fire_is_out() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, 0), (20, 2))])), spawns: [(area: Rect((0, 0), (4, 2)), count: 6)],
         goals: [(area: Rect((19, 0), (20, 2)))], stressors: [(source: Point(at: (12, 1), radius_m: 4), magnitude: 3, until_s: 40)]",
    );
    take_steps(&mut simulation, 790);
    assert!(simulation.people().iter().filter(|person| person.position.x < 10.5).count() == 6);
    assert!(finish(&mut simulation) < 60.0);
}

#[test]
fn a_wall_hides_a_point_stressor() {
    let peak = |open: bool| {
        let fields = format!(
            "floor: (tiles: (floor: [((0, 0), (6, 4))], walls: [((3, 0), (3, 4))]), doors: [(at: (3, 2), open: {open})]),
             spawns: [(area: Circle((2, 2), 0.01), count: 1, to: Nowhere)], stressors: [(source: Point(at: (4, 2), radius_m: 4))]"
        );
        record(simulation(&fields), 1.0).iter().map(|person| person.stress).fold(0.0, f32::max)
    };
    assert!(peak(true) > 0.15 && peak(false) == 0.0);
}

#[test]
fn fear_spreads_beyond_a_stressors_reach_and_then_dies_away() {
    let fields = r#"floor: (tiles: (floor: [((0, 0), (12, 2))])), goals: [(area: Rect((11, 0), (12, 2)))],
        spawns: [(area: Rect((0, 0), (10, 2)), count: 30, premovement_s: Fixed(99), population: "Anxious")],
        stressors: [(source: Area(Rect((0, 0), (2, 2))), magnitude: 2, repulsion: 0, until_s: 10)]"#;
    let fear_beyond = |seconds: u32, x_m: f32| {
        let mut simulation = simulation(fields);
        take_steps(&mut simulation, seconds * 20);
        let beyond = simulation.people().into_iter().filter(|person| person.position.x > x_m);
        beyond.map(|person| simulation.world().get::<Stress>(person.entity).unwrap().fear).fold(0.0, f32::max)
    };
    assert!(fear_beyond(9, 4.0) > 0.3);
    assert!(fear_beyond(30, 0.0) < 0.01);
}

#[test]
fn exhausted_people_never_block_an_evacuation_for_ever() {
    for preset in ["Throng", "Thesis"] {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (10, 6))], walls: [((7, 0), (7, 6))]), doors: [(at: (7, 3), width_m: 1.6)]),
             spawns: [(area: Rect((0, 0), (5, 6)), count: 20)], goals: [(area: Rect((9, 0), (10, 6)))],
             stressors: [(source: Area(Rect((0, 0), (10, 6))), magnitude: 3, repulsion: 0)],
             model: (preset: {preset}, stress: (endurance_s: 1))"
        ));
        finish(&mut simulation);
        assert!(simulation.world().resource::<StressRecord>().exhausted >= 15, "{preset}");
    }
}

#[test]
fn target_flow_sticks_in_a_concave_wall_and_then_takes_the_route() {
    let time_s = |target_flow: bool| {
        finish(&mut simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (30, 20))], walls: [((10, 6), (16, 6)), ((16, 6), (16, 14)), ((10, 14), (16, 14))])),
             goals: [(area: Rect((29, 9), (30, 11)))], spawns: [(area: Circle((1, 10), 0.01), count: 1, target_flow: {target_flow})]"
        )))
    };
    assert!(time_s(true) > time_s(false) + 10.0);
}

#[test]
fn culture_and_mobility_act_on_the_default_way_of_walking() {
    let door_s =
        |population: &str| finish(&mut built_in_with("bottleneck", &format!("spawns.Room.population={population}")));
    assert!(door_s("Reactive") > door_s("Multi-active"));
    let walk_s = |speed: &str| {
        let spawns = format!(r#"spawns: [(area: Circle((1, 10), 0.01), count: 1, population: "P", {speed})]"#);
        finish(&mut simulation(&format!(r#"{HALL}, {spawns}, populations: [(name: "P", mobility: Fixed(0.5))]"#)))
    };
    assert!((walk_s("") / walk_s("speed: Fixed(1.34)") - 2.0).abs() < 0.06);
}

/// Returns an L corridor 3 m wide with its inner corner at the origin, mirrored by `side` and turned by `degrees`, and the
/// map back to the corridor that runs north at x < 0 and turns east.
fn corner(side: f32, degrees: f32, rest: &str) -> (Simulation, impl Fn(Vec2) -> Vec2 + use<>) {
    let turn = Vec2::from_angle(degrees.to_radians());
    let point = |(x, y): (f32, f32)| format!("{:?}", <(f32, f32)>::from(turn.rotate(Vec2::new(side * x, y))));
    let outline =
        [(0.0, -13.0), (0.0, 0.0), (13.0, 0.0), (13.0, 3.0), (-3.0, 3.0), (-3.0, -13.0)].map(point).join(", ");
    let fields = format!(
        "floor: (areas: [(shape: Polygon([{outline}]))]), goals: [(area: Circle({}, 1.4))],
         spawns: [(area: Circle({}, 0.01), flows: [(count: 6, to_s: 60)], speed: Fixed(1.3))], {rest}",
        point((11.5, 1.5)),
        point((-0.5, -12.0))
    );
    (simulation(&fields), move |point| Vec2::new(turn.x, -turn.y).rotate(point) * Vec2::new(side, 1.0))
}

#[test]
fn by_default_lone_walkers_swing_wide_and_slow_at_any_corner() {
    for (side, degrees) in [(1.0, 0.0), (-1.0, 0.0), (1.0, 137.0), (-1.0, 251.0)] {
        let walk = |rest| {
            let (simulation, to_corridor) = corner(side, degrees, rest);
            let snapshots = record(simulation, 100.0);
            let before = (1..=6).map(|id| {
                snapshots
                    .iter()
                    .find(|person| person.id == PersonId(id) && to_corridor(person.position).y > -1.0)
                    .unwrap()
            });
            let turning = snapshots.iter().filter(|person| person.position.length() < 5.0);
            let slowest = turning.map(|person| person.velocity.length()).fold(f32::MAX, f32::min);
            (before.map(|person| -to_corridor(person.position).x).sum::<f32>() / 6.0, 1.0 - slowest / 1.3)
        };
        let (wide_m, dip) = walk("");
        let (plain_m, _) = walk("model: (corners: (enabled: false))");
        assert!(wide_m > plain_m + 0.1 && (0.08..0.3).contains(&dip), "{wide_m} m against {plain_m}; a dip of {dip}");
    }
}

#[test]
fn a_shadow_obstacle_is_suppressed_or_replaced_by_hand_and_follows_edits() {
    let (mut simulation, _) = corner(1.0, 0.0, "");
    let by_hand = |simulation: &Simulation| {
        simulation.components::<ShadowObstacle>().iter().map(|person| person.is_user_placed).collect::<Vec<_>>()
    };
    assert_eq!(by_hand(&simulation), [false]);
    for (enabled, expected) in [(true, vec![true]), (false, vec![])] {
        let at = (-0.1, 0.1).into();
        let shadow = crate::scene::Shadow { name: "S".into(), at, inner_deg: 60.0, facing_deg: 135.0, enabled };
        simulation.apply(&[Edit::Put(SceneObject::Shadow(shadow))]).unwrap();
        assert_eq!(by_hand(&simulation), expected);
    }
    simulation.apply(&[Edit::AddWall((6, 1).into(), (8, 1).into())]).unwrap();
    assert_eq!(by_hand(&simulation), [false; 4]);
}

#[test]
fn a_curved_wall_slows_nobody() {
    let snapshots = record(
        simulation(&format!(
            "{}, {ONE_WALKER}",
            HALL.replacen("]))", "]), obstacles: [(shape: Circle((15, 10), 6))])", 1)
        )),
        60.0,
    );
    let under_way = snapshots.iter().filter(|person| person.position.x > 4.0).map(|person| person.velocity.length());
    let (slowest, fastest) =
        under_way.fold((f32::MAX, 0.0_f32), |(slowest, fastest), speed| (slowest.min(speed), fastest.max(speed)));
    assert!(slowest > 0.96 * fastest, "from {slowest} to {fastest} m/s");
}

proptest! {
    #![proptest_config(crate::testing::cases(24))]
    #[test]
    fn everyone_gets_out_of_any_maze_at_any_awareness(
        is_walled_north in prop::collection::vec(any::<bool>(), 25),
        size_m in 1.0..3.0_f32,
        awareness in prop_oneof![Just(1.0), 0.0..=1.0],
        preset in prop_oneof![3 => Just("Throng"), 1 => Just("He")],
    ) {
        // Every cell but those of the last row and column is walled to the north or to the east.
        let walls = is_walled_north.iter().zip(0..).map(|(&north, cell)| {
            let (x, y) = (cell % 5 + 1, cell / 5 + 1);
            format!("({:?}, {:?}),", (x, y), if north { (x - 1, y) } else { (x, y - 1) })
        });
        finish(&mut simulation(&format!(
            "floor: (tiles: (size_m: {size_m}, floor: [((0, 0), (6, 6))], walls: [{}])), model: (preset: {preset}),
             spawns: [(area: Rect((0, 0), (18, 18)), count: 12, awareness: Fixed({awareness:?}))],
             goals: [(area: Circle((0.5, 0.5), 0.3))]",
            walls.collect::<String>()
        )));
    }
}

#[test]
fn over_fifty_seeds_of_the_city_no_car_touches_anyone() {
    for seed in 1..=50 {
        let mut simulation = built_in_with("city", &format!("run.seed={seed}"));
        finish(&mut simulation);
        assert!(simulation.world().resource::<StruckByCars>().0.is_empty(), "seed {seed}");
    }
}

const STREET: &str = "floor: (tiles: (floor: [((0, 0), (30, 20))])), goals: [(area: Rect((14, 19), (16, 20)))]";

#[test]
fn with_no_plan_a_runner_waits_clear_of_the_road_and_goes_when_it_is_free() {
    // Nose to tail for a minute.
    let mut simulation = simulation(&format!(
        "{STREET}, roads: [(points: [(-2, 10), (32, 10)], speed: 6, first_s: -5, every_s: 0.8, cars: 80)],
         spawns: [(area: Circle((15, 1), 0.01), count: 1, urgent: ())]"
    ));
    take_steps(&mut simulation, 400);
    let runner = simulation.people()[0];
    assert!(runner.position.y < 8.7 && runner.velocity.length() < 0.01 && runner.status == Status::Waiting);
    assert!(finish(&mut simulation) < 68.0 && simulation.world().resource::<StruckByCars>().0.is_empty());
}

#[test]
fn a_car_is_a_solid_box_to_someone_who_ignores_it() {
    let mut simulation = simulation(&format!(
        "{STREET}, roads: [(points: [(13, 10), (32, 10)], speed: 0.1, cars: 1)], model: (traffic: (enabled: false)),
         spawns: [(area: Circle((14.5, 6), 0.01), count: 1)]"
    ));
    take_steps(&mut simulation, 140);
    assert!((simulation.people()[0].position.y - 8.92).abs() < 0.03, "{:?}", simulation.people());
    assert_eq!(simulation.world().resource::<StruckByCars>().0.len(), 1);
}

#[test]
fn a_runner_plans_again_round_a_new_wall_and_still_ends_at_the_exact_speed() {
    let mut simulation =
        simulation(&format!("{STREET}, spawns: [(area: Circle((15, 1), 0.01), count: 1, urgent: (end_speed: 1))]"));
    take_steps(&mut simulation, 40);
    simulation.apply(&[Edit::AddWall((10, 10).into(), (22, 10).into())]).unwrap();
    let snapshots = record(simulation, 30.0);
    assert!(
        snapshots.len() < 160 && (snapshots[snapshots.len() - 1].velocity.length() - 1.0).abs() < 0.2,
        "{:?}",
        snapshots.last()
    );
}

#[test]
fn a_group_waits_for_its_slowest_and_keeps_to_one_of_two_equal_exits() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, 0), (40, 10))])), goals: [(area: Rect((0, 4), (1, 6))), (area: Rect((39, 4), (40, 6)))],
         spawns: [(area: Rect((18, 3), (22, 7)), count: 8, group_size: 8, speed: Uniform(min: 0.5, max: 1.6))]",
    );
    while simulation.head_count().arrived == 0 {
        simulation.step();
    }
    let first_s = simulation.time_s();
    assert!(finish(&mut simulation) - first_s < 8.0);
    assert_eq!(simulation.world().resource::<Arrivals>().by_goal.len(), 1);
}
