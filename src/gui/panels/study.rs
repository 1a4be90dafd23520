//! The Study window, which runs the open scene many times and compares variants of it.

use crate::gui::state::{EditorState, StudyForm};
use crate::gui::widgets::{fields, theme};
use crate::scene::{Scene, ValidScene};
use bevy_egui::egui::{Context, ProgressBar, TextEdit, Ui, Window, vec2};
use std::sync::Arc;

/// Shows the Study window, if it is open.
pub fn show(context: &Context, editor: &mut EditorState) {
    let Some(form) = &mut editor.study else { return };
    let mut is_open = true;
    Window::new("Study")
        .open(&mut is_open)
        .collapsible(false)
        .resizable(false)
        .default_width(420.0)
        .default_pos(editor.projection.viewport.min + vec2(16.0, 44.0))
        .show(context, |ui| show_form(ui, form, editor.session.document()));
    if !is_open {
        editor.study = None;
    }
}

fn show_form(ui: &mut Ui, form: &mut StudyForm, scene: &Arc<ValidScene>) {
    form.poll();
    ui.add_enabled_ui(form.progress().is_none(), |ui| fields::form(ui, "study", |ui| show_settings(ui, form, scene)));
    ui.horizontal(|ui| {
        if let Some(progress) = form.progress() {
            if ui.button("Cancel").clicked() {
                progress.cancel();
            }
            let finished = progress.finished_runs();
            let total = progress.total_runs();
            ui.add(ProgressBar::new(finished as f32 / total.max(1) as f32).text(format!("{finished} of {total} runs")));
        } else if ui.button("Start").clicked() {
            form.start(scene.clone());
        }
    });
    match &form.result {
        Ok(lines) => {
            for line in lines {
                ui.label(line);
            }
        }
        Err(error) => {
            ui.colored_label(theme::ERROR, error.to_string());
        }
    }
}

fn show_settings(ui: &mut Ui, form: &mut StudyForm, scene: &Scene) {
    fields::number(ui, "Runs of each", &mut form.runs_per_variant, 1..=1000, "");
    show_suggestions(ui, form, scene);
    wide_text_row(ui, "Its path", &mut form.varied_path, "any value, as for --set");
    wide_text_row(ui, "Values", &mut form.varied_values, "with commas between");
    wide_text_row(ui, "Folder", &mut form.output_folder, "");
}

fn wide_text_row(ui: &mut Ui, label: &str, text: &mut String, hint: &str) {
    fields::row(ui, label, |ui| ui.add(TextEdit::singleline(text).hint_text(hint).desired_width(300.0)));
}

/// Shows a menu of things to vary. Choosing one fills in both its path and its values.
fn show_suggestions(ui: &mut Ui, form: &mut StudyForm, scene: &Scene) {
    let suggestions = suggestions(scene);
    let old_path = form.varied_path.clone();
    let mut choices: Vec<_> =
        suggestions.iter().map(|suggestion| (suggestion.path.clone(), suggestion.label.as_str())).collect();
    if suggestions.iter().all(|suggestion| suggestion.path != old_path) {
        choices.push((old_path.clone(), "Another value"));
    }
    fields::choice(ui, "Vary", &mut form.varied_path, choices);
    if form.varied_path != old_path
        && let Some(chosen) = suggestions.iter().find(|suggestion| suggestion.path == form.varied_path)
    {
        form.varied_values.clone_from(&chosen.values);
    }
}

/// A value of the scene that is often varied, with values to start from.
struct Suggestion {
    label: String,
    /// The value's path, as for `--set`.
    path: String,
    values: String,
}

fn suggestions(scene: &Scene) -> Vec<Suggestion> {
    let mut suggestions = vec![Suggestion { label: "Nothing".into(), path: String::new(), values: String::new() }];
    for door in &scene.floor.doors {
        suggestions.push(Suggestion {
            label: format!("Width of {}", door.name),
            path: format!("floor.doors.{}.width_m", door.name),
            values: format!("{}, {}", door.width_m, door.width_m + 0.5),
        });
        suggestions.push(Suggestion {
            label: format!("{} shut or open", door.name),
            path: format!("floor.doors.{}.open", door.name),
            values: "false, true".into(),
        });
    }
    for spawn in scene.spawns.iter().filter(|spawn| spawn.count > 1) {
        suggestions.push(Suggestion {
            label: format!("People in {}", spawn.name),
            path: format!("spawns.{}.count", spawn.name),
            values: format!("{}, {}", spawn.count / 2, spawn.count),
        });
    }
    suggestions.push(Suggestion {
        label: "Preset".into(),
        path: "model.preset".into(),
        values: "Throng, Design".into(),
    });
    suggestions
}
