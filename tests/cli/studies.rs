//! Studies, reports and conversions.

use crate::{Desk, in_project, text};
use std::time::{Duration, Instant};

/// Its names would be markup in a page, and a formula in a spreadsheet.
const SCENE: &str = r#"(
    title: "<script>alert(1)</script>",
    floor: (tiles: (floor: [((0, 0), (9, 5))], walls: [((6, 0), (6, 5))]), doors: [(name: "Door", at: (6, 2.5))]),
    spawns: [(name: "</svg><i>", area: Rect((0, 0), (5, 5)), count: 30)],
    goals: [(name: "=SUM(A1)<b>", area: Rect((8, 0), (9, 5)))],
    gauges: [(name: "<u>&", over: Line((6, 2), (6, 3))), (name: "Queue", over: Area(Rect((4, 1), (6, 4))))],
)"#;
const STUDY: &str = "run scene.ron --runs 3 --vary floor.doors.Door.width_m=0.8,1.6";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("scene.ron", SCENE);
    desk
}

fn read(desk: &Desk, name: &str) -> String {
    std::fs::read_to_string(desk.path(name)).unwrap()
}

#[test]
fn shards_give_the_runs_of_the_whole_study_and_those_are_plain_runs() {
    let desk = desk();
    desk.expect(0, &format!("{STUDY} --out whole"));
    (1..=4).for_each(|shard| drop(desk.expect(0, &format!("{STUDY} --out parts --shard {shard}/4"))));
    for run in [1, 2].iter().flat_map(|variant| (1..=3).map(move |seed| format!("variant-{variant}-seed-{seed}"))) {
        assert_eq!(desk.rows(&format!("whole/{run}")), desk.rows(&format!("parts/{run}")), "{run}");
    }
    desk.expect(0, "run scene.ron --out one --seed 3 --set floor.doors.Door.width_m=1.6");
    assert_eq!(desk.rows("one"), desk.rows("whole/variant-2-seed-3"));
}

#[test]
fn a_study_resumes_and_never_mixes_in_a_changed_scene() {
    let desk = desk();
    desk.expect(0, &format!("{STUDY} --out s --shard 1/2"));
    desk.expect(0, "report s");
    assert!(read(&desk, "s/report.html").contains("seed 1 has not been made"));
    let made_at = || desk.path("s/variant-1-seed-1/summary.json").metadata().unwrap().modified().unwrap();
    let first = made_at();
    assert_eq!(text(&desk.expect(0, &format!("{STUDY} --out s")).stdout).matches("3 of 3 runs finished").count(), 2);
    assert_eq!(made_at(), first);
    desk.write("scene.ron", SCENE.replace("count: 30", "count: 31"));
    assert!(text(&desk.expect(2, &format!("{STUDY} --out s")).stderr).contains("another scene"));
    desk.expect(2, "run scene.ron --out s");
}

#[test]
fn a_variant_that_cannot_work_is_named_and_nothing_is_written() {
    let desk = desk();
    let refusal = desk.expect(2, "run scene.ron --out s --vary floor.doors.Door.width_m=1,0.2");
    assert!(text(&refusal.stderr).contains("with floor.doors.Door.width_m=0.2: spawn") && !desk.path("s").exists());
    desk.expect(2, "run scene.ron --out s --runs 2 --shard 3/2");
    desk.expect(3, "run scene.ron --out s --runs 2 --max-time 3");
}

#[test]
fn reports_keep_names_as_text_and_replace_nobody_elses_files() {
    let desk = desk();
    for (out, command) in [("run", "run scene.ron"), ("study", STUDY)] {
        desk.expect(0, &format!("{command} --out {out}"));
        (0..2).for_each(|_| drop(desk.expect(0, &format!("report {out}"))));
        let page = read(&desk, &format!("{out}/report.html"));
        assert!(["<script", "<i>", "<b>", "<u>", "src=", "href="].iter().all(|markup| !page.contains(markup)));
        assert!(page.contains("&lt;script&gt;") && page.matches("<svg").count() >= 8);
        assert!(read(&desk, &format!("{out}/tables/goals.csv")).contains("'=SUM(A1)<b>,30"));
    }
    desk.write("run/tables/jams.csv", "mine");
    desk.write("run/tables/.throng", "");
    desk.write("study/report.html", "mine");
    desk.expect(2, "report run");
    desk.expect(2, "report study");
    desk.expect(2, "report .");
    assert_eq!(read(&desk, "study/report.html"), "mine");
}

