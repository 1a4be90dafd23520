use super::handles::{Handle, handles};
use crate::gui::editor::canvas::{Pointer, tidy};
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::lens::CameraMove;
use crate::gui::workbench::Selection;
use crate::gui::{Workbench, theme};
use crate::scene::{Edit, ObjectKind, SceneObject};
use bevy_egui::egui::{Align2, Color32, CursorIcon, FontId, Key, Pos2, Stroke, vec2};
use glam::DVec2;

/// In points on the screen.
const GRIP: f32 = 9.0;

#[derive(Default)]
pub struct Select {
    drag: Option<Drag>,
}

#[derive(Clone, Copy)]
enum Drag {
    Pan,
    Move,
    Pull(Handle),
}

impl Tool for Select {
    fn about(&self) -> About {
        About {
            name: "Select",
            key: Key::V,
            hint: "Click a person or a thing. Drag to move it or to pan, right-drag to orbit, scroll to zoom.",
        }
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let mut shown = canvas.selected_thing();
        match canvas.pointer {
            Some(pointer @ Pointer { from: Some(from), .. }) => {
                let drag = *self
                    .drag
                    .get_or_insert_with(|| begin(canvas, canvas.screen(from, 0.0).unwrap_or(pointer.on_screen)));
                shown = carry_on(canvas, drag, pointer, from);
            }
            Some(pointer) => {
                self.drag = None;
                point(canvas, pointer);
            }
            None => self.drag = None,
        }
        for (handle, at) in shown.iter().flat_map(|thing| handles(canvas, thing)) {
            canvas.painter.circle(at, 4.5, Color32::WHITE, Stroke::new(1.5, theme::BACKDROP));
            if let Some(words) = handle.words() {
                canvas.painter.text(
                    at + vec2(8.0, 0.0),
                    Align2::LEFT_CENTER,
                    words,
                    FontId::proportional(12.0),
                    Color32::WHITE,
                );
            }
        }
    }
}

fn handle_at(canvas: &Canvas, on_screen: Pos2) -> Option<Handle> {
    let near =
        handles(canvas, &canvas.selected_thing()?).into_iter().map(|(handle, at)| (handle, at.distance(on_screen)));
    near.filter(|&(_, apart)| apart < GRIP).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(handle, _)| handle)
}

fn point(canvas: &mut Canvas, pointer: Pointer) {
    if handle_at(canvas, pointer.on_screen).is_some() {
        return canvas.ui.ctx().set_cursor_icon(CursorIcon::Grab);
    }
    let picked = canvas.pick(pointer.on_screen);
    match &picked {
        Some(Selection::SceneObject(kind, name)) => {
            canvas.scene.object(*kind, name).iter().for_each(|thing| canvas.trace(thing, Color32::from_white_alpha(90)))
        }
        Some(Selection::Person(id)) => canvas.caption(&format!("person {id}")),
        None => {}
    }
    match picked {
        Some(picked) if pointer.is_done => canvas.bench.select(picked),
        None if pointer.is_done => canvas.bench.selection = None,
        _ => {}
    }
}

/// Spawns, zones and ground are often most of the floor, so a drag on one pans unless it is selected.
fn begin(canvas: &mut Canvas, press: Pos2) -> Drag {
    if let Some(handle) = handle_at(canvas, press) {
        return Drag::Pull(handle);
    }
    if canvas.selected_thing().is_some_and(|thing| canvas.is_on(&thing, press)) {
        return Drag::Move;
    }
    match canvas.pick(press) {
        Some(picked @ Selection::SceneObject(kind, _))
            if !matches!(kind, ObjectKind::Spawn | ObjectKind::Zone | ObjectKind::Area) =>
        {
            canvas.bench.select(picked);
            Drag::Move
        }
        _ => Drag::Pan,
    }
}

/// Gives the selected thing as the drag would leave it.
fn carry_on(canvas: &mut Canvas, drag: Drag, pointer: Pointer, from: DVec2) -> Option<SceneObject> {
    let (thing, measure) = match drag {
        Drag::Pan => {
            let by = canvas.ground(pointer.on_screen - canvas.view.drag_delta(), 0.0)? - pointer.at;
            canvas.bench.camera_moves.push(CameraMove::Pan(by.as_vec2()));
            canvas.bench.looks.follow = false;
            return canvas.selected_thing();
        }
        Drag::Move => {
            let (by, mut thing) = (canvas.snap(pointer.at - from), canvas.selected_thing()?);
            thing.points_mut().into_iter().for_each(|point| *point = tidy(*point + by));
            (thing, Some(format!("{:.2} m", by.length())))
        }
        Drag::Pull(handle) => {
            let mut thing = canvas.selected_thing()?;
            let measure = handle.pull(canvas, &mut thing, pointer);
            (thing, measure)
        }
    };
    canvas.trace(&thing, theme::PREVIEW);
    measure.iter().for_each(|measure| canvas.caption(measure));
    if pointer.is_done {
        canvas.bench.edit(vec![Edit::Put(thing.clone())]);
    }
    Some(thing)
}

pub fn delete_selected(bench: &mut Workbench) {
    if let Some(Selection::SceneObject(kind, name)) =
        bench.selection.take_if(|selection| matches!(selection, Selection::SceneObject(..)))
    {
        bench.edit(vec![Edit::Remove(kind, name)]);
    }
}

pub fn duplicate_selected(bench: &mut Workbench) {
    let Some(Selection::SceneObject(kind, name)) = bench.selection.clone() else { return };
    let (scene, fresh) = (bench.session.scene(), bench.fresh_name(kind, &name));
    let Some(thing) = scene.object(kind, &name) else { return };
    // A door's copy stays in its wall.
    let mut doors =
        scene.floor.doors.iter().zip(crate::geometry::doorways(&scene.floor)).filter(|_| kind == ObjectKind::Door);
    let beside = doors
        .find(|(door, _)| door.name == name)
        .and_then(|(_, doorway)| doorway)
        .map(|doorway| doorway.along * (doorway.width_m + 0.5));
    let mut copy = thing.moved(beside.unwrap_or(DVec2::new(1.0, -1.0)));
    copy.name_mut().clone_from(&fresh);
    if bench.edit(vec![Edit::Put(copy)]) {
        bench.select(Selection::SceneObject(kind, fresh));
    }
}
