//! Results survive what happens round a run: signals, a full disk, other processes and odd paths.

use crate::harness::{TestDir, utf8};
use std::process::{Child, Stdio};

/// Nobody sets off for years, so a run goes on until it is stopped.
const ENDLESS: &str =
    "run bottleneck --set spawns.0.count=3 --set spawns.0.premovement_s=5e7 --max-time 1e7 --threads 1";

/// Starts the program, and waits until it has made a file.
fn start(dir: &TestDir, arguments: &str, file: &str) -> Child {
    let mut program = dir.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    while !dir.path(file).exists() {
        assert!(program.try_wait().unwrap().is_none(), "throng {arguments} ended early");
        std::thread::yield_now();
    }
    program
}

/// Sends SIGTERM, as Slurm and `docker stop` do, and returns the exit code.
fn terminate(mut program: Child) -> Option<i32> {
    std::process::Command::new("sh").args(["-c", &format!("kill -TERM {}", program.id())]).status().unwrap();
    program.wait().unwrap().code()
}

#[test]
fn a_run_outlasts_a_second_run_and_a_reader_and_is_written_on_sigterm() {
    let dir = TestDir::new();
    let run = start(&dir, &format!("{ENDLESS} --out r"), "r/trajectories.sqlite");
    let reader = dir.database("r");
    let has_read = reader.execute_batch("BEGIN; SELECT count(*) FROM trajectory_data").is_ok();
    let second = dir.command("run bottleneck --out r --max-time 1").output().unwrap();
    assert_eq!((terminate(run), has_read), (Some(130), true));
    assert!(second.status.code() == Some(2) && utf8(&second.stderr).contains("another throng"), "{second:?}");
    let summary = dir.summary("r");
    let frames = (summary["simulated_s"].as_f64().unwrap() * 10.0 + 1e-6) as usize + 1;
    assert_eq!((summary["ending"].as_str(), dir.rows("r").len()), (Some("interrupted"), 3 * frames));
}

#[test]
fn a_study_that_is_submitted_again_leaves_a_run_under_way_alone() {
    let dir = TestDir::new();
    let study = format!("{ENDLESS} --out s --runs 2");
    let first = start(&dir, &format!("{study} --shard 1/2"), "s/variant-1-seed-1/trajectories.sqlite");
    // The second job goes on to the next run only once it has passed over the first.
    let second = start(&dir, &study, "s/variant-1-seed-2/trajectories.sqlite");
    assert_eq!([terminate(second), terminate(first)], [Some(130); 2]);
    assert!(!dir.rows("s/variant-1-seed-1").is_empty());
}

#[test]
fn a_study_makes_a_run_again_whose_files_are_not_all_there() {
    let dir = TestDir::new();
    let study = "run bottleneck --out s --runs 2 --max-time 1";
    dir.expect_exit(3, study);
    dir.write("s/variant-1-seed-1/trajectories.sqlite", "");
    std::fs::remove_file(dir.path("s/variant-1-seed-2/survey.json")).unwrap();
    dir.expect_exit(3, study);
    assert!(!dir.rows("s/variant-1-seed-1").is_empty() && dir.path("s/variant-1-seed-2/survey.json").exists());
}

/// A limit on the size of a file, in blocks of 512 bytes, stands in for a full disk.
#[test]
fn after_a_full_disk_the_same_command_works() {
    for blocks in [0, 8, 40, 128, 300] {
        let dir = TestDir::new();
        let arguments = "run bottleneck --out r --max-time 3";
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec '{}' {arguments}", env!("CARGO_BIN_EXE_throng"));
        let output =
            std::process::Command::new("sh").args(["-c", &script]).current_dir(dir.path(".")).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{blocks}: {output:?}");
        dir.expect_exit(3, arguments);
    }
}

#[test]
fn a_folder_may_be_named_like_a_uri() {
    let dir = TestDir::new();
    dir.expect_exit(3, "run bottleneck --out file:1?mode=ro --max-time 1");
    dir.expect_exit(0, "convert file:1?mode=ro tracks.csv");
    assert_eq!(dir.read("tracks.csv").lines().count(), dir.rows("file:1?mode=ro").len() + 1);
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let dir = TestDir::new();
    for name in ["huge.dxf", "huge.ron"] {
        std::fs::File::create(dir.path(name)).unwrap().set_len(2 << 30).unwrap();
        assert!(utf8(&dir.expect_exit(2, &format!("check {name}")).stderr).contains("larger than the limit"));
    }
}
