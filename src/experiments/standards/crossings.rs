//! The times at which people cross a line, from which the standards take clearance times and flows.

use crate::experiments::numbers::minimum;
use crate::experiments::trajectory::Trajectory;
use glam::Vec2;

/// Crossing times in order, with NaN at the end for whoever never crosses.
pub struct Crossings(Vec<f32>);

impl Crossings {
    pub fn new(mut times_s: Vec<f32>) -> Self {
        times_s.sort_by(f32::total_cmp);
        Self(times_s)
    }

    /// Finds when each person first gets beyond a value of x.
    pub fn at_x(trajectories: &[Trajectory], x: f32) -> Self {
        Self::new(trajectories.iter().map(|trajectory| crossing_time_s(trajectory, x)).collect())
    }

    pub fn times_s(&self) -> &[f32] {
        &self.0
    }

    /// Returns when the last person crosses, or NaN unless everyone does.
    pub fn last_s(&self) -> f32 {
        self.0.last().copied().unwrap_or(f32::NAN)
    }

    /// Counts the people who have crossed by a time.
    pub fn count_by(&self, time_s: f32) -> usize {
        self.0.partition_point(|&crossed_s| crossed_s <= time_s)
    }

    /// Returns the mean flow from the first crossing to the last, in persons a second.
    pub fn flow(&self) -> f32 {
        (self.0.len() as f32 - 1.0) / (self.last_s() - minimum(self.0.iter().copied()))
    }

    /// Returns the cumulative count against time, as a line for a figure.
    pub fn cumulative_count(&self) -> Vec<Vec2> {
        self.0.iter().zip(1_u16..).map(|(&time_s, count)| Vec2::new(time_s, count.into())).collect()
    }
}

/// Returns when one person first gets beyond a value of x, or NaN if they never do.
pub fn crossing_time_s(trajectory: &Trajectory, x: f32) -> f32 {
    trajectory.first_time_s(0.0, |person| person.position.x > x)
}
