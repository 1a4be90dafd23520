//! The dialog in which a drawing's layers and unit are chosen, with a preview of the floor that they give.

use super::inspector::fields;
use super::{Workbench, theme};
use crate::formats::{BadInput, DxfDrawing, DxfOptions, LengthUnit, LoadedScene};
use crate::geometry::{Floor, fill};
use crate::scene::{Problem, bounds};
use bevy_egui::egui::{self, Button, Color32, Context, Modal, ScrollArea, Sense, Stroke, Ui, pos2, vec2};
use clap::ValueEnum;
use glam::DVec2;
use std::path::PathBuf;

const MOST_LINES_SHOWN: usize = 20_000;

pub struct Importer {
    path: PathBuf,
    sketch: DxfDrawing,
    import: DxfOptions,
    outcome: Result<Preview, Problem>,
}

struct Preview {
    loaded: LoadedScene,
    floor: Floor,
    triangles: Vec<[glam::Vec2; 3]>,
}

fn preview(sketch: &DxfDrawing, import: &DxfOptions) -> Result<Preview, Problem> {
    let mut warnings = Vec::new();
    let scene = sketch.to_scene(import, &mut warnings)?.validate()?;
    let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
    Ok(Preview { triangles: fill(&floor.outline), floor, loaded: LoadedScene { scene, warnings } })
}

/// A message less its advice on flags, since the dialog has the same choices.
fn without_flags(problem: &Problem) -> &str {
    let before = problem.message.split("--").next().unwrap_or_default();
    if before.len() == problem.message.len() {
        before
    } else {
        before.rsplit_once(['.', ';']).map_or(before, |parts| parts.0)
    }
}

impl Importer {
    pub fn new(path: PathBuf) -> Result<Self, BadInput> {
        let sketch = DxfDrawing::read(&path, &mut Vec::new()).map_err(|error| BadInput::new(&path, [error.into()]))?;
        Ok(Self { outcome: preview(&sketch, &DxfOptions::default()), path, sketch, import: DxfOptions::default() })
    }

    /// Gives itself back while it is still open.
    pub fn show(mut self, context: &Context, bench: &mut Workbench) -> Option<Self> {
        let was = self.import.clone();
        let (opens, cancels) = Modal::new("import".into()).show(context, |ui| self.form(ui)).inner;
        if self.import != was {
            self.outcome = preview(&self.sketch, &self.import);
        }
        match self.outcome {
            Ok(Preview { mut loaded, .. }) if opens => {
                loaded.scene = loaded.scene.with_title(self.path.file_stem().unwrap_or_default().to_string_lossy());
                loaded.warnings = loaded
                    .warnings
                    .iter()
                    .map(|warning| Problem { message: without_flags(warning).into(), ..warning.clone() })
                    .collect();
                bench.open(loaded, Some(self.path));
                bench.session.playback.playing = false;
                None
            }
            _ => (!cancels).then_some(self),
        }
    }

    fn form(&mut self, ui: &mut Ui) -> (bool, bool) {
        ui.set_width(820.0);
        ui.heading(format!("Import {}", self.path.file_name().unwrap_or_default().display()));
        ui.horizontal_top(|ui| {
            let hovered = ui
                .allocate_ui_with_layout(vec2(250.0, 380.0), egui::Layout::top_down(egui::Align::Min), |ui| {
                    self.choices(ui)
                })
                .inner;
            self.draw(ui, hovered);
        });
        match &self.outcome {
            Ok(Preview { loaded: LoadedScene { scene, warnings }, floor, .. }) => {
                let size = floor.walls.bounds().map(|(min, max)| max - min).unwrap_or_default();
                let (people, goals) = (scene.head_count(), scene.goals.len());
                ui.label(format!(
                    "{:.1} m² of floor within {:.1} × {:.1} m; people: {people}; goals: {goals}",
                    floor.area_m2(),
                    size.x,
                    size.y
                ));
                warnings
                    .iter()
                    .take(3)
                    .for_each(|warning| drop(ui.colored_label(theme::WARNING, fields::title(without_flags(warning)))));
            }
            Err(problem) if self.import.wall_layers.is_empty() && problem.message.contains("--walls") => {
                drop(ui.label("Tick the layers that are walls."))
            }
            Err(problem) => drop(ui.colored_label(theme::ERROR, fields::title(without_flags(problem)))),
        }
        ui.horizontal(|ui| {
            (ui.add_enabled(self.outcome.is_ok(), Button::new("Import")).clicked(), ui.button("Cancel").clicked())
        })
        .inner
    }

