//! The bar along the top.

use super::command;
use crate::gui::Workbench;
use crate::gui::dialogs::{Leave, Purpose};
use crate::gui::editor::{delete_selected, duplicate_selected};
use crate::gui::lens::CameraMove;
use crate::gui::workbench::{HeatMap, Selection};
use crate::scene::{EXPERIMENTS, SHOWCASE, STANDARDS, built_in};
use bevy_egui::egui::{Align, Button, Key, KeyboardShortcut, Label, Layout, MenuBar, Modifiers, RichText, Ui};

struct Item {
    name: &'static str,
    shortcut: Option<KeyboardShortcut>,
    is_enabled: fn(&Workbench) -> bool,
    act: fn(&mut Workbench),
}

const fn item(name: &'static str, shortcut: Option<KeyboardShortcut>, act: fn(&mut Workbench)) -> Item {
    Item { name, shortcut, is_enabled: |_| true, act }
}

const fn ctrl(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
}

const fn ctrl_shift(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key))
}

fn has_thing(bench: &Workbench) -> bool {
    matches!(bench.selection, Some(Selection::SceneObject(..)))
}

const FILE: [Item; 9] = [
    item("New", ctrl(Key::N), |bench| bench.leave(Leave::New)),
    item("Open…", ctrl(Key::O), |bench| bench.choose(Purpose::Open, None)),
    item("Save", ctrl(Key::S), |bench| bench.save(None)),
    item("Save as…", ctrl_shift(Key::S), |bench| bench.choose(Purpose::SaveAs, None)),
    item("Save this run…", None, |bench| bench.choose(Purpose::SaveRun, None)),
    item("Save a picture…", ctrl(Key::P), |bench| bench.choose(Purpose::SavePicture, None)),
    item("Export…", None, |bench| bench.choose(Purpose::Export, None)),
    item("Trace a picture…", None, |bench| bench.choose(Purpose::Trace, None)),
    item("Quit", ctrl(Key::Q), |bench| bench.leave(Leave::Quit)),
];

const EDIT: [Item; 4] = [
    Item { is_enabled: |bench| bench.session.can_undo(), ..item("Undo", ctrl(Key::Z), |bench| bench.session.undo()) },
    Item {
        is_enabled: |bench| bench.session.can_redo(),
        ..item("Redo", ctrl_shift(Key::Z), |bench| bench.session.redo())
    },
    Item { is_enabled: has_thing, ..item("Duplicate", ctrl(Key::D), duplicate_selected) },
    Item {
        is_enabled: has_thing,
        ..item("Delete", Some(KeyboardShortcut::new(Modifiers::NONE, Key::Delete)), delete_selected)
    },
];

/// Shortcuts that other programs have taught people.
const ALSO: [Item; 2] = [
    item("Redo", ctrl(Key::Y), |bench| bench.session.redo()),
    item("Delete", Some(KeyboardShortcut::new(Modifiers::NONE, Key::Backspace)), delete_selected),
];

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    // Backwards, since Ctrl+S also matches Ctrl+Shift+S.
    for item in FILE.iter().chain(&EDIT).chain(&ALSO).rev().filter(|_| !ui.ctx().text_edit_focused()) {
        if item.shortcut.is_some_and(|shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut))) {
            (item.act)(bench);
        }
    }
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| {
            items(ui, bench, &FILE[..2]);
            ui.add_enabled_ui(!bench.user_folder.recent.is_empty(), |ui| {
                ui.menu_button("Recent", |ui| recent(ui, bench))
            });
            ui.separator();
            items(ui, bench, &FILE[2..]);
        });
        ui.menu_button("Edit", |ui| items(ui, bench, &EDIT));
        ui.menu_button("View", |ui| view(ui, bench));
        ui.menu_button("Scenes", |ui| {
            scenes(ui, bench, SHOWCASE);
            ui.separator();
            ui.menu_button("Experiments", |ui| scenes(ui, bench, EXPERIMENTS));
            ui.menu_button("Standards", |ui| scenes(ui, bench, STANDARDS));
        });
        if ui.button("Study").on_hover_text("Run the scene many times, compare variants, and write a report").clicked()
            && bench.study.is_none()
        {
            bench.study = Some(crate::gui::study::StudyForm::new(bench));
        }
        ui.separator();
        let scene = bench.session.document().clone();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if command(ui, "Top view", "Look straight down on the whole floor", Key::T) {
                bench.camera_moves.push(CameraMove::Top);
            }
            if command(ui, "3D view", "Show the whole floor at a slant", Key::Home) {
                bench.camera_moves.push(CameraMove::Frame);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(
                    Label::new(
                        RichText::new(format!("{}{}", scene.title, if bench.is_unsaved() { " •" } else { "" }))
                            .strong(),
                    )
                    .truncate(),
                );
                ui.add(Label::new(RichText::new(&scene.description).weak()).truncate());
            });
        });
    });
}

fn items(ui: &mut Ui, bench: &mut Workbench, items: &[Item]) {
    for item in items {
        let keys = item.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
        if ui.add_enabled((item.is_enabled)(bench), Button::new(item.name).shortcut_text(keys)).clicked() {
            (item.act)(bench);
        }
    }
}

fn recent(ui: &mut Ui, bench: &mut Workbench) {
    for path in bench.user_folder.recent.clone() {
        if ui
            .button(path.file_name().unwrap_or_default().to_string_lossy())
            .on_hover_text(path.to_string_lossy())
            .clicked()
        {
            bench.leave(Leave::Open(path));
        }
    }
}

fn scenes(ui: &mut Ui, bench: &mut Workbench, list: &[(&str, &str)]) {
    for (name, scene) in list.iter().filter_map(|(name, _)| Some((name, built_in(name)?))) {
        if ui.button(&scene.title).on_hover_text(&scene.description).clicked() {
            bench.leave(Leave::Open(name.into()));
        }
    }
}

fn view(ui: &mut Ui, bench: &mut Workbench) {
    let looks = &mut bench.looks;
    ui.checkbox(&mut looks.trails, "Trails");
    ui.checkbox(&mut looks.navmesh, "Navmesh");
    ui.checkbox(&mut looks.shadows, "Shadow obstacles");
    ui.checkbox(&mut looks.hide_labels, "Hide names");
    ui.separator();
    for (map, name) in [
        (None, "Plain floor"),
        (Some(HeatMap::Density), "Heat map of density"),
        (Some(HeatMap::Stress), "Heat map of stress"),
    ] {
        ui.radio_value(&mut looks.heat_map, map, name);
    }
}
