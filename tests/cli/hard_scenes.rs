//! The scenes in `validation/hard-scenes`, each against its own `expect`.

use crate::{Desk, in_project, text};
use geo::{Contains, Geometry, Line};
use serde_json::Value;
use std::collections::HashMap;
use wkt::TryFromWkt;

#[test]
fn every_hard_scene_ends_as_expected_and_nobody_leaves_the_floor() {
    let files: Vec<_> =
        in_project("validation/hard-scenes").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 14);
    for file in files {
        let (desk, name) = (Desk::new(), file.file_name().unwrap().to_str().unwrap());
        let scene: Value = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
        let expect = &scene["expect"];
        desk.write(name, scene.to_string());
        let output = desk.expect(expect["exit"].as_i64().unwrap() as i32, &format!("run {name} --out r"));
        if let Some(names) = expect["names"].as_array() {
            assert!(names.iter().all(|name| text(&output.stderr).contains(name.as_str().unwrap())), "{name}");
            continue;
        }
        assert_eq!(desk.summary("r")["arrived"], expect["arrived"], "{name}");
        assert!(desk.summary("r")["evacuation_s"].as_f64() <= expect["within_s"].as_f64(), "{name}");
        let floor = Geometry::<f64>::try_from_wkt_str(scene["walkable_area_wkt"].as_str().unwrap()).unwrap();
        let mut last = HashMap::new();
        for (_, id, x, y) in desk.rows("r") {
            let step = Line::new(last.insert(id, (x, y)).unwrap_or((x, y + 1e-6)), (x, y));
            assert!(floor.contains(&step) && step.dx().hypot(step.dy()) < 0.4, "{name}: {step:?}");
        }
    }
}
