//! The Gauge tool, which places a line to measure flow over or an area to measure density in.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{fields, theme};
use crate::scene::{Extent, Gauge, Scene, SceneObject};
use bevy_egui::egui::{Key, Ui};

#[derive(Default)]
pub struct GaugeTool {
    is_area: bool,
}

impl Tool for GaugeTool {
    fn info(&self) -> ToolInfo {
        let hint = if self.is_area {
            "Drag out an area to measure density in."
        } else {
            "Drag a line to measure the flow over."
        };
        ToolInfo { name: "Gauge", key: Key::M, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::choice(ui, "Kind", &mut self.is_area, [(false, "Line"), (true, "Area")]);
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let from = canvas.snap(pointer.start());
        let to = canvas.snap(pointer.position);
        let extent = match canvas.dragged_rectangle(pointer) {
            Some(area) if self.is_area => {
                canvas.draw_area(&area, theme::GAUGE);
                Extent::Area(area)
            }
            _ if !self.is_area && from != to => {
                canvas.draw_line(&[from, to], 0.0, theme::GAUGE);
                canvas.draw_caption(&format!("{:.2} m", from.distance(to)));
                Extent::Line(from, to)
            }
            _ => {
                canvas.draw_post(to, theme::GAUGE);
                return;
            }
        };
        if pointer.released {
            canvas.editor.add_object("Gauge", SceneObject::Gauge(Gauge { name: String::new(), over: extent }));
        }
    }
}
