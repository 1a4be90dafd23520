//! The times at which people cross a line, from which the standards take clearance times and flows.

use crate::experiments::error::Result;
use crate::experiments::numbers::minimum;
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::Trajectory;
use crate::sim::Person;
use glam::Vec2;
use std::collections::BTreeMap;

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

    /// Runs a scene until everyone from its first spawn is beyond each of these values of x, and finds when they got there.
    pub fn record<const N: usize>(scene: &ExperimentScene, xs: [f32; N]) -> Result<[Self; N]> {
        let mut times_s = BTreeMap::new();
        scene.run_while(|simulation| {
            let Some(spawn) = simulation.built().scene.spawns.first() else { return false };
            for person in simulation.people() {
                if !times_s.contains_key(&person.id) && *simulation.component::<Person>(&person).spawn != *spawn.name {
                    continue;
                }
                for (time_s, x) in times_s.entry(person.id).or_insert([f32::NAN; N]).iter_mut().zip(xs) {
                    if time_s.is_nan() && person.position.x > x {
                        *time_s = simulation.time_s() as f32;
                    }
                }
            }
            simulation.head_count().to_come > 0 || times_s.values().flatten().any(|time_s| time_s.is_nan())
        })?;
        Ok(std::array::from_fn(|line| Self::new(times_s.values().map(|times_s| times_s[line]).collect())))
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
        self.0.iter().zip(1..).map(|(&time_s, count)| Vec2::new(time_s, count as f32)).collect()
    }
}

/// Returns when one person first gets beyond a value of x, or NaN if they never do.
pub fn crossing_time_s(trajectory: &Trajectory, x: f32) -> f32 {
    trajectory.first_time_s(0.0, |person| person.position.x > x)
}
