use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::panels::pressed;
use crate::gui::theme;
use crate::scene::{Scene, Thing, WALL_THICKNESS_M, Wall};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

pub struct FreeWall {
    thickness_m: f64,
    points: Vec<DVec2>,
}

impl Default for FreeWall {
    fn default() -> Self {
        Self { thickness_m: WALL_THICKNESS_M, points: Vec::new() }
    }
}

impl Tool for FreeWall {
    fn about(&self) -> About {
        About {
            name: "Free wall",
            key: Key::L,
            hint: "Drag a wall at any angle. Or click its corners, and the last one twice.",
        }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Thickness", &mut self.thickness_m, 0.01..=5.0, " m");
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let (mut points, mut is_finished) = (self.points.clone(), pressed(canvas.ui, Key::Enter));
        if let Some(pointer) = canvas.pointer.filter(|_| !is_finished) {
            let here = canvas.snap(pointer.at);
            is_finished = pointer.is_done && points.last().map_or(pointer.from.is_some(), |&last| last == here);
            points.extend(pointer.from.filter(|_| self.points.is_empty()).map(|from| canvas.snap(from)));
            points.push(here);
            points.dedup();
            canvas.post(here, theme::PREVIEW);
            if pointer.is_done {
                self.points.clone_from(&points);
            }
        }
        points.windows(2).for_each(|ends| canvas.fence(ends[0], ends[1], theme::PREVIEW));
        if let [.., from, to] = points[..] {
            canvas.caption(&format!("{:.2} m", from.distance(to)));
            if is_finished {
                self.points.clear();
                canvas.add("Wall", Thing::Wall(Wall { name: String::new(), points, thickness_m: self.thickness_m }));
            }
        }
    }

    fn cancel(&mut self) {
        self.points.clear();
    }
}
