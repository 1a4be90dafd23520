//! Single runs: their files, their exit codes and their messages.

use crate::harness::{TestDir, utf8};
use serde_json::{Value, json};

/// A crowd that is large enough to be shared among threads, and to take a while.
const HALL: &str = r#"(
    floor: (tiles: (floor: [((0, 0), (40, 30))], walls: [((22, 0), (22, 30))]), doors: [(at: (22, 15), width_m: 2)]),
    spawns: [(name: "Crowd", area: Rect((2, 2), (22, 28)), count: 1600)],
    goals: [(name: "Out", area: Rect((39, 0), (40, 30)))],
)"#;

#[test]
fn a_run_writes_jupedsims_format_and_a_summary() {
    let dir = TestDir::new();
    let output = dir.expect_exit(0, "run bottleneck --out r --seed 4 --set spawns.Room.count=20");
    assert!(utf8(&output.stdout).starts_with("Bottleneck, seed 4: all 20 arrived in "));
    let summary = dir.summary("r");
    assert_eq!(["seed", "spawned", "arrived", "remaining"].map(|key| summary[key].as_u64().unwrap()), [4, 20, 20, 0]);
    let select_text = |query: &str| dir.database("r").query_row(query, [], |row| row.get::<_, String>(0)).unwrap();
    let metadata = |key| select_text(&format!("SELECT value FROM metadata WHERE key = '{key}'"));
    assert_eq!(["version", "fps", "xmin", "ymax"].map(metadata), ["2", "10.0", "0", "10"]);
    assert!(select_text("SELECT wkt FROM geometry JOIN frame_data ON hash = geometry_hash").starts_with("POLYGON"));
    let frames = (summary["evacuation_s"].as_f64().unwrap() * 10.0 + 1e-6).floor() + 1.0;
    assert_eq!(select_text("SELECT CAST(count(*) AS TEXT) FROM frame_data"), frames.to_string());
    assert!(dir.rows("r").is_sorted_by_key(|row| (row.frame, row.id)));
}

#[test]
fn a_seed_repeats_exactly_on_one_thread_and_two() {
    let dir = TestDir::new();
    dir.write("hall.ron", HALL);
    for (out, flags) in [("one", "--threads 1"), ("two", "--threads 2"), ("other", "--seed 2")] {
        dir.expect_exit(3, &format!("run hall.ron --out {out} --max-time 8 {flags}"));
    }
    assert!(dir.rows("one") == dir.rows("two"));
    assert!(dir.rows("one") != dir.rows("other"));
}

#[test]
fn the_time_limit_gives_exit_3_and_says_who_is_where() {
    let dir = TestDir::new();
    let output = dir.expect_exit(3, "run station --out r --max-time 2 --no-trajectories");
    assert!(utf8(&output.stdout).contains("from Arrivals walking, such as person 1 at ("));
    let summary = dir.summary("r");
    assert_eq!(summary["evacuation_s"], Value::Null);
    assert_eq!(summary["simulated_s"], json!(2.0));
    assert_eq!(summary["remaining"], json!(470));
    assert_eq!(summary["on_the_floor"][0]["spawn"], "Arrivals");
    assert!(!dir.path("r/trajectories.sqlite").exists());
}

