//! The handles by which the Select tool reshapes the selected object.

use super::canvas::Canvas;
use crate::geometry::doorways;
use crate::scene::{SceneObject, Shape, Source, Stressor};
use bevy_egui::egui::Pos2;
use glam::DVec2;

/// An imported outline with more points than this has no handles on them, and is moved only as a whole.
const MAX_POINT_HANDLES: usize = 200;
/// The strength handle lies this far north of a stressor's centre, and as far again for each unit of magnitude.
const STRENGTH_UNIT_M: f64 = 0.6;

/// A point that can be dragged to change one property of an object.
#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    /// One of the points that place the object, by its index among them.
    Point(usize),
    Radius,
    DoorWidth,
    /// The magnitude of a stressor.
    Strength,
    /// The direction in which a shadow obstacle faces.
    Facing,
}

/// An object's handles, each with its place on the screen.
pub fn handles_of(canvas: &Canvas, object: &SceneObject) -> Vec<(Handle, Pos2)> {
    let mut object = object.clone();
    let mut handles = Vec::new();
    if let Some((centre, radius_m)) = circle_mut(&mut object) {
        handles.push((Handle::Radius, centre + DVec2::X * *radius_m));
    }
    match &object {
        SceneObject::Stressor(stressor) => {
            if let Some(centre) = stressor.centre() {
                handles.push((Handle::Strength, centre + DVec2::Y * STRENGTH_UNIT_M * (stressor.magnitude + 1.0)));
            }
        }
        SceneObject::Shadow(shadow) => {
            handles.push((Handle::Facing, shadow.at + DVec2::from_angle(shadow.facing_deg.to_radians())));
        }
        SceneObject::Door(door) => {
            if let Some(index) = canvas.scene.floor.doors.iter().position(|other| other.name == door.name)
                && let Some(doorway) = doorways(&canvas.scene.floor)[index]
            {
                handles.push((Handle::DoorWidth, door.at + doorway.along * door.width_m / 2.0));
            }
        }
        _ => {}
    }
    let points = object.points_mut();
    if points.len() <= MAX_POINT_HANDLES {
        handles.extend(points.into_iter().enumerate().map(|(index, point)| (Handle::Point(index), *point)));
    }
    handles.into_iter().filter_map(|(handle, point)| Some((handle, canvas.to_screen(point, 0.0)?))).collect()
}

impl Handle {
    /// The word that is written beside the handle.
    pub fn label(self) -> Option<&'static str> {
        match self {
            Self::Point(_) => None,
            Self::Radius => Some("reach"),
            Self::DoorWidth => Some("width"),
            Self::Strength => Some("strength"),
            Self::Facing => Some("facing"),
        }
    }

    /// Changes an object so that this handle is at `target`, and returns a caption with the new measurement.
    pub fn drag_to(self, target: DVec2, object: &mut SceneObject, canvas: &Canvas) -> Option<String> {
        match (self, object) {
            (Self::Point(index), object) => {
                let point = object.points_mut().into_iter().nth(index)?;
                *point = canvas.snap(target);
                let (min, max) = object.shape_mut()?.bounds();
                Some(format!("{:.2} × {:.2} m", max.x - min.x, max.y - min.y))
            }
            (Self::Radius, object) => {
                let (centre, radius_m) = circle_mut(object)?;
                *radius_m = round_to_twentieth(centre.distance(target)).max(0.05);
                Some(format!("radius {radius_m} m"))
            }
            (Self::Facing, SceneObject::Shadow(shadow)) => {
                shadow.facing_deg = (target - shadow.at).to_angle().to_degrees().round();
                Some(format!("{}°", shadow.facing_deg))
            }
            (Self::DoorWidth, SceneObject::Door(door)) => {
                door.width_m = round_to_twentieth(2.0 * door.at.distance(target)).max(0.3);
                Some(format!("{} m", door.width_m))
            }
            (Self::Strength, SceneObject::Stressor(stressor)) => {
                let north_m = target.y - stressor.centre()?.y;
                stressor.magnitude = round_to_twentieth((north_m / STRENGTH_UNIT_M - 1.0).clamp(0.0, 20.0));
                Some(format!("strength {}", stressor.magnitude))
            }
            _ => None,
        }
    }
}

fn round_to_twentieth(value: f64) -> f64 {
    (value * 20.0).round() / 20.0
}

/// The centre and the radius of an object that is round.
fn circle_mut(object: &mut SceneObject) -> Option<(DVec2, &mut f64)> {
    match object {
        SceneObject::Stressor(Stressor { source: Source::Point { at, radius_m }, .. }) => Some((*at, radius_m)),
        other => match other.shape_mut()? {
            Shape::Circle(centre, radius_m) => Some((*centre, radius_m)),
            _ => None,
        },
    }
}
