//! The scene as a whole: its settings, its events and a list of its things.

use super::fields::{self, number};
use crate::gui::Workbench;
use crate::gui::lens::CameraMove;
use crate::gui::workbench::Selection;
use crate::scene::{Edit, Event, ObjectKind, Population, Scene, SceneObject};
use bevy_egui::egui::{CollapsingHeader, Label, Ui};

pub fn overview(ui: &mut Ui, bench: &mut Workbench) {
    let (scene, mut document) = (bench.session.scene(), Scene::clone(bench.session.document()));
    let mut tiles = scene.floor.tiles.clone();
    fields::form(ui, "scene", |ui| {
        fields::text(ui, "Title", &mut document.title);
        fields::text(ui, "Description", &mut document.description);
        number(ui, "Seed", &mut document.run.seed, 0..=u64::from(u32::MAX), "");
    });
    CollapsingHeader::new("More settings").show(ui, |ui| {
        fields::form(ui, "settings", |ui| {
            number(ui, "Time limit", &mut document.run.max_time_s, 0.0..=86_400.0, " s");
            number(ui, "Step", &mut document.run.step_s, 0.005..=0.5, " s");
            number(ui, "Recording", &mut document.run.frames_per_s, 0.1..=100.0, " /s");
            number(ui, "Tile size", &mut tiles.size_m, 0.1..=10.0, " m");
            number(ui, "Tile walls", &mut tiles.wall_thickness_m, 0.01..=1.0, " m");
        });
    });
    CollapsingHeader::new(format!("Events ({})", document.events.len())).id_salt("events").default_open(true).show(
        ui,
        |ui| {
            events(ui, &mut document.events);
        },
    );
    let outcome = bench.session.revise(document);
    bench.report(outcome);
    if tiles != scene.floor.tiles {
        bench.edit(vec![Edit::Tiles(tiles)]);
    }
    ObjectKind::ALL.iter().for_each(|&kind| list(ui, bench, &scene, kind));
}

fn events(ui: &mut Ui, events: &mut Vec<Event>) {
    if events.is_empty() {
        ui.weak("Switch on “Schedule” below, and edits become events at that time.");
    }
    events.retain_mut(|event| {
        let line = ui.horizontal(|ui| {
            let is_kept = !ui.small_button("✖").on_hover_text("Remove this event").clicked();
            fields::drag(ui, &mut event.at_s, 0.0..=86_400.0, " s");
            ui.add(Label::new(event.summary()).truncate());
            is_kept
        });
        line.inner
    });
}

fn list(ui: &mut Ui, bench: &mut Workbench, scene: &Scene, kind: ObjectKind) {
    let names = scene.names(kind);
    if names.is_empty() && kind != ObjectKind::Population {
        return;
    }
    CollapsingHeader::new(format!("{kind:?}s ({})", names.len())).id_salt(kind.to_string()).show(ui, |ui| {
        for name in names.into_iter().filter(|name| ui.selectable_label(false, *name).clicked()).collect::<Vec<_>>() {
            bench.select(Selection::SceneObject(kind, name.into()));
            let place = scene.object(kind, name).and_then(|thing| thing.centre());
            bench
                .camera_moves
                .extend(place.map(|place| CameraMove::Centre(bench.simulation().built().floor.local(place))));
        }
        if kind == ObjectKind::Population && ui.button("Add a population").clicked() {
            let name = bench.fresh_name(kind, "Population");
            if bench.edit(vec![Edit::Put(SceneObject::Population(Population {
                name: name.clone(),
                ..Population::default()
            }))]) {
                bench.select(Selection::SceneObject(kind, name));
            }
        }
    });
}
