//! The crowd's stress over the whole run.

use super::adaptation::{HIGH_STRESS, Phase, Stress};
use crate::sim::Clock;
use bevy::prelude::*;

/// When the series is this long, every other sample is dropped, so a long run takes no more memory.
const MOST_SAMPLES: usize = 1024;

#[derive(Resource, Clone, Default)]
pub struct StressRecord {
    pub peak: f32,
    /// Steps spent above [`HIGH_STRESS`], added up over everyone.
    pub high_person_steps: u64,
    /// How many people have ever been exhausted.
    pub exhausted: u32,
    pub series: Vec<Sample>,
    /// Samples are `2^thinned` quarters of a second apart.
    thinned: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub time_s: f64,
    pub mean: f32,
    pub peak: f32,
    /// By [`Phase`].
    pub in_phase: [u32; 5],
}

pub(super) fn keep(clock: Res<Clock>, mut record: ResMut<StressRecord>, mut people: Query<&mut Stress>) {
    let (mut now, mut sum) = (Sample { time_s: clock.time_s(), ..default() }, 0.0);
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
    if clock.is_turn_of(0, 0.25 * f64::from(1 << record.thinned)) {
        record.series.push(now);
    }
    if record.series.len() == MOST_SAMPLES {
        record.series = record.series.iter().copied().skip(1).step_by(2).collect();
        record.thinned += 1;
    }
}
