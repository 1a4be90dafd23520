//! The form for the selected object of the scene.

use super::spawn::spawn_rows;
use super::{gauge, queue};
use crate::gui::state::{EditorState, Selection};
use crate::gui::widgets::fields::{self, MAX_TIME_S, TIME_RANGE_S, checkbox, choice, number, optional, point};
use crate::gui::widgets::scene_fields::{self, distribution};
use crate::scene::{
    Culture, Distribution, Door, Edit, Extent, Gauge, Growth, NEIGHBOUR_LIMITS, ObjectKind, Path, Population,
    RADIUS_LIMITS, SPEED_LIMITS, Scene, SceneObject, Source, Stressor, TRAIT_LIMITS, TRAIT_NAMES,
};
use bevy_egui::egui::Ui;
use glam::DVec2;

/// Each point that is added to a stressor's path starts this far from the one before.
const NEW_PATH_PIECE_M: f64 = 4.0;

/// Shows an object's name and properties, and buttons to duplicate and delete it.
pub fn show(ui: &mut Ui, editor: &mut EditorState, original: &SceneObject) {
    let scene = editor.session.scene();
    let kind = original.kind();
    let mut edited = original.clone();
    let mut name = original.name().to_owned();
    ui.heading(format!("{kind:?}"));
    fields::form(ui, (kind.to_string(), original.name()), |ui| {
        fields::text(ui, "Name", &mut name);
        property_rows(ui, &mut edited, &scene);
        if let Some(shape) = edited.shape_mut() {
            scene_fields::shape(ui, shape);
        }
    });
    if edited != *original {
        editor.edit(vec![Edit::Put(edited)]);
    }
    // Renaming is an edit of its own, since it also changes whatever refers to the object.
    if name != original.name() && editor.edit(vec![Edit::Rename(kind, original.name().into(), name.clone())]) {
        editor.selection = Some(Selection::Object(kind, name));
    }
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        if ui.button("Duplicate").on_hover_text("Ctrl+D").clicked() {
            editor.duplicate_selected_object();
        }
        if ui.button("Delete").on_hover_text("Del").clicked() {
            editor.delete_selected_object();
        }
    });
    if kind == ObjectKind::Gauge {
        gauge::show_plots(ui, editor.simulation(), original.name());
    } else if kind == ObjectKind::Waypoint {
        queue::show_plot(ui, editor.simulation(), original.name());
    }
}

/// The rows that are particular to the object's kind.
fn property_rows(ui: &mut Ui, object: &mut SceneObject, scene: &Scene) {
    match object {
        SceneObject::Spawn(spawn) => spawn_rows(ui, spawn, scene),
        SceneObject::Goal(goal) => flow_limit_rows(ui, &mut goal.max_per_s),
        SceneObject::Waypoint(waypoint) => {
            queue::service_rows(ui, waypoint);
            flow_limit_rows(ui, &mut waypoint.max_per_s);
        }
        SceneObject::Zone(zone) => {
            number(ui, "Speed", &mut zone.speed_factor, 0.0..=3.0, " ×");
            if let Some(slope) = optional(ui, "Stair or ramp", &mut zone.slope, Default::default()) {
                number(ui, "Rises towards", &mut slope.rises_deg, -360.0..=360.0, "°");
                scene_fields::slope_speeds(ui, slope);
            }
        }
        SceneObject::Stressor(stressor) => stressor_rows(ui, stressor, scene),
        SceneObject::Door(door) => door_rows(ui, door),
        SceneObject::Wall(wall) => {
            number(ui, "Thickness", &mut wall.thickness_m, 0.002..=10.0, " m");
            let length_m: f64 = wall.points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
            fields::row(ui, "Length", |ui| ui.label(format!("{length_m:.2} m")));
        }
        SceneObject::Gauge(Gauge { over: Extent::Line(from, to), .. }) => {
            point(ui, "From", from);
            point(ui, "To", to);
        }
        SceneObject::Underlay(underlay) => {
            fields::text(ui, "File", &mut underlay.file);
            point(ui, "Corner", &mut underlay.at);
            number(ui, "Width", &mut underlay.width_m, 0.1..=20_000.0, " m");
            number(ui, "Opacity", &mut underlay.opacity, 0.0..=1.0, "");
        }
        SceneObject::Road(road) => {
            scene_fields::traffic(ui, road);
            number(ui, "First leaves", &mut road.first_s, -3600.0..=MAX_TIME_S, " s");
            number(ui, "Car length", &mut road.car_length_m, 0.5..=100.0, " m");
            number(ui, "Car width", &mut road.car_width_m, 0.3..=5.0, " m");
        }
        SceneObject::Shadow(shadow) => {
            checkbox(ui, "Acts", &mut shadow.enabled);
            number(ui, "Solid's angle", &mut shadow.inner_deg, 0.0..=179.0, "°");
            number(ui, "Facing", &mut shadow.facing_deg, -360.0..=360.0, "°");
            point(ui, "Corner", &mut shadow.at);
        }
        SceneObject::Population(population) => population_rows(ui, population),
        SceneObject::Obstacle(_) | SceneObject::Area(_) | SceneObject::Gauge(_) => {}
    }
}

