//! Writing a scene in any format that its file's name asks for.

use super::{extension, jupedsim, wkt};
use crate::scene::{Problem, Scene};

/// The content of the file, and sentences on what it cannot hold, less their subject.
pub fn export(scene: &Scene, path: &std::path::Path) -> Result<(Vec<u8>, Vec<String>), Problem> {
    match extension(path).as_str() {
        "ron" => Ok((scene.to_ron().into(), Vec::new())),
        "wkt" => wkt::write(scene),
        "json" => jupedsim::write(scene, false),
        "zip" => jupedsim::write(scene, true),
        _ => Err(Problem::error(
            "throng writes a scene as .ron, a JuPedSim scenario as .json or .zip, and a floor as .wkt",
        )),
    }
}

/// What a scene has that only throng's own format can hold.
pub(super) fn throngs_own(scene: &Scene) -> Vec<String> {
    let any = |has: fn(&crate::scene::Spawn) -> bool| scene.spawns.iter().any(has);
    let all = [
        (!scene.floor.doors.is_empty(), "doors, which become fixed openings or walls"),
        (!scene.floor.shadows.is_empty(), "shadow obstacles"),
        (!scene.stressors.is_empty(), "stressors"),
        (!scene.roads.is_empty(), "roads and cars"),
        (!scene.events.is_empty(), "timed events"),
        (!scene.gauges.is_empty(), "gauges"),
        (!scene.underlays.is_empty(), "underlays"),
        (
            !scene.populations.is_empty() || any(|spawn| spawn.population != "Adults" || !spawn.individuals.is_empty()),
            "populations and traits",
        ),
        (any(|spawn| spawn.urgent.is_some()), "urgency"),
        (any(|spawn| spawn.group_size.is_some()), "groups"),
        (any(|spawn| spawn.target_flow || spawn.awareness.is_some()), "target flow and awareness"),
        (scene.model != crate::scene::Model::default(), "model parameters"),
    ];
    all.into_iter().filter(|(has, _)| *has).map(|(_, what)| format!("cannot hold {what}")).collect()
}
