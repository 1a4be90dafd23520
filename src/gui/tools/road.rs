//! The Road tool, which draws a lane of traffic.

use super::canvas::Canvas;
use super::outlines::draw_object;
use super::polyline_input::PolylineInput;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{scene_fields, theme};
use crate::scene::{Road, Scene, SceneObject};
use bevy_egui::egui::{Key, Ui};

/// The first car comes this long after the road is laid, so that people can get off it.
const FIRST_CAR_DELAY_S: f64 = 2.0;

#[derive(Default)]
pub struct RoadTool {
    /// The next road, but for its name, its points and the time of its first car.
    template: Road,
    polyline: PolylineInput,
}

impl Tool for RoadTool {
    fn info(&self) -> ToolInfo {
        let hint = "Drag a lane the way its cars go. Or click its bends, and the last one twice.";
        ToolInfo { name: "Road", key: Key::A, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        scene_fields::traffic(ui, &mut self.template);
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let draft = self.polyline.update(canvas);
        let laid_at_s = canvas.editor.session.schedule_at_s.unwrap_or(canvas.editor.simulation().time_s());
        let first_s = laid_at_s.ceil() + FIRST_CAR_DELAY_S;
        let road = SceneObject::Road(Road { points: draft.points, first_s, ..self.template.clone() });
        draw_object(canvas, &road, theme::PREVIEW);
        if draft.is_finished {
            canvas.editor.add_object("Road", road);
        }
    }

    fn cancel(&mut self) {
        self.polyline.clear();
    }
}
