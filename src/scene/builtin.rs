//! The scenes in `scenes/`, which travel inside the binary.

use super::Scene;

macro_rules! embed {
    ($($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),+]
    };
}

/// Names and RON texts. Plain `throng` opens the first.
pub const BUILT_IN: &[(&str, &str)] = embed!["station", "office", "bottleneck"];

pub fn built_in(name: &str) -> Option<Scene> {
    let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
    Some(Scene::from_ron(text).unwrap_or_else(|problem| panic!("built-in scene {name}: {problem}")))
}
