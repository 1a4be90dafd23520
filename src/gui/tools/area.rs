//! The Goal, Waypoint and Zone tools, each of which marks out a plain area.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{fields, theme};
use crate::scene::{Distribution, Goal, Scene, SceneObject, Shape, Waypoint, Zone};
use bevy_egui::egui::{Color32, Key, Ui};

pub enum AreaTool {
    Goal,
    Waypoint { wait_s: f64 },
    Zone { speed_factor: f64 },
}

impl Tool for AreaTool {
    fn info(&self) -> ToolInfo {
        match self {
            Self::Goal => {
                ToolInfo { name: "Goal", key: Key::G, hint: "Click a tile or drag out an area where people leave." }
            }
            Self::Waypoint { .. } => ToolInfo {
                name: "Waypoint",
                key: Key::Y,
                hint: "Click or drag out a place to pass or wait. Then add it under a spawn's “Via”.",
            },
            Self::Zone { .. } => {
                ToolInfo { name: "Zone", key: Key::Z, hint: "Click or drag out an area that slows or speeds people." }
            }
        }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        match self {
            Self::Goal => {}
            Self::Waypoint { wait_s } => fields::number(ui, "Wait", wait_s, 0.0..=3600.0, " s"),
            Self::Zone { speed_factor } => fields::number(ui, "Speed", speed_factor, 0.0..=3.0, " ×"),
        }
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let area = canvas.dragged_rectangle(pointer).unwrap_or_else(|| {
            let (min, max) = canvas.dragged_tiles(pointer);
            canvas.grid_rectangle(min, max)
        });
        canvas.draw_area(&area, self.colour());
        if pointer.released {
            canvas.editor.add_object(self.info().name, self.unnamed_object(area));
        }
    }
}

impl AreaTool {
    fn colour(&self) -> Color32 {
        match self {
            Self::Goal => theme::GOAL,
            Self::Waypoint { .. } => theme::WAYPOINT,
            Self::Zone { .. } => theme::ZONE,
        }
    }

    fn unnamed_object(&self, area: Shape) -> SceneObject {
        let name = String::new();
        match *self {
            Self::Goal => SceneObject::Goal(Goal { name, area, max_per_s: None }),
            Self::Waypoint { wait_s } => {
                SceneObject::Waypoint(Waypoint { wait_s: Distribution::Fixed(wait_s), ..Waypoint::new(name, area) })
            }
            Self::Zone { speed_factor } => SceneObject::Zone(Zone { name, area, speed_factor, slope: None }),
        }
    }
}
