//! Studies, reports and conversions.

use crate::harness::{TestDir, utf8};
use std::time::{Duration, Instant};

/// A small scene whose names would be markup in a page, and a formula in a spreadsheet.
const SCENE: &str = r#"(
    title: "<script>alert(1)</script>",
    floor: (tiles: (floor: [((0, 0), (9, 5))], walls: [((6, 0), (6, 5))]), doors: [(name: "Door", at: (6, 2.5))]),
    spawns: [(name: "</svg><i>", area: Rect((0, 0), (5, 5)), count: 30)],
    goals: [(name: "=SUM(A1)<b>", area: Rect((8, 0), (9, 5)))],
    gauges: [(name: "<u>&", over: Line((6, 2), (6, 3))), (name: "Queue", over: Area(Rect((4, 1), (6, 4))))],
)"#;
const STUDY: &str = "run scene.ron --runs 3 --vary floor.doors.Door.width_m=0.8,1.6";

fn dir_with_scene() -> TestDir {
    let dir = TestDir::new();
    dir.write("scene.ron", SCENE);
    dir
}

#[test]
fn shards_give_the_runs_of_the_whole_study_and_those_are_plain_runs() {
    let dir = dir_with_scene();
    dir.expect_exit(0, &format!("{STUDY} --out whole"));
    for shard in 1..=4 {
        dir.expect_exit(0, &format!("{STUDY} --out parts --shard {shard}/4"));
    }
    for run in [1, 2].iter().flat_map(|variant| (1..=3).map(move |seed| format!("variant-{variant}-seed-{seed}"))) {
        assert_eq!(dir.rows(&format!("whole/{run}")), dir.rows(&format!("parts/{run}")), "{run}");
    }
    dir.expect_exit(0, "run scene.ron --out one --seed 3 --set floor.doors.Door.width_m=1.6");
    assert_eq!(dir.rows("one"), dir.rows("whole/variant-2-seed-3"));
}

#[test]
fn a_study_resumes_and_never_mixes_in_a_changed_scene() {
    let dir = dir_with_scene();
    dir.expect_exit(0, &format!("{STUDY} --out s --shard 1/2"));
    dir.expect_exit(0, "report s");
    assert!(dir.read("s/report.html").contains("seed 1 has not been made"));
    let made_at = || dir.path("s/variant-1-seed-1/summary.json").metadata().unwrap().modified().unwrap();
    let first = made_at();
    assert_eq!(
        utf8(&dir.expect_exit(0, &format!("{STUDY} --out s")).stdout).matches("3 of 3 runs finished").count(),
        2
    );
    assert_eq!(made_at(), first);
    dir.write("scene.ron", SCENE.replace("count: 30", "count: 31"));
    assert!(utf8(&dir.expect_exit(2, &format!("{STUDY} --out s")).stderr).contains("another scene"));
    dir.expect_exit(2, "run scene.ron --out s");
}

#[test]
fn a_variant_that_cannot_work_is_named_and_nothing_is_written() {
    let dir = dir_with_scene();
    let refusal = dir.expect_exit(2, "run scene.ron --out s --vary floor.doors.Door.width_m=1,0.2");
    assert!(utf8(&refusal.stderr).contains("with floor.doors.Door.width_m=0.2: spawn") && !dir.path("s").exists());
    dir.expect_exit(2, "run scene.ron --out s --runs 2 --shard 3/2");
    dir.expect_exit(3, "run scene.ron --out s --runs 2 --max-time 3");
}

#[test]
fn reports_keep_names_as_text_and_replace_nobody_elses_files() {
    let dir = dir_with_scene();
    for (out, command) in [("run", "run scene.ron"), ("study", STUDY)] {
        dir.expect_exit(0, &format!("{command} --out {out}"));
        // The second report replaces the first.
        for _ in 0..2 {
            dir.expect_exit(0, &format!("report {out}"));
        }
        let page = dir.read(&format!("{out}/report.html"));
        assert!(["<script", "<i>", "<b>", "<u>", "src=", "href="].iter().all(|markup| !page.contains(markup)));
        assert!(page.contains("&lt;script&gt;") && page.matches("<svg").count() >= 8);
        assert!(dir.read(&format!("{out}/tables/goals.csv")).contains("'=SUM(A1)<b>,30"));
    }
    dir.write("run/tables/jams.csv", "mine");
    dir.write("run/tables/.throng", "");
    dir.write("study/report.html", "mine");
    dir.expect_exit(2, "report run");
    dir.expect_exit(2, "report study");
    dir.expect_exit(2, "report .");
    assert_eq!(dir.read("study/report.html"), "mine");
}

#[test]
fn the_results_of_each_format_version_still_give_a_report() {
    let dir = TestDir::new();
    for file in ["study.json", "variant-1-seed-7/summary.json", "variant-1-seed-7/survey.json"] {
        dir.copy_from_project(&format!("tests/formats/study-1/{file}"), &format!("s/{file}"));
    }
    dir.expect_exit(0, "report s/variant-1-seed-7");
    dir.expect_exit(0, "report s");
    assert!(dir.read("s/report.html").contains("1 of 1 runs finished"));
}

