//! Finding the person or the object that is under the mouse.

use super::canvas::Canvas;
use crate::gui::state::Selection;
use crate::runner::PersonSnapshot;
use crate::scene::{Extent, Gauge, ObjectKind, SceneObject, Source, Stressor};
use bevy_egui::egui::Pos2;
use glam::DVec2;

/// The order in which kinds of object are tried, so that small ones can be picked from on top of large ones.
const FRONT_TO_BACK: [ObjectKind; 12] = [
    ObjectKind::Shadow,
    ObjectKind::Door,
    ObjectKind::Wall,
    ObjectKind::Obstacle,
    ObjectKind::Gauge,
    ObjectKind::Goal,
    ObjectKind::Waypoint,
    ObjectKind::Stressor,
    ObjectKind::Road,
    ObjectKind::Zone,
    ObjectKind::Spawn,
    ObjectKind::Area,
];

/// The person at a point of the screen, or else the frontmost object there.
pub fn pick(canvas: &Canvas, screen_position: Pos2) -> Option<Selection> {
    if let Some(person) = pick_person(canvas, screen_position) {
        return Some(Selection::Person(person.id));
    }
    let object = FRONT_TO_BACK.into_iter().find_map(|kind| pick_object(canvas, screen_position, kind))?;
    Some(Selection::of(&object))
}

/// The object of one kind at a point of the screen. Of several, it is the smallest point stressor, or else the newest.
pub fn pick_object(canvas: &Canvas, screen_position: Pos2, kind: ObjectKind) -> Option<SceneObject> {
    let ray = canvas.ray_samples(screen_position);
    let radius_m = |object: &SceneObject| match object {
        SceneObject::Stressor(Stressor { source: Source::Point { radius_m, .. }, .. }) => *radius_m,
        _ => f64::MAX,
    };
    let hits = canvas.scene.objects(kind).rev().filter(|object| ray_hits(&ray, object));
    hits.min_by(|a, b| radius_m(a).total_cmp(&radius_m(b)))
}

/// The person nearest the camera, of those whose body the mouse's ray passes through.
fn pick_person(canvas: &Canvas, screen_position: Pos2) -> Option<PersonSnapshot> {
    const HEAD_HEIGHT_M: f32 = 1.7;
    const TOLERANCE_M: f64 = 0.08;
    let projection = canvas.editor.projection;
    let at_head_height = projection.to_ground(screen_position, HEAD_HEIGHT_M)?.as_dvec2();
    let at_floor = projection.to_ground(screen_position, 0.0)?.as_dvec2();
    let is_hit = |person: &PersonSnapshot| {
        distance_to_segment(person.position.as_dvec2(), at_head_height, at_floor)
            < f64::from(person.radius_m) + TOLERANCE_M
    };
    let depth_m = |person: &PersonSnapshot| person.position.as_dvec2().distance(at_head_height);
    canvas.editor.simulation().people().into_iter().filter(is_hit).min_by(|a, b| depth_m(a).total_cmp(&depth_m(b)))
}

/// Whether a ray from [`Canvas::ray_samples`] hits an object.
///
/// An upright object is hit by any of the samples, and a flat one only by the last, which is on the floor.
pub fn ray_hits(ray: &[DVec2], object: &SceneObject) -> bool {
    let Some(&on_floor) = ray.last() else { return false };
    match object {
        SceneObject::Door(door) => ray.iter().any(|point| point.distance(door.at) < (door.width_m / 2.0).min(0.6)),
        SceneObject::Wall(wall) => {
            ray.iter().any(|&point| is_near_polyline(point, &wall.points, wall.thickness_m / 2.0 + 0.1))
        }
        SceneObject::Shadow(shadow) => ray.iter().any(|point| point.distance(shadow.at) < 0.35),
        SceneObject::Obstacle(obstacle) => ray.iter().any(|&point| obstacle.shape.contains(point)),
        SceneObject::Waypoint(waypoint) => {
            waypoint.area.contains(on_floor) || is_near_polyline(on_floor, &waypoint.queue, 0.2)
        }
        SceneObject::Road(road) => is_near_polyline(on_floor, &road.points, road.car_width_m / 2.0),
        &SceneObject::Gauge(Gauge { over: Extent::Line(from, to), .. }) => {
            distance_to_segment(on_floor, from, to) < 0.2
        }
        // Only the middle of a wide stressor is picked, so that what lies under the rest stays in reach.
        &SceneObject::Stressor(Stressor { source: Source::Point { at, radius_m }, .. }) => {
            on_floor.distance(at) < radius_m.min(2.0)
        }
        other => other.clone().shape_mut().is_some_and(|shape| shape.contains(on_floor)),
    }
}

fn is_near_polyline(point: DVec2, polyline: &[DVec2], within_m: f64) -> bool {
    polyline.windows(2).any(|ends| distance_to_segment(point, ends[0], ends[1]) < within_m)
}

pub fn distance_to_segment(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let fraction = ((point - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0);
    point.distance(from.lerp(to, fraction))
}
