//! Conversions between the ground plane, Bevy's 3D world and the screen, and requests to move the camera.
//!
//! Ground points here are relative to the floor's origin, as they are in the simulation.

use bevy::prelude::{Mat4, Vec2, Vec3};
use bevy_egui::egui::{Pos2, Rect, pos2};
use std::f32::consts::TAU;

/// The one place where the ground plane becomes Bevy's world, in which y is up and north is −z.
pub fn ground_to_world(ground: Vec2, height_m: f32) -> Vec3 {
    Vec3::new(ground.x, height_m, -ground.y)
}

/// The points of a circle drawn with `segments` straight lines. The last point closes it on the first.
pub fn circle_points(centre: Vec2, radius_m: f32, segments: u8) -> impl Iterator<Item = Vec2> {
    (0..=segments).map(move |index| centre + Vec2::from_angle(TAU * f32::from(index) / f32::from(segments)) * radius_m)
}

/// A request from a panel or a tool to the camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CameraMove {
    /// Show the whole floor at a slant.
    SlantedView,
    /// Show the whole floor from straight above.
    TopView,
    /// Slide over the ground by this much.
    Pan(Vec2),
    /// Put this point in the middle of the view.
    Centre(Vec2),
    /// Put this point in the middle of the view, and zoom in on it.
    CloseUp(Vec2),
}

/// The camera's projection in this frame, with which the tools and panels pick from and draw over the 3D view.
#[derive(Clone, Copy)]
pub struct ScreenProjection {
    pub clip_from_world: Mat4,
    /// The whole window, in egui's points.
    pub window: Rect,
    /// The part of the window that the panels leave free.
    pub viewport: Rect,
}

impl Default for ScreenProjection {
    fn default() -> Self {
        Self { clip_from_world: Mat4::IDENTITY, window: Rect::ZERO, viewport: Rect::ZERO }
    }
}

impl ScreenProjection {
    /// Where a point at some height above the ground appears, or `None` if it is behind the camera.
    pub fn to_screen(self, ground: Vec2, height_m: f32) -> Option<Pos2> {
        let clip = self.clip_from_world * ground_to_world(ground, height_m).extend(1.0);
        (clip.w > 0.0).then(|| {
            pos2(
                (0.5 + clip.x / clip.w / 2.0) * self.window.width(),
                (0.5 - clip.y / clip.w / 2.0) * self.window.height(),
            )
        })
    }

    /// Where the ray through a screen point meets the level plane at `height_m`, or `None` above the horizon.
    pub fn to_ground(self, screen: Pos2, height_m: f32) -> Option<Vec2> {
        let clip = Vec2::new(2.0 * screen.x / self.window.width() - 1.0, 1.0 - 2.0 * screen.y / self.window.height());
        let world_from_clip = self.clip_from_world.as_dmat4().inverse();
        // Bevy's depth is reversed: it is 1 at the near plane, and falls towards 0 with distance.
        let [near, far] = [1.0, 0.001].map(|depth| world_from_clip.project_point3(clip.as_dvec2().extend(depth)));
        let hit = near.lerp(far, (near.y - f64::from(height_m)) / (near.y - far.y)).as_vec3();
        let points_down = far.y < near.y;
        (points_down && hit.is_finite()).then_some(Vec2::new(hit.x, -hit.z))
    }
}
