//! The Scene tab: the scene's settings, its events, and a list of its objects.

use crate::gui::state::{CameraMove, EditorState, Selection};
use crate::gui::widgets::fields::{self, TIME_RANGE_S, number};
use crate::scene::{Edit, Event, ObjectKind, Population, Scene, SceneObject};
use bevy_egui::egui::{CollapsingHeader, Label, Ui};

pub fn show_scene_tab(ui: &mut Ui, editor: &mut EditorState) {
    let scene = editor.session.scene();
    let mut document = Scene::clone(editor.session.document());
    let mut tiles = scene.floor.tiles.clone();
    fields::form(ui, "scene", |ui| {
        fields::text(ui, "Title", &mut document.title);
        fields::text(ui, "Description", &mut document.description);
        number(ui, "Seed", &mut document.run.seed, 0..=u64::from(u32::MAX), "");
    });
    CollapsingHeader::new("More settings").show(ui, |ui| {
        fields::form(ui, "settings", |ui| {
            number(ui, "Time limit", &mut document.run.max_time_s, TIME_RANGE_S, " s");
            number(ui, "Step", &mut document.run.step_s, 0.005..=0.5, " s");
            number(ui, "Recording", &mut document.run.frames_per_s, 0.1..=100.0, " /s");
            number(ui, "Tile size", &mut tiles.size_m, 0.1..=10.0, " m");
            number(ui, "Tile walls", &mut tiles.wall_thickness_m, 0.01..=1.0, " m");
        });
    });
    let events_header = CollapsingHeader::new(format!("Events ({})", document.events.len()));
    events_header.id_salt("events").default_open(true).show(ui, |ui| show_events(ui, &mut document.events));
    if let Err(error) = editor.session.replace_document(document) {
        editor.notify_error(error);
    }
    if tiles != scene.floor.tiles {
        editor.edit(vec![Edit::Tiles(tiles)]);
    }
    for &kind in ObjectKind::ALL {
        show_object_list(ui, editor, &scene, kind);
    }
}

/// Lists the events, each of which can be moved in time or removed.
fn show_events(ui: &mut Ui, events: &mut Vec<Event>) {
    if events.is_empty() {
        ui.weak("Switch on “Schedule” below, and edits become events at that time.");
    }
    events.retain_mut(|event| {
        let mut is_removed = false;
        ui.horizontal(|ui| {
            is_removed = fields::remove_button(ui, "Remove this event");
            fields::drag_value(ui, &mut event.at_s, TIME_RANGE_S, " s");
            ui.add(Label::new(event.summary()).truncate());
        });
        !is_removed
    });
}

/// Lists the objects of one kind. A click on one selects it, and centres the camera on it.
fn show_object_list(ui: &mut Ui, editor: &mut EditorState, scene: &Scene, kind: ObjectKind) {
    let names = scene.names(kind);
    // No tool makes a population, so their list is always there for its button.
    if names.is_empty() && kind != ObjectKind::Population {
        return;
    }
    CollapsingHeader::new(format!("{kind:?}s ({})", names.len())).id_salt(kind.to_string()).show(ui, |ui| {
        for name in names {
            if !ui.selectable_label(false, name).clicked() {
                continue;
            }
            editor.select(Selection::Object(kind, name.into()));
            if let Some(centre) = scene.object(kind, name).and_then(|object| object.centre()) {
                let point = editor.simulation().built().floor.local(centre);
                editor.camera_moves.push(CameraMove::Centre(point));
            }
        }
        if kind == ObjectKind::Population && ui.button("Add a population").clicked() {
            editor.add_object("Population", SceneObject::Population(Population::default()));
        }
    });
}
