//! Lets the window tests see in. With `THRONG_PROBE` set to a path, every frame's state is written there as JSON.

use crate::formats;
use crate::gui::state::EditorState;
use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiOutput};
use serde_json::{Map, Value, json};
use std::path::PathBuf;

/// The file that the state is written to.
#[derive(Resource)]
struct ProbePath(PathBuf);

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("THRONG_PROBE") {
        app.insert_resource(ProbePath(path.into()));
        app.add_systems(Last, write_probe);
    }
}

fn write_probe(
    path: Res<ProbePath>,
    editor: Res<EditorState>,
    egui: Single<(&mut EguiContext, &EguiOutput)>,
    mut frame: Local<u64>,
) -> Result {
    let (mut context, output) = egui.into_inner();
    context.get_mut().enable_accesskit();
    *frame += 1;
    let simulation = editor.simulation();
    let built = simulation.built();
    let people: Vec<_> =
        simulation.people().iter().map(|person| (person.id, built.floor.global(person.position))).collect();
    let state = json!({
        "frame": *frame,
        "step": simulation.clock().steps,
        "playing": editor.session.playback.playing,
        "people": people,
        "widgets": widget_centres(output),
        "clip_from_world": editor.projection.clip_from_world,
        "window": [editor.projection.window.width(), editor.projection.window.height()],
        "scene": *built.scene,
    });
    formats::write_atomically(&path.0, state.to_string().as_bytes())?;
    Ok(())
}

/// The middle of each widget on the screen, by its text, as egui describes them to screen readers.
fn widget_centres(output: &EguiOutput) -> Map<String, Value> {
    let mut centres = Map::new();
    for (_, node) in output.platform_output.accesskit_update.iter().flat_map(|update| &update.nodes) {
        if let Some(bounds) = node.bounds()
            && let Some(text) = node.label().or(node.value())
        {
            centres.insert(text.into(), json!([bounds.x0.midpoint(bounds.x1), bounds.y0.midpoint(bounds.y1)]));
        }
    }
    centres
}
