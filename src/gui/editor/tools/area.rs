use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{Distribution, Goal, Scene, SceneObject, Waypoint, Zone};
use bevy_egui::egui::{Key, Ui};

/// The tools that mark out a plain area.
pub enum Area {
    Goal,
    Waypoint { wait_s: f64 },
    Zone { speed_factor: f64 },
}

impl Tool for Area {
    fn about(&self) -> About {
        match self {
            Self::Goal => {
                About { name: "Goal", key: Key::G, hint: "Click a tile or drag out an area where people leave." }
            }
            Self::Waypoint { .. } => About {
                name: "Waypoint",
                key: Key::Y,
                hint: "Click or drag out a place to pass or wait. Then add it under a spawn's “Via”.",
            },
            Self::Zone { .. } => {
                About { name: "Zone", key: Key::Z, hint: "Click or drag out an area that slows or speeds people." }
            }
        }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        match self {
            Self::Goal => {}
            Self::Waypoint { wait_s } => fields::number(ui, "Wait", wait_s, 0.0..=3600.0, " s"),
            Self::Zone { speed_factor } => fields::number(ui, "Speed", speed_factor, 0.0..=3.0, " ×"),
        }
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let shape = canvas.dragged_rect(pointer).unwrap_or_else(|| canvas.block_shape(canvas.block(pointer)));
        let (name, area) = (String::new(), shape.clone());
        let (thing, colour) = match *self {
            Self::Goal => (SceneObject::Goal(Goal { name, area, max_per_s: None }), theme::GOAL),
            Self::Waypoint { wait_s } => (
                SceneObject::Waypoint(Waypoint { name, area, wait_s: Distribution::Fixed(wait_s), max_per_s: None }),
                theme::WAYPOINT,
            ),
            Self::Zone { speed_factor } => {
                (SceneObject::Zone(Zone { name, area, speed_factor, slope: None }), theme::ZONE)
            }
        };
        canvas.patch(&shape, colour);
        if pointer.is_done {
            canvas.add(self.about().name, thing);
        }
    }
}
