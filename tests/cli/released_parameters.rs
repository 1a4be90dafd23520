//! Every `model.*` path of the first release still opens, can be set, and is saved again.

use crate::harness::{TestDir, utf8};
use serde_json::Value;

const RETIRED: [&str; 3] = ["model.walking.holding_density", "model.walking.cutting", "model.design.holding_density"];

/// Returns a folder that holds `old.ron`, which the first release saved with a value for each of its parameters.
fn with_old_scene() -> TestDir {
    let dir = TestDir::new();
    dir.copy_from_project("tests/formats/version-1-model.ron", "old.ron");
    dir
}

/// Lists the path and the value of each parameter in a scene's text.
fn parameters(text: &str) -> Vec<(String, String)> {
    let model: String = text.split_once("model: (").unwrap().1.split_whitespace().collect();
    let mut found = Vec::new();
    for (group, fields) in model.split("),").filter_map(|group| group.split_once(":(")) {
        for (name, value) in fields.split(',').filter_map(|field| field.split_once(':')) {
            found.push((format!("model.{group}.{name}"), value.into()));
        }
    }
    found
}

fn warnings(dir: &TestDir, arguments: &str) -> Vec<String> {
    let report: Value = serde_json::from_slice(&dir.expect_exit(0, arguments).stdout).unwrap();
    report["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap().into()).collect()
}

#[test]
fn every_released_parameter_is_saved_again_and_the_scene_runs() {
    let dir = with_old_scene();
    dir.expect_exit(0, "convert old.ron new.ron");
    let (old, new) = (parameters(&dir.read("old.ron")), parameters(&dir.read("new.ron")));
    assert_eq!(old.len(), 106);
    assert_eq!(old.iter().filter(|parameter| !new.contains(parameter)).collect::<Vec<_>>(), Vec::<&_>::new());
    dir.expect_exit(0, "run new.ron --out r --no-trajectories --max-time 60");
}

#[test]
fn every_released_parameter_can_be_set_and_only_the_retired_ones_warn() {
    let dir = with_old_scene();
    let flags: String =
        parameters(&dir.read("old.ron")).iter().map(|(path, value)| format!(" --set {path}={value}")).collect();
    let from_flags = warnings(&dir, &format!("check bottleneck --json{flags}"));
    let warned_paths: Vec<_> = from_flags.iter().filter_map(|warning| warning.split(' ').next()).collect();
    assert_eq!(warned_paths, RETIRED);
    assert_eq!(warnings(&dir, "check old.ron --json"), from_flags);
    assert!(!utf8(&dir.expect_exit(0, "check bottleneck").stderr).contains("no effect"));
}
