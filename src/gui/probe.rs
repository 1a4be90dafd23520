//! Lets the window tests see in. With `THRONG_PROBE` set to a path, every frame's state is written there as JSON.

use super::Workbench;
use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiOutput};
use serde_json::{Map, json};

pub fn plugin(app: &mut App) {
    let Some(path) = std::env::var_os("THRONG_PROBE").map(std::path::PathBuf::from) else { return };
    app.add_systems(
        Last,
        move |bench: Res<Workbench>, egui: Single<(&mut EguiContext, &EguiOutput)>, mut frame: Local<u64>| -> Result {
            let (mut context, output) = egui.into_inner();
            context.get_mut().enable_accesskit();
            *frame += 1;
            let nodes = output.platform_output.accesskit_update.iter().flat_map(|update| &update.nodes);
            let widgets = nodes.filter_map(|(_, node)| {
                let bounds = node.bounds()?;
                Some((
                    node.label().or(node.value())?.to_owned(),
                    json!([bounds.x0.midpoint(bounds.x1), bounds.y0.midpoint(bounds.y1)]),
                ))
            });
            let (simulation, lens) = (bench.simulation(), bench.lens);
            let people = simulation
                .people()
                .into_iter()
                .map(|person| (person.id, simulation.built().floor.global(person.position)));
            let state = json!({
                "frame": *frame,
                "step": simulation.clock().steps,
                "playing": bench.session.playback.playing,
                "people": people.collect::<Vec<_>>(),
                "widgets": widgets.collect::<Map<_, _>>(),
                "clip_from_world": lens.clip_from_world,
                "window": [lens.window.width(), lens.window.height()],
                "scene": *simulation.built().scene,
            });
            Ok(crate::formats::write_atomically(&path, state.to_string().as_bytes())?)
        },
    );
}
