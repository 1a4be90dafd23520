//! Tests of reading and writing small scenarios.

use super::*;
use crate::scene::{Destination, Distribution, Flow, Route, Scene};
use serde_json::{Value, json};
use std::io::Write;

const FLOOR: &str = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))";

/// Adds the coordinates of a 2 m square, whose left side is at `x`, to an object's fields.
fn square(x: f64, mut fields: Value) -> Value {
    fields["coordinates"] = json!([[x, 0], [x + 2.0, 0], [x + 2.0, 2], [x, 2], [x, 0]]);
    fields
}

/// Builds a scenario with one start area, checkpoints `a` and `b`, exits `x` and `y`, and whatever `extra` adds.
fn scenario(parameters: Value, extra: Value) -> Value {
    let mut document = json!({
        "walkable_area_wkt": FLOOR,
        "distributions": { "start": square(0.0, json!({ "parameters": parameters })) },
        "checkpoints": { "b": square(8.0, json!({ "waiting_time": 5 })), "a": square(4.0, json!({ "speed_factor": 0.5 })) },
        "exits": { "x": square(14.0, json!({})), "y": square(18.0, json!({})) },
    });
    document.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    document
}

fn read(document: &Value) -> Result<Scene, ScenarioError> {
    read_json(&document.to_string(), None, &mut Vec::new())
}

/// Returns the weight and the stops of each route of the first spawn.
fn routes(scene: &Scene) -> Vec<(f64, String)> {
    let stops = |route: &Route| [&route.via[..], route.to.names()].concat().join(" ");
    scene.spawns[0].routes_in_use().iter().map(|route| (route.weight, stops(route))).collect()
}

#[test]
fn without_journeys_everyone_visits_the_active_checkpoints_in_file_order() {
    let scene = read(&scenario(json!({}), json!({}))).unwrap();
    assert_eq!(scene.spawns[0].via, ["b", "a"]);
    assert_eq!((&scene.spawns[0].to, scene.spawns[0].count), (&Destination::Nearest, 100));
    assert_eq!((scene.zones[0].name.as_str(), scene.zones[0].speed_factor), ("a", 0.5));
}

#[test]
fn weighted_journeys_become_routes_and_unknown_ids_are_named() {
    let journeys = json!([{ "id": "j", "sequence": ["a", "x"] }, { "id": "k", "sequence": ["y"] }]);
    let mut document = scenario(json!({}), json!({ "journeys_v2": journeys }));
    document["distributions"]["start"]["journey_weights"] =
        json!([{ "journey_id": "j", "weight": 83 }, { "journey_id": "k", "weight": 17 }]);
    assert_eq!(routes(&read(&document).unwrap()), [(83.0, "a x".into()), (17.0, "y".into())]);
    document["journeys_v2"][0]["sequence"][0] = json!("ghost");
    assert!(read(&document).unwrap_err().to_string().contains("\"ghost\""));
}

#[test]
fn the_older_form_follows_transitions_and_forks_not_the_order_of_stages() {
    let link = |from, to| json!({ "from": from, "to": to, "journey_id": "j" });
    let forks = json!([{ "target": "x", "percentage": 25 }, { "target": "b", "percentage": 75 }]);
    let extra = json!({
        "journeys": [{ "id": "j", "stages": ["start", "y", "b", "a", "x"] }],
        "transitions": [link("start", "a"), link("a", "x"), link("a", "b"), link("b", "y")],
        "waypoint_routing": { "a": { "j": { "destinations": forks } } },
    });
    assert_eq!(routes(&read(&scenario(json!({}), extra)).unwrap()), [(0.25, "a x".into()), (0.75, "a b y".into())]);
}

#[test]
fn an_older_journey_that_only_goes_round_is_refused() {
    let links = json!([{ "from": "start", "to": "a" }, { "from": "a", "to": "b" }, { "from": "b", "to": "a" }]);
    let extra = json!({ "journeys": [{ "id": "j", "stages": ["start", "a", "b"], "transitions": links }] });
    assert!(read(&scenario(json!({}), extra)).unwrap_err().to_string().starts_with("journey \"j\": it goes round"));
}

