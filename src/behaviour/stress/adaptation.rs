//! Selye's general adaptation syndrome, as Kelchtermans (2018) applies it: shock, resistance, exhaustion, recovery.
//!
//! `S += clamp(ψ − S, −fall dt, rise dt)`, after Kim et al. (2012), which is stable at any step. The thresholds are
//! throng's, and so is the rule that crowding alone neither shocks nor tires.

use super::sources::{CrowdPerception, Demand, StressSources};
use crate::scene;
use bevy::prelude::*;

/// Above this level, people resist and spend energy.
pub const HIGH_STRESS: f32 = 0.5;
/// Below this level, they recover.
const LOW_STRESS: f32 = 0.4;
/// A demand this far above someone's stress is a fright.
const FRIGHT_THRESHOLD: f32 = 0.5;
/// After one fright, another cannot shock someone for this long.
const SHOCK_COOLDOWN_S: f32 = 10.0;
/// With less fear than this, stress is mere crowding.
pub(super) const MIN_FEAR: f32 = 0.1;

/// The phases of the general adaptation syndrome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StressPhase {
    /// Not under strain, and with all their energy.
    #[default]
    Calm,
    /// Frozen by a fright.
    Shock,
    /// Under strain, and spending energy.
    Resistance,
    /// Out of energy, and slow until the strain ends.
    Exhaustion,
    /// Calm again, and regaining energy.
    Recovery,
}

/// One person's state of stress.
#[derive(Component, Clone, Debug, Default)]
pub struct Stress {
    /// The level of stress, from 0 to 1.
    pub level: f32,
    /// The level that it would have without crowding.
    pub fear: f32,
    pub phase: StressPhase,
    /// The share of their energy that is gone.
    pub spent: f32,
    pub sources: StressSources,
    /// What they last noticed about their neighbours, or `None` before they have first looked.
    pub(super) perception: Option<CrowdPerception>,
    time_in_phase_s: f32,
    /// The time left until another fright can shock them.
    shock_cooldown_s: f32,
    /// Whether the last step's demand was a fright, so that a lasting one counts only once.
    was_frightened: bool,
    /// Whether the run's record has counted them among the exhausted.
    pub(super) is_counted_as_exhausted: bool,
}

/// The two of a person's traits that adaptation depends on. Each is a multiplier, for which 1 is average.
#[derive(Clone, Copy)]
pub(super) struct StressTraits {
    pub anxiety: f32,
    pub energy: f32,
}

impl Stress {
    /// Advances the levels, the energy and the phase by one step. `sample` draws a random number from 0 to 1, and is
    /// called only at a fright.
    pub(super) fn adapt(
        &mut self,
        model: &scene::Stress,
        traits: StressTraits,
        demand: Demand,
        dt: f32,
        sample: impl FnOnce() -> f32,
    ) {
        let is_shocked = self.detect_new_fright(demand, dt) && sample() < model.shock_chance * traits.anxiety;

        let follow = |now: f32, target: f32| target.clamp(now - model.fall_per_s * dt, now + model.rise_per_s * dt);
        self.level = follow(self.level, demand.stress);
        self.fear = follow(self.fear, demand.fear);

        let spending = if self.is_strained() {
            self.level
        } else if self.is_relieved() {
            -model.refill
        } else {
            0.0
        };
        self.spent = (self.spent + spending * dt / (model.endurance_s * traits.energy)).clamp(0.0, 1.0);

        self.time_in_phase_s += dt;
        let phase = self.next_phase(model, is_shocked);
        if phase != self.phase {
            self.phase = phase;
            self.time_in_phase_s = 0.0;
        }
    }

    /// Tracks frights for one step, and returns whether one has just begun that could shock them.
    fn detect_new_fright(&mut self, demand: Demand, dt: f32) -> bool {
        let is_frightened = demand.stress - self.level > FRIGHT_THRESHOLD && demand.fear - self.fear > MIN_FEAR;
        let is_new = is_frightened && !self.was_frightened && self.shock_cooldown_s == 0.0;
        self.was_frightened = is_frightened;
        self.shock_cooldown_s = if is_new { SHOCK_COOLDOWN_S } else { (self.shock_cooldown_s - dt).max(0.0) };
        is_new
    }

