//! Each kind of bad value and broken reference is reported by name.

use crate::scene::Scene;

#[test]
fn each_bad_value_is_refused_by_name() {
    for (text, expected) in [
        (r#"(floor: (obstacles: [(name: "P", shape: Circle((0, 0), -2))]))"#, r#"obstacle "P": radius -2 must"#),
        ("(floor: (doors: [(at: (NaN, 0))]))", r#"door "Door 1": (NaN, 0e0) is no place"#),
        ("(floor: (tiles: (walls: [((0, 0), (2, 2))])))", "does not follow tile edges"),
        ("(floor: (tiles: (floor: [((0, 0), (90000, 9))])))", "is it drawn in metres?"),
        ("(spawns: [(area: Circle((0, 0), 1), speed: Normal(mean: 1, sd: -1))])", "speed spread -1"),
        ("(spawns: [(area: Circle((0, 0), 1), flows: [(count: 1, from_s: 5, to_s: 2)])])", "to_s 2 must be from 5"),
        ("(spawns: [(area: Circle((0, 0), 1), routes: [(weight: 0)])])", "a weight above 0"),
        (
            r#"(stressors: [(name: "Fire", source: Point(at: (0, 0), radius_m: -2))])"#,
            r#"stressor "Fire": radius_m -2 must"#,
        ),
        (r#"(populations: [(name: "Fans", anxiety: Fixed(9))])"#, r#"population "Fans": anxiety 9 must"#),
        (
            r#"(events: [(at_s: 5, edits: [Put(Door((name: "D", at: (0, 0), width_m: -1)))])])"#,
            r#"event at 5 s: door "D": width_m -1"#,
        ),
        (r#"(floor: (shadows: [(name: "Bend", at: (0, 0), inner_deg: 200)]))"#, r#"shadow "Bend": inner_deg 200"#),
        ("(spawns: [(area: Circle((0, 0), 1), awareness: Fixed(1.5))])", r#"spawn "Spawn 1": awareness 1.5 must"#),
        (
            "(spawns: [(area: Circle((0, 0), 1), urgent: (end_speed: 4))])",
            "end_speed 4 must be from 0 to the top speed, 3",
        ),
        ("(spawns: [(area: Circle((0, 0), 1), group_size: 0)])", r#"spawn "Spawn 1": group_size 0 is an empty group"#),
        ("(waypoints: [(area: Circle((0, 0), 1), servers: 0)])", r#"waypoint "Waypoint 1": servers 0 must"#),
        ("(waypoints: [(area: Circle((0, 0), 1), queue: [(2, 0)])])", "a `queue` needs `servers`"),
        ("(roads: [(points: [(1, 1)])])", r#"road "Road 1": the length"#),
        ("(model: (walking: (time_gap_s: 0)))", "model.walking: time_gap_s 0 must"),
        (r#"(goals: [(name: "A", area: Circle((0, 0), 1)), (name: "A", area: Circle((0, 0), 1))])"#, "same name"),
    ] {
        let problems = Scene::from_ron(text).unwrap().validate().unwrap_err().problems();
        assert!(problems.len() == 1 && problems[0].message.contains(expected), "{text} gave {problems:?}");
    }
}

#[test]
fn an_unknown_population_is_refused_by_name() {
    let text = r#"(spawns: [(area: Circle((0, 0), 1), count: 1, to: Nowhere, population: "Adlts")])"#;
    let errors = Scene::from_ron(text).unwrap().broken_references();
    assert_eq!(errors[0].to_string(), r#"spawn "Spawn 1": there is no population "Adlts"; did you mean `Adults`?"#);
}

#[test]
fn a_route_to_a_missing_goal_suggests_the_right_one() {
    let text = r#"(spawns: [(area: Circle((0, 0), 1), count: 1, to: Goal("Eats"))], goals: [(name: "East", area: Circle((5, 0), 1))])"#;
    let errors = Scene::from_ron(text).unwrap().broken_references();
    assert_eq!(errors[0].to_string(), r#"spawn "Spawn 1": there is no goal "Eats"; did you mean `East`?"#);
}
