//! The Stressor tool, which places fires, dangers, moving threats, smoke and deadlines.

use super::canvas::{Canvas, Pointer};
use super::picking::pick_object;
use super::tool::{Tool, ToolInfo};
use crate::gui::view::stressor_colour;
use crate::gui::widgets::fields::{self, TIME_RANGE_S};
use crate::scene::{Growth, ObjectKind, Path, Scene, SceneObject, Shape, Source, Stressor};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// A click, as against a drag, gives a threat a patrol this long, and smoke a square of this half-width.
const DEFAULT_PATROL_M: f64 = 6.0;
const DEFAULT_SMOKE_HALF_WIDTH_M: f64 = 2.0;

/// The ready-made stressors that the tool offers.
#[derive(Clone, Copy, PartialEq)]
enum StressorKind {
    Fire,
    Danger,
    Threat,
    Smoke,
    Deadline,
}

const KIND_CHOICES: [(StressorKind, &str); 5] = [
    (StressorKind::Fire, "Spreading fire"),
    (StressorKind::Danger, "Fixed danger"),
    (StressorKind::Threat, "Moving threat"),
    (StressorKind::Smoke, "Smoke area"),
    (StressorKind::Deadline, "Deadline"),
];

impl StressorKind {
    /// What new stressors of this kind are called, before their number.
    fn name_stem(self) -> &'static str {
        match self {
            Self::Fire => "Fire",
            Self::Danger => "Danger",
            Self::Threat => "Threat",
            Self::Smoke => "Smoke",
            Self::Deadline => "Deadline",
        }
    }
}

pub struct StressorTool {
    kind: StressorKind,
    magnitude: f64,
    radius_m: f64,
    /// How long after it is placed a deadline falls.
    deadline_after_s: f64,
}

impl Default for StressorTool {
    fn default() -> Self {
        Self { kind: StressorKind::Fire, magnitude: 3.0, radius_m: 3.0, deadline_after_s: 10.0 }
    }
}

impl Tool for StressorTool {
    fn info(&self) -> ToolInfo {
        let hint = match self.kind {
            StressorKind::Fire | StressorKind::Danger => "Click to place a stressor, or drag out its reach.",
            StressorKind::Threat => "Drag along the line that the threat patrols.",
            StressorKind::Smoke => "Drag out an area that stresses whoever is in it.",
            StressorKind::Deadline => "Click a spawn to hurry its people, or anywhere else to hurry everyone.",
        };
        ToolInfo { name: "Stressor", key: Key::X, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::choice(ui, "Kind", &mut self.kind, KIND_CHOICES);
        if self.kind == StressorKind::Deadline {
            fields::number(ui, "Arrive within", &mut self.deadline_after_s, TIME_RANGE_S, " s");
            return;
        }
        if self.kind != StressorKind::Smoke {
            fields::number(ui, "Reach", &mut self.radius_m, 0.5..=200.0, " m");
        }
        fields::number(ui, "Strength", &mut self.magnitude, 0.0..=20.0, "");
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let stressor = self.draft(canvas, pointer);
        let colour = stressor_colour(&stressor);
        match &stressor.source {
            &Source::Point { at, radius_m } => canvas.draw_area(&Shape::Circle(at, radius_m), colour),
            Source::Area(shape) => canvas.draw_area(shape, colour),
            Source::Deadline { spawns, .. } => {
                canvas.draw_caption(&format!("hurry {}", spawns.first().map_or("everyone", String::as_str)));
            }
        }
        canvas.draw_line(&stressor.path_points(), 0.0, colour);
        if pointer.released {
            canvas.editor.add_object(self.kind.name_stem(), SceneObject::Stressor(stressor));
        }
    }
}

impl StressorTool {
    /// The stressor, as yet unnamed, that releasing the mouse here would add.
    fn draft(&self, canvas: &Canvas, pointer: Pointer) -> Stressor {
        let start = canvas.snap(pointer.start());
        let end = canvas.snap(pointer.position);
        let is_click = start == end;
        // What grows or moves does so from the moment it is placed.
        let now_s = (canvas.editor.simulation().time_s() * 10.0).floor() / 10.0;
        let from_s = canvas.editor.session.schedule_at_s.unwrap_or(now_s);
        let dragged_radius_m = if is_click { self.radius_m } else { (start.distance(end) * 10.0).ceil() / 10.0 };
        let with_source = |source| Stressor { magnitude: self.magnitude, ..Stressor::new("", source) };
        let with_radius = |radius_m| with_source(Source::Point { at: start, radius_m });
        match self.kind {
            StressorKind::Fire => {
                let growth = Growth { speed: 0.1, by_m: 2.0 };
                Stressor { from_s, growth: Some(growth), ..with_radius(dragged_radius_m) }
            }
            StressorKind::Danger => with_radius(dragged_radius_m),
            StressorKind::Threat => {
                let turning_point = if is_click { start + DVec2::X * DEFAULT_PATROL_M } else { end };
                let path = Path { points: vec![turning_point], speed: 1.0, looped: true };
                Stressor { from_s, path: Some(path), ..with_radius(self.radius_m) }
            }
            StressorKind::Smoke => {
                let square = Shape::Rect(start - DEFAULT_SMOKE_HALF_WIDTH_M, start + DEFAULT_SMOKE_HALF_WIDTH_M);
                let area = canvas.dragged_rectangle(pointer).unwrap_or(square);
                Stressor { repulsion: 0.0, ..with_source(Source::Area(area)) }
            }
            StressorKind::Deadline => {
                let spawn = pick_object(canvas, pointer.screen_position, ObjectKind::Spawn);
                let spawns = spawn.iter().map(|spawn| spawn.name().into()).collect();
                Stressor::new("", Source::Deadline { by_s: from_s + self.deadline_after_s, spawns })
            }
        }
    }
}
