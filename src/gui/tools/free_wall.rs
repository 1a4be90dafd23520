//! The Free wall tool, which draws walls at any angle, off the grid of tiles.

use super::canvas::Canvas;
use super::outlines::draw_object;
use super::polyline_input::PolylineInput;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{fields, theme};
use crate::scene::{Scene, SceneObject, WALL_THICKNESS_M, Wall};
use bevy_egui::egui::{Key, Ui};

pub struct FreeWallTool {
    thickness_m: f64,
    polyline: PolylineInput,
}

impl Default for FreeWallTool {
    fn default() -> Self {
        Self { thickness_m: WALL_THICKNESS_M, polyline: PolylineInput::default() }
    }
}

impl Tool for FreeWallTool {
    fn info(&self) -> ToolInfo {
        let hint = "Drag a wall at any angle. Or click its corners, and the last one twice.";
        ToolInfo { name: "Free wall", key: Key::L, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Thickness", &mut self.thickness_m, 0.01..=5.0, " m");
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let draft = self.polyline.update(canvas);
        let wall = SceneObject::Wall(Wall { name: String::new(), points: draft.points, thickness_m: self.thickness_m });
        draw_object(canvas, &wall, theme::PREVIEW);
        if draft.is_finished {
            canvas.editor.add_object("Wall", wall);
        }
    }

    fn cancel(&mut self) {
        self.polyline.clear();
    }
}
