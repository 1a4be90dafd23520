//! The dialog in which a drawing's wall layers and unit are chosen, beside a preview of the floor that they give.

use crate::formats::{DxfDrawing, LayerChoice, LayerRole, LengthUnit};
use crate::gui::state::{DxfImport, EditorState, ImportPreview, without_flag_advice};
use crate::gui::widgets::fields::{self, sentence_case};
use crate::gui::widgets::theme;
use crate::scene::bounds;
use bevy_egui::egui::{
    Align, Button, Color32, Context, Layout, Mesh, Modal, Painter, Pos2, Rect, ScrollArea, Sense, Stroke, Ui, vec2,
};
use clap::ValueEnum;
use glam::DVec2;

const DIALOG_WIDTH: f32 = 820.0;
const OPTIONS_WIDTH: f32 = 250.0;
const PREVIEW_HEIGHT: f32 = 380.0;
const MAX_LINES_DRAWN: usize = 20_000;
const MAX_WARNINGS_SHOWN: usize = 3;

/// Shows the dialog, and opens the scene when Import is clicked. Returns `import` for as long as the dialog stays open.
pub fn show(context: &Context, mut import: DxfImport, editor: &mut EditorState) -> Option<DxfImport> {
    let old_options = import.options.clone();
    let mut is_accepted = false;
    let mut is_cancelled = false;
    Modal::new("import".into()).show(context, |ui| {
        ui.set_width(DIALOG_WIDTH);
        ui.heading(format!("Import {}", import.path.file_name().unwrap_or_default().display()));
        ui.horizontal_top(|ui| {
            let size = vec2(OPTIONS_WIDTH, PREVIEW_HEIGHT);
            let options =
                ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| show_options(ui, &mut import));
            let hovered_layer = options.inner;
            show_preview(ui, &import, hovered_layer.as_ref());
        });
        show_summary(ui, &import);
        ui.horizontal(|ui| {
            is_accepted = ui.add_enabled(import.preview.is_ok(), Button::new("Import")).clicked();
            is_cancelled = ui.button("Cancel").clicked();
        });
    });
    if import.options != old_options {
        import.update_preview();
    }
    if is_accepted && import.preview.is_ok() {
        editor.finish_import(import);
        return None;
    }
    if is_cancelled { None } else { Some(import) }
}

/// Shows the unit, the thickness and a checkbox for each layer. Returns the name of the layer that the mouse is on.
fn show_options(ui: &mut Ui, import: &mut DxfImport) -> Option<String> {
    ui.set_width(OPTIONS_WIDTH);
    let options = &mut import.options;
    fields::form(ui, "import", |ui| {
        let units = LengthUnit::value_variants().iter().map(|&unit| (Some(unit), unit.name()));
        fields::choice(ui, "Unit", &mut options.unit, [(None, "automatic")].into_iter().chain(units));
        if let Some(thickness_m) = fields::optional(ui, "Thicken lines", &mut options.thickness_m, 0.1) {
            fields::number(ui, "Thickness", thickness_m, 0.01..=1.0, " m");
        }
    });
    ui.strong("Layers that are walls");
    let mut hovered_layer = None;
    ScrollArea::vertical().max_height(270.0).show(ui, |ui| {
        for (name, layer) in import.drawing.layers.iter().filter(|(_, layer)| layer.line_count > 0) {
            let mut is_wall = options.wall_layers.contains(name);
            let hidden = if layer.is_hidden { ", hidden" } else { "" };
            let checkbox = ui.checkbox(&mut is_wall, format!("{name} ({}{hidden})", layer.line_count));
            if checkbox.changed() && is_wall {
                options.wall_layers.push(name.clone());
                options.layer_choices.retain(|choice| choice.layer != *name);
            } else if checkbox.changed() {
                options.wall_layers.retain(|other| other != name);
            }
            if checkbox.hovered() {
                hovered_layer = Some(name.clone());
            }
        }
        ui.collapsing("Other roles", |ui| {
            for name in import.drawing.layers.keys().filter(|name| !options.wall_layers.contains(name)) {
                ui.push_id(name, |ui| show_role(ui, name, &mut options.layer_choices));
            }
        });
    });
    hovered_layer
}

/// Shows a list from which a layer gets another role than its name gives it.
fn show_role(ui: &mut Ui, layer: &str, choices: &mut Vec<LayerChoice>) {
    let old_role = choices.iter().find(|choice| choice.layer == layer).map(|choice| choice.role);
    let roles = LayerRole::value_variants().iter().filter(|&&role| role != LayerRole::Walls);
    let mut role = old_role;
    ui.label(layer);
    fields::dropdown(
        ui,
        &mut role,
        [(None, "by its name")].into_iter().chain(roles.map(|&role| (Some(role), role.name()))),
    );
    if role != old_role {
        choices.retain(|choice| choice.layer != layer);
        choices.extend(role.map(|role| LayerChoice { layer: layer.into(), role }));
    }
}

