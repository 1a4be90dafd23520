//! Rows of a form: a label, and a widget with its unit and range.

use crate::scene::{Destination, Distribution, ObjectKind, Road, Scene, Shape, Slope};
use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{AsIdSalt, ComboBox, DragValue, Grid, Response, TextEdit, Ui};
use glam::DVec2;
use std::ops::RangeInclusive;

const CHOICE_WIDTH: f32 = 112.0;

pub fn form(ui: &mut Ui, id: impl AsIdSalt, rows: impl FnOnce(&mut Ui)) {
    Grid::new(id).num_columns(2).min_col_width(92.0).show(ui, rows);
}

pub fn row(ui: &mut Ui, label: &str, widgets: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.push_id(ui.next_auto_id(), |ui| ui.horizontal(widgets));
    ui.end_row();
}

pub fn drag<N: Numeric>(ui: &mut Ui, value: &mut N, range: RangeInclusive<N>, unit: &str) -> Response {
    let (low, high) = (range.start().to_f64(), range.end().to_f64());
    let speed = if N::INTEGRAL { 0.25 } else { ((high - low) / 400.0).min(0.05) };
    let widget = DragValue::new(value).range(range).clamp_existing_to_range(false).update_while_editing(false);
    ui.add(widget.speed(speed).max_decimals(if N::INTEGRAL { 0 } else { 3 }).suffix(unit))
        .on_hover_text(format!("From {} to {}{unit}", low as f32, high as f32))
}

pub fn number<N: Numeric>(ui: &mut Ui, label: &str, value: &mut N, range: RangeInclusive<N>, unit: &str) {
    row(ui, label, |ui| drop(drag(ui, value, range, unit)));
}

pub fn switch(ui: &mut Ui, label: &str, value: &mut bool) {
    row(ui, label, |ui| drop(ui.checkbox(value, "")));
}

/// A switch for a value that may be absent, which starts as `fresh`.
pub fn optional<'a, T>(ui: &mut Ui, label: &str, value: &'a mut Option<T>, fresh: T) -> Option<&'a mut T> {
    let mut is_there = value.is_some();
    switch(ui, label, &mut is_there);
    *value = is_there.then(|| value.take().unwrap_or(fresh));
    value.as_mut()
}

/// Changes the value only when typing ends, so that a new name is one edit.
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

pub fn choice<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, S)>,
) {
    row(ui, label, |ui| menu(ui, value, choices));
}

pub fn menu<T: PartialEq, S: AsRef<str>>(ui: &mut Ui, value: &mut T, choices: impl IntoIterator<Item = (T, S)>) {
    let choices: Vec<_> = choices.into_iter().collect();
    let chosen =
        choices.iter().find(|(choice, _)| choice == value).map_or("⚠ missing", |(_, name)| name.as_ref()).to_owned();
    ComboBox::from_id_salt("choice").width(CHOICE_WIDTH).truncate().selected_text(chosen).show_ui(ui, |ui| {
        for (choice, name) in choices {
            ui.selectable_value(value, choice, name.as_ref());
        }
    });
}

pub fn point(ui: &mut Ui, label: &str, point: &mut DVec2) {
    row(ui, label, |ui| {
        for value in [&mut point.x, &mut point.y] {
            ui.add(DragValue::new(value).speed(0.05).max_decimals(3).suffix(" m").update_while_editing(false));
        }
    });
}

pub fn shape(ui: &mut Ui, shape: &mut Shape) {
    match shape {
        Shape::Rect(a, b) => {
            let was = (a.min(*b), (*b - *a).abs());
            let (mut corner, mut size) = was;
            point(ui, "Corner", &mut corner);
            point(ui, "Size", &mut size);
            if (corner, size) != was {
                (*a, *b) = (corner, corner + size.max(DVec2::splat(0.05)));
            }
        }
        Shape::Circle(centre, radius_m) => {
            point(ui, "Centre", centre);
            number(ui, "Radius", radius_m, 0.01..=1000.0, " m");
        }
        other => row(ui, "Shape", |ui| drop(ui.label(format!("{} points", other.points_mut().len())))),
    }
}

