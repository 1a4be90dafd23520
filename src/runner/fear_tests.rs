//! What frightens people, what calms them, and what they do about it, in whole scenes.

use crate::behaviour::{Stress, StressRecord};
use crate::routing::Arrivals;
use crate::sim::Intent;
use crate::testing::{finish, simulation, take_steps};
use glam::Vec2;

#[test]
fn fear_hurries_people_and_shrinks_their_space_and_crowding_does_so_only_under_a_papers_preset() {
    // The greatest desired speed and the least personal space, among thirty people in 9 m².
    let extremes = |preset: &str, alarm: f32| {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (3, 3))])), model: (preset: {preset}, identity: (enabled: false)),
             spawns: [(area: Rect((0, 0), (3, 3)), count: 30, speed: Fixed(1), to: Nowhere)],
             stressors: [(source: Area(Rect((0, 0), (3, 3))), magnitude: {alarm}, repulsion: 0)]"
        ));
        take_steps(&mut simulation, 60);
        assert!(simulation.people().iter().any(|person| person.stress > 0.3));
        let intents = simulation.components::<Intent>();
        let speed = intents.iter().map(|intent| intent.speed).fold(0.0, f32::max);
        (speed, intents.iter().map(|intent| intent.personal_space_factor).fold(1.0, f32::min))
    };
    assert_eq!([extremes("Throng", 0.0), extremes("Design", 0.0)], [(1.0, 1.0); 2]);
    for (speed, space) in [extremes("Throng", 1.0), extremes("Thesis", 0.0)] {
        assert!(speed > 1.15 && space < 0.91, "{speed} m/s, and {space} of their space");
    }
}

#[test]
fn each_person_has_their_own_preferred_number_of_neighbours() {
    // The crowding that each of nine people feels, all of whom are close to the eight others.
    let crowding = |preferred: &str| {
        let mut simulation = simulation(&format!(
            r#"floor: (tiles: (floor: [((0, 0), (6, 6))])), model: (stress: (crowding_range_m: 2)),
               populations: [(name: "P", agreeableness: Fixed(1), {preferred})],
               spawns: [(area: Circle((3, 3), 0.9), count: 9, to: Nowhere, population: "P")]"#
        ));
        take_steps(&mut simulation, 10);
        let mut felt: Vec<_> = simulation.components::<Stress>().iter().map(|s| s.sources.interpersonal).collect();
        felt.sort_by(f32::total_cmp);
        (felt[0], felt[8])
    };
    // (8 − 4) ÷ 8, and (8 − 2) ÷ 8.
    assert_eq!([crowding(""), crowding("preferred_neighbours: Fixed(2)")], [(0.5, 0.5), (0.75, 0.75)]);
    let (least, most) = crowding("preferred_neighbours: Uniform(min: 0, max: 8)");
    assert!(most - least > 0.4, "from {least} to {most}");
}

#[test]
fn calm_people_of_authority_calm_the_frightened_who_can_see_them() {
    let high_stress = |authority: u32, marshals_x: u32, preset: &str| {
        let mut simulation = simulation(&format!(
            r#"floor: (tiles: (floor: [((0, 0), (9, 6))], walls: [((6, 0), (6, 6))])), model: (preset: {preset}),
               populations: [(name: "Marshals", authority: Fixed({authority}), anxiety: Fixed(0.4))],
               spawns: [(area: Rect((0, 0), (6, 6)), count: 20, population: "Anxious", to: Nowhere),
                        (area: Circle(({marshals_x}, 3), 1), count: 2, population: "Marshals", to: Nowhere)],
               stressors: [(source: Area(Rect((0, 0), (9, 6))), magnitude: 0.9, repulsion: 0)]"#
        ));
        take_steps(&mut simulation, 200);
        simulation.world().resource::<StressRecord>().high_person_steps as f32
    };
    assert!(high_stress(3, 3, "Throng") < 0.5 * high_stress(1, 3, "Throng"));
    assert_eq!(high_stress(3, 7, "Throng"), high_stress(1, 7, "Throng"));
    assert!(high_stress(3, 3, "Thesis") > 0.8 * high_stress(1, 3, "Thesis"));
}

