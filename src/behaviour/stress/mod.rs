//! Stress, after Kelchtermans (2018): four stressors add up to a demand ψ, which stress follows at a bounded rate.
//!
//! ```text
//! I_time = max(time to goal − time left, 0)        I_crowd = max(n − n_pref, 0) / (n × agreeableness)
//! ψ = min(1, anxiety (Σ I_point + Σ I_area + I_crowd + min(1, I_time / 10 s)) / 2)
//! ```
//!
//! The thesis's own tool adds only the first and third terms. Contagion is throng's: where a share of the most
//! frightened neighbour's fear is more than someone's own dangers give, it takes their place.

mod adaptation;
mod record;

pub use adaptation::{Phase, Stress};
pub(super) use record::record_stress;
pub use record::{Sample, StressRecord};

use super::identity::Character;
use super::mechanisms::Mechanisms;
use super::stressors::{ActiveStressors, StressorShape};
use crate::routing::Navigation;
use crate::scene::Source;
use crate::sim::{
    Body, BuiltScene, Clock, Crowd, Intent, Motion, Neighbours, Person, Snapshots, VisibleState, par_for_each,
};
use adaptation::{Demand, StressTraits};
use bevy::prelude::*;
use rand::RngExt;

/// Stress and herding change slowly, so people take in their neighbours for those only this often.
pub(super) const PERCEPTION_PERIOD_S: f64 = 0.25;

/// The intensity of each source of someone's stress.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sources {
    pub positional: f32,
    pub area: f32,
    pub interpersonal: f32,
    pub time: f32,
    /// What the fear of others adds, in the same units.
    pub contagion: f32,
}

impl Sources {
    /// All but crowding.
    fn dangers(&self) -> f32 {
        self.positional + self.area + self.time + self.contagion
    }

    fn demand(&self, anxiety: f32) -> Demand {
        let felt = |intensity: f32| (anxiety * intensity / 2.0).min(1.0);
        Demand { total: felt(self.dangers() + self.interpersonal), of_danger: felt(self.dangers()) }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Stress>().register_resource_snapshot::<StressRecord>();
}

fn crowding(neighbours: usize, preferred: f32) -> f32 {
    (neighbours as f32 - preferred).max(0.0) / neighbours.max(1) as f32
}

/// From the unstressed speed, or hurrying would cancel its own cause.
fn time_pressure(built: &BuiltScene, time_s: f64, person: &Person, walking_s: f32) -> f32 {
    let pressures = built.scene.stressors.iter().filter(|stressor| stressor.is_active(time_s)).map(|stressor| {
        match &stressor.source {
            Source::Deadline { by_s, spawns }
                if spawns.is_empty() || spawns.iter().any(|name| **name == *person.spawn) =>
            {
                let late_s = walking_s - (by_s - time_s) as f32;
                stressor.magnitude as f32 * (late_s / built.scene.model.stress.lateness_s).clamp(0.0, 1.0)
            }
            _ => 0.0,
        }
    });
    pressures.fold(0.0, f32::max)
}

type Senses<'a> = (&'a Person, &'a Body, &'a Character, &'a Motion, &'a Neighbours, &'a Navigation);

/// How many people are close, and the worst fear among the neighbours.
fn notice(crowd: &Crowd, range_m: f32, (.., motion, neighbours, _): Senses) -> (usize, f32) {
    crowd.around(neighbours).fold((0, 0.0), |(close, fear), other| {
        (
            close + usize::from(other.position.distance_squared(motion.position()) < range_m * range_m),
            other.visible.fear.max(fear),
        )
    })
}

fn sense(
    built: &BuiltScene,
    mechanisms: &Mechanisms,
    time_s: f64,
    (close, worst_fear): (usize, f32),
    stressors: &ActiveStressors,
    senses: Senses,
) -> Sources {
    let (person, body, character, motion, _, navigation) = senses;
    let (model, traits) = (&built.scene.model, character.traits(&built.scene.model.identity));
    let mut sources = Sources::default();
    for stressor in &stressors.0 {
        let source = if matches!(stressor.shape, StressorShape::Point { .. }) {
            &mut sources.positional
        } else {
            &mut sources.area
        };
        *source += stressor.felt_at(&built.floor, motion.nav_point).0;
    }
    if let Some(distance_m) = (!built.scene.stressors.is_empty()).then(|| navigation.to_the_end_m()).flatten() {
        sources.time =
            time_pressure(built, time_s, person, distance_m / (body.free_speed * character.pace(&model.identity)));
    }
    sources.interpersonal = crowding(close, model.stress.preferred_neighbours) / traits.agreeableness;
    if mechanisms.fear_spreads {
        // Anxiety must not amplify it, or two anxious people would keep each other afraid for ever.
        let caught = 2.0 * model.stress.contagion * worst_fear / traits.anxiety.max(1.0);
        sources.contagion = (caught - sources.dangers()).max(0.0);
    }
    sources
}

pub(super) fn update_stress(
    mechanisms: Res<Mechanisms>,
    (built, clock): (Res<BuiltScene>, Res<Clock>),
    (crowd, stressors): (Res<Crowd>, Res<ActiveStressors>),
    mut people: Query<(Senses, &mut Stress, &mut Intent, &mut VisibleState)>,
) {
    let model = &built.scene.model;
    let turns = clock.stagger(PERCEPTION_PERIOD_S);
    par_for_each(&mut people, |(senses @ (person, _, character, ..), mut stress, mut intent, mut visible)| {
        if model.stress.enabled {
            let traits = character.traits(&model.identity);
            let earlier = stress.noticed.filter(|_| !turns.is_due(person.id));
            let noticed = *stress
                .noticed
                .insert(earlier.unwrap_or_else(|| notice(&crowd, model.stress.crowding_range_m, senses)));
            stress.sources = sense(&built, &mechanisms, clock.time_s(), noticed, &stressors, senses);
            let sample = || built.rng("shock", "", clock.steps << 32 | u64::from(person.id.0)).random();
            let temper = StressTraits { model: &model.stress, anxiety: traits.anxiety, energy: traits.energy };
            let demand = stress.sources.demand(traits.anxiety);
            stress.adapt(demand, &temper, clock.dt(), sample);
            intent.speed *= stress.pace(&model.stress, mechanisms.collapse_s);
            intent.personal_space_factor *= 1.0 - model.stress.space_loss * stress.level;
        } else {
            *stress = Stress::default();
        }
        visible.fear = stress.fear;
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowding_is_the_share_of_neighbours_who_are_too_many() {
        assert_eq!([0, 4, 8].map(|neighbours| crowding(neighbours, 4.0)), [0.0, 0.0, 0.5]);
    }
}