#[test]
fn bad_input_gives_exit_2_names_the_cause_and_writes_nothing() {
    let dir = TestDir::new();
    dir.write("typo.ron", HALL.replace("count", "cuont"));
    dir.write("shut.ron", HALL.replace("width_m: 2", "open: false"));
    dir.write("cut.json", r#"{"exits": {"#);
    dir.write("empty.zip", "");
    dir.write("plan.wkt", "POLYGON ((0 0, 5 0, 5 5, 0 0))");
    for (input, expected) in [
        ("typo.ron", "typo.ron: line 3, column 60: unknown field `cuont`; did you mean `count`?"),
        ("shut.ron", r#"shut.ron: spawn "Crowd" has no route to goal "Out""#),
        ("cut.json", "cut.json: the JSON is not valid"),
        ("empty.zip", "empty.zip: cannot be read"),
        ("plan.wkt", "nobody to simulate"),
        ("ofice", "did you mean `office`?"),
        ("office --set model.walking.time_gap_s=-1", "time_gap_s -1 must be from"),
        ("office --max-time -5", "expected seconds"),
    ] {
        let output = dir.expect_exit(2, &format!("run {input} --out r"));
        assert!(utf8(&output.stderr).contains(expected), "{input} gave {}", utf8(&output.stderr));
        assert!(!dir.path("r").exists());
    }
}

#[test]
fn out_replaces_its_own_results_and_nobody_elses() {
    let dir = TestDir::new();
    dir.expect_exit(3, "run office --out office --max-time 1");
    dir.expect_exit(3, "run office --out office --max-time 0");
    assert_eq!(dir.rows("office").len(), 147);
    dir.write("mine/summary.json", "{}");
    dir.expect_exit(2, "run office --out mine");
    assert_eq!(dir.summary("mine"), json!({}));
}

#[test]
fn a_scene_of_each_format_version_opens_whole() {
    let dir = TestDir::new();
    dir.copy_from_project("tests/formats/version-1.ron", "old.ron");
    let report: Value = serde_json::from_slice(&dir.expect_exit(0, "check old.ron --json").stdout).unwrap();
    // Tiles 200 and yard 94; less wall 1.7, obstacles 3 and screen 0.1; plus the outer doorway 0.8.
    assert_eq!(report, json!({ "area_m2": 290.0, "people": 24, "goals": 2, "warnings": [] }));
    dir.expect_exit(0, "run old.ron --out r");
}

#[test]
fn completions_name_the_commands() {
    assert!(utf8(&TestDir::new().expect_exit(0, "completions bash").stdout).contains("convert"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_run_with_readable_results() {
    let dir = TestDir::new();
    dir.write("hall.ron", HALL);
    let mut run = dir.command("run hall.ron --out r").stdout(std::process::Stdio::null()).spawn().unwrap();
    while !dir.path("r/trajectories.sqlite").exists() && run.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", run.id())]).status().unwrap();
    assert_eq!(run.wait().unwrap().code(), Some(130));
    assert_eq!(dir.summary("r")["ending"], "interrupted");
    assert!(dir.rows("r").len() >= 1600);
}

#[cfg(all(target_os = "linux", feature = "gui"))]
#[test]
fn without_a_display_the_message_points_to_run() {
    let output =
        TestDir::new().command("open office").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    assert_eq!((output.status.code(), utf8(&output.stderr).lines().count()), (Some(1), 1));
    assert!(utf8(&output.stderr).contains("`throng run"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_hour_of_inflow_and_edits_takes_no_more_memory_than_a_quarter_of_one() {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let events = (0..180).map(|turn| {
        let x = rng.random_range(4..16);
        let y = rng.random_range(0..6);
        let at_s = 20 * turn;
        let fire =
            format!(r#"Put(Stressor((name: "Fire", source: Point(at: ({x}.5, 9), radius_m: 2), magnitude: 2)))"#);
        let wall = format!("(({x}, {y}), ({x}, {}))", y + 3);
        format!("(at_s: {at_s}, edits: [AddWall{wall}, {fire}]), (at_s: {}, edits: [RemoveWall{wall}]),", at_s + 15)
    });
    let dir = TestDir::new();
    let scene = format!(
        "(floor: (tiles: (floor: [((0, 0), (20, 10))])), goals: [(area: Rect((19, 0), (20, 10)))], events: [{}],
          spawns: [(area: Rect((0, 0), (2, 10)), flows: [(count: 5400, to_s: 3600)])], gauges: [(over: Line((3, 0), (3, 10)))])",
        events.collect::<String>()
    );
    dir.write("scene.ron", scene);
    let peak_kib = |seconds: u32| {
        let mut program =
            dir.command(&format!("run scene.ron --out r --no-trajectories --max-time {seconds}")).spawn().unwrap();
        let mut peak_kib = 0;
        while program.try_wait().unwrap().is_none() {
            let status = std::fs::read_to_string(format!("/proc/{}/status", program.id())).unwrap_or_default();
            let resident_kib =
                status.lines().find_map(|line| line.strip_prefix("RssAnon:")?.trim().strip_suffix(" kB")?.parse().ok());
            peak_kib = peak_kib.max(resident_kib.unwrap_or(0));
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        assert_eq!(dir.summary("r")["simulated_s"], f64::from(seconds));
        peak_kib
    };
    let short = peak_kib(900);
    let long = peak_kib(3600);
    assert!(short > 0 && long < short + 1024, "{short} KiB, and then {long}");
}