pub fn distribution(ui: &mut Ui, label: &str, value: &mut Distribution, range: RangeInclusive<f64>, unit: &str) {
    use Distribution::*;
    let middle = value.typical().clamp(range.start().max(0.01), *range.end());
    let (min, max) = ((0.8 * middle).max(*range.start()), (1.2 * middle).min(*range.end()));
    let kinds = [
        (Fixed(middle), "Fixed"),
        (Uniform { min, max }, "Uniform"),
        (Normal { mean: middle, sd: middle / 8.0 }, "Normal"),
        (LogNormal { mu: middle.ln(), sigma: 0.2 }, "Log-normal"),
        (Gamma { shape: 4.0, scale: middle / 4.0 }, "Gamma"),
        (Weibull { shape: 4.0, scale: middle }, "Weibull"),
    ];
    let current = *value;
    let same_kind = |other: &Distribution| std::mem::discriminant(other) == std::mem::discriminant(&current);
    choice(ui, label, value, kinds.map(|(kind, name)| (if same_kind(&kind) { current } else { kind }, name)));
    ui.label("");
    ui.push_id((label, "values"), |ui| {
        ui.horizontal(|ui| {
            let mut part = |word: &str, value: &mut f64, range, unit| {
                if !word.is_empty() {
                    ui.weak(word);
                }
                drag(ui, value, range, unit);
            };
            match value {
                Fixed(value) => part("", value, range, unit),
                Uniform { min, max } => {
                    part("", min, *range.start()..=*max, "");
                    part("to", max, *min..=*range.end(), unit);
                }
                Normal { mean, sd } => {
                    part("", mean, range, "");
                    part("±", sd, 0.0..=1000.0, unit);
                }
                LogNormal { mu, sigma } => {
                    part("μ", mu, -10.0..=10.0, "");
                    part("σ", sigma, 0.0..=10.0, "");
                }
                Gamma { shape, scale } | Weibull { shape, scale } => {
                    part("shape", shape, 0.01..=100.0, "");
                    part("×", scale, 0.001..=10_000.0, unit);
                }
            }
        })
    });
    ui.end_row();
}

pub fn slope(ui: &mut Ui, slope: &mut Slope) {
    number(ui, "Speed up", &mut slope.up, 0.05..=3.0, " ×");
    number(ui, "Speed down", &mut slope.down, 0.05..=3.0, " ×");
}

pub fn traffic(ui: &mut Ui, road: &mut Road) {
    number(ui, "Speed", &mut road.speed, 0.1..=50.0, " m/s");
    if let Some(cars) = optional(ui, "Limit cars", &mut road.cars, 1) {
        number(ui, "Cars", cars, 0..=100_000, "");
    }
    if road.cars != Some(1) {
        number(ui, "One every", &mut road.every_s, 0.5..=3600.0, " s");
    }
}

pub fn population(ui: &mut Ui, name: &mut String, scene: &Scene) {
    choice(
        ui,
        "Population",
        name,
        scene.all_populations().into_iter().map(|population| (population.name.clone(), population.name)),
    );
}

pub fn destination(ui: &mut Ui, to: &mut Destination, scene: &Scene) {
    let several = matches!(to, Destination::NearestOf(_)).then(|| (to.clone(), to.names().join(" or ")));
    let goals = scene.names(ObjectKind::Goal).into_iter().map(|name| (Destination::Goal(name.into()), name.to_owned()));
    let ends = [(Destination::Nearest, "Nearest".into()), (Destination::Quickest, "Quickest".into())]
        .into_iter()
        .chain(several)
        .chain(goals);
    choice(ui, "Goal", to, ends.chain([(Destination::Nowhere, "None: drift".into())]));
}

/// A list of names, each of which can be taken out, and a menu to add another.
pub fn names(ui: &mut Ui, label: &str, list: &mut Vec<String>, known: &[&str]) {
    row(ui, label, |ui| {
        ui.vertical(|ui| {
            list.retain(|name| !ui.button(format!("{name} ✖")).on_hover_text("Take it out").clicked());
            ui.add_enabled_ui(!known.is_empty(), |ui| {
                ui.menu_button("Add…", |ui| {
                    list.extend(known.iter().filter(|name| ui.button(**name).clicked()).map(|&name| name.into()))
                })
            });
        });
    });
}

/// `time_gap` as "Time gap".
pub fn title(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..].replace('_', " ")
}
