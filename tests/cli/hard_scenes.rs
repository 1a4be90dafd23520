//! The scenes in `validation/hard-scenes`, each against its own `expect`.

use crate::harness::{TestDir, TrajectoryRow, project_path, read_json, utf8};
use geo::{Contains, Geometry, Line};
use std::collections::HashMap;
use wkt::TryFromWkt;

#[test]
fn every_hard_scene_ends_as_expected_and_nobody_leaves_the_floor() {
    let files: Vec<_> =
        project_path("validation/hard-scenes").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 14);
    for file in files {
        let dir = TestDir::new();
        let name = file.file_name().unwrap().to_str().unwrap();
        let scene = read_json(&file);
        let expect = &scene["expect"];
        dir.write(name, scene.to_string());
        let output = dir.expect_exit(expect["exit"].as_i64().unwrap() as i32, &format!("run {name} --out r"));
        if let Some(names) = expect["names"].as_array() {
            assert!(names.iter().all(|name| utf8(&output.stderr).contains(name.as_str().unwrap())), "{name}");
            continue;
        }
        assert_eq!(dir.summary("r")["arrived"], expect["arrived"], "{name}");
        assert!(dir.summary("r")["evacuation_s"].as_f64() <= expect["within_s"].as_f64(), "{name}");
        let floor = Geometry::<f64>::try_from_wkt_str(scene["walkable_area_wkt"].as_str().unwrap()).unwrap();
        let mut last_positions = HashMap::new();
        for TrajectoryRow { id, x, y, .. } in dir.rows("r") {
            // A person's first step is given a tiny length, so that it is a line like the others.
            let previous = last_positions.insert(id, (x, y)).unwrap_or((x, y + 1e-6));
            let step = Line::new(previous, (x, y));
            assert!(floor.contains(&step) && step.dx().hypot(step.dy()) < 0.4, "{name}: {step:?}");
        }
    }
}
