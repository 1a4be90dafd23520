//! The default model against the laboratory, and against what looks human.

use crate::{Desk, in_project};
use glam::DVec2;
use serde_json::{Value, json};
use std::collections::BTreeMap;

#[test]
fn laboratory_flows_are_met_to_15_per_cent() {
    let measured: Value =
        serde_json::from_slice(&std::fs::read(in_project("validation/measured.json")).unwrap()).unwrap();
    for name in ["b120", "b250", "uo-180-180-120", "eo-240-240-240", "bot-360-160-160"] {
        let (desk, run) = (Desk::new(), &measured[name]);
        desk.write("case.json", std::fs::read(in_project(&format!("validation/cases/{name}.json"))).unwrap());
        let gauges = json!([{ "name": "Line", "over": { "Line": run["flow_line"] } }]);
        desk.expect(0, &format!("run case.json --out r --no-trajectories --set gauges={gauges}"));

        // The steady state lies between 20 % and 80 % of the crossings.
        let survey: Value = serde_json::from_slice(&std::fs::read(desk.path("r/survey.json")).unwrap()).unwrap();
        let (samples, all) =
            (survey["gauges"][0]["samples"].as_array().unwrap(), desk.summary("r")["spawned"].as_f64().unwrap());
        let [first, last] = [0.2, 0.8]
            .map(|share| samples.iter().find(|sample| sample["count"].as_f64() >= Some(share * all)).unwrap());
        let [people, seconds] =
            ["count", "time_s"].map(|field| last[field].as_f64().unwrap() - first[field].as_f64().unwrap());
        let expected = run["quantities"][0]["measured"].as_f64().unwrap();
        assert!(
            (people / seconds / expected - 1.0).abs() < 0.15,
            "{name}: {} persons/s for {expected}",
            people / seconds
        );
    }
}

/// Each person's place and heading, at every frame of ten a second.
fn tracks(desk: &Desk) -> Vec<Vec<(DVec2, DVec2)>> {
    let (database, mut tracks) = (desk.database("r"), BTreeMap::<u32, Vec<_>>::new());
    let mut select = database.prepare("SELECT id, pos_x, pos_y, ori_x, ori_y FROM trajectory_data").unwrap();
    for row in select.query_map([], |row| <(u32, f64, f64, f64, f64)>::try_from(row)).unwrap() {
        let (id, x, y, ahead_x, ahead_y) = row.unwrap();
        tracks.entry(id).or_default().push((DVec2::new(x, y), DVec2::new(ahead_x, ahead_y)));
    }
    tracks.into_values().collect()
}

fn share(cases: impl Iterator<Item = bool>) -> f64 {
    let cases: Vec<_> = cases.collect();
    cases.iter().filter(|&&holds| holds).count() as f64 / cases.len() as f64
}

/// Run with `--nocapture` for the figures in `docs/validation.md`.
#[test]
fn people_in_a_queue_neither_tremble_nor_spin_nor_slide_and_seldom_touch() {
    let desk = Desk::new();
    desk.expect(0, "run bottleneck --out r");
    let tracks = tracks(&desk);
    let moments = || tracks.iter().flat_map(|track| track.windows(3));
    let trembling = share(moments().map(|three| {
        let (before, after) = (three[1].0 - three[0].0, three[2].0 - three[1].0);
        before.dot(after) < 0.0 && before.length().min(after.length()) > 0.005
    }));
    let spinning = share(moments().map(|three| three[0].1.angle_to(three[1].1).abs() > 18.0_f64.to_radians()));
    let sliding = share(moments().map(|three| {
        let stride = three[1].0 - three[0].0;
        stride.length() > 0.04 && stride.angle_to(three[1].1).abs() > 45.0_f64.to_radians()
    }));
    let touching = share(tracks.iter().enumerate().flat_map(|(own, track)| {
        let others = || tracks.iter().enumerate().filter(move |(other, _)| *other != own);
        let frames = track.iter().enumerate().step_by(10);
        frames
            .map(move |(frame, (at, _))| {
                others().any(|(_, other)| other.get(frame).is_some_and(|other| other.0.distance(*at) < 0.365))
            })
            .collect::<Vec<_>>()
    }));
    println!("trembling {trembling:.4}, spinning {spinning:.4}, sliding {sliding:.4}, touching {touching:.4}");
    assert!(trembling < 0.01 && spinning < 0.01 && sliding < 0.01 && touching < 0.1);
}

#[test]
fn a_start_from_rest_takes_about_a_second() {
    let desk = Desk::new();
    desk.expect(0, "run standards-corridor --out r --set model.preset=Throng");
    let frames = tracks(&desk)[0].windows(2).position(|two| two[0].0.distance(two[1].0) > 0.9 * 0.133).unwrap();
    println!("90 % of full speed after {frames} frames");
    assert!((7..=14).contains(&frames));
}
