//! The form for every parameter of the model.

use super::fields::{self, title};
use crate::gui::Workbench;
use crate::scene::{Edit, Model, Parameter, Preset, Value, WallMode};
use bevy_egui::egui::{Button, CollapsingHeader, Ui};

const PRESETS: [(Preset, &str); 5] = [
    (Preset::Throng, "throng"),
    (Preset::Design, "Design"),
    (Preset::Thesis, "Kelchtermans 2018"),
    (Preset::He, "He et al. 2016"),
    (Preset::Fu, "Fu et al. 2014"),
];
const WALL_MODES: [(WallMode, &str); 3] = [
    (WallMode::Superposition, "Superposition"),
    (WallMode::ShortestDistance, "Shortest distance"),
    (WallMode::BiggestImpact, "Biggest impact"),
];
/// A parameter's name ends in its unit.
const UNITS: [(&str, &str); 5] = [("_per_s", " /s"), ("_s", " s"), ("_m", " m"), ("_kg", " kg"), ("_deg", "°")];

pub fn model(ui: &mut Ui, bench: &mut Workbench) {
    let was = bench.session.scene().model;
    let mut model = was;
    fields::form(ui, "preset", |ui| fields::choice(ui, "Preset", &mut model.preset, PRESETS));
    for (group, parameters) in model.groups() {
        CollapsingHeader::new(title(group)).show(ui, |ui| {
            fields::form(ui, group, |ui| parameters.into_iter().for_each(|parameter| row(ui, group, parameter)));
        });
    }
    ui.add_space(6.0);
    if ui.add_enabled(model != Model::default(), Button::new("Back to the defaults")).clicked() {
        model = Model::default();
    }
    if model != was {
        bench.edit(vec![Edit::Model(Box::new(model))]);
    }
}

fn row(ui: &mut Ui, group: &str, Parameter { name, about, value, range }: Parameter) {
    let (stem, unit) =
        UNITS.iter().find_map(|&(ending, unit)| Some((name.strip_suffix(ending)?, unit))).unwrap_or(match name {
            "acceleration" => (name, " m/s²"),
            _ => (name, if name.ends_with("speed") { " m/s" } else { "" }),
        });
    ui.label(title(stem)).on_hover_text(format!("{}\n\nmodel.{group}.{name}", about.trim()));
    match value {
        Value::Number(number) => drop(fields::drag(ui, number, range, unit)),
        Value::Switch(on) => drop(ui.checkbox(on, "")),
        Value::WallMode(mode) => fields::menu(ui, mode, WALL_MODES),
    }
    ui.end_row();
}