/// Says how large the floor would be and what is doubtful about it, or else why there would be none.
fn show_summary(ui: &mut Ui, import: &DxfImport) {
    match &import.preview {
        Ok(ImportPreview { loaded, floor, .. }) => {
            let size = floor.walls.bounds().map(|(min, max)| max - min).unwrap_or_default();
            ui.label(format!(
                "{:.1} m² of floor within {:.1} × {:.1} m; people: {}; goals: {}",
                floor.area_m2(),
                size.x,
                size.y,
                loaded.scene.head_count(),
                loaded.scene.goals.len(),
            ));
            for warning in loaded.warnings.iter().take(MAX_WARNINGS_SHOWN) {
                ui.colored_label(theme::WARNING, sentence_case(without_flag_advice(&warning.message)));
            }
        }
        Err(_) if import.needs_walls() => {
            ui.label("Tick the layers that are walls.");
        }
        Err(error) => {
            ui.colored_label(theme::ERROR, sentence_case(without_flag_advice(&error.to_string())));
        }
    }
}

/// Draws the floor. It draws the whole drawing instead if there is no floor, or if the mouse is on an unticked layer.
fn show_preview(ui: &mut Ui, import: &DxfImport, hovered_layer: Option<&String>) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), PREVIEW_HEIGHT), Sense::hover());
    painter.rect_filled(response.rect, 4.0, theme::BACKDROP);
    let area = response.rect.shrink(12.0);
    let is_on_unticked_layer = hovered_layer.is_some_and(|name| !import.options.wall_layers.contains(name));
    match &import.preview {
        Ok(preview) if !is_on_unticked_layer => draw_floor(&painter, area, preview),
        _ => draw_layers(&painter, area, &import.drawing, hovered_layer),
    }
}

fn draw_floor(painter: &Painter, area: Rect, preview: &ImportPreview) {
    let walls = &preview.floor.walls.all;
    let to_screen = fit_to_area(walls.iter().map(|wall| wall.line.from.as_dvec2()), area);
    let mut mesh = Mesh::default();
    for corner in preview.triangles.iter().flatten() {
        mesh.indices.push(mesh.vertices.len() as u32);
        mesh.colored_vertex(to_screen(corner.as_dvec2()), theme::FLOOR);
    }
    painter.add(mesh);
    for wall in walls.iter().take(MAX_LINES_DRAWN) {
        let ends = [wall.line.from, wall.line.to].map(|end| to_screen(end.as_dvec2()));
        painter.line_segment(ends, Stroke::new(1.0, theme::WALL));
    }
}

/// Draws the visible layers in grey, and the hovered one, hidden or not, in colour on top of them.
fn draw_layers(painter: &Painter, area: Rect, drawing: &DxfDrawing, hovered_layer: Option<&String>) {
    let mut plain_lines = Vec::new();
    let mut hovered_lines = Vec::new();
    for (name, layer) in &drawing.layers {
        if hovered_layer == Some(name) {
            hovered_lines.extend(&layer.sketch);
        } else if !layer.is_hidden {
            plain_lines.extend(&layer.sketch);
        }
    }
    let all_points = plain_lines.iter().chain(&hovered_lines).flat_map(|line| line.iter().copied());
    let to_screen = fit_to_area(all_points, area);
    for (lines, stroke) in
        [(&plain_lines, Stroke::new(1.0, Color32::GRAY)), (&hovered_lines, Stroke::new(1.8, theme::PREVIEW))]
    {
        for line in lines.iter().take(MAX_LINES_DRAWN) {
            painter.line(line.iter().map(|&point| to_screen(point)).collect(), stroke);
        }
    }
}

/// The mapping from a plan to the screen that makes `points` fill `area`, with north up.
fn fit_to_area(points: impl Iterator<Item = DVec2>, area: Rect) -> impl Fn(DVec2) -> Pos2 {
    let (min, max) = bounds(points).unwrap_or_default();
    let area_size = DVec2::new(area.width().into(), area.height().into());
    let scale = (area_size / (max - min).max(DVec2::splat(1e-9))).min_element();
    move |point| {
        let offset = ((point - min.midpoint(max)) * scale).as_vec2();
        area.center() + vec2(offset.x, -offset.y)
    }
}
