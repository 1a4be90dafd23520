use super::chain::Chain;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{Scene, SceneObject, WALL_THICKNESS_M, Wall};
use bevy_egui::egui::{Key, Ui};

pub struct FreeWall {
    thickness_m: f64,
    chain: Chain,
}

impl Default for FreeWall {
    fn default() -> Self {
        Self { thickness_m: WALL_THICKNESS_M, chain: Chain::default() }
    }
}

impl Tool for FreeWall {
    fn about(&self) -> About {
        About {
            name: "Free wall",
            key: Key::L,
            hint: "Drag a wall at any angle. Or click its corners, and the last one twice.",
        }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Thickness", &mut self.thickness_m, 0.01..=5.0, " m");
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let (points, is_finished) = self.chain.extend(canvas);
        let wall = SceneObject::Wall(Wall { name: String::new(), points, thickness_m: self.thickness_m });
        canvas.trace(&wall, theme::PREVIEW);
        if is_finished {
            canvas.add("Wall", wall);
        }
    }

    fn cancel(&mut self) {
        self.chain = Chain::default();
    }
}
