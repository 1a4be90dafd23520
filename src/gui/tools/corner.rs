//! The Corner tool, which places a shadow obstacle by hand, or suppresses the one that a corner has of itself.

use super::canvas::{Canvas, Pointer, round_to_mm};
use super::outlines::draw_object;
use super::picking::pick_object;
use super::tool::{Tool, ToolInfo};
use crate::gui::state::Selection;
use crate::gui::widgets::{fields, theme};
use crate::scene::{ObjectKind, Scene, SceneObject, Shadow};
use bevy_egui::egui::{Key, Ui};

/// The tool goes to a corner within this distance of the mouse.
const SEARCH_RADIUS_M: f32 = 0.7;
/// The angle of the solid behind a point on a curve, which has no angle of its own.
const DEFAULT_INNER_DEG: f64 = 90.0;

#[derive(Default)]
pub struct CornerTool {
    suppresses: bool,
}

impl Tool for CornerTool {
    fn info(&self) -> ToolInfo {
        let hint = "Click a corner to adjust or suppress its shadow obstacle, or a curve to give it one.";
        ToolInfo { name: "Corner", key: Key::C, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::checkbox(ui, "Suppress", &mut self.suppresses);
    }

    fn update(&mut self, canvas: &mut Canvas) {
        canvas.editor.view_options.show_shadow_obstacles = true;
        for suppressed in canvas.scene.floor.shadows.iter().filter(|shadow| !shadow.enabled) {
            canvas.draw_post(suppressed.at, theme::ERROR);
        }
        let Some(pointer) = canvas.pointer else { return };
        if let Some(existing) = pick_object(canvas, pointer.screen_position, ObjectKind::Shadow) {
            draw_object(canvas, &existing, theme::PREVIEW);
            if pointer.released {
                canvas.editor.select(Selection::of(&existing));
            }
            return;
        }
        let Some(shadow) = self.draft(canvas, pointer).map(SceneObject::Shadow) else {
            canvas.draw_caption("point at a corner");
            return;
        };
        draw_object(canvas, &shadow, if self.suppresses { theme::ERROR } else { theme::PREVIEW });
        if pointer.released {
            canvas.editor.add_object("Shadow", shadow);
        }
    }
}

impl CornerTool {
    /// A shadow obstacle, as yet unnamed, that fits the corner of the navmesh nearest the mouse's ray.
    fn draft(&self, canvas: &Canvas, pointer: Pointer) -> Option<Shadow> {
        let floor = canvas.floor();
        let ray = canvas.ray_samples(pointer.screen_position);
        let mut nearest = None;
        let mut nearest_m = SEARCH_RADIUS_M;
        for corner in &floor.mesh.corners {
            for &point in &ray {
                let distance_m = corner.at.distance(floor.local(point));
                if distance_m < nearest_m {
                    nearest_m = distance_m;
                    nearest = Some(corner);
                }
            }
        }
        let corner = nearest?;
        let whole_degrees = |radians: f32| f64::from(radians.to_degrees().round());
        Some(Shadow {
            name: String::new(),
            at: round_to_mm(floor.global(corner.at)),
            inner_deg: corner.convex_corner.map_or(DEFAULT_INNER_DEG, |convex| whole_degrees(convex.inner_angle)),
            facing_deg: whole_degrees(corner.outward.to_angle()),
            enabled: !self.suppresses,
        })
    }
}
