//! The Spawn, Urgent and Groups tools, which mark out where people start.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{fields, scene_fields, theme};
use crate::scene::{Scene, SceneObject, Shape, Spawn, Urgent};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// A click makes a square that holds the people at about this many a square metre.
const CLICK_DENSITY: f64 = 1.5;

pub struct SpawnTool {
    /// The next spawn, but for its name and its area.
    template: Spawn,
}

impl Default for SpawnTool {
    fn default() -> Self {
        Self { template: Spawn::new("", Shape::Circle(DVec2::ZERO, 1.0), 20) }
    }
}

impl SpawnTool {
    pub fn urgent() -> Self {
        Self { template: Spawn { count: 1, urgent: Some(Urgent::default()), ..Self::default().template } }
    }

    pub fn groups() -> Self {
        Self { template: Spawn { count: 12, group_size: Some(4), ..Self::default().template } }
    }

    /// A square with a side of whole metres that has room for the spawn's people.
    fn square_around(&self, centre: DVec2) -> Shape {
        let side_m = (f64::from(self.template.count.max(1)) / CLICK_DENSITY).sqrt().ceil();
        Shape::Rect(centre - side_m / 2.0, centre + side_m / 2.0)
    }
}

impl Tool for SpawnTool {
    fn info(&self) -> ToolInfo {
        if self.template.urgent.is_some() {
            ToolInfo { name: "Urgent", key: Key::U, hint: "Click or drag out an area where people in a hurry start." }
        } else if self.template.group_size.is_some() {
            ToolInfo { name: "Groups", key: Key::O, hint: "Click or drag out an area where groups start." }
        } else {
            ToolInfo { name: "Spawn", key: Key::S, hint: "Click or drag out an area where people start." }
        }
    }

    fn show_options(&mut self, ui: &mut Ui, scene: &Scene) {
        let spawn = &mut self.template;
        fields::number(ui, "People", &mut spawn.count, 0..=100_000, "");
        if let Some(size) = &mut spawn.group_size {
            fields::number(ui, "Group size", size, 1..=200, "");
        }
        if let Some(urgent) = &mut spawn.urgent {
            fields::number(ui, "Top speed", &mut urgent.top_speed, 0.1..=10.0, " m/s");
        }
        scene_fields::population(ui, &mut spawn.population, scene);
        scene_fields::destination(ui, &mut spawn.to, scene);
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let area =
            canvas.dragged_rectangle(pointer).unwrap_or_else(|| self.square_around(canvas.snap(pointer.position)));
        canvas.draw_area(&area, theme::SPAWN);
        if pointer.released {
            canvas.editor.add_object(self.info().name, SceneObject::Spawn(Spawn { area, ..self.template.clone() }));
        }
    }
}
