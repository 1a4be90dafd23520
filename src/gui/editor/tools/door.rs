use crate::geometry::Floor;
use crate::gui::editor::canvas::tidy;
use crate::gui::editor::picking::distance_to_line;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{self, Edit, Frame, ObjectKind, Scene, SceneObject};
use bevy_egui::egui::{Key, Pos2, Ui};
use glam::DVec2;

/// A door goes onto a wall within this distance of the mouse.
const SEARCH_M: f64 = 0.6;
/// The thickest wall of an imported plan that a door is cut through.
const THICKEST_CM: u16 = 200;

pub struct Door {
    width_m: f64,
    open: bool,
}

impl Default for Door {
    fn default() -> Self {
        Self { width_m: 1.0, open: true }
    }
}

impl Tool for Door {
    fn about(&self) -> About {
        About { name: "Door", key: Key::D, hint: "Click on a wall to cut a door, or on a door to open or close it." }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Width", &mut self.width_m, 0.3..=20.0, " m");
        fields::switch(ui, "Open", &mut self.open);
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        if let Some(thing @ SceneObject::Door(door)) = &canvas.pick_thing(pointer.on_screen, ObjectKind::Door) {
            let edit = if door.open { Edit::Close(door.name.clone()) } else { Edit::Open(door.name.clone()) };
            canvas.trace(thing, theme::DOOR);
            canvas.caption(&edit.to_string());
            if pointer.is_done {
                canvas.bench.edit(vec![edit]);
            }
            return;
        }
        let in_drawn_wall = self.in_drawn_wall(canvas, pointer.on_screen).map(|at| (at, None));
        let Some((at, frame)) = in_drawn_wall.or_else(|| through_solid(canvas, pointer.on_screen)) else {
            return canvas.caption("point at a wall");
        };
        let door = SceneObject::Door(scene::Door {
            name: String::new(),
            at: tidy(at),
            width_m: self.width_m,
            open: self.open,
            frame,
        });
        canvas.trace(&door, theme::DOOR);
        canvas.caption(&format!("{} m", self.width_m));
        if pointer.is_done {
            canvas.add("Door", door);
        }
    }
}

impl Door {
    /// Snapped along the wall, and kept within its ends.
    fn in_drawn_wall(&self, canvas: &Canvas, on_screen: Pos2) -> Option<DVec2> {
        let ray: Vec<_> = canvas.along_ray(on_screen).collect();
        let pairs = canvas.scene.floor.wall_pieces().flat_map(|piece| ray.iter().map(move |&point| (piece, point)));
        let apart = pairs.map(|(piece, point)| {
            (distance_to_line(point, piece.from, piece.to) - piece.thickness_m / 2.0, piece, point)
        });
        let (_, piece, point) = apart.filter(|found| found.0 < SEARCH_M).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (along, length_m) = (piece.to - piece.from).normalize_and_length();
        let margin_m = self.width_m.min(length_m) / 2.0;
        Some(piece.from + along * along.dot(canvas.snap(point) - piece.from).clamp(margin_m, length_m - margin_m))
    }
}

/// In an imported plan, walls are only gaps in the floor. This finds one, and measures how thick it is.
fn through_solid(canvas: &Canvas, on_screen: Pos2) -> Option<(DVec2, Option<Frame>)> {
    let floor: &Floor = &canvas.bench.simulation().built().floor;
    let ray = canvas.along_ray(on_screen).map(|point| floor.local(point));
    let faces = ray.flat_map(|point| {
        floor.walls.touching(point, SEARCH_M as f32).map(move |(wall, foot)| (foot.distance(point), wall, foot))
    });
    let (_, wall, foot) = faces.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let along = floor.walls.all[wall].line.span().normalize();
    let depth_cm =
        (1..=THICKEST_CM).find(|&cm| floor.mesh.locate(foot - along.perp() * f32::from(cm) / 100.0).is_some())?;
    let frame = Frame {
        angle_deg: (f64::from(along.to_angle()).to_degrees() * 100.0).round() / 100.0,
        depth_m: f64::from(depth_cm + 2) / 100.0,
    };
    Some((floor.global(foot - along.perp() * f32::from(depth_cm) / 200.0), Some(frame)))
}
