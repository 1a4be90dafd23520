//! Outlines of the scene's objects, for the selection, for a tool's preview and for edits that are yet to happen.

use super::canvas::Canvas;
use crate::geometry::doorways;
use crate::gui::view::WALL_HEIGHT_M;
use crate::gui::widgets::labels::LabelPainter;
use crate::gui::widgets::theme;
use crate::scene::{Door, Edit, Extent, Gauge, ObjectKind, Road, SceneObject, Shadow, Shape, Source, Storey, Stressor};
use bevy_egui::egui::Color32;
use glam::DVec2;

/// Outlines an object, which need not be in the scene.
pub fn draw_object(canvas: &Canvas, object: &SceneObject, colour: Color32) {
    match object {
        SceneObject::Door(door) => draw_door(canvas, door, colour),
        SceneObject::Road(road) => draw_road(canvas, road, colour),
        SceneObject::Shadow(shadow) => draw_shadow_obstacle(canvas, shadow, colour),
        SceneObject::Stressor(stressor) => draw_stressor(canvas, stressor, colour),
        &SceneObject::Gauge(Gauge { over: Extent::Line(from, to), .. }) => canvas.draw_line(&[from, to], 0.0, colour),
        SceneObject::Wall(wall) => {
            for ends in wall.points.windows(2) {
                canvas.draw_wall(ends[0], ends[1], colour);
            }
        }
        SceneObject::Waypoint(waypoint) => {
            canvas.draw_outline(&waypoint.area, 0.0, colour);
            canvas.draw_line(&waypoint.queue, 0.0, colour);
        }
        SceneObject::Obstacle(obstacle) => {
            canvas.draw_outline(&obstacle.shape, 0.0, colour);
            canvas.draw_outline(&obstacle.shape, WALL_HEIGHT_M, colour);
        }
        other => {
            if let Some(shape) = other.clone().shape_mut() {
                canvas.draw_outline(shape, 0.0, colour);
            }
        }
    }
}

/// Draws the opening that a door cuts, or a circle if the door is in no wall.
fn draw_door(canvas: &Canvas, door: &Door, colour: Color32) {
    let with_only_this_door = Storey {
        doors: vec![door.clone()],
        tiles: canvas.scene.floor.tiles.clone(),
        walls: canvas.scene.floor.walls.clone(),
        ..Storey::default()
    };
    match doorways(&with_only_this_door)[0] {
        Some(doorway) => {
            let half_width = doorway.along * doorway.width_m / 2.0;
            canvas.draw_wall(doorway.centre - half_width, doorway.centre + half_width, colour);
        }
        None => canvas.draw_outline(&Shape::Circle(door.at, door.width_m / 2.0), 0.0, colour),
    }
}

/// Draws each straight piece as a strip as wide as a car, pointed the way the cars go.
fn draw_road(canvas: &Canvas, road: &Road, colour: Color32) {
    for ends in road.points.windows(2) {
        let (from, to) = (ends[0], ends[1]);
        let ahead = (to - from).normalize_or_zero() * road.car_width_m / 2.0;
        let left = ahead.perp();
        canvas.draw_line(&[from + left, to + left, to + ahead, to - left, from - left], 0.0, colour);
    }
}

/// Draws a post at the corner, the two faces of the solid behind it, and a line the way it faces.
fn draw_shadow_obstacle(canvas: &Canvas, shadow: &Shadow, colour: Color32) {
    let a_metre_away = |turn_deg: f64| shadow.at + DVec2::from_angle((shadow.facing_deg + turn_deg).to_radians());
    let face_deg = 180.0 - shadow.inner_deg / 2.0;
    canvas.draw_post(shadow.at, colour);
    canvas.draw_line(&[a_metre_away(face_deg), shadow.at, a_metre_away(-face_deg)], WALL_HEIGHT_M, colour);
    canvas.draw_line(&[shadow.at, a_metre_away(0.0)], 0.0, colour);
}

/// Draws a stressor's reach, and the path along which it moves.
fn draw_stressor(canvas: &Canvas, stressor: &Stressor, colour: Color32) {
    canvas.draw_line(&stressor.path_points(), 0.0, colour);
    match &stressor.source {
        &Source::Point { at, radius_m } => canvas.draw_outline(&Shape::Circle(at, radius_m), 0.0, colour),
        Source::Area(shape) => canvas.draw_outline(shape, 0.0, colour),
        Source::Deadline { .. } => {}
    }
}

/// Outlines what each future event will change, and labels it with its time.
pub fn draw_scheduled_edits(canvas: &Canvas) {
    const LABEL_HEIGHT_M: f32 = 1.4;
    let now_s = canvas.editor.simulation().time_s();
    let mut labels = LabelPainter::new(&canvas.painter);
    for event in canvas.editor.session.document().events.iter().filter(|event| event.at_s > now_s) {
        let mut first_place = None;
        for edit in &event.edits {
            let place = draw_edit(canvas, edit, theme::SCHEDULED.gamma_multiply(0.7));
            first_place = first_place.or(place);
        }
        if let Some(at) = first_place.and_then(|place| canvas.to_screen(place, LABEL_HEIGHT_M)) {
            labels.label(at, &format!("{:.1} s: {}", event.at_s, event.summary()), theme::SCHEDULED);
        }
    }
}

/// Outlines what an edit changes, and returns the middle of it. An edit with no place on the floor draws nothing.
fn draw_edit(canvas: &Canvas, edit: &Edit, colour: Color32) -> Option<DVec2> {
    let object = match edit {
        Edit::Put(object) | Edit::Restore(object) => object.clone(),
        Edit::Remove(kind, name) => canvas.scene.object(*kind, name)?,
        Edit::Open(name) | Edit::Close(name) => canvas.scene.object(ObjectKind::Door, name)?,
        &(Edit::AddWall(a, b) | Edit::RemoveWall(a, b) | Edit::AddTiles(a, b) | Edit::RemoveTiles(a, b)) => {
            let tiles = &canvas.scene.floor.tiles;
            canvas.draw_outline(&canvas.grid_rectangle(a, b), 0.0, colour);
            return Some(tiles.metres(a).midpoint(tiles.metres(b)));
        }
        _ => return None,
    };
    draw_object(canvas, &object, colour);
    object.centre()
}
