//! The default model against laboratory measurements, and against what looks human.

use crate::harness::{TestDir, project_path, read_json};
use glam::DVec2;
use serde_json::json;
use std::collections::BTreeMap;

/// Returns the flow over a run's first gauge in the steady state, which lies between 20 % and 80 % of the crossings.
fn steady_flow(dir: &TestDir, out: &str) -> f64 {
    let survey = read_json(&dir.path(out).join("survey.json"));
    let samples = survey["gauges"][0]["samples"].as_array().unwrap();
    let spawned = dir.summary(out)["spawned"].as_f64().unwrap();
    let [first, last] = [0.2, 0.8]
        .map(|share| samples.iter().find(|sample| sample["count"].as_f64() >= Some(share * spawned)).unwrap());
    let increase = |field: &str| last[field].as_f64().unwrap() - first[field].as_f64().unwrap();
    increase("count") / increase("time_s")
}

#[test]
fn laboratory_flows_are_met_to_15_per_cent() {
    let first_set = ["b120", "b250", "uo-180-180-120", "eo-240-240-240", "bot-360-160-160"];
    let second_set = ["entrance-040", "ko-300-120-300"];
    let runs = first_set.map(|name| ("validation", name)).into_iter();
    for (folder, name) in runs.chain(second_set.map(|name| ("validation/more", name))) {
        let dir = TestDir::new();
        let experiment = &read_json(&project_path(&format!("{folder}/measured.json")))[name];
        dir.copy_from_project(&format!("{folder}/cases/{name}.json"), "case.json");
        let gauges = json!([{ "name": "Line", "over": { "Line": experiment["flow_line"] } }]);
        let flow_with_seed = |seed: u32| {
            dir.expect_exit(0, &format!("run case.json --out r --no-trajectories --seed {seed} --set gauges={gauges}"));
            steady_flow(&dir, "r")
        };
        let flow = (1..=3).map(flow_with_seed).sum::<f64>() / 3.0;
        let expected = experiment["quantities"][0]["measured"].as_f64().unwrap();
        assert!((flow / expected - 1.0).abs() < 0.15, "{name}: {flow} persons/s for {expected}");
    }
}

/// Where one person is at one frame, and which way they face.
#[derive(Clone, Copy)]
struct Pose {
    position: DVec2,
    heading: DVec2,
}

/// Reads each person's pose at every frame, ten a second, from a folder of results.
fn read_trajectories(dir: &TestDir, out: &str) -> Vec<Vec<Pose>> {
    let database = dir.database(out);
    let mut select = database.prepare("SELECT id, pos_x, pos_y, ori_x, ori_y FROM trajectory_data").unwrap();
    let rows = select.query_map([], |row| {
        let position = DVec2::new(row.get(1)?, row.get(2)?);
        let heading = DVec2::new(row.get(3)?, row.get(4)?);
        Ok((row.get(0)?, Pose { position, heading }))
    });
    let mut trajectories = BTreeMap::<u32, Vec<Pose>>::new();
    for row in rows.unwrap() {
        let (id, pose) = row.unwrap();
        trajectories.entry(id).or_default().push(pose);
    }
    trajectories.into_values().collect()
}

fn share_true(cases: impl IntoIterator<Item = bool>) -> f64 {
    let cases: Vec<_> = cases.into_iter().collect();
    cases.iter().filter(|&&holds| holds).count() as f64 / cases.len() as f64
}

/// Returns the share of people who touch someone else, sampled once a second. All must have entered at the start.
fn share_touching(trajectories: &[Vec<Pose>]) -> f64 {
    /// Two default radii and 5 mm.
    const TOUCHING_M: f64 = 0.365;
    let mut cases = Vec::new();
    for (person, trajectory) in trajectories.iter().enumerate() {
        for (frame, pose) in trajectory.iter().enumerate().step_by(10) {
            let others = trajectories.iter().enumerate().filter(|&(other, _)| other != person);
            let mut other_poses = others.filter_map(|(_, other)| other.get(frame));
            cases.push(other_poses.any(|other| other.position.distance(pose.position) < TOUCHING_M));
        }
    }
    share_true(cases)
}

/// Run with `--nocapture` for the figures in `docs/validation.md`.
#[test]
fn people_in_a_queue_neither_tremble_nor_spin_nor_slide_and_seldom_touch() {
    let dir = TestDir::new();
    dir.expect_exit(0, "run bottleneck --out r");
    let trajectories = read_trajectories(&dir, "r");
    let triples = || trajectories.iter().flat_map(|trajectory| trajectory.array_windows::<3>());
    let trembling = share_true(triples().map(|[before, now, after]| {
        let last_step = now.position - before.position;
        let next_step = after.position - now.position;
        last_step.dot(next_step) < 0.0 && last_step.length().min(next_step.length()) > 0.005
    }));
    let spinning = share_true(
        triples().map(|[before, now, _]| before.heading.angle_to(now.heading).abs() > 18.0_f64.to_radians()),
    );
    let sliding = share_true(triples().map(|[before, now, _]| {
        let step = now.position - before.position;
        step.length() > 0.04 && step.angle_to(now.heading).abs() > 45.0_f64.to_radians()
    }));
    let touching = share_touching(&trajectories);
    println!("trembling {trembling:.4}, spinning {spinning:.4}, sliding {sliding:.4}, touching {touching:.4}");
    assert!(trembling < 0.01 && spinning < 0.01 && sliding < 0.01 && touching < 0.1);
}

#[test]
fn a_start_from_rest_takes_about_a_second() {
    /// The distance covered in one frame at the scene's free speed of 1.33 m/s.
    const FULL_STEP_M: f64 = 0.133;
    let dir = TestDir::new();
    dir.expect_exit(0, "run standards-corridor --out r --set model.preset=Throng");
    let is_up_to_speed = |pair: &[Pose]| pair[0].position.distance(pair[1].position) > 0.9 * FULL_STEP_M;
    let frames = read_trajectories(&dir, "r")[0].windows(2).position(is_up_to_speed).unwrap();
    println!("90 % of full speed after {frames} frames");
    assert!((7..=14).contains(&frames));
}