#[test]
fn parameters_may_be_a_string_and_newer_names_win() {
    let parameters = json!({ "v0": 1.0, "desired_speed": 1.5, "v0_distribution": "gaussian", "v0_std": 0.2 });
    let scene = read(&scenario(json!(parameters.to_string()), json!({}))).unwrap();
    assert_eq!(scene.spawns[0].speed, Some(Distribution::Normal { mean: 1.5, sd: 0.2 }));
}

#[test]
fn a_percentage_is_of_the_capacity() {
    // floor(0.5 × 4 m² ÷ (π 0.2²)) = 15, and half of that is 7.
    let scene = read(&scenario(json!({ "distribution_mode": "by_percentage", "radius": 0.2 }), json!({}))).unwrap();
    assert_eq!(scene.spawns[0].count, 7);
}

#[test]
fn a_flow_schedule_is_honoured() {
    let schedule = json!([{ "flow_start_time": 5, "flow_end_time": 9, "number": 4 }]);
    let scene =
        read(&scenario(json!({ "number": 4, "initial_number": 3, "flow_schedule": schedule }), json!({}))).unwrap();
    assert_eq!(
        (scene.spawns[0].count, &scene.spawns[0].flows[..]),
        (3, &[Flow { count: 4, from_s: 5.0, to_s: 9.0 }][..])
    );
}

#[test]
fn weibull_premovement_takes_its_scale_first() {
    let parameters = json!({ "use_premovement": true, "premovement_distribution": "weibull" });
    let scene = read(&scenario(parameters, json!({}))).unwrap();
    assert_eq!(scene.spawns[0].premovement_s, Distribution::Weibull { shape: 1.195, scale: 139.285 });
}

#[test]
fn a_wrong_value_is_named_by_its_path() {
    let message = read(&scenario(json!({ "number": -3 }), json!({}))).unwrap_err().to_string();
    assert!(message.starts_with("distributions.start.parameters.number: -3 must be"), "{message}");
}

#[test]
fn a_zip_from_macos_opens_and_its_wkt_file_wins() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut zip = zip::ZipWriter::new(file.as_file());
    let config = scenario(json!({}), json!({})).to_string();
    let wider = FLOOR.replace("20", "30");
    for (name, content) in
        [("hall/config.json", &*config), ("hall/plan.WKT", &wider), ("__MACOSX/hall/._config.json", "\0")]
    {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    assert_eq!(read_zip(file.path(), &mut Vec::new()).unwrap().floor.bounds().unwrap().1.x, 30.0);
}

#[test]
fn a_flow_schedule_takes_the_runners_other_names_and_no_defaults() {
    let flows = |entry| {
        read(&scenario(json!({ "flow_schedule": [entry] }), json!({}))).map(|scene| scene.spawns[0].flows.clone())
    };
    let aliased = flows(json!({ "start_time_s": 30, "end_time_s": 60, "sim_count": 4 }));
    assert_eq!(aliased.unwrap(), [Flow { count: 4, from_s: 30.0, to_s: 60.0 }]);
    assert!(flows(json!({ "number": 4 })).unwrap_err().to_string().ends_with("`flow_start_time` is missing"));
}

