//! What every writer returns: a file's content, and what was lost on the way into its format.

use crate::scene::{Model, Scene, Spawn};

/// A scene in some file format, ready to be written.
pub struct ExportedFile {
    pub content: Vec<u8>,
    /// Warnings about what the format does not keep. Each is a sentence without its subject, such as "cannot hold
    /// stressors", so that the caller can name the format in its own way.
    pub limitations: Vec<String>,
}

/// Words the limitation that a format has no way to express a feature.
pub fn cannot_hold(feature: &str) -> String {
    format!("cannot hold {feature}")
}

/// Returns a limitation for each feature of the scene that only throng's own format can hold.
pub fn native_only_limitations(scene: &Scene) -> Vec<String> {
    let any_spawn = |test: fn(&Spawn) -> bool| scene.spawns.iter().any(test);
    let has_populations = !scene.populations.is_empty()
        || any_spawn(|spawn| spawn.population != "Adults" || !spawn.individuals.is_empty());
    let features = [
        (!scene.floor.doors.is_empty(), "doors, which become fixed openings or walls"),
        (!scene.floor.shadows.is_empty(), "shadow obstacles"),
        (!scene.stressors.is_empty(), "stressors"),
        (!scene.roads.is_empty(), "roads and cars"),
        (!scene.events.is_empty(), "timed events"),
        (scene.waypoints.iter().any(|waypoint| waypoint.servers.is_some()), "servers and their queues"),
        (!scene.gauges.is_empty(), "gauges"),
        (!scene.underlays.is_empty(), "underlays"),
        (has_populations, "populations and traits"),
        (any_spawn(|spawn| spawn.urgent.is_some()), "urgency"),
        (any_spawn(|spawn| spawn.group_size.is_some()), "groups"),
        (any_spawn(|spawn| spawn.target_flow || spawn.awareness.is_some()), "target flow and awareness"),
        (scene.model != Model::default(), "model parameters"),
    ];
    features.into_iter().filter(|&(is_used, _)| is_used).map(|(_, feature)| cannot_hold(feature)).collect()
}
