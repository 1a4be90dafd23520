//! The rows of a form. Each is a label, and a widget that changes a plain value in place.

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{AsIdSalt, ComboBox, DragValue, Grid, TextEdit, Ui};
use glam::DVec2;
use std::ops::RangeInclusive;

/// The times and durations that a form accepts: up to a day.
pub const TIME_RANGE_S: RangeInclusive<f64> = 0.0..=MAX_TIME_S;
pub const MAX_TIME_S: f64 = 86_400.0;
const DROPDOWN_WIDTH: f32 = 112.0;

/// Lays out rows in two columns, one for the labels and one for the widgets.
pub fn form(ui: &mut Ui, id: impl AsIdSalt, add_rows: impl FnOnce(&mut Ui)) {
    Grid::new(id).num_columns(2).min_col_width(92.0).show(ui, add_rows);
}

/// A row with any widgets after its label.
pub fn row<R>(ui: &mut Ui, label: &str, add_widgets: impl FnOnce(&mut Ui) -> R) {
    ui.label(label);
    ui.push_id(ui.next_auto_id(), |ui| ui.horizontal(add_widgets));
    ui.end_row();
}

/// A number that can be dragged or typed, without a row of its own. A value already outside `range` is left alone.
pub fn drag_value<N: Numeric>(ui: &mut Ui, value: &mut N, range: RangeInclusive<N>, unit: &str) {
    let min = range.start().to_f64();
    let max = range.end().to_f64();
    let widget = DragValue::new(value)
        .range(range)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
        .speed(if N::INTEGRAL { 0.25 } else { ((max - min) / 400.0).min(0.05) })
        .max_decimals(if N::INTEGRAL { 0 } else { 3 })
        .suffix(unit);
    ui.add(widget).on_hover_text(format!("From {} to {}{unit}", min as f32, max as f32));
}

pub fn number<N: Numeric>(ui: &mut Ui, label: &str, value: &mut N, range: RangeInclusive<N>, unit: &str) {
    row(ui, label, |ui| drag_value(ui, value, range, unit));
}

pub fn checkbox(ui: &mut Ui, label: &str, value: &mut bool) {
    row(ui, label, |ui| ui.checkbox(value, ""));
}

/// A checkbox for a value that may be absent, and starts as `initial` when ticked. Returns the value for further rows.
pub fn optional<'a, T>(ui: &mut Ui, label: &str, value: &'a mut Option<T>, initial: T) -> Option<&'a mut T> {
    let mut is_present = value.is_some();
    checkbox(ui, label, &mut is_present);
    if is_present {
        Some(value.get_or_insert(initial))
    } else {
        *value = None;
        None
    }
}

/// A line of text that changes the value only when typing ends, so that a new name is one edit.
pub fn text(ui: &mut Ui, label: &str, value: &mut String) {
    row(ui, label, |ui| {
        let id = ui.id().with("draft");
        let mut draft = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| value.clone());
        let response = ui.add(TextEdit::singleline(&mut draft).desired_width(160.0));
        if response.has_focus() {
            ui.data_mut(|data| data.insert_temp(id, draft));
        } else if response.lost_focus() {
            *value = draft.trim().into();
        }
    });
}

/// A row with a [`dropdown`].
pub fn choice<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, S)>,
) {
    row(ui, label, |ui| dropdown(ui, value, choices));
}

/// A drop-down list of values with their names, without a row of its own.
pub fn dropdown<T: PartialEq, S: AsRef<str>>(ui: &mut Ui, value: &mut T, choices: impl IntoIterator<Item = (T, S)>) {
    let choices: Vec<_> = choices.into_iter().collect();
    let selected = choices.iter().find(|(choice, _)| choice == value);
    let selected_name = selected.map_or("⚠ missing", |(_, name)| name.as_ref()).to_owned();
    ComboBox::from_id_salt("choice").width(DROPDOWN_WIDTH).truncate().selected_text(selected_name).show_ui(ui, |ui| {
        for (choice, name) in choices {
            ui.selectable_value(value, choice, name.as_ref());
        }
    });
}

/// The x and y of a point or a size, in metres.
pub fn point(ui: &mut Ui, label: &str, point: &mut DVec2) {
    row(ui, label, |ui| {
        for coordinate in [&mut point.x, &mut point.y] {
            ui.add(DragValue::new(coordinate).speed(0.05).max_decimals(3).suffix(" m").update_while_editing(false));
        }
    });
}

/// A list of names, each of which can be taken out, and a menu to add one of `available`.
pub fn name_list(ui: &mut Ui, label: &str, names: &mut Vec<String>, available: &[&str]) {
    row(ui, label, |ui| {
        ui.vertical(|ui| {
            names.retain(|name| !ui.button(format!("{name} ✖")).on_hover_text("Take it out").clicked());
            ui.add_enabled_ui(!available.is_empty(), |ui| {
                ui.menu_button("Add…", |ui| {
                    for &name in available {
                        if ui.button(name).clicked() {
                            names.push(name.into());
                        }
                    }
                });
            });
        });
    });
}

/// A small cross that removes an entry from a list. Returns whether it was clicked.
pub fn remove_button(ui: &mut Ui, hint: &str) -> bool {
    ui.small_button("✖").on_hover_text(hint).clicked()
}

/// Turns a name such as `time_gap` into a label such as "Time gap".
pub fn sentence_case(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..].replace('_', " ")
}
