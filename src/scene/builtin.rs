//! The scenes in `scenes/`, which travel inside the binary.

use super::Scene;

macro_rules! embed {
    ($($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),+]
    };
}

/// Names and RON texts. Plain `throng` opens the first.
pub const SHOWCASE: &[(&str, &str)] = embed!["fire", "city", "station", "office", "bottleneck", "blocks"];

/// The other scenes that `throng validate` runs.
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

/// What `throng validate standards` runs.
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

pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    SHOWCASE.iter().chain(EXPERIMENTS).chain(STANDARDS).map(|(name, _)| *name)
}

pub fn built_in(name: &str) -> Option<Scene> {
    let (_, text) = SHOWCASE.iter().chain(EXPERIMENTS).chain(STANDARDS).find(|(known, _)| *known == name)?;
    Some(Scene::from_ron(text).unwrap_or_else(|problem| panic!("built-in scene {name}: {problem}")))
}
