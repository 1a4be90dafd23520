//! Who someone is: six traits and a culture, after Kelchtermans (2018), and Hall's proxemic zones.

use super::mechanisms::Mechanisms;
use crate::scene::{Culture, Distribution, Identity, Population, TRAIT_LIMITS};
use crate::sim::{
    Admit, AdmitPhase, BuiltScene, ChangePhase, Intent, Person, SceneChanged, Snapshots, VisibleState, par_for_each,
};
use bevy::prelude::*;
use std::cell::LazyCell;

/// The outer edges of Hall's zones, centre to centre. The intimate zone ends at 0.5 m.
pub const PERSONAL_ZONE_M: f32 = 1.0;
pub const SOCIAL_ZONE_M: f32 = 3.5;
pub const PUBLIC_ZONE_M: f32 = 7.5;

/// Multipliers, for which 1 is average. [`crate::scene::Population`] says what each does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traits {
    pub dominance: f32,
    pub agreeableness: f32,
    pub anxiety: f32,
    pub mobility: f32,
    pub energy: f32,
    pub authority: f32,
}

impl Traits {
    /// In the order of [`crate::scene::TRAIT_NAMES`].
    pub fn to_array(self) -> [f32; 6] {
        [self.dominance, self.agreeableness, self.anxiety, self.mobility, self.energy, self.authority]
    }
}

impl From<[f32; 6]> for Traits {
    fn from([dominance, agreeableness, anxiety, mobility, energy, authority]: [f32; 6]) -> Self {
        Self { dominance, agreeableness, anxiety, mobility, energy, authority }
    }
}

#[derive(Component, Clone)]
pub struct Character {
    /// In the order of [`crate::scene::TRAIT_NAMES`].
    pub drawn: [f32; 6],
    pub culture: Culture,
    /// Safety awareness, from 0 to 1. Under the `He` preset only a spawn gives one.
    pub awareness: Option<f32>,
    /// A speed that the scene states is not scaled again by mobility.
    speed_is_stated: bool,
}

impl Character {
    /// Fails if their spawn is gone.
    fn draw(built: &BuiltScene, mechanisms: &Mechanisms, populations: &[Population], person: &Person) -> Option<Self> {
        let (spawn, usual) = (&built.scene.spawns[built.spawn_of(person)?], Population::default());
        let population = populations.iter().find(|population| population.name == spawn.population).unwrap_or(&usual);
        let mut rng = built.rng("traits", &person.spawn, person.number);
        let given = spawn
            .individuals
            .iter()
            .find(|individual| individual.number == person.number)
            .map(|individual| individual.traits);
        let traits = given.unwrap_or_else(|| population.traits().map(|spread| spread.draw(TRAIT_LIMITS, &mut rng)));
        let corners = &built.scene.model.corners;
        let usual = Distribution::Uniform { min: corners.least_awareness.into(), max: corners.most_awareness.into() };
        let awareness = spawn.awareness.or(mechanisms.draws_awareness.then_some(usual));
        let mut rng = built.rng("awareness", &person.spawn, person.number);
        Some(Self {
            awareness: awareness.map(|spread| spread.draw(0.0..=1.0, &mut rng) as f32),
            drawn: traits.map(|value| value as f32),
            culture: population.culture,
            speed_is_stated: spawn.speed.is_some() || spawn.urgent.is_some() || !population.sorts.is_empty(),
        })
    }

    /// The traits that act.
    pub fn traits(&self, model: &Identity) -> Traits {
        if model.enabled { self.drawn } else { [1.0; 6] }.into()
    }

    /// What their free speed is multiplied by.
    pub fn pace(&self, model: &Identity) -> f32 {
        if self.speed_is_stated { 1.0 } else { self.traits(model).mobility }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_snapshot::<Character>().add_systems(SceneChanged, redraw_characters.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, draw_characters.in_set(AdmitPhase::Equip));
}

fn draw_characters(
    mut commands: Commands,
    built: Res<BuiltScene>,
    mechanisms: Res<Mechanisms>,
    newcomers: Query<(Entity, &Person), Without<Character>>,
) {
    let populations = LazyCell::new(|| built.scene.all_populations());
    for (entity, person) in &newcomers {
        commands.entity(entity).insert(
            Character::draw(&built, &mechanisms, &populations, person).expect("they have just entered by their spawn"),
        );
    }
}

/// The same draws from what may now be other distributions.
fn redraw_characters(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    mut people: Query<(&Person, &mut Character)>,
) {
    let populations = built.scene.all_populations();
    for (person, mut character) in &mut people {
        if let Some(drawn) = Character::draw(&built, &mechanisms, &populations, person) {
            *character = drawn;
        }
    }
}

pub(super) fn apply_traits(built: Res<BuiltScene>, mut people: Query<(&Character, &mut Intent, &mut VisibleState)>) {
    let model = &built.scene.model.identity;
    par_for_each(&mut people, |(character, mut intent, mut visible)| {
        let traits = character.traits(model);
        intent.speed *= character.pace(model);
        intent.personal_space_factor *=
            traits.dominance * if model.cultures { character.culture.personal_space_factor() } else { 1.0 };
        intent.yield_factor *= traits.agreeableness;
        visible.authority = traits.authority;
    });
}
