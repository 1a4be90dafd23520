//! The Scale tool, which scales an underlay so that two points on it are a known distance apart.
//!
//! It works on the selected underlay, or else on the last one. In a scene with none, it is a ruler.

use super::canvas::{Canvas, round_to_mm};
use super::tool::{Tool, ToolInfo};
use crate::gui::state::CameraMove;
use crate::gui::widgets::{fields, theme};
use crate::scene::{Edit, Scene, SceneObject, Underlay};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

pub struct ScaleTool {
    real_distance_m: f64,
    first_click: Option<DVec2>,
}

impl Default for ScaleTool {
    fn default() -> Self {
        Self { real_distance_m: 10.0, first_click: None }
    }
}

impl Tool for ScaleTool {
    fn info(&self) -> ToolInfo {
        let hint = "Give a real distance, then click its two ends on the picture that you trace.";
        ToolInfo { name: "Scale", key: Key::K, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Distance", &mut self.real_distance_m, 0.1..=5000.0, " m");
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let start = self.first_click.unwrap_or(pointer.start());
        if start == pointer.position {
            if pointer.released {
                self.first_click = Some(start);
            }
            canvas.draw_post(start, theme::PREVIEW);
            return;
        }
        let measured_m = start.distance(pointer.position);
        let underlay = underlay_to_scale(canvas);
        canvas.draw_line(&[start, pointer.position], 0.0, theme::PREVIEW);
        if underlay.is_some() {
            canvas.draw_caption(&format!("{measured_m:.2} m becomes {} m", self.real_distance_m));
        } else {
            canvas.draw_caption(&format!("{measured_m:.2} m"));
        }
        if !pointer.released {
            return;
        }
        self.first_click = None;
        if let Some(underlay) = underlay {
            let scaled = scaled_about(underlay, start, self.real_distance_m / measured_m);
            canvas.editor.edit(vec![Edit::Put(SceneObject::Underlay(scaled))]);
            canvas.editor.camera_moves.push(CameraMove::TopView);
        }
    }

    fn cancel(&mut self) {
        self.first_click = None;
    }
}

fn underlay_to_scale(canvas: &Canvas) -> Option<Underlay> {
    match canvas.selected_object() {
        Some(SceneObject::Underlay(selected)) => Some(selected),
        _ => canvas.scene.underlays.last().cloned(),
    }
}

/// Scales an underlay about a point that stays where it is, to the nearest millimetre.
fn scaled_about(underlay: Underlay, pivot: DVec2, factor: f64) -> Underlay {
    Underlay {
        at: round_to_mm(pivot + (underlay.at - pivot) * factor),
        width_m: (underlay.width_m * factor * 1000.0).round() / 1000.0,
        ..underlay
    }
}
