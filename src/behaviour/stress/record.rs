//! The crowd's stress over the whole run.

use super::adaptation::{HIGH_STRESS, Phase, Stress};
use crate::routing::Arrivals;
use crate::sim::{Clock, Series};
use bevy::prelude::*;

#[derive(Resource, Clone, Default)]
pub struct StressRecord {
    pub peak: f32,
    /// Steps spent above [`HIGH_STRESS`], added up over everyone.
    pub high_person_steps: u64,
    /// How many people have ever been exhausted.
    pub exhausted: u32,
    pub series: Series<Sample>,
}

#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub time_s: f64,
    pub arrived: u32,
    pub mean: f32,
    pub peak: f32,
    /// By [`Phase`].
    pub in_phase: [u32; 5],
}

pub(in crate::behaviour) fn record_stress(
    clock: Res<Clock>,
    arrivals: Res<Arrivals>,
    mut record: ResMut<StressRecord>,
    mut people: Query<&mut Stress>,
) {
    let (mut now, mut sum) = (Sample { time_s: clock.time_s(), arrived: arrivals.total, ..default() }, 0.0);
    for mut stress in &mut people {
        sum += f64::from(stress.level);
        now.peak = now.peak.max(stress.level);
        now.in_phase[stress.phase as usize] += 1;
        record.high_person_steps += u64::from(stress.level > HIGH_STRESS);
        if stress.phase == Phase::Exhaustion && !std::mem::replace(&mut stress.counted, true) {
            record.exhausted += 1;
        }
    }
    record.peak = record.peak.max(now.peak);
    now.mean = (sum / f64::from(now.in_phase.iter().sum::<u32>().max(1))) as f32;
    record.series.record_if_due(&clock, now);
}
