//! The record of the crowd's stress over the whole run, for the summary and the plots.

use super::adaptation::{HIGH_STRESS, Stress, StressPhase};
use crate::routing::Arrivals;
use crate::sim::{Clock, Series};
use bevy::prelude::*;

/// The crowd's stress from the start of the run until now.
#[derive(Resource, Clone, Default)]
pub struct StressRecord {
    /// The highest level that anyone has had.
    pub peak: f32,
    /// The steps spent above [`HIGH_STRESS`], added up over everyone.
    pub high_person_steps: u64,
    /// How many people have ever been exhausted.
    pub exhausted: u32,
    pub series: Series<StressSample>,
}

/// The crowd's stress at one moment.
#[derive(Clone, Copy, Default)]
pub struct StressSample {
    pub time_s: f64,
    /// How many people had reached a goal by then.
    pub arrived: u32,
    /// The mean level of the people on the floor.
    pub mean: f32,
    /// The highest level among them.
    pub peak: f32,
    /// How many of them are in each phase, indexed by [`StressPhase`].
    pub in_phase: [u32; 5],
}

/// Adds this step's stress to the record.
pub fn record_stress(
    clock: Res<Clock>,
    arrivals: Res<Arrivals>,
    mut record: ResMut<StressRecord>,
    mut people: Query<&mut Stress>,
) {
    let mut sample = StressSample { time_s: clock.time_s(), arrived: arrivals.total, ..default() };
    let mut total_level = 0.0;
    for mut stress in &mut people {
        total_level += f64::from(stress.level);
        sample.peak = sample.peak.max(stress.level);
        sample.in_phase[stress.phase as usize] += 1;
        record.high_person_steps += u64::from(stress.level > HIGH_STRESS);
        if stress.phase == StressPhase::Exhaustion && !stress.is_counted_as_exhausted {
            stress.is_counted_as_exhausted = true;
            record.exhausted += 1;
        }
    }
    let head_count: u32 = sample.in_phase.iter().sum();
    sample.mean = (total_level / f64::from(head_count.max(1))) as f32;
    record.peak = record.peak.max(sample.peak);
    record.series.record_if_due(&clock, sample);
}
