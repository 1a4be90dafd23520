//! The menu bar along the top, and the keyboard shortcuts of its commands.

use crate::gui::state::{
    CameraMove, EditorState, FilePurpose, HeatMap, LeaveAction, Selection, StudyForm, ViewOptions,
};
use crate::gui::widgets::keyboard::button_with_key;
use crate::scene::{EXPERIMENTS, SHOWCASE, STANDARDS, built_in};
use bevy_egui::egui::{Align, Button, Key, KeyboardShortcut, Label, Layout, MenuBar, Modifiers, RichText, Ui};

/// Ctrl, or Command on a Mac.
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// An item of a menu.
struct Command {
    name: &'static str,
    run: fn(&mut EditorState),
    shortcut: Option<KeyboardShortcut>,
    is_enabled: fn(&EditorState) -> bool,
}

impl Command {
    const fn new(name: &'static str, run: fn(&mut EditorState)) -> Self {
        Self { name, run, shortcut: None, is_enabled: |_| true }
    }

    const fn key(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    const fn enabled_if(self, is_enabled: fn(&EditorState) -> bool) -> Self {
        Self { is_enabled, ..self }
    }
}

/// The File menu's commands above the recent files.
const OPEN_COMMANDS: &[Command] = &[
    Command::new("New", |editor| editor.request_leave(LeaveAction::New)).key(CTRL, Key::N),
    Command::new("Open…", |editor| editor.choose_file(FilePurpose::Open)).key(CTRL, Key::O),
];

/// The File menu's commands below the recent files.
const FILE_COMMANDS: &[Command] = &[
    Command::new("Save", |editor| editor.save(None)).key(CTRL, Key::S),
    Command::new("Save as…", |editor| editor.choose_file(FilePurpose::SaveAs)).key(CTRL_SHIFT, Key::S),
    Command::new("Save this run…", |editor| editor.choose_file(FilePurpose::SaveRun)),
    Command::new("Save a picture…", |editor| editor.choose_file(FilePurpose::SaveScreenshot)).key(CTRL, Key::P),
    Command::new("Export…", |editor| editor.choose_file(FilePurpose::Export)),
    Command::new("Trace a picture…", |editor| editor.choose_file(FilePurpose::TracePicture)),
    Command::new("Quit", |editor| editor.request_leave(LeaveAction::Quit)).key(CTRL, Key::Q),
];

const EDIT_COMMANDS: &[Command] = &[
    Command::new("Undo", |editor| editor.session.undo())
        .key(CTRL, Key::Z)
        .enabled_if(|editor| editor.session.can_undo()),
    Command::new("Redo", |editor| editor.session.redo())
        .key(CTRL_SHIFT, Key::Z)
        .enabled_if(|editor| editor.session.can_redo()),
    Command::new("Duplicate", EditorState::duplicate_selected_object).key(CTRL, Key::D).enabled_if(has_selected_object),
    Command::new("Delete", EditorState::delete_selected_object)
        .key(Modifiers::NONE, Key::Delete)
        .enabled_if(has_selected_object),
];

/// Second shortcuts, which other programs have taught people. They are in no menu.
const ALTERNATIVE_SHORTCUTS: &[Command] = &[
    Command::new("Redo", |editor| editor.session.redo()).key(CTRL, Key::Y),
    Command::new("Delete", EditorState::delete_selected_object).key(Modifiers::NONE, Key::Backspace),
];

fn has_selected_object(editor: &EditorState) -> bool {
    matches!(editor.selection, Some(Selection::Object(..)))
}

pub fn show(ui: &mut Ui, editor: &mut EditorState) {
    if !ui.ctx().text_edit_focused() {
        run_shortcuts(ui, editor);
    }
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| show_file_menu(ui, editor));
        ui.menu_button("Edit", |ui| show_commands(ui, editor, EDIT_COMMANDS));
        ui.menu_button("View", |ui| show_view_menu(ui, &mut editor.view_options));
        ui.menu_button("Scenes", |ui| show_scenes_menu(ui, editor));
        let study = ui.button("Study").on_hover_text("Run the scene many times, compare variants, and write a report");
        if study.clicked() && editor.study.is_none() {
            editor.study = Some(StudyForm::new(&editor.file.default_folder()));
        }
        ui.separator();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if button_with_key(ui, "Top view", "Look straight down on the whole floor", Key::T) {
                editor.camera_moves.push(CameraMove::TopView);
            }
            if button_with_key(ui, "3D view", "Show the whole floor at a slant", Key::Home) {
                editor.camera_moves.push(CameraMove::SlantedView);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| show_title(ui, editor));
        });
    });
}

