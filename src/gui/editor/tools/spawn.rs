use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{self, Scene, SceneObject, Shape};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// A click makes a square that holds the people at about this many a square metre.
const EASY_DENSITY: f64 = 1.5;

/// Holds the settings of the next spawn.
pub struct Spawn(scene::Spawn);

impl Default for Spawn {
    fn default() -> Self {
        Self(scene::Spawn::new("", Shape::Circle(DVec2::ZERO, 1.0), 20))
    }
}

impl Spawn {
    pub fn urgent() -> Self {
        Self(scene::Spawn { count: 1, urgent: Some(scene::Urgent::default()), ..Self::default().0 })
    }

    pub fn groups() -> Self {
        Self(scene::Spawn { count: 12, group_size: Some(4), ..Self::default().0 })
    }
}

impl Tool for Spawn {
    fn about(&self) -> About {
        match (self.0.urgent, self.0.group_size) {
            (Some(_), _) => {
                About { name: "Urgent", key: Key::U, hint: "Click or drag out an area where people in a hurry start." }
            }
            (_, Some(_)) => {
                About { name: "Groups", key: Key::O, hint: "Click or drag out an area where groups start." }
            }
            _ => About { name: "Spawn", key: Key::S, hint: "Click or drag out an area where people start." },
        }
    }

    fn options(&mut self, ui: &mut Ui, scene: &Scene) {
        fields::number(ui, "People", &mut self.0.count, 0..=100_000, "");
        if let Some(size) = &mut self.0.group_size {
            fields::number(ui, "Group size", size, 1..=200, "");
        }
        if let Some(urgent) = &mut self.0.urgent {
            fields::number(ui, "Top speed", &mut urgent.top_speed, 0.1..=10.0, " m/s");
        }
        fields::population(ui, &mut self.0.population, scene);
        fields::destination(ui, &mut self.0.to, scene);
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let half_m = (f64::from(self.0.count.max(1)) / EASY_DENSITY).sqrt().ceil() / 2.0;
        let square = || Shape::Rect(canvas.snap(pointer.at) - half_m, canvas.snap(pointer.at) + half_m);
        let area = canvas.dragged_rect(pointer).unwrap_or_else(square);
        canvas.patch(&area, theme::SPAWN);
        if pointer.is_done {
            canvas.add(self.about().name, SceneObject::Spawn(scene::Spawn { area, ..self.0.clone() }));
        }
    }
}
