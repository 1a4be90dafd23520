//! The Door tool, which cuts doors into walls, and opens and closes them.

use super::canvas::{Canvas, Pointer, round_to_mm};
use super::outlines::draw_object;
use super::picking::{distance_to_segment, pick_object};
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::{fields, theme};
use crate::scene::{Door, Edit, Frame, ObjectKind, Scene, SceneObject};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// A door goes onto a wall within this distance of the mouse.
const SEARCH_RADIUS_M: f64 = 0.6;
/// The thickest wall of an imported plan that a door is cut through.
const MAX_WALL_THICKNESS_CM: u16 = 200;

pub struct DoorTool {
    width_m: f64,
    open: bool,
}

/// Where a new door would go.
struct Placement {
    centre: DVec2,
    /// The direction and the thickness of the wall, if the scene has no drawn wall there to take them from.
    frame: Option<Frame>,
}

impl Default for DoorTool {
    fn default() -> Self {
        Self { width_m: 1.0, open: true }
    }
}

impl Tool for DoorTool {
    fn info(&self) -> ToolInfo {
        let hint = "Click on a wall to cut a door, or on a door to open or close it.";
        ToolInfo { name: "Door", key: Key::D, hint }
    }

    fn show_options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Width", &mut self.width_m, 0.3..=20.0, " m");
        fields::checkbox(ui, "Open", &mut self.open);
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        if let Some(SceneObject::Door(door)) = pick_object(canvas, pointer.screen_position, ObjectKind::Door) {
            toggle_door(canvas, pointer, door);
            return;
        }
        let ray = canvas.ray_samples(pointer.screen_position);
        let placement =
            place_in_drawn_wall(canvas, &ray, self.width_m).or_else(|| place_in_imported_wall(canvas, &ray));
        let Some(Placement { centre, frame }) = placement else {
            canvas.draw_caption("point at a wall");
            return;
        };
        let door = Door { name: String::new(), at: round_to_mm(centre), width_m: self.width_m, open: self.open, frame };
        let door = SceneObject::Door(door);
        draw_object(canvas, &door, theme::DOOR);
        canvas.draw_caption(&format!("{} m", self.width_m));
        if pointer.released {
            canvas.editor.add_object("Door", door);
        }
    }
}

/// Highlights the door under the mouse, and opens or closes it on a click.
fn toggle_door(canvas: &mut Canvas, pointer: Pointer, door: Door) {
    let edit = if door.open { Edit::Close(door.name.clone()) } else { Edit::Open(door.name.clone()) };
    draw_object(canvas, &SceneObject::Door(door), theme::DOOR);
    canvas.draw_caption(&edit.to_string());
    if pointer.released {
        canvas.editor.edit(vec![edit]);
    }
}

/// A place in the tile wall or free wall nearest the mouse's ray, snapped along it and kept within its ends.
fn place_in_drawn_wall(canvas: &Canvas, ray: &[DVec2], width_m: f64) -> Option<Placement> {
    let mut nearest = None;
    let mut nearest_m = SEARCH_RADIUS_M;
    for wall in canvas.scene.floor.wall_pieces() {
        for &point in ray {
            let distance_m = distance_to_segment(point, wall.from, wall.to) - wall.thickness_m / 2.0;
            if distance_m < nearest_m {
                nearest_m = distance_m;
                nearest = Some((wall, point));
            }
        }
    }
    let (wall, point) = nearest?;
    let (direction, length_m) = (wall.to - wall.from).normalize_and_length();
    let margin_m = width_m.min(length_m) / 2.0;
    let along_m = direction.dot(canvas.snap(point) - wall.from).clamp(margin_m, length_m - margin_m);
    Some(Placement { centre: wall.from + direction * along_m, frame: None })
}

/// A place in a wall of an imported plan, where walls are only gaps in the floor.
///
/// It finds the floor's edge nearest the mouse's ray, and steps from it a centimetre at a time to the floor beyond.
fn place_in_imported_wall(canvas: &Canvas, ray: &[DVec2]) -> Option<Placement> {
    let floor = canvas.floor();
    let mut nearest = None;
    let mut nearest_m = f32::INFINITY;
    for point in ray.iter().map(|&point| floor.local(point)) {
        for (wall_index, on_face) in floor.walls.touching(point, SEARCH_RADIUS_M as f32) {
            if on_face.distance(point) < nearest_m {
                nearest_m = on_face.distance(point);
                nearest = Some((wall_index, on_face));
            }
        }
    }
    let (wall_index, on_face) = nearest?;
    let direction = floor.walls.all[wall_index].line.span().normalize();
    let at_depth = |depth_cm: f32| on_face - direction.perp() * depth_cm / 100.0;
    let thickness_cm = (1..=MAX_WALL_THICKNESS_CM).find(|&cm| floor.mesh.locate(at_depth(cm.into())).is_some())?;
    let frame = Frame {
        angle_deg: (f64::from(direction.to_angle()).to_degrees() * 100.0).round() / 100.0,
        // A centimetre to spare on each side makes sure that the door joins the two floors.
        depth_m: f64::from(thickness_cm + 2) / 100.0,
    };
    Some(Placement { centre: floor.global(at_depth(f32::from(thickness_cm) / 2.0)), frame: Some(frame) })
}
