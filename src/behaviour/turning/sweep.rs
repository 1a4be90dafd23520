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

/// The paper's walking speed, in m/s.
const FITTED_SPEED: f32 = 1.44;
const ROLLOUT_STEPS: u8 = 16;

#[derive(Clone, Copy)]
pub struct Sweep {
    /// Where the region opened.
    pub(super) start: Vec2,
    /// Unit.
    pub(super) entry: Vec2,
    /// The whole turn in radians, positive to the left.
    pub(super) angle: f32,
    /// The wanted speed, in m/s.
    pub(super) speed: f32,
    /// From 0 to 1.
    pub progress: f32,
    /// Where an undisturbed walker would be by now, and how they would move.
    pub(super) position: Vec2,
    pub(super) velocity: Vec2,
}

impl Sweep {
    /// Unit.
    pub(super) fn direction(&self) -> Vec2 {
        Vec2::from_angle(self.angle * self.progress).rotate(self.entry)
    }

    /// For someone who moves at `velocity`. `pace` scales the deceleration.
    pub(super) fn acceleration(&self, model: &Model, velocity: Vec2, pace: f32, dt: f32) -> Vec2 {
        let (turning, share) = (&model.turning, self.angle / FRAC_PI_2);
        let beyond = (self.angle.abs() - FRAC_PI_2).max(0.0).copysign(self.angle);
        let against = -Vec2::from_angle(beyond * self.progress).rotate(self.entry);
        let braking = turning.deceleration * self.speed / FITTED_SPEED * (turning.growth * self.progress).exp();
        let centrifugal = -turning.centrifugal * share * velocity.length() * velocity.perp();
        let forces = against * braking * share.abs() * pace + centrifugal;
        (self.speed * self.direction() - velocity) / turning.relaxation_s.max(dt) + forces / model.contact.mass_kg
    }

    pub(super) fn advance(&mut self, model: &Model, dt: f32) {
        self.progress = (self.progress + dt / model.turning.duration_s).min(1.0);
        self.velocity += self.acceleration(model, self.velocity, 1.0, dt) * dt;
        self.position += self.velocity * dt;
    }

    /// The region from end to end, as it was foreseen when it opened.
    #[cfg(feature = "gui")]
    pub fn whole_path(self, model: &Model) -> impl Iterator<Item = Vec2> {
        let start = Self { progress: 0.0, position: self.start, velocity: self.entry * self.speed, ..self };
        [self.start].into_iter().chain(start.rollout(model))
    }

    /// The rest of the undisturbed walker's path.
    pub(super) fn rollout(mut self, model: &Model) -> impl Iterator<Item = Vec2> {
        let dt = model.turning.duration_s * (1.0 - self.progress) / f32::from(ROLLOUT_STEPS);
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
    fn the_least_speed_falls_with_the_angle_alike_to_left_and_right() {
        for (degrees, expected) in [(30.0, 1.25), (90.0, 1.11), (-90.0, 1.11), (135.0, 0.92), (-180.0_f32, 0.73)] {
            let (entry, velocity) = (Vec2::Y, Vec2::Y * FITTED_SPEED);
            let mut sweep = Sweep {
                start: Vec2::ZERO,
                entry,
                angle: degrees.to_radians(),
                speed: 1.44,
                progress: 0.0,
                position: Vec2::ZERO,
                velocity,
            };
            let speeds = (0..48).map(|_| {
                sweep.advance(&Model::default(), 0.05);
                sweep.velocity.length()
            });
            let least = speeds.fold(f32::MAX, f32::min);
            assert!((least - expected).abs() < 0.02, "{least} m/s at {degrees}°");
        }
    }
}