#[test]
fn a_run_folder_of_each_format_version_gives_its_report_and_its_trajectories() {
    let dir = TestDir::new();
    for file in ["summary.json", "survey.json", "trajectories.sqlite"] {
        dir.copy_from_project(&format!("tests/formats/run-1/{file}"), &format!("r/{file}"));
    }
    dir.expect_exit(0, "report r");
    assert!(dir.read("r/report.html").contains("Doorway"));
    dir.expect_exit(0, "convert r tracks.csv");
    assert_eq!(dir.read("tracks.csv").lines().count(), 1 + dir.rows("r").len());
}

#[test]
fn a_scenario_and_its_conversions_give_the_same_trajectories() {
    let dir = TestDir::new();
    let export = dir.expect_exit(0, "convert fire first.zip");
    assert!(utf8(&export.stderr).contains("cannot hold stressors"));
    dir.expect_exit(0, "convert first.zip second.ron");
    dir.expect_exit(0, "convert second.ron third.json");
    let [first, second, third] = ["first.zip", "second.ron", "third.json"].map(|file| {
        dir.expect_exit(3, &format!("run {file} --out r --max-time 12"));
        dir.rows("r")
    });
    assert!(first == second && first.len() == third.len());
    dir.expect_exit(0, "convert second.ron floor.wkt");
    let area =
        |file: &str| utf8(&dir.expect_exit(0, &format!("check {file} --json")).stdout).lines().nth(1).map(String::from);
    assert_eq!(area("floor.wkt"), area("fire"));
    dir.expect_exit(2, "convert second.ron second.ron");
    dir.expect_exit(2, "convert second.ron floor.dxf");
}

#[test]
fn trajectories_export_row_for_row() {
    let dir = dir_with_scene();
    dir.expect_exit(0, "run scene.ron --out r");
    dir.expect_exit(0, "convert r tracks.txt");
    dir.expect_exit(0, "convert r/trajectories.sqlite tracks.CSV");
    let rows = dir.rows("r");
    let plain = dir.read("tracks.txt");
    let table = dir.read("tracks.CSV");
    assert!(plain.starts_with(&format!(
        "# framerate: 10 fps\n# id frame x/m y/m z/m\n1 0 {:.4} {:.4} 0\n",
        rows[0].x, rows[0].y
    )));
    assert_eq!([plain.lines().count() - 2, table.lines().count() - 1], [rows.len(); 2]);
}

#[test]
fn after_a_kill_the_trajectories_open_and_the_earlier_run_is_still_there() {
    let dir = dir_with_scene();
    dir.expect_exit(0, "run scene.ron --out r");
    let endless = "run scene.ron --out r --set spawns.0.premovement_s=1e6 --max-time 1e6";
    let mut program = dir.command(endless).spawn().unwrap();
    let started = Instant::now();
    while !dir.path("r/trajectories.sqlite-wal").metadata().is_ok_and(|log| log.len() > 0)
        || dir.path("r/summary.json").exists()
        || dir.rows("r").is_empty()
    {
        assert!(started.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(300));
    }
    program.kill().unwrap();
    program.wait().unwrap();
    assert!(!dir.rows("r").is_empty() && dir.summary("r/.earlier-run")["arrived"] == 30);
}

/// A limit on the size of a file stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_full_disk_is_reported_and_leaves_the_earlier_run_whole() {
    let dir = dir_with_scene();
    dir.expect_exit(0, "run scene.ron --out r");
    let before = (dir.rows("r"), dir.summary("r"));
    let script = format!("trap '' XFSZ; ulimit -f 400; exec '{}' run fire --out r", env!("CARGO_BIN_EXE_throng"));
    let output = std::process::Command::new("sh").args(["-c", &script]).current_dir(dir.path(".")).output().unwrap();
    assert!(output.status.code() == Some(1) && utf8(&output.stderr).contains("cannot write"), "{output:?}");
    assert_eq!((dir.rows("r"), dir.summary("r")), before);
}

#[test]
fn no_output_spoils_its_input_or_passes_over_a_wrong_name() {
    let dir = dir_with_scene();
    dir.write("folder/geometry.wkt", "POLYGON ((0 0, 9 0, 9 5, 0 5, 0 0))");
    dir.expect_exit(0, "convert scene.ron folder/config.json");
    dir.expect_exit(2, "convert folder folder/config.json");
    dir.expect_exit(2, "run folder --out folder");
    dir.expect_exit(2, "convert scene.ron out.json --set spawns.0.to=Nowher");
    dir.expect_exit(2, "run scene.ron --out s --vary spawns.0.count=1,2 --vary spawns.0.count=3,4");
    dir.expect_exit(3, "run office --out office --max-time 1");
    dir.expect_exit(0, "convert office office.zip");
    let near_the_goal =
        dir.expect_exit(0, "check scene.ron --set gauges.0.over.0=[7.8,0] --set gauges.0.over.1=[7.8,5]");
    assert!(utf8(&near_the_goal.stderr).contains("may leave before they cross it"));
}