#[test]
fn the_results_of_each_format_version_still_give_a_report() {
    let desk = Desk::new();
    for file in ["study.json", "variant-1-seed-7/summary.json", "variant-1-seed-7/survey.json"] {
        desk.write(&format!("s/{file}"), std::fs::read(in_project("tests/formats/study-1").join(file)).unwrap());
    }
    desk.expect(0, "report s/variant-1-seed-7");
    desk.expect(0, "report s");
    assert!(read(&desk, "s/report.html").contains("1 of 1 runs finished"));
}

#[test]
fn a_scenario_and_its_conversions_give_the_same_trajectories() {
    let desk = Desk::new();
    let export = desk.expect(0, "convert fire first.zip");
    assert!(text(&export.stderr).contains("cannot hold stressors"));
    desk.expect(0, "convert first.zip second.ron");
    desk.expect(0, "convert second.ron third.json");
    let [first, second, third] = ["first.zip", "second.ron", "third.json"].map(|file| {
        desk.expect(3, &format!("run {file} --out r --max-time 12"));
        desk.rows("r")
    });
    assert!(first == second && first.len() == third.len());
    desk.expect(0, "convert second.ron floor.wkt");
    let area =
        |file: &str| text(&desk.expect(0, &format!("check {file} --json")).stdout).lines().nth(1).map(String::from);
    assert_eq!(area("floor.wkt"), area("fire"));
    desk.expect(2, "convert second.ron second.ron");
    desk.expect(2, "convert second.ron floor.dxf");
}

#[test]
fn trajectories_export_row_for_row() {
    let desk = desk();
    desk.expect(0, "run scene.ron --out r");
    desk.expect(0, "convert r tracks.txt");
    desk.expect(0, "convert r/trajectories.sqlite tracks.CSV");
    let (rows, plain, table) = (desk.rows("r"), read(&desk, "tracks.txt"), read(&desk, "tracks.CSV"));
    assert!(plain.starts_with(&format!(
        "# framerate: 10 fps\n# id frame x/m y/m z/m\n1 0 {:.4} {:.4} 0\n",
        rows[0].2, rows[0].3
    )));
    assert_eq!([plain.lines().count() - 2, table.lines().count() - 1], [rows.len(); 2]);
}

#[test]
fn after_a_kill_the_trajectories_open_and_the_earlier_run_is_still_there() {
    let desk = desk();
    desk.expect(0, "run scene.ron --out r");
    let endless = "run scene.ron --out r --set spawns.0.premovement_s=1e6 --max-time 1e6";
    let (mut program, begun) = (desk.command(endless).spawn().unwrap(), Instant::now());
    while !desk.path("r/trajectories.sqlite-wal").metadata().is_ok_and(|log| log.len() > 0)
        || desk.path("r/summary.json").exists()
        || desk.rows("r").is_empty()
    {
        assert!(begun.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(300));
    }
    program.kill().unwrap();
    program.wait().unwrap();
    assert!(!desk.rows("r").is_empty() && desk.summary("r/.earlier-run")["arrived"] == 30);
}

/// A limit on the size of a file stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_full_disk_is_reported_and_leaves_the_earlier_run_whole() {
    let desk = desk();
    desk.expect(0, "run scene.ron --out r");
    let before = (desk.rows("r"), desk.summary("r"));
    let script = format!("trap '' XFSZ; ulimit -f 400; exec '{}' run fire --out r", env!("CARGO_BIN_EXE_throng"));
    let output = std::process::Command::new("sh").args(["-c", &script]).current_dir(desk.path(".")).output().unwrap();
    assert!(output.status.code() == Some(1) && text(&output.stderr).contains("cannot write"), "{output:?}");
    assert_eq!((desk.rows("r"), desk.summary("r")), before);
}

#[test]
fn no_output_spoils_its_input_or_passes_over_a_wrong_name() {
    let desk = desk();
    desk.write("folder/geometry.wkt", "POLYGON ((0 0, 9 0, 9 5, 0 5, 0 0))");
    desk.expect(0, "convert scene.ron folder/config.json");
    desk.expect(2, "convert folder folder/config.json");
    desk.expect(2, "run folder --out folder");
    desk.expect(2, "convert scene.ron out.json --set spawns.0.to=Nowher");
    desk.expect(2, "run scene.ron --out s --vary spawns.0.count=1,2 --vary spawns.0.count=3,4");
    desk.expect(3, "run office --out office --max-time 1");
    desk.expect(0, "convert office office.zip");
    let near_the_goal = desk.expect(0, "check scene.ron --set gauges.0.over.0=[7.8,0] --set gauges.0.over.1=[7.8,5]");
    assert!(text(&near_the_goal.stderr).contains("may leave before they cross it"));
}
