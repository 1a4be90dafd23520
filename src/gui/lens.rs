//! Between the ground, the 3D world and the screen.

use bevy::prelude::{Mat4, Vec2, Vec3};
use bevy_egui::egui::{Pos2, Rect, pos2};

/// The one place where the ground plane becomes Bevy's world, in which y is up and north is −z.
pub fn lift(ground: Vec2, height_m: f32) -> Vec3 {
    Vec3::new(ground.x, height_m, -ground.y)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CameraMove {
    /// Show the whole floor at a slant.
    Frame,
    /// Show the whole floor from straight above.
    Top,
    /// Slide over the ground by this much.
    Pan(Vec2),
    /// Put this point in the middle.
    Centre(Vec2),
    /// Likewise, and come near.
    CloseUp(Vec2),
}

/// What the camera sees, for the panels' use.
#[derive(Clone, Copy)]
pub struct Lens {
    pub clip_from_world: Mat4,
    pub window: Rect,
    /// The part of the window that the panels leave free.
    pub view: Rect,
}

impl Default for Lens {
    fn default() -> Self {
        Self { clip_from_world: Mat4::IDENTITY, window: Rect::ZERO, view: Rect::ZERO }
    }
}

impl Lens {
    /// Fails behind the camera.
    pub fn to_screen(self, ground: Vec2, height_m: f32) -> Option<Pos2> {
        let clip = self.clip_from_world * lift(ground, height_m).extend(1.0);
        (clip.w > 0.0).then(|| {
            pos2(
                (0.5 + clip.x / clip.w / 2.0) * self.window.width(),
                (0.5 - clip.y / clip.w / 2.0) * self.window.height(),
            )
        })
    }

    /// The point at this height under a point of the screen. Fails above the horizon.
    pub fn to_ground(self, screen: Pos2, height_m: f32) -> Option<Vec2> {
        let clip = Vec2::new(2.0 * screen.x / self.window.width() - 1.0, 1.0 - 2.0 * screen.y / self.window.height());
        let world_from_clip = self.clip_from_world.as_dmat4().inverse();
        let [near, far] = [1.0, 0.001].map(|depth| world_from_clip.project_point3(clip.as_dvec2().extend(depth)));
        let hit = near.lerp(far, (near.y - f64::from(height_m)) / (near.y - far.y)).as_vec3();
        (far.y < near.y && hit.is_finite()).then_some(Vec2::new(hit.x, -hit.z))
    }
}