fn flow_limit_rows(ui: &mut Ui, max_per_s: &mut Option<f64>) {
    if let Some(rate) = optional(ui, "Limit the flow", max_per_s, 1.0) {
        number(ui, "At most", rate, 0.01..=100.0, " /s");
    }
}

fn door_rows(ui: &mut Ui, door: &mut Door) {
    checkbox(ui, "Open", &mut door.open);
    number(ui, "Width", &mut door.width_m, 0.1..=100.0, " m");
    point(ui, "Middle", &mut door.at);
    if let Some(frame) = &mut door.frame {
        number(ui, "Angle", &mut frame.angle_deg, -360.0..=360.0, "°");
        number(ui, "Depth", &mut frame.depth_m, 0.002..=10.0, " m");
    }
}

fn stressor_rows(ui: &mut Ui, stressor: &mut Stressor, scene: &Scene) {
    number(ui, "Strength", &mut stressor.magnitude, 0.0..=20.0, "");
    match &mut stressor.source {
        Source::Point { at, radius_m } => {
            number(ui, "Reach", radius_m, 0.1..=1000.0, " m");
            point(ui, "Centre", at);
        }
        Source::Deadline { by_s, spawns } => {
            number(ui, "Arrive by", by_s, TIME_RANGE_S, " s");
            let label = if spawns.is_empty() { "For everyone" } else { "Only for" };
            fields::name_list(ui, label, spawns, &scene.names(ObjectKind::Spawn));
        }
        Source::Area(_) => {}
    }
    number(ui, "Starts at", &mut stressor.from_s, 0.0..=stressor.until_s.unwrap_or(MAX_TIME_S), " s");
    if let Some(until_s) = optional(ui, "Stops", &mut stressor.until_s, stressor.from_s + 30.0) {
        number(ui, "Stops at", until_s, stressor.from_s..=MAX_TIME_S, " s");
    }
    // A deadline has no place, so it cannot drive people off, grow or move.
    let Some(centre) = stressor.centre() else { return };
    number(ui, "Drives off", &mut stressor.repulsion, 0.0..=10.0, " ×");
    if let Some(growth) = optional(ui, "Grows", &mut stressor.growth, Growth { speed: 0.1, by_m: 2.0 }) {
        number(ui, "Grows at", &mut growth.speed, 0.0..=10.0, " m/s");
        number(ui, "Grows by", &mut growth.by_m, 0.0..=1000.0, " m");
    }
    let initial_path = Path { points: vec![centre + DVec2::X * NEW_PATH_PIECE_M], speed: 1.0, looped: true };
    if let Some(path) = optional(ui, "Moves", &mut stressor.path, initial_path) {
        path_rows(ui, path, centre);
    }
}

/// The rows for the path of a stressor that sets out from `start`. Its points are moved by their handles in the view.
fn path_rows(ui: &mut Ui, path: &mut Path, start: DVec2) {
    number(ui, "Moves at", &mut path.speed, 0.0..=30.0, " m/s");
    checkbox(ui, "Goes round", &mut path.looped);
    let mut count = path.points.len();
    number(ui, "Path points", &mut count, 1..=100, "");
    path.points.truncate(count);
    while path.points.len() < count {
        let last = path.points.last().copied().unwrap_or(start);
        path.points.push(last + DVec2::Y * NEW_PATH_PIECE_M);
    }
}

fn population_rows(ui: &mut Ui, population: &mut Population) {
    let cultures = [
        (Culture::LinearActive, "Linear-active"),
        (Culture::Reactive, "Reactive"),
        (Culture::MultiActive, "Multi-active"),
    ];
    choice(ui, "Culture", &mut population.culture, cultures);
    let mut count = population.sorts.len();
    number(ui, "Sorts of body", &mut count, 0..=20, "");
    population.sorts.resize_with(count, Default::default);
    for (body_type, ordinal) in population.sorts.iter_mut().zip(1..) {
        number(ui, &format!("{ordinal}: share"), &mut body_type.share, 0.001..=1000.0, "");
        distribution(ui, &format!("{ordinal}: speed"), &mut body_type.speed, SPEED_LIMITS, " m/s");
        distribution(ui, &format!("{ordinal}: radius"), &mut body_type.radius_m, RADIUS_LIMITS, " m");
        checkbox(ui, &format!("{ordinal}: wheelchair"), &mut body_type.wheelchair);
        if let Some(speed) = optional(ui, &format!("{ordinal}: slow on slopes"), &mut body_type.slope_speed, 0.4) {
            number(ui, &format!("{ordinal}: at most"), speed, SPEED_LIMITS, " m/s");
        }
    }
    let Population { dominance, agreeableness, anxiety, mobility, energy, authority, .. } = population;
    let traits = [dominance, agreeableness, anxiety, mobility, energy, authority];
    for (name, value) in TRAIT_NAMES.into_iter().zip(traits) {
        distribution(ui, &fields::sentence_case(name), value, TRAIT_LIMITS, " ×");
    }
    let usual = Distribution::Uniform { min: 2.0, max: 6.0 };
    if let Some(preferred) = optional(ui, "Own taste for company", &mut population.preferred_neighbours, usual) {
        distribution(ui, "Preferred neighbours", preferred, NEIGHBOUR_LIMITS, "");
    }
}
