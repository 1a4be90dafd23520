//! Selye's general adaptation syndrome, as Kelchtermans (2018) applies it: shock, resistance, exhaustion, recovery.
//!
//! `S += clamp(ψ − S, −fall dt, rise dt)`, after Kim et al. (2012), which is stable at any step. The thresholds are
//! throng's, and so is the rule that crowding alone neither shocks nor tires.

use super::Sources;
use crate::scene;
use bevy::prelude::*;

/// Above this, people resist and spend energy.
pub const HIGH_STRESS: f32 = 0.5;
/// Below this, they recover.
const LOW_STRESS: f32 = 0.4;
/// A demand this far above someone's stress is a fright.
const FRIGHT: f32 = 0.5;
const SHOCKS_APART_S: f32 = 10.0;
/// With less fear than this, stress is mere crowding.
const LEAST_FEAR: f32 = 0.1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Calm,
    /// Frozen by a fright.
    Shock,
    Resistance,
    Exhaustion,
    /// Calm again, and regaining energy.
    Recovery,
}

#[derive(Component, Clone, Debug, Default)]
pub struct Stress {
    /// From 0 to 1.
    pub level: f32,
    /// The level that it would have without crowding.
    pub fear: f32,
    pub phase: Phase,
    /// The share of their energy that is gone.
    pub spent: f32,
    pub sources: Sources,
    /// When they last looked round: how many people were close, and the worst fear among their neighbours.
    pub(super) noticed: Option<(usize, f32)>,
    in_phase_s: f32,
    /// Another fright must wait this long.
    numb_s: f32,
    was_frightened: bool,
    /// Whether the record has counted them among the exhausted.
    pub(super) counted: bool,
}

/// The stress that someone's surroundings call for, from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub total: f32,
    pub of_danger: f32,
}

pub(super) struct StressTraits<'a> {
    pub model: &'a scene::Stress,
    pub anxiety: f32,
    pub energy: f32,
}

impl Stress {
    /// `lot` draws from 0 to 1, and is called only at a fright.
    pub(super) fn adapt(&mut self, demand: Demand, temper: &StressTraits, dt: f32, sample: impl FnOnce() -> f32) {
        let model = temper.model;
        let is_frightened = demand.total - self.level > FRIGHT && demand.of_danger - self.fear > LEAST_FEAR;
        let is_sudden = is_frightened && !std::mem::replace(&mut self.was_frightened, true) && self.numb_s == 0.0;
        let is_shocked = is_sudden && sample() < model.shock_chance * temper.anxiety;
        self.was_frightened = is_frightened;
        self.numb_s = if is_sudden { SHOCKS_APART_S } else { (self.numb_s - dt).max(0.0) };

        let follow = |now: f32, wanted: f32| wanted.clamp(now - model.fall_per_s * dt, now + model.rise_per_s * dt);
        (self.level, self.fear) = (follow(self.level, demand.total), follow(self.fear, demand.of_danger));
        let is_strained = self.level > HIGH_STRESS && self.fear > LEAST_FEAR;
        let is_relieved = self.level < LOW_STRESS || self.fear <= LEAST_FEAR;
        let spending = if is_strained { self.level } else { -model.refill * f32::from(is_relieved) };
        self.spent = (self.spent + spending * dt / (model.endurance_s * temper.energy)).clamp(0.0, 1.0);

        self.in_phase_s += dt;
        let phase = match self.phase {
            Phase::Exhaustion if !is_relieved => Phase::Exhaustion,
            _ if self.spent == 1.0 && is_strained => Phase::Exhaustion,
            Phase::Shock if self.in_phase_s < model.shock_s - 1e-4 => Phase::Shock,
            _ if is_shocked => Phase::Shock,
            Phase::Resistance if !is_relieved => Phase::Resistance,
            _ if is_strained => Phase::Resistance,
            _ if self.spent > 0.0 => Phase::Recovery,
            _ => Phase::Calm,
        };
        if std::mem::replace(&mut self.phase, phase) != phase {
            self.in_phase_s = 0.0;
        }
    }

    /// What their calm speed is multiplied by. The exhausted first stand still for `collapse_s`.
    pub(super) fn pace(&self, model: &scene::Stress, collapse_s: f32) -> f32 {
        match self.phase {
            Phase::Shock => 0.0,
            Phase::Exhaustion if self.in_phase_s < collapse_s => 0.0,
            Phase::Exhaustion => model.exhausted_pace,
            _ => 1.0 + model.speed_gain * self.level,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// The phases passed through, under each demand for its time.
    fn phases(spells: &[(f32, f32, f32)]) -> Vec<Phase> {
        let (mut stress, mut seen) = (Stress::default(), Vec::new());
        let temper = StressTraits { model: &scene::Stress::default(), anxiety: 1.0, energy: 1.0 };
        for &(total, of_danger, seconds) in spells {
            for _ in 0..(seconds * 20.0) as u32 {
                stress.adapt(Demand { total, of_danger }, &temper, 0.05, || 0.0);
                seen.push(stress.phase);
            }
        }
        seen.dedup();
        seen
    }

    #[test]
    fn a_lasting_danger_takes_someone_through_every_phase() {
        use Phase::*;
        assert_eq!(
            phases(&[(1.0, 1.0, 40.0), (0.0, 0.0, 140.0)]),
            [Shock, Calm, Resistance, Exhaustion, Recovery, Calm]
        );
    }

    #[test]
    fn crowding_alone_neither_shocks_nor_exhausts_nor_keeps_anyone_exhausted() {
        assert_eq!(phases(&[(0.9, 0.0, 600.0)]), [Phase::Calm]);
        assert_eq!(phases(&[(1.0, 1.0, 40.0), (0.9, 0.0, 20.0)]).last(), Some(&Phase::Recovery));
    }

    proptest! {
        #![proptest_config(crate::testing::cases(100))]

        #[test]
        fn stress_and_energy_stay_within_0_and_1_at_any_step(demands in prop::collection::vec(0.0..=1.0_f32, 50), dt in 0.001..100.0_f32) {
            let (mut stress, temper) = (Stress::default(), StressTraits { model: &scene::Stress::default(), anxiety: 3.0, energy: 0.1 });
            for total in demands {
                stress.adapt(Demand { total, of_danger: total }, &temper, dt, || 0.5);
                prop_assert!([stress.level, stress.fear, stress.spent].iter().all(|value| (0.0..=1.0).contains(value)));
            }
        }
    }
}
