//! The scenes in `scenes/`, which are compiled into the binary.

use super::document::Scene;
use super::valid::ValidScene;

/// Pairs each name with the text of `scenes/NAME.ron`.
macro_rules! embed {
    ($($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),+]
    };
}

/// The names and RON texts of the scenes that show what throng can do. Plain `throng` opens the first.
pub const SHOWCASE: &[(&str, &str)] = embed!["fire", "city", "station", "office", "bottleneck", "blocks"];

/// The scenes of the experiments that `throng validate` reproduces from papers.
pub const EXPERIMENTS: &[(&str, &str)] = embed![
    "blind-corner",
    "corner-meeting",
    "corridor-45",
    "corridor-90",
    "corridor-135",
    "corridor-180",
    "stress-identity",
    "stress-target-flow",
    "stress-stressors",
    "stress-adaptation",
    "stress-culture",
    "stress-herding",
    "stress-obstacle-modes",
    "stress-look-ahead",
    "urgent-two-cars",
    "urgent-pushing",
    "urgent-priority",
    "urgent-flock",
    "urgent-cost",
];

/// The scenes of the verification tests that `throng validate standards` runs.
pub const STANDARDS: &[(&str, &str)] = embed![
    "standards-corridor",
    "standards-stair-up",
    "standards-stair-down",
    "standards-fundamental-diagram",
    "standards-single-file",
    "standards-door-flow",
    "standards-pre-movement",
    "standards-corner",
    "standards-demographics",
    "standards-counterflow",
    "standards-large-room",
    "standards-exit-choice",
    "standards-assigned-exits",
    "standards-goal-position",
    "standards-bottleneck",
    "standards-two-bottlenecks",
    "standards-stair-diagram",
    "standards-stair-queue",
    "standards-crowd-at-corner",
    "standards-closing-exit",
    "standards-groups",
    "standards-wheelchair"
];

/// Lists the name of every built-in scene.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    SHOWCASE.iter().chain(EXPERIMENTS).chain(STANDARDS).map(|(name, _)| *name)
}

/// Returns the built-in scene of that name, if there is one.
pub fn built_in(name: &str) -> Option<ValidScene> {
    let (_, text) = SHOWCASE.iter().chain(EXPERIMENTS).chain(STANDARDS).find(|(known, _)| *known == name)?;
    let scene = Scene::from_ron(text).unwrap_or_else(|error| panic!("built-in scene {name}: {error}"));
    Some(scene.validate().unwrap_or_else(|error| panic!("built-in scene {name}: {error}")))
}