    /// Whether they are stressed enough, and by more than crowding, to spend energy.
    fn is_strained(&self) -> bool {
        self.level > HIGH_STRESS && self.fear > MIN_FEAR
    }

    /// Whether they are calm enough to regain energy. Between strain and relief, the phase stays as it is.
    fn is_relieved(&self) -> bool {
        self.level < LOW_STRESS || self.fear <= MIN_FEAR
    }

    /// Returns the phase that follows from the present levels. The earlier rules take precedence.
    fn next_phase(&self, model: &scene::Stress, is_shocked: bool) -> StressPhase {
        match self.phase {
            StressPhase::Exhaustion if !self.is_relieved() => StressPhase::Exhaustion,
            _ if self.spent == 1.0 && self.is_strained() => StressPhase::Exhaustion,
            StressPhase::Shock if self.time_in_phase_s < model.shock_s - 1e-4 => StressPhase::Shock,
            _ if is_shocked => StressPhase::Shock,
            StressPhase::Resistance if !self.is_relieved() => StressPhase::Resistance,
            _ if self.is_strained() => StressPhase::Resistance,
            _ if self.spent > 0.0 => StressPhase::Recovery,
            _ => StressPhase::Calm,
        }
    }

    /// Returns the factor by which stress scales their calm speed, given the part of it that hurries them. The
    /// exhausted first stand still for `collapse_s`.
    pub(super) fn speed_factor(&self, model: &scene::Stress, urgency: f32, collapse_s: f32) -> f32 {
        match self.phase {
            StressPhase::Shock => 0.0,
            StressPhase::Exhaustion if self.time_in_phase_s < collapse_s => 0.0,
            StressPhase::Exhaustion => model.exhausted_pace,
            _ => 1.0 + model.speed_gain * urgency,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const NOTHING: Demand = Demand { stress: 0.0, fear: 0.0 };
    const CROWDING: Demand = Demand { stress: 0.9, fear: 0.0 };
    const DANGER: Demand = Demand { stress: 1.0, fear: 1.0 };

    /// The phases that an average person passes through, under each demand for its number of seconds.
    fn phases(periods: &[(Demand, f32)]) -> Vec<StressPhase> {
        let traits = StressTraits { anxiety: 1.0, energy: 1.0 };
        let mut stress = Stress::default();
        let mut seen = Vec::new();
        for &(demand, seconds) in periods {
            for _ in 0..(seconds * 20.0) as u32 {
                stress.adapt(&scene::Stress::default(), traits, demand, 0.05, || 0.0);
                seen.push(stress.phase);
            }
        }
        seen.dedup();
        seen
    }

    #[test]
    fn a_lasting_danger_takes_someone_through_every_phase() {
        use StressPhase::*;
        assert_eq!(phases(&[(DANGER, 40.0), (NOTHING, 140.0)]), [Shock, Calm, Resistance, Exhaustion, Recovery, Calm]);
    }

    #[test]
    fn crowding_alone_neither_shocks_nor_exhausts_nor_keeps_anyone_exhausted() {
        assert_eq!(phases(&[(CROWDING, 600.0)]), [StressPhase::Calm]);
        assert_eq!(phases(&[(DANGER, 40.0), (CROWDING, 20.0)]).last(), Some(&StressPhase::Recovery));
    }

    proptest! {
        #![proptest_config(crate::testing::cases(100))]

        #[test]
        fn stress_and_energy_stay_within_0_and_1_at_any_step(
            demands in prop::collection::vec(0.0..=1.0_f32, 50),
            dt in 0.001..100.0_f32,
        ) {
            let traits = StressTraits { anxiety: 3.0, energy: 0.1 };
            let mut stress = Stress::default();
            for level in demands {
                stress.adapt(&scene::Stress::default(), traits, Demand { stress: level, fear: level }, dt, || 0.5);
                prop_assert!([stress.level, stress.fear, stress.spent].iter().all(|value| (0.0..=1.0).contains(value)));
            }
        }
    }
}
