//! The Pillar tool, which places round and rectangular obstacles.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{fields, theme};
use crate::scene::{Area, Scene, SceneObject, Shape};
use bevy_egui::egui::{Key, Ui};

pub struct PillarTool {
    radius_m: f64,
}

impl Default for PillarTool {
    fn default() -> Self {
        Self { radius_m: 0.3 }
    }
}

impl Tool for PillarTool {
    fn info(&self) -> ToolInfo {
        ToolInfo { name: "Pillar", key: Key::P, hint: "Click for a round pillar, or drag out a block." }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Radius", &mut self.radius_m, 0.05..=20.0, " m");
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let (name_stem, shape) = match canvas.dragged_rectangle(pointer) {
            Some(rectangle) => ("Block", rectangle),
            None => ("Pillar", Shape::Circle(canvas.snap(pointer.position), self.radius_m)),
        };
        canvas.draw_area(&shape, theme::PREVIEW);
        if pointer.released {
            canvas.editor.add_object(name_stem, SceneObject::Obstacle(Area { name: String::new(), shape }));
        }
    }
}
