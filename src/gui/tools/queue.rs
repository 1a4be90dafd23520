//! The Queue tool, which draws the line in which people wait for a waypoint's servers.

use super::canvas::Canvas;
use super::polyline_input::PolylineInput;
use super::tool::{Tool, ToolInfo};
use crate::gui::state::Selection;
use crate::gui::widgets::{fields, theme};
use crate::scene::{Distribution, Edit, Scene, SceneObject, Waypoint};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// The error of drawing a line where there is nothing to wait for.
#[derive(Debug, thiserror::Error)]
#[error("a queue needs a waypoint to wait for; draw one first")]
struct NoWaypoint;

pub struct QueueTool {
    /// With `service_s`, what a waypoint is given if it has none yet.
    servers: u32,
    service_s: f64,
    polyline: PolylineInput,
}

impl Default for QueueTool {
    fn default() -> Self {
        Self { servers: 1, service_s: 10.0, polyline: PolylineInput::default() }
    }
}

impl Tool for QueueTool {
    fn info(&self) -> ToolInfo {
        let hint = "Drag a line from beside a waypoint to its tail. Or click its bends, and the last one twice.";
        ToolInfo { name: "Queue", key: Key::Q, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Servers", &mut self.servers, 1..=1000, "");
        fields::number(ui, "Service", &mut self.service_s, 0.1..=3600.0, " s");
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let draft = self.polyline.update(canvas);
        canvas.draw_line(&draft.points, 0.0, theme::PREVIEW);
        let waypoint = self.waypoint_with_line(&canvas.scene, draft.points);
        if let Some(waypoint) = &waypoint {
            canvas.draw_outline(&waypoint.area, 0.0, theme::PREVIEW);
        }
        match waypoint.map(SceneObject::Waypoint) {
            _ if !draft.is_finished => {}
            None => canvas.editor.notify_error(NoWaypoint),
            Some(object) => {
                let selection = Selection::of(&object);
                if canvas.editor.edit(vec![Edit::Put(object)]) {
                    canvas.editor.select(selection);
                }
            }
        }
    }

    fn cancel(&mut self) {
        self.polyline.clear();
    }
}

impl QueueTool {
    /// Returns the waypoint that is nearest to either end of a line, with that line as its queue and that end the head.
    fn waypoint_with_line(&self, scene: &Scene, mut queue: Vec<DVec2>) -> Option<Waypoint> {
        let (&first, &last) = queue.first().zip(queue.last())?;
        let distance_m = |waypoint: &&Waypoint| waypoint.area.distance_to(first).min(waypoint.area.distance_to(last));
        let nearest = scene.waypoints.iter().min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)))?;
        if nearest.area.distance_to(last) < nearest.area.distance_to(first) {
            queue.reverse();
        }
        let has_wait = nearest.wait_s != Distribution::default();
        let wait_s = if has_wait { nearest.wait_s } else { Distribution::Fixed(self.service_s) };
        Some(Waypoint { servers: nearest.servers.or(Some(self.servers)), wait_s, queue, ..nearest.clone() })
    }
}
