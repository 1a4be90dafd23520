//! What makes one person differ from another: six traits and a culture, after Kelchtermans (2018), and a safety
//! awareness, after He et al. (2016). Hall's proxemic zones are here too.

use super::mechanisms::Mechanisms;
use crate::scene::{Culture, Distribution, Identity, NEIGHBOUR_LIMITS, Population, Spawn, TRAIT_LIMITS};
use crate::sim::{
    Admit, AdmitPhase, BuiltScene, ChangePhase, Intent, Person, SceneChanged, Snapshots, VisibleState, par_for_each,
};
use bevy::prelude::*;
use std::cell::LazyCell;

/// The outer edge of Hall's personal zone, centre to centre. The intimate zone within it ends at 0.5 m.
pub const PERSONAL_ZONE_M: f32 = 1.0;
/// The outer edge of Hall's social zone, centre to centre.
pub const SOCIAL_ZONE_M: f32 = 3.5;
/// The outer edge of Hall's public zone, centre to centre.
pub const PUBLIC_ZONE_M: f32 = 7.5;

/// A person's six traits. Each is a multiplier, for which 1 is average.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traits {
    /// Scales the space that they claim.
    pub dominance: f32,
    /// Scales how well they bear a crowd, and how readily they yield.
    pub agreeableness: f32,
    /// Scales how strongly they feel stress.
    pub anxiety: f32,
    /// Scales how fast they walk, where the scene states no speed.
    pub mobility: f32,
    /// Scales how long they hold out under stress.
    pub energy: f32,
    /// Scales how much others follow them.
    pub authority: f32,
}

impl Traits {
    /// Lists the traits in the order of [`crate::scene::TRAIT_NAMES`].
    #[cfg(feature = "gui")]
    pub fn to_array(self) -> [f32; 6] {
        [self.dominance, self.agreeableness, self.anxiety, self.mobility, self.energy, self.authority]
    }
}

impl From<[f32; 6]> for Traits {
    fn from([dominance, agreeableness, anxiety, mobility, energy, authority]: [f32; 6]) -> Self {
        Self { dominance, agreeableness, anxiety, mobility, energy, authority }
    }
}

/// The lasting qualities of one person, drawn from their spawn and its population.
#[derive(Component, Clone)]
pub struct Personality {
    /// The traits as drawn, in the order of [`crate::scene::TRAIT_NAMES`], even if the model has them switched off.
    pub drawn_traits: [f32; 6],
    pub culture: Culture,
    /// Their safety awareness, from 0 to 1. It is `None` if their spawn states none and the preset draws none.
    pub awareness: Option<f32>,
    /// How many close neighbours they are content with.
    pub preferred_neighbours: f32,
    /// Whether the scene states their speed, in which case mobility does not scale it again.
    speed_is_stated: bool,
}

impl Personality {
    /// Draws a person's personality, which is the same every time. Returns `None` if their spawn has been removed.
    fn draw(built: &BuiltScene, mechanisms: &Mechanisms, populations: &[Population], person: &Person) -> Option<Self> {
        let spawn = &built.scene.spawns[built.spawn_of(person)?];
        let fallback = Population::default();
        let population = populations.iter().find(|population| population.name == spawn.population).unwrap_or(&fallback);
        Some(Self {
            drawn_traits: draw_traits(built, spawn, population, person).map(|value| value as f32),
            culture: population.culture,
            awareness: draw_awareness(built, mechanisms, spawn, person),
            preferred_neighbours: draw_preferred_neighbours(built, population, person),
            speed_is_stated: spawn.speed.is_some() || spawn.urgent.is_some() || !population.sorts.is_empty(),
        })
    }

    /// Returns the traits in effect, which are all average if the model has them switched off.
    pub fn traits(&self, model: &Identity) -> Traits {
        Traits::from(if model.enabled { self.drawn_traits } else { [1.0; 6] })
    }

    /// Returns the factor by which their mobility scales their free speed.
    pub fn speed_factor(&self, model: &Identity) -> f32 {
        if self.speed_is_stated { 1.0 } else { self.traits(model).mobility }
    }
}

/// Draws a person's traits from their population, unless the spawn states that individual's.
fn draw_traits(built: &BuiltScene, spawn: &Spawn, population: &Population, person: &Person) -> [f64; 6] {
    if let Some(individual) = spawn.individuals.iter().find(|individual| individual.number == person.number) {
        return individual.traits;
    }
    let mut rng = built.rng("traits", &person.spawn, person.number);
    population.traits().map(|distribution| distribution.draw(TRAIT_LIMITS, &mut rng))
}

/// Draws a person's safety awareness from their spawn's distribution, or else from the model's range.
fn draw_awareness(built: &BuiltScene, mechanisms: &Mechanisms, spawn: &Spawn, person: &Person) -> Option<f32> {
    let corners = &built.scene.model.corners;
    let distribution = match spawn.awareness {
        Some(stated) => stated,
        None if mechanisms.draws_awareness => {
            Distribution::Uniform { min: corners.least_awareness.into(), max: corners.most_awareness.into() }
        }
        None => return None,
    };
    let mut rng = built.rng("awareness", &person.spawn, person.number);
    Some(distribution.draw(0.0..=1.0, &mut rng) as f32)
}

/// Draws a person's preferred number of neighbours from their population, unless identity is off.
fn draw_preferred_neighbours(built: &BuiltScene, population: &Population, person: &Person) -> f32 {
    let model = &built.scene.model;
    let Some(distribution) = population.preferred_neighbours.filter(|_| model.identity.enabled) else {
        return model.stress.preferred_neighbours;
    };
    distribution.draw(NEIGHBOUR_LIMITS, &mut built.rng("preferred neighbours", &person.spawn, person.number)) as f32
}

pub(super) fn plugin(app: &mut App) {
    app.register_snapshot::<Personality>();
    app.add_systems(SceneChanged, redraw_personalities.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, draw_personalities.in_set(AdmitPhase::Equip));
}

/// Gives a personality to everyone who has just entered.
fn draw_personalities(
    mut commands: Commands,
    built: Res<BuiltScene>,
    mechanisms: Res<Mechanisms>,
    newcomers: Query<(Entity, &Person), Without<Personality>>,
) {
    // In most steps nobody enters, and the list is not needed.
    let populations = LazyCell::new(|| built.scene.all_populations());
    for (entity, person) in &newcomers {
        let personality = Personality::draw(&built, &mechanisms, &populations, person);
        commands.entity(entity).insert(personality.expect("they have just entered by their spawn"));
    }
}

/// Repeats everyone's draws after an edit, which may have changed the distributions that they come from.
fn redraw_personalities(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    mut people: Query<(&Person, &mut Personality)>,
) {
    let populations = built.scene.all_populations();
    for (person, mut personality) in &mut people {
        if let Some(drawn) = Personality::draw(&built, &mechanisms, &populations, person) {
            *personality = drawn;
        }
    }
}

/// Scales each person's speed, personal space and readiness to yield by their traits and culture.
pub(super) fn apply_traits(built: Res<BuiltScene>, mut people: Query<(&Personality, &mut Intent, &mut VisibleState)>) {
    let model = &built.scene.model.identity;
    par_for_each(&mut people, |(personality, mut intent, mut visible)| {
        let traits = personality.traits(model);
        let cultural_space = if model.cultures { personality.culture.personal_space_factor() } else { 1.0 };
        intent.speed *= personality.speed_factor(model);
        intent.personal_space_factor *= traits.dominance * cultural_space;
        intent.yield_factor *= traits.agreeableness;
        visible.authority = traits.authority;
    });
}