    /// Gives the layer that the mouse is on.
    fn choices(&mut self, ui: &mut Ui) -> Option<String> {
        ui.set_width(250.0);
        let (import, mut hovered) = (&mut self.import, None);
        fields::form(ui, "import", |ui| {
            let units = LengthUnit::value_variants().iter().map(|&unit| (Some(unit), unit.name()));
            fields::choice(ui, "Unit", &mut import.unit, [(None, "automatic")].into_iter().chain(units));
            if let Some(thickness_m) = fields::optional(ui, "Thicken lines", &mut import.thickness_m, 0.1) {
                fields::number(ui, "Thickness", thickness_m, 0.01..=1.0, " m");
            }
        });
        ui.strong("Layers that are walls");
        ScrollArea::vertical().max_height(270.0).show(ui, |ui| {
            for (name, layer) in self.sketch.layers.iter().filter(|(_, layer)| !layer.polylines.is_empty()) {
                let mut is_wall = import.wall_layers.contains(name);
                let tick = ui.checkbox(
                    &mut is_wall,
                    format!("{name} ({}{})", layer.polylines.len(), if layer.is_hidden { ", hidden" } else { "" }),
                );
                if tick.changed() {
                    import.wall_layers.retain(|other| other != name);
                    import.wall_layers.extend(is_wall.then(|| name.clone()));
                }
                hovered = hovered.take().or(tick.hovered().then(|| name.clone()));
            }
        });
        hovered
    }

    /// The floor, if there is one; or the whole drawing, with the layer under the mouse picked out.
    fn draw(&self, ui: &mut Ui, hovered: Option<String>) {
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 380.0), Sense::hover());
        painter.rect_filled(response.rect, 4.0, theme::BACKDROP);
        let fitted = |(min, max): (DVec2, DVec2)| {
            let (room, middle) = (response.rect.size() - vec2(24.0, 24.0), response.rect.center());
            let scale = (DVec2::new(room.x.into(), room.y.into()) / (max - min).max(DVec2::splat(1e-9))).min_element();
            move |point: DVec2| {
                let offset = ((point - min.midpoint(max)) * scale).as_vec2();
                pos2(middle.x + offset.x, middle.y - offset.y)
            }
        };
        let is_new = hovered.as_ref().is_some_and(|name| !self.import.wall_layers.contains(name));
        if let Some(Preview { floor, triangles, .. }) = self.outcome.as_ref().ok().filter(|_| !is_new) {
            let place =
                fitted(bounds(floor.walls.all.iter().map(|wall| wall.line.from.as_dvec2())).unwrap_or_default());
            let mut mesh = egui::Mesh::default();
            triangles.iter().flatten().for_each(|point| mesh.colored_vertex(place(point.as_dvec2()), theme::FLOOR));
            mesh.indices.extend(0..mesh.vertices.len() as u32);
            painter.add(mesh);
            for wall in floor.walls.all.iter().take(MOST_LINES_SHOWN) {
                painter.line_segment(
                    [wall.line.from, wall.line.to].map(|end| place(end.as_dvec2())),
                    Stroke::new(1.0, theme::WALL),
                );
            }
            return;
        }
        let shown =
            || self.sketch.layers.iter().filter(|(name, layer)| !layer.is_hidden || hovered.as_ref() == Some(name));
        let place = fitted(
            bounds(shown().flat_map(|(_, layer)| &layer.polylines).flat_map(|stroke| stroke.points.iter().copied()))
                .unwrap_or_default(),
        );
        for is_picked in [false, true] {
            let layers = shown().filter(|(name, _)| (hovered.as_ref() == Some(name)) == is_picked);
            let stroke = if is_picked { Stroke::new(1.8, theme::PREVIEW) } else { Stroke::new(1.0, Color32::GRAY) };
            for line in layers.flat_map(|(_, layer)| &layer.polylines).take(MOST_LINES_SHOWN) {
                painter.line(line.points.iter().map(|&point| place(point)).collect(), stroke);
            }
        }
    }
}
