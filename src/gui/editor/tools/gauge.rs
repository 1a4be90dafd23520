use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{self, Extent, Scene, SceneObject};
use bevy_egui::egui::{Key, Ui};

#[derive(Default)]
pub struct Gauge {
    is_area: bool,
}

impl Tool for Gauge {
    fn about(&self) -> About {
        let hint = if self.is_area {
            "Drag out an area to measure density in."
        } else {
            "Drag a line to measure the flow over."
        };
        About { name: "Gauge", key: Key::M, hint }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::choice(ui, "Kind", &mut self.is_area, [(false, "Line"), (true, "Area")]);
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let (from, to) = (canvas.snap(pointer.from.unwrap_or(pointer.at)), canvas.snap(pointer.at));
        let over = match canvas.dragged_rect(pointer) {
            Some(area) if self.is_area => {
                canvas.patch(&area, theme::GAUGE);
                Extent::Area(area)
            }
            _ if self.is_area || from == to => return canvas.post(to, theme::GAUGE),
            _ => {
                canvas.line(&[from, to], 0.0, theme::GAUGE);
                canvas.caption(&format!("{:.2} m", from.distance(to)));
                Extent::Line(from, to)
            }
        };
        if pointer.is_done {
            canvas.add("Gauge", SceneObject::Gauge(scene::Gauge { name: String::new(), over }));
        }
    }
}
