//! Everyone's recent past, for the trails and for the plots of one person.

use crate::behaviour::{ShadowObstacleState, Stress, StressPhase, StressSources};
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::PersonId;
use glam::Vec2;
use std::collections::VecDeque;

const SAMPLE_INTERVAL_S: f64 = 0.25;
const MAX_AGE_S: f64 = 60.0;
/// A large crowd gets a shorter history. This many samples take about 64 MB.
const MAX_SAMPLES: usize = 1_000_000;

/// One person's state at one moment.
#[derive(Clone, Copy)]
pub struct PersonSample {
    pub time_s: f64,
    pub id: PersonId,
    pub position: Vec2,
    /// The speed in m/s.
    pub speed: f32,
    /// The angle hidden behind the next corner on their route.
    pub blind_angle_deg: f32,
    /// The stress level, from 0 to 1.
    pub stress: f32,
    /// The energy that is left, from 0 to 1.
    pub energy: f32,
    pub stress_phase: StressPhase,
    pub stress_sources: StressSources,
}

impl PersonSample {
    fn new(simulation: &Simulation, person: &PersonSnapshot) -> Self {
        let stress = simulation.component::<Stress>(person);
        let corner = simulation.component::<ShadowObstacleState>(person).convex_corner;
        Self {
            time_s: simulation.time_s(),
            id: person.id,
            position: person.position,
            speed: person.velocity.length(),
            blind_angle_deg: corner.map_or(0.0, |corner| corner.blind_area(person.position)).to_degrees(),
            stress: stress.level,
            energy: 1.0 - stress.spent,
            stress_phase: stress.phase,
            stress_sources: stress.sources,
        }
    }
}

/// The whole crowd at one moment.
struct CrowdFrame {
    time_s: f64,
    /// These are sorted by person id.
    samples: Vec<PersonSample>,
}

/// Samples of every person over the last minute of simulated time.
#[derive(Default)]
pub struct PersonHistory {
    /// The oldest is first.
    frames: VecDeque<CrowdFrame>,
}

impl PersonHistory {
    /// Samples the crowd if that is due at this step, and forgets what is too old.
    pub(super) fn record_if_due(&mut self, simulation: &Simulation) {
        if !simulation.clock().is_multiple_of(SAMPLE_INTERVAL_S) {
            return;
        }
        let time_s = simulation.time_s();
        let samples = simulation.people().iter().map(|person| PersonSample::new(simulation, person)).collect();
        self.frames.push_back(CrowdFrame { time_s, samples });
        while self.frames.front().is_some_and(|oldest| oldest.time_s < time_s - MAX_AGE_S)
            || self.sample_count() > MAX_SAMPLES
        {
            self.frames.pop_front();
        }
    }

    fn sample_count(&self) -> usize {
        self.frames.iter().map(|frame| frame.samples.len()).sum()
    }

    /// Forgets what happened after `time_s`, when the run has gone back to then.
    pub(super) fn discard_after(&mut self, time_s: f64) {
        self.frames.retain(|frame| frame.time_s <= time_s);
    }

    /// One person's samples from `since_s` on, the oldest first.
    pub fn samples_of(&self, id: PersonId, since_s: f64) -> impl Iterator<Item = &PersonSample> {
        let first = self.frames.partition_point(|frame| frame.time_s < since_s);
        self.frames.range(first..).filter_map(move |frame| {
            let index = frame.samples.binary_search_by_key(&id, |sample| sample.id).ok()?;
            Some(&frame.samples[index])
        })
    }
}
