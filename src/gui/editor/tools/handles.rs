//! The grips on a selected thing.

use crate::geometry::doorways;
use crate::gui::editor::Canvas;
use crate::gui::editor::canvas::Pointer;
use crate::scene::{SceneObject, Shape, Source, Stressor};
use bevy_egui::egui::Pos2;
use glam::DVec2;

/// An imported outline with more points than this is moved only as a whole.
const MOST_POINTS: usize = 200;
/// The strength grip lies this far north of a stressor's centre for each unit of magnitude.
const STRENGTH_M: f64 = 0.6;

#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    /// By its place among the thing's points.
    Point(usize),
    Radius,
    DoorWidth,
    Strength,
    Facing,
}

fn circle(thing: &mut SceneObject) -> Option<(DVec2, &mut f64)> {
    match thing {
        SceneObject::Stressor(Stressor { source: Source::Point { at, radius_m }, .. }) => Some((*at, radius_m)),
        other => match other.shape_mut()? {
            Shape::Circle(centre, radius_m) => Some((*centre, radius_m)),
            _ => None,
        },
    }
}

pub fn handles(canvas: &Canvas, thing: &SceneObject) -> Vec<(Handle, Pos2)> {
    let (mut copy, mut places) = (thing.clone(), Vec::new());
    places.extend(circle(&mut copy).map(|(centre, radius_m)| (Handle::Radius, centre + DVec2::X * *radius_m)));
    match thing {
        SceneObject::Stressor(stressor) => {
            places.extend(
                stressor
                    .centre()
                    .map(|centre| (Handle::Strength, centre + DVec2::Y * STRENGTH_M * (stressor.magnitude + 1.0))),
            );
        }
        SceneObject::Shadow(shadow) => {
            places.push((Handle::Facing, shadow.at + DVec2::from_angle(shadow.facing_deg.to_radians())));
        }
        SceneObject::Door(door) => {
            let index = canvas.scene.floor.doors.iter().position(|known| known.name == door.name);
            let doorway = index.and_then(|index| doorways(&canvas.scene.floor)[index]);
            places.extend(doorway.map(|doorway| (Handle::DoorWidth, door.at + doorway.along * door.width_m / 2.0)));
        }
        _ => {}
    }
    let points = copy.points_mut();
    places.extend(
        points
            .iter()
            .enumerate()
            .filter(|_| points.len() <= MOST_POINTS)
            .map(|(index, point)| (Handle::Point(index), **point)),
    );
    places.into_iter().filter_map(|(handle, place)| Some((handle, canvas.screen(place, 0.0)?))).collect()
}

impl Handle {
    pub fn words(self) -> Option<&'static str> {
        match self {
            Self::Point(_) => None,
            Self::Radius => Some("reach"),
            Self::DoorWidth => Some("width"),
            Self::Strength => Some("strength"),
            Self::Facing => Some("facing"),
        }
    }

    /// Changes the thing to suit the mouse, and says what it now measures.
    pub fn pull(self, canvas: &Canvas, thing: &mut SceneObject, pointer: Pointer) -> Option<String> {
        let in_steps = |value: f64, least: f64| ((value * 20.0).round() / 20.0).max(least);
        match (self, thing) {
            (Self::Point(index), thing) => {
                **thing.points_mut().get_mut(index)? = canvas.snap(pointer.at);
                let size = thing.shape_mut().map(|shape| shape.bounds().1 - shape.bounds().0)?;
                Some(format!("{:.2} × {:.2} m", size.x, size.y))
            }
            (Self::Radius, thing) => {
                let (centre, radius_m) = circle(thing)?;
                *radius_m = in_steps(centre.distance(pointer.at), 0.05);
                Some(format!("radius {radius_m} m"))
            }
            (Self::Facing, SceneObject::Shadow(shadow)) => {
                shadow.facing_deg = (pointer.at - shadow.at).to_angle().to_degrees().round();
                Some(format!("{}°", shadow.facing_deg))
            }
            (Self::DoorWidth, SceneObject::Door(door)) => {
                door.width_m = in_steps(2.0 * door.at.distance(pointer.at), 0.3);
                Some(format!("{} m", door.width_m))
            }
            (Self::Strength, SceneObject::Stressor(stressor)) => {
                stressor.magnitude = in_steps((pointer.at - stressor.centre()?).y / STRENGTH_M - 1.0, 0.0).min(20.0);
                Some(format!("strength {}", stressor.magnitude))
            }
            _ => None,
        }
    }
}
