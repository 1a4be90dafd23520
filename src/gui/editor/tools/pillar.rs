use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{Area, Scene, SceneObject, Shape};
use bevy_egui::egui::{Key, Ui};

pub struct Pillar {
    radius_m: f64,
}

impl Default for Pillar {
    fn default() -> Self {
        Self { radius_m: 0.3 }
    }
}

impl Tool for Pillar {
    fn about(&self) -> About {
        About { name: "Pillar", key: Key::P, hint: "Click for a round pillar, or drag out a block." }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Radius", &mut self.radius_m, 0.05..=20.0, " m");
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let block = canvas.dragged_rect(pointer);
        let stem = if block.is_some() { "Block" } else { "Pillar" };
        let shape = block.unwrap_or_else(|| Shape::Circle(canvas.snap(pointer.at), self.radius_m));
        canvas.patch(&shape, theme::PREVIEW);
        if pointer.is_done {
            canvas.add(stem, SceneObject::Obstacle(Area { name: String::new(), shape }));
        }
    }
}