/// Returns how many of ten visitors and a steward leave by the far end of a corridor, where the steward goes.
fn led_to_far_exit(visitors: &str, stressors: &str) -> u32 {
    let mut simulation = simulation(&format!(
        r#"floor: (tiles: (floor: [((0, 0), (30, 4))])), stressors: [{stressors}],
           goals: [(name: "Near", area: Rect((0, 0), (1, 4))), (name: "Far", area: Rect((29, 0), (30, 4)))],
           spawns: [(area: Rect((8, 0), (12, 4)), count: 10, premovement_s: Fixed(2), {visitors}),
                    (area: Circle((12, 2), 0.5), count: 1, population: "Stewards", to: Goal("Far"),
                     premovement_s: Fixed(2))]"#
    ));
    take_steps(&mut simulation, 1000);
    let arrivals = simulation.world().resource::<Arrivals>();
    assert!(arrivals.total >= 10, "only {} have left", arrivals.total);
    arrivals.by_goal.get("Far").copied().unwrap_or(0)
}

const ALARM: &str = "(source: Area(Rect((0, 0), (30, 4))), magnitude: 0.8, repulsion: 0)";

#[test]
fn the_frightened_take_a_stewards_exit_if_their_route_allows_it_and_the_calm_do_not() {
    assert!(led_to_far_exit("", ALARM) >= 10);
    assert_eq!([led_to_far_exit("", ""), led_to_far_exit(r#"to: Goal("Near")"#, ALARM)], [1, 1]);
}

#[test]
fn those_whom_a_steward_has_led_turn_back_from_a_fire() {
    let fire = "(source: Area(Rect((24, 0), (27, 4))), magnitude: 2, from_s: 5)";
    assert_eq!(led_to_far_exit("", &format!("{ALARM}, {fire}")), 0);
}

/// Returns where people stand after 25 s, of those who start within 1.5 m of (5, 5).
fn after_a_fire(floor: &str, spawn: &str, stressors: &str) -> Vec<Vec2> {
    let mut simulation = simulation(&format!(
        "floor: (tiles: (floor: [((0, 0), (20, 10))], {floor}), stressors: [{stressors}],
         spawns: [(area: Circle((5, 5), 1.5), count: 12, {spawn})], goals: [(area: Rect((19, 0), (20, 1)))]"
    ));
    take_steps(&mut simulation, 500);
    assert_eq!(simulation.people().len(), 12);
    simulation.people().iter().map(|person| person.position).collect()
}

#[test]
fn people_who_stand_in_a_burning_area_leave_it_and_stay_in_one_that_only_stresses() {
    let is_inside = |position: &Vec2| (*position - 5.0).abs().max_element() < 3.0;
    let fire = "source: Area(Rect((2, 2), (8, 8))), magnitude: 2";
    for spawn in ["to: Nowhere", "premovement_s: Fixed(99)"] {
        assert!(!after_a_fire(")", spawn, &format!("({fire})")).iter().any(is_inside), "{spawn}");
        assert!(after_a_fire(")", spawn, &format!("({fire}, repulsion: 0)")).iter().all(is_inside), "{spawn}");
    }
}

#[test]
fn people_leave_a_burning_room_by_its_door_though_its_nearest_edge_is_behind_a_wall() {
    let room = "walls: [((7, 0), (7, 10))]), doors: [(at: (7, 9), width_m: 1)]";
    let positions = after_a_fire(room, "to: Nowhere", "(source: Area(Rect((0, 0), (7, 10))), magnitude: 2)");
    assert!(positions.iter().all(|position| position.x > 7.0), "{positions:?}");
}

#[test]
fn the_rim_of_a_second_fire_keeps_nobody_in_the_first() {
    let fires =
        "(source: Area(Rect((0, 0), (7, 10))), magnitude: 2), (source: Area(Rect((7, 0), (10, 10))), magnitude: 2)";
    let positions = after_a_fire(")", "to: Nowhere", fires);
    assert!(positions.iter().all(|position| position.x > 10.0), "{positions:?}");
}

#[test]
fn the_lost_leave_by_a_goal_when_the_whole_floor_burns() {
    let mut simulation = simulation(
        "floor: (tiles: (floor: [((0, 0), (10, 4))])), goals: [(area: Rect((9, 0), (10, 4)))],
         spawns: [(area: Rect((0, 0), (3, 4)), count: 5, to: Nowhere)],
         stressors: [(source: Area(Rect((0, 0), (10, 4))), magnitude: 2)]",
    );
    assert!(finish(&mut simulation) < 12.0);
}
