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

pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    SHOWCASE.iter().chain(EXPERIMENTS).map(|(name, _)| *name)
}

pub fn built_in(name: &str) -> Option<Scene> {
    let (_, text) = SHOWCASE.iter().chain(EXPERIMENTS).find(|(known, _)| *known == name)?;
    Some(Scene::from_ron(text).unwrap_or_else(|problem| panic!("built-in scene {name}: {problem}")))
}