#[test]
fn every_key_without_effect_is_reported() {
    let warnings = |parameters, extra| {
        let mut warnings = Vec::new();
        read_json(&scenario(parameters, extra).to_string(), None, &mut warnings).unwrap();
        warnings.into_iter().map(|warning| warning.message).collect::<String>()
    };
    assert_eq!(warnings(json!({ "strict_spawning": true }), json!({ "_note": 1, "project_version": "2" })), "");
    for (parameters, extra, expected) in [
        (
            json!({ "Number": 10 }),
            json!({}),
            "parameters.Number: `Number` is unknown, and is ignored; did you mean `number`?",
        ),
        (json!(r#"{"speed": 1}"#), json!({}), "`speed` is unknown"),
        (json!({}), json!({ "zone": {} }), "did you mean `zones`?"),
        (json!({}), json!({ "obstacles": { "o": square(6.0, json!({})) } }), "obstacles.o.coordinates"),
        (
            json!({}),
            json!({ "journeys_v2": [{ "id": "j", "sequence": ["x"] }] }),
            "no distribution has journey_weights",
        ),
        (json!({}), json!({ "zones": { "z": square(6.0, json!({ "speed_factor": 9 })) } }), "9 counts as 3"),
    ] {
        let said = warnings(parameters, extra);
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn an_id_that_is_given_twice_is_refused() {
    let text = scenario(json!({}), json!({})).to_string().replace("\"y\"", "\"x\"");
    let message = read_json(&text, None, &mut Vec::new()).unwrap_err().to_string();
    assert!(message.contains("line 1, column") && message.contains("\"x\" is given twice"), "{message}");
}

/// Writes a hall with a pillar, the goal `Out` and these fields, and returns the scenario with its limitations.
fn exported(fields: &str) -> (Value, String) {
    let floor = "floor: (tiles: (floor: [((0, 0), (20, 10))]), obstacles: [(shape: Circle((10, 5), 1))])";
    let scene =
        crate::testing::scene(&format!("{floor}, goals: [(name: \"Out\", area: Rect((19, 0), (20, 2)))], {fields}"));
    let file = write(&scene, Packaging::Json).unwrap();
    (serde_json::from_slice(&file.content).unwrap(), file.limitations.concat())
}

#[test]
fn an_export_has_the_ids_that_the_runner_needs_and_reads_back_with_its_names() {
    let (document, limitations) = exported(
        r#"spawns: [(name: "Out", area: Rect((0, 0), (5, 5)), count: 5, via: ["Out", "B"], laps: 2)],
           waypoints: [(name: "Out", area: Rect((0, 8), (2, 10)), wait_s: 20), (name: "B", area: Rect((15, 8), (17, 10)))],
           zones: [(name: "B", area: Rect((6, 0), (7, 10)), speed_factor: 0.5)]"#,
    );
    let ids = |kind: &str| document[kind].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!([ids("distributions"), ids("zones")].concat(), ["jps-distributions_0", "B (zone)"]);
    let sequence = json!(["Out (waypoint)", "B", "Out (visit 2)", "B (visit 2)", "Out"]);
    assert_eq!((&document["journeys_v2"][0]["sequence"], limitations.as_str()), (&sequence, ""));
    let scene = read(&document).unwrap();
    assert_eq!((scene.spawns[0].name.as_str(), scene.spawns[0].via.len()), ("Out", 4));
}

#[test]
fn what_the_runner_would_refuse_or_drop_is_warned_of() {
    let area = "area: Rect((0, 0), (3, 3))";
    for (spawns, expected) in [
        (format!("({area}, count: 5), ({area}, count: 5)"), "this area overlaps \"Spawn 1\""),
        (format!("({area}, count: 45)"), "may refuse 45 people"),
        (format!("({area}, flows: [(count: 100, to_s: 1)])"), "leaves out its flow"),
        ("(area: Rect((0, 0), (0.3, 9)), count: 1)".into(), "narrower than a body"),
    ] {
        let (_, limitations) = exported(&format!("spawns: [{spawns}]"));
        assert!(limitations.contains(expected), "{limitations}");
    }
}

#[test]
fn a_checkpoint_is_written_with_nothing_but_floor_in_it() {
    let (document, limitations) = exported(
        r#"spawns: [(area: Rect((0, 0), (3, 3)), count: 1, via: ["W"])], waypoints: [(name: "W", area: Rect((7, 2), (13, 12)))]"#,
    );
    let area = &read(&document).unwrap().waypoints[0].area;
    assert!(area.distance_to((10.0, 5.0).into()) > 0.95 && area.bounds().1.y < 10.001, "{area:?}");
    assert!(limitations.contains("within \"W\""), "{limitations}");
}