fn run_shortcuts(ui: &Ui, editor: &mut EditorState) {
    let commands = [OPEN_COMMANDS, FILE_COMMANDS, EDIT_COMMANDS, ALTERNATIVE_SHORTCUTS].into_iter().flatten();
    // They are tried backwards, since egui matches Ctrl+S to a press of Ctrl+Shift+S too.
    for command in commands.rev() {
        if let Some(shortcut) = command.shortcut
            && ui.input_mut(|input| input.consume_shortcut(&shortcut))
        {
            (command.run)(editor);
        }
    }
}

fn show_commands(ui: &mut Ui, editor: &mut EditorState, commands: &[Command]) {
    for command in commands {
        let keys = command.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
        if ui.add_enabled((command.is_enabled)(editor), Button::new(command.name).shortcut_text(keys)).clicked() {
            (command.run)(editor);
        }
    }
}

fn show_file_menu(ui: &mut Ui, editor: &mut EditorState) {
    show_commands(ui, editor, OPEN_COMMANDS);
    ui.add_enabled_ui(!editor.user_folder.recent_files.is_empty(), |ui| {
        ui.menu_button("Recent", |ui| show_recent_files(ui, editor));
    });
    ui.separator();
    show_commands(ui, editor, FILE_COMMANDS);
}

fn show_recent_files(ui: &mut Ui, editor: &mut EditorState) {
    for path in editor.user_folder.recent_files.clone() {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(file_name).on_hover_text(path.to_string_lossy()).clicked() {
            editor.request_leave(LeaveAction::Open(path));
        }
    }
}

fn show_view_menu(ui: &mut Ui, options: &mut ViewOptions) {
    ui.checkbox(&mut options.show_trails, "Trails");
    ui.checkbox(&mut options.show_navmesh, "Navmesh");
    ui.checkbox(&mut options.show_shadow_obstacles, "Shadow obstacles");
    ui.checkbox(&mut options.hide_labels, "Hide names");
    ui.separator();
    ui.radio_value(&mut options.heat_map, None, "Plain floor");
    ui.radio_value(&mut options.heat_map, Some(HeatMap::Density), "Heat map of density");
    ui.radio_value(&mut options.heat_map, Some(HeatMap::Stress), "Heat map of stress");
    ui.radio_value(&mut options.heat_map, Some(HeatMap::LevelOfService), "Levels of service");
}

fn show_scenes_menu(ui: &mut Ui, editor: &mut EditorState) {
    show_built_in_scenes(ui, editor, SHOWCASE);
    ui.separator();
    ui.menu_button("Experiments", |ui| show_built_in_scenes(ui, editor, EXPERIMENTS));
    ui.menu_button("Standards", |ui| show_built_in_scenes(ui, editor, STANDARDS));
}

fn show_built_in_scenes(ui: &mut Ui, editor: &mut EditorState, scenes: &[(&str, &str)]) {
    for (name, _) in scenes {
        let Some(scene) = built_in(name) else { continue };
        if ui.button(&scene.title).on_hover_text(&scene.description).clicked() {
            editor.request_leave(LeaveAction::Open(name.into()));
        }
    }
}

/// Shows the scene's title, with a dot if it has unsaved changes, and its description.
fn show_title(ui: &mut Ui, editor: &EditorState) {
    let scene = editor.session.document();
    let unsaved_mark = if editor.has_unsaved_changes() { " •" } else { "" };
    ui.add(Label::new(RichText::new(format!("{}{unsaved_mark}", scene.title)).strong()).truncate());
    ui.add(Label::new(RichText::new(&scene.description).weak()).truncate());
}
