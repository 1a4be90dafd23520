//! The Stairs tool, which marks out a zone in which people's speed depends on whether they go up or down.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{scene_fields, theme};
use crate::scene::{Scene, SceneObject, Slope, Zone};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// The arrowhead that previews which way is up, in metres uphill and to the left of the area's middle.
const ARROWHEAD: [DVec2; 3] = [DVec2::new(0.0, 0.5), DVec2::new(0.5, 0.0), DVec2::new(0.0, -0.5)];

#[derive(Default)]
pub struct StairsTool {
    /// The next slope, but for its direction.
    template: Slope,
}

impl Tool for StairsTool {
    fn info(&self) -> ToolInfo {
        let hint = "Drag out a stair or a ramp, from a corner of its foot to the far one of its top.";
        ToolInfo { name: "Stairs", key: Key::I, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        scene_fields::slope_speeds(ui, &mut self.template);
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let Some(area) = canvas.dragged_rectangle(pointer) else {
            canvas.draw_post(canvas.snap(pointer.position), theme::ZONE);
            return;
        };
        // The stair rises along the longer side of the drag.
        let drag = pointer.position - pointer.start();
        let longer_side = if drag.x.abs() > drag.y.abs() { drag.with_y(0.0) } else { drag.with_x(0.0) };
        let uphill = longer_side.normalize();
        canvas.draw_area(&area, theme::ZONE);
        canvas.draw_line(&ARROWHEAD.map(|corner| area.centre() + uphill.rotate(corner)), 0.0, theme::ZONE);
        if pointer.released {
            let slope = Slope { rises_deg: uphill.to_angle().to_degrees().round(), ..self.template };
            let zone = Zone { name: String::new(), area, speed_factor: 1.0, slope: Some(slope) };
            canvas.editor.add_object("Stairs", SceneObject::Zone(zone));
        }
    }
}
