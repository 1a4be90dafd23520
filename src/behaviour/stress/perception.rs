//! The system that measures each person's sources of stress, advances their stress, and lets it act on them.

use super::adaptation::{MIN_FEAR, Stress, StressTraits};
use super::sources::{CrowdPerception, StressSources, caught_intensity, crowding, time_pressure};
use crate::behaviour::authority::Heeding;
use crate::behaviour::identity::Personality;
use crate::behaviour::mechanisms::Mechanisms;
use crate::behaviour::stressors::{ActiveStressors, StressorShape};
use crate::routing::Navigation;
use crate::sim::{Body, BuiltScene, Clock, Crowd, Intent, Motion, Neighbours, Person, VisibleState, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use rand::RngExt;

/// Stress and herding change slowly, so for those people look at their neighbours only this often.
pub const PERCEPTION_PERIOD_S: f64 = 0.25;

/// The components of a person that stress uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub struct StressQuery {
    person: &'static Person,
    body: &'static Body,
    personality: &'static Personality,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    navigation: &'static Navigation,
    heeding: &'static Heeding,
    stress: &'static mut Stress,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Measures the intensity of each source of one person's stress.
fn measure_sources(
    built: &BuiltScene,
    mechanisms: &Mechanisms,
    stressors: &ActiveStressors,
    time_s: f64,
    item: &StressQueryItem,
    perception: CrowdPerception,
) -> StressSources {
    let model = &built.scene.model;
    let traits = item.personality.traits(&model.identity);
    let mut sources = StressSources::default();
    for stressor in &stressors.0 {
        let intensity = stressor.effect_at(&built.floor, item.motion.nav_point).intensity;
        match stressor.shape {
            StressorShape::Point { .. } => sources.positional += intensity,
            StressorShape::Area { .. } => sources.area += intensity,
        }
    }
    if !built.scene.stressors.is_empty()
        && let Some(distance_m) = item.navigation.total_remaining_m()
    {
        // Lateness is judged at the calm speed, or hurrying would cancel its own cause.
        let calm_speed = item.body.free_speed * item.personality.speed_factor(&model.identity);
        sources.time = time_pressure(&built.scene, time_s, &item.person.spawn, distance_m / calm_speed);
    }
    sources.interpersonal =
        crowding(perception.close_count, item.personality.preferred_neighbours) / traits.agreeableness;
    if mechanisms.fear_spreads {
        let caught = caught_intensity(model.stress.contagion, perception.max_fear, traits.anxiety);
        sources.contagion = (caught - sources.danger()).max(0.0);
    }
    sources
}

/// Advances each person's stress by one step, and scales their speed and personal space by it.
pub fn update_stress(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    stressors: Res<ActiveStressors>,
    mut people: Query<StressQuery>,
) {
    let model = &built.scene.model.stress;
    let looking_round = clock.stagger(PERCEPTION_PERIOD_S);
    par_for_each(&mut people, |mut item| {
        if !model.enabled {
            *item.stress = Stress::default();
            item.visible.fear = 0.0;
            return;
        }
        let perception = match item.stress.perception {
            Some(earlier) if !looking_round.is_due(item.person.id) => earlier,
            _ => CrowdPerception::new(item.motion.position(), model.crowding_range_m, crowd.around(item.neighbours)),
        };
        let sources = measure_sources(&built, &mechanisms, &stressors, clock.time_s(), &item, perception);

        let StressQueryItem { person, personality, heeding, mut stress, mut intent, mut visible, .. } = item;
        let traits = personality.traits(&built.scene.model.identity);
        let stress_traits = StressTraits { anxiety: traits.anxiety, energy: traits.energy };
        let sample = || built.rng("shock", "", clock.steps << 32 | u64::from(person.id.0)).random();
        stress.perception = Some(perception);
        stress.sources = sources;
        let mut demand = sources.demand(traits.anxiety);
        if let Some(leader) = heeding.leader {
            // A leader is heeded for fear, and not for mere crowding.
            let attention = (demand.fear / MIN_FEAR).min(1.0);
            demand = demand.calmed(model.calming * leader.sway * attention, leader.fear);
        }
        stress.adapt(model, stress_traits, demand, clock.dt(), sample);

        let urgency = if mechanisms.crowding_hurries { stress.level } else { stress.fear };
        intent.speed *= stress.speed_factor(model, urgency, mechanisms.collapse_s);
        intent.personal_space_factor *= 1.0 - model.space_loss * urgency;
        visible.fear = stress.fear;
    });
}
