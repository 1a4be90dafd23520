//! The record of one pedestrian walking round one corner, which the corner and turning experiments both measure.
//!
//! In their scenes the corner is at the origin. The walker comes from negative y, and the corner hides the positive x
//! axis from them until they reach y = 0. The record holds only their motion, as a camera would.

use super::error::Result;
use super::numbers::minimum;
use super::scene::ExperimentScene;
use glam::Vec2;

/// The corners of the part of the floor that figures show.
pub const PLAN_CORNERS: [Vec2; 2] = [Vec2::new(-3.5, -13.5), Vec2::new(13.5, 3.5)];

/// The walker's state at one step.
#[derive(Clone, Copy)]
pub struct WalkSample {
    pub time_s: f32,
    pub position: Vec2,
    pub velocity: Vec2,
    /// The clearance between the body and the nearest wall, or NaN if no wall is within a metre.
    pub wall_clearance_m: f32,
}

impl WalkSample {
    pub fn speed(&self) -> f32 {
        self.velocity.length()
    }

    /// Returns the angle of the blind area that the corner hides.
    pub fn blind_deg(&self) -> f32 {
        if self.position.y < 0.0 { (-self.position.y).atan2(-self.position.x).to_degrees().max(0.0) } else { 0.0 }
    }
}

/// The whole walk of a scene's first pedestrian.
pub struct CornerWalk {
    pub samples: Vec<WalkSample>,
    pub arrived: bool,
}

impl CornerWalk {
    /// Runs a scene to its end.
    pub fn record(scene: &ExperimentScene) -> Result<Self> {
        let mut samples = Vec::new();
        let end = scene.run_observed(|simulation| {
            let people = simulation.people();
            let Some(person) = people.first() else { return };
            let walls = simulation.built().floor.walls.touching(person.position, 1.0);
            samples.push(WalkSample {
                time_s: simulation.time_s() as f32,
                position: person.position,
                velocity: person.velocity,
                wall_clearance_m: minimum(walls.map(|(_, point)| point.distance(person.position))) - person.radius_m,
            });
        })?;
        Ok(Self { samples, arrived: end.is_finished() })
    }

    /// Returns a quantity at the first sample that meets a condition, or NaN if none does.
    pub fn value_when(&self, condition: impl Fn(&WalkSample) -> bool, quantity: impl Fn(&WalkSample) -> f32) -> f32 {
        self.samples.iter().find(|sample| condition(sample)).map_or(f32::NAN, quantity)
    }

    /// Returns a quantity as the walker reaches a value of y, or NaN if they never do.
    pub fn value_at_y(&self, y: f32, quantity: impl Fn(&WalkSample) -> f32) -> f32 {
        self.value_when(|sample| sample.position.y >= y, quantity)
    }

    /// Returns the samples from when the walker reaches a value of y.
    pub fn after_y(&self, y: f32) -> &[WalkSample] {
        let first = self.samples.iter().position(|sample| sample.position.y >= y);
        &self.samples[first.unwrap_or(self.samples.len())..]
    }

    /// Returns the samples until the walker can see round the corner.
    pub fn until_full_view(&self) -> &[WalkSample] {
        &self.samples[..self.samples.len() - self.after_y(0.0).len()]
    }

    /// Returns the least distance from the walker's centre to the corner.
    pub fn closest_to_corner_m(&self) -> f32 {
        minimum(self.samples.iter().map(|sample| sample.position.length()))
    }

    /// Returns the positions, as a line for a figure.
    pub fn path(&self) -> Vec<Vec2> {
        self.samples.iter().map(|sample| sample.position).collect()
    }

    /// Returns a quantity against time, as a line for a figure.
    pub fn time_series(&self, quantity: impl Fn(&WalkSample) -> f32) -> Vec<Vec2> {
        self.samples.iter().map(|sample| Vec2::new(sample.time_s, quantity(sample))).collect()
    }
}
