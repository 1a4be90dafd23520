//! The Select tool, which picks people and objects, moves and reshapes objects, and pans the camera.

use super::canvas::{Canvas, Pointer, round_to_mm};
use super::handles::{Handle, handles_of};
use super::outlines::draw_object;
use super::picking::{pick, ray_hits};
use super::tool::{Tool, ToolInfo};
use crate::gui::state::{CameraMove, Selection};
use crate::gui::widgets::labels::annotation;
use crate::gui::widgets::theme;
use crate::scene::{Edit, ObjectKind, SceneObject};
use bevy_egui::egui::{Align2, Color32, CursorIcon, Key, Pos2, Stroke, vec2};

/// The mouse is on a handle when it is within this many points of it on the screen.
const HANDLE_GRAB_RADIUS: f32 = 9.0;

#[derive(Default)]
pub struct SelectTool {
    /// What the present drag does. It is decided as the drag begins.
    drag: Option<Drag>,
}

#[derive(Clone, Copy)]
enum Drag {
    PanCamera,
    MoveObject,
    MoveHandle(Handle),
}

impl Tool for SelectTool {
    fn info(&self) -> ToolInfo {
        let hint = "Click a person or a thing. Drag to move it or to pan, right-drag to orbit, scroll to zoom.";
        ToolInfo { name: "Select", key: Key::V, hint }
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let mut with_handles = canvas.selected_object();
        match canvas.pointer {
            Some(pointer) if pointer.drag_start.is_some() => {
                let drag = *self.drag.get_or_insert_with(|| begin_drag(canvas, pointer));
                with_handles = continue_drag(canvas, drag, pointer);
            }
            Some(pointer) => {
                self.drag = None;
                hover_or_click(canvas, pointer);
            }
            None => self.drag = None,
        }
        if let Some(object) = with_handles {
            draw_handles(canvas, &object);
        }
    }
}

fn draw_handles(canvas: &Canvas, object: &SceneObject) {
    for (handle, at) in handles_of(canvas, object) {
        canvas.painter.circle(at, 4.5, Color32::WHITE, Stroke::new(1.5, theme::BACKDROP));
        if let Some(label) = handle.label() {
            annotation(&canvas.painter, at + vec2(8.0, 0.0), Align2::LEFT_CENTER, label, Color32::WHITE);
        }
    }
}

/// The selected object's nearest handle, if one is within reach of a point of the screen.
fn handle_at(canvas: &Canvas, screen_position: Pos2) -> Option<Handle> {
    let handles = handles_of(canvas, &canvas.selected_object()?);
    let distances = handles.into_iter().map(|(handle, at)| (handle, at.distance(screen_position)));
    let (handle, distance) = distances.min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    (distance < HANDLE_GRAB_RADIUS).then_some(handle)
}

/// Highlights what is under the mouse, and selects it on a click. A click on nothing clears the selection.
fn hover_or_click(canvas: &mut Canvas, pointer: Pointer) {
    if handle_at(canvas, pointer.screen_position).is_some() {
        canvas.ui.ctx().set_cursor_icon(CursorIcon::Grab);
        return;
    }
    let picked = pick(canvas, pointer.screen_position);
    match &picked {
        Some(Selection::Object(kind, name)) => {
            if let Some(object) = canvas.scene.object(*kind, name) {
                draw_object(canvas, &object, Color32::from_white_alpha(90));
            }
        }
        Some(Selection::Person(id)) => canvas.draw_caption(&format!("person {id}")),
        None => {}
    }
    if pointer.released {
        match picked {
            Some(picked) => canvas.editor.select(picked),
            None => canvas.editor.selection = None,
        }
    }
}

/// Decides what a drag does from what is under its start, and selects the object that it moves.
fn begin_drag(canvas: &mut Canvas, pointer: Pointer) -> Drag {
    let press = canvas.to_screen(pointer.start(), 0.0).unwrap_or(pointer.screen_position);
    if let Some(handle) = handle_at(canvas, press) {
        return Drag::MoveHandle(handle);
    }
    if canvas.selected_object().is_some_and(|object| ray_hits(&canvas.ray_samples(press), &object)) {
        return Drag::MoveObject;
    }
    match pick(canvas, press) {
        // Spawns, zones and ground are often most of the floor, so a drag on one pans unless it is selected.
        Some(Selection::Object(ObjectKind::Spawn | ObjectKind::Zone | ObjectKind::Area, _)) => Drag::PanCamera,
        Some(object @ Selection::Object(..)) => {
            canvas.editor.select(object);
            Drag::MoveObject
        }
        Some(Selection::Person(_)) | None => Drag::PanCamera,
    }
}

/// Previews a drag, and makes its edit when it ends. Returns the selected object as the drag would leave it.
fn continue_drag(canvas: &mut Canvas, drag: Drag, pointer: Pointer) -> Option<SceneObject> {
    let mut object = canvas.selected_object();
    let caption = match drag {
        Drag::PanCamera => {
            pan_camera(canvas, pointer);
            return object;
        }
        Drag::MoveObject => {
            let offset = canvas.snap(pointer.position - pointer.start());
            for point in object.as_mut()?.points_mut() {
                *point = round_to_mm(*point + offset);
            }
            Some(format!("{:.2} m", offset.length()))
        }
        Drag::MoveHandle(handle) => handle.drag_to(pointer.position, object.as_mut()?, canvas),
    };
    let object = object?;
    draw_object(canvas, &object, theme::PREVIEW);
    if let Some(caption) = caption {
        canvas.draw_caption(&caption);
    }
    if pointer.released {
        canvas.editor.edit(vec![Edit::Put(object.clone())]);
    }
    Some(object)
}

/// Moves the camera so that the ground stays under the mouse.
fn pan_camera(canvas: &mut Canvas, pointer: Pointer) {
    let Some(previous) = canvas.to_ground(pointer.screen_position - canvas.viewport.drag_delta(), 0.0) else { return };
    canvas.editor.camera_moves.push(CameraMove::Pan((previous - pointer.position).as_vec2()));
    canvas.editor.view_options.follow_person = false;
}
