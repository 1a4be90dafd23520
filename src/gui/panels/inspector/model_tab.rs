//! The Model tab: a form for every parameter of the model, made from the model's own list of them.

use crate::gui::state::EditorState;
use crate::gui::widgets::fields::{self, sentence_case};
use crate::scene::{Edit, Model, Parameter, Preset, Value, WallMode};
use bevy_egui::egui::{Button, CollapsingHeader, Ui};

const PRESET_CHOICES: [(Preset, &str); 5] = [
    (Preset::Throng, "throng"),
    (Preset::Design, "Design"),
    (Preset::Thesis, "Kelchtermans 2018"),
    (Preset::He, "He et al. 2016"),
    (Preset::Fu, "Fu et al. 2014"),
];
const WALL_MODE_CHOICES: [(WallMode, &str); 3] = [
    (WallMode::Superposition, "Superposition"),
    (WallMode::ShortestDistance, "Shortest distance"),
    (WallMode::BiggestImpact, "Biggest impact"),
];
/// The endings of parameters' names, each with the unit that it stands for. `_per_s` must come before `_s`.
const UNIT_SUFFIXES: [(&str, &str); 5] = [("_per_s", " /s"), ("_s", " s"), ("_m", " m"), ("_kg", " kg"), ("_deg", "°")];

pub fn show_model_tab(ui: &mut Ui, editor: &mut EditorState) {
    let original = editor.session.scene().model;
    let mut model = original;
    fields::form(ui, "preset", |ui| fields::choice(ui, "Preset", &mut model.preset, PRESET_CHOICES));
    for (group, parameters) in model.groups() {
        CollapsingHeader::new(sentence_case(group)).show(ui, |ui| {
            fields::form(ui, group, |ui| {
                for parameter in parameters {
                    parameter_row(ui, group, parameter);
                }
            });
        });
    }
    ui.add_space(6.0);
    if ui.add_enabled(model != Model::default(), Button::new("Back to the defaults")).clicked() {
        model = Model::default();
    }
    if model != original {
        editor.edit(vec![Edit::Model(Box::new(model))]);
    }
}

/// Shows one parameter. Its tooltip has its description and its path for `--set`.
fn parameter_row(ui: &mut Ui, group: &str, parameter: Parameter) {
    let Parameter { name, about, value, range } = parameter;
    let (label, unit) = split_unit(name);
    ui.label(sentence_case(label)).on_hover_text(format!("{}\n\nmodel.{group}.{name}", about.trim()));
    match value {
        Value::Number(number) => fields::drag_value(ui, number, range, unit),
        Value::Switch(is_on) => {
            ui.checkbox(is_on, "");
        }
        Value::WallMode(mode) => fields::dropdown(ui, mode, WALL_MODE_CHOICES),
    }
    ui.end_row();
}

/// Splits a name such as `time_gap_s` into `time_gap` and its unit. Speeds and accelerations have no suffix.
fn split_unit(name: &str) -> (&str, &'static str) {
    for (suffix, unit) in UNIT_SUFFIXES {
        if let Some(stem) = name.strip_suffix(suffix) {
            return (stem, unit);
        }
    }
    match name {
        "acceleration" => (name, " m/s²"),
        _ if name.ends_with("speed") => (name, " m/s"),
        _ => (name, ""),
    }
}
