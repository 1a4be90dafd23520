//! The motion within a turning region, after Dias et al. (2014). With progress `p` from 0 to 1 and `f = Θ / 90°`:
//!
//! ```text
//! m dv/dt = m (v₀ rotate(e₀, Θ p) − v) / τ + F_dec + F_cen
//! F_dec   = −α f (v₀ / 1.44) exp(1.44 p) rotate(e₀, p max(0, Θ − 90°))
//! F_cen   = k f |v|², outward
//! ```
//!
//! The paper gives the right angle. Scaling by `f` and by speed, and turning `F_dec` beyond 90°, where it would
//! become a thrust, are throng's.

use crate::scene::Model;
use glam::Vec2;
use std::f32::consts::FRAC_PI_2;

/// The walking speed for which the paper fitted its forces, in m/s.
const FITTED_SPEED: f32 = 1.44;
/// The number of steps in which the rest of a sweep is predicted.
pub(super) const ROLLOUT_STEPS: usize = 16;

/// One turn, in which the desired direction rotates at an even rate from the entry direction through a fixed angle.
#[derive(Clone, Copy)]
pub struct Sweep {
    /// Where the turning region opened.
    #[cfg(feature = "gui")]
    start: Vec2,
    /// The unit direction of travel when it opened.
    pub(super) entry_direction: Vec2,
    /// The whole turn in radians, positive to the left.
    pub(super) angle: f32,
    /// The speed that the pedestrian would keep on a straight path, in m/s.
    pub(super) desired_speed: f32,
    /// The share of the turn that is done, from 0 to 1.
    pub progress: f32,
    /// Where an undisturbed pedestrian would be by now.
    pub(super) position: Vec2,
    /// The velocity that they would have.
    pub(super) velocity: Vec2,
}

impl Sweep {
    pub(super) fn new(position: Vec2, velocity: Vec2, entry_direction: Vec2, angle: f32, desired_speed: f32) -> Self {
        Self {
            #[cfg(feature = "gui")]
            start: position,
            entry_direction,
            angle,
            desired_speed,
            progress: 0.0,
            position,
            velocity,
        }
    }

    /// Returns the desired direction at the present progress, as a unit vector.
    pub(super) fn direction(&self) -> Vec2 {
        Vec2::from_angle(self.angle * self.progress).rotate(self.entry_direction)
    }

    /// Returns the acceleration of someone who moves at `velocity`. `braking_scale` scales the deceleration force.
    pub(super) fn acceleration(&self, model: &Model, velocity: Vec2, braking_scale: f32, dt: f32) -> Vec2 {
        let turning = &model.turning;
        let right_angles = self.angle / FRAC_PI_2;
        let beyond_right_angle = (self.angle.abs() - FRAC_PI_2).max(0.0).copysign(self.angle);
        let backward = -Vec2::from_angle(beyond_right_angle * self.progress).rotate(self.entry_direction);
        let braking = turning.deceleration * self.desired_speed / FITTED_SPEED * (turning.growth * self.progress).exp();
        let centrifugal = -turning.centrifugal * right_angles * velocity.length() * velocity.perp();
        let forces = backward * braking * right_angles.abs() * braking_scale + centrifugal;
        let drive = (self.desired_speed * self.direction() - velocity) / turning.relaxation_s.max(dt);
        drive + forces / model.contact.mass_kg
    }

    /// Advances the progress, and the undisturbed pedestrian with it.
    pub(super) fn advance(&mut self, model: &Model, dt: f32) {
        self.progress = (self.progress + dt / model.turning.duration_s).min(1.0);
        self.velocity += self.acceleration(model, self.velocity, 1.0, dt) * dt;
        self.position += self.velocity * dt;
    }

    /// Returns the path through the whole region, as it was predicted when the region opened.
    #[cfg(feature = "gui")]
    pub fn whole_path(self, model: &Model) -> impl Iterator<Item = Vec2> {
        let velocity = self.entry_direction * self.desired_speed;
        let at_start = Self { progress: 0.0, position: self.start, velocity, ..self };
        std::iter::once(self.start).chain(at_start.rollout(model))
    }

    /// Predicts the rest of the undisturbed pedestrian's path, as [`ROLLOUT_STEPS`] points.
    pub(super) fn rollout(mut self, model: &Model) -> impl Iterator<Item = Vec2> {
        let dt = model.turning.duration_s * (1.0 - self.progress) / ROLLOUT_STEPS as f32;
        (0..ROLLOUT_STEPS).map(move |_| {
            self.advance(model, dt);
            self.position
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_speed_falls_with_the_angle_alike_to_left_and_right() {
        for (degrees, expected) in [(30.0, 1.25), (90.0, 1.11), (-90.0, 1.11), (135.0, 0.92), (-180.0_f32, 0.73)] {
            let mut sweep = Sweep::new(Vec2::ZERO, Vec2::Y * FITTED_SPEED, Vec2::Y, degrees.to_radians(), FITTED_SPEED);
            let speeds = (0..48).map(|_| {
                sweep.advance(&Model::default(), 0.05);
                sweep.velocity.length()
            });
            let lowest = speeds.fold(f32::MAX, f32::min);
            assert!((lowest - expected).abs() < 0.02, "{lowest} m/s at {degrees}°");
        }
    }
}
