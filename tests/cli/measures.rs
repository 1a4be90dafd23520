//! The counts and measures of a run and a study, as their files give them.

use crate::harness::{TestDir, utf8};

#[test]
fn a_jam_and_the_maps_are_the_same_however_far_the_empty_floor_goes() {
    let dir = TestDir::new();
    let [short, long] = [30, 1500].map(|length_m| {
        let scene = format!(
            "(floor: (tiles: (floor: [((0, 0), ({length_m}, 3))], walls: [((20, 0), (20, 3))]), doors: [(at: (20, 1.5), width_m: 0.8)]),
              goals: [(area: Rect((24, 0), (25, 3)))], spawns: [(area: Rect((10, 0), (19, 3)), count: 60)])"
        );
        dir.write("tunnel.ron", scene);
        dir.expect_exit(0, "run tunnel.ron --out run --no-trajectories");
        dir.summary("run")
    });
    let value = |summary: &serde_json::Value, key: &str| summary["jams"][0][key].as_f64().unwrap();
    assert!((16.0..20.5).contains(&value(&long, "x")) && (0.0..3.0).contains(&value(&long, "y")), "{long}");
    assert!((value(&long, "area_m2") / value(&short, "area_m2") - 1.0).abs() < 0.3, "{long} and {short}");

    // Everyone is at some level for all of their time on the floor, and the crowd at the door is at the worst two.
    let time_at = |level: &str| long["level_of_service_person_s"][level].as_f64().unwrap();
    let total_s: f64 = ["A", "B", "C", "D", "E", "F"].map(time_at).iter().sum();
    assert!((total_s / (60.0 * long["times"][0]["mean_travel_s"].as_f64().unwrap()) - 1.0).abs() < 0.03);
    assert!(time_at("E") + time_at("F") > total_s / 2.0);
    dir.expect_exit(0, "report run");
    let report = dir.read("run/report.html");
    assert!(report.contains("level of service") && report.contains(">5 m</text>"), "the maps show the part in use");
    assert_eq!(dir.read("run/tables/levels.csv").lines().count(), 7);
}

#[test]
fn late_entry_and_queues_are_in_the_summary_and_the_report() {
    let dir = TestDir::new();
    dir.write(
        "ferry.ron",
        r#"(floor: (tiles: (floor: [((0, 0), (14, 6))])), goals: [(area: Rect((13, 0), (14, 6)))],
            waypoints: [(name: "Customs", area: Rect((10, 2), (11, 4)), servers: 2, wait_s: Fixed(5))],
            spawns: [(name: "Ferry", area: Circle((1, 3), 0.01), flows: [(count: 12, to_s: 1)], premovement_s: Fixed(1), via: ["Customs"])])"#,
    );
    let output = dir.expect_exit(0, "run ferry.ron --out run --no-trajectories");
    assert!(utf8(&output.stderr).contains(r#"spawn "Ferry" fell behind"#));
    let summary = dir.summary("run");
    assert!(summary["late_entries"][0]["count"] == 11 && summary["queues"][0]["served"] == 12, "{summary}");
    dir.expect_exit(0, "report run");
    assert!(dir.read("run/tables/queues.csv").contains("Customs,2,12,0,"));
}

#[test]
fn a_study_gives_no_centile_that_an_unfinished_run_could_change() {
    let dir = TestDir::new();
    dir.write(
        "slow.ron",
        "(floor: (tiles: (floor: [((0, 0), (4, 2))])), goals: [(area: Rect((3, 0), (4, 2)))],
          spawns: [(area: Rect((0, 0), (1, 2)), count: 1, premovement_s: Uniform(min: 0, max: 20))])",
    );
    let cut_short = dir.expect_exit(3, "run slow.ron --out short --runs 8 --max-time 12 --no-trajectories");
    assert!(utf8(&cut_short.stdout).contains("95th centile unknown"), "{cut_short:?}");
    let whole = dir.expect_exit(0, "run slow.ron --out whole --runs 8 --no-trajectories");
    assert!(!utf8(&whole.stdout).contains("unknown"));
}
