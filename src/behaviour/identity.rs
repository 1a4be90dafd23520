//! Who someone is: six traits and a culture, after Kelchtermans (2018), and Hall's proxemic zones.

use crate::scene::{Culture, Identity, TRAIT_LIMITS};
use crate::sim::{Admit, AdmitSystems, Bearing, Intent, Person, SimStep, Stage, StepSystems, each};
use bevy::prelude::*;
use std::collections::BTreeMap;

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
    drawn: [f32; 6],
    culture: Culture,
    /// A speed that the scene states is not scaled again by mobility.
    speed_is_stated: bool,
}

impl Character {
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
    app.add_systems(Admit, draw_characters.in_set(AdmitSystems::Equip));
    app.add_systems(SimStep, act_in_character.in_set(StepSystems::Identify));
}

fn draw_characters(mut commands: Commands, stage: Res<Stage>, newcomers: Query<(Entity, &Person), Without<Character>>) {
    let mut by_spawn = BTreeMap::new();
    for (entity, person) in &newcomers {
        let (population, speed_is_stated) = by_spawn.entry(&person.spawn).or_insert_with(|| {
            let spawn = stage
                .scene
                .spawns
                .iter()
                .find(|spawn| *spawn.name == *person.spawn)
                .expect("they have just entered by it");
            let population =
                stage.scene.all_populations().into_iter().find(|population| population.name == spawn.population);
            (population.unwrap_or_default(), spawn.speed.is_some())
        });
        let mut rng = stage.chance("traits", &person.spawn, person.number);
        let drawn = population.traits().map(|spread| spread.draw(TRAIT_LIMITS, &mut rng) as f32);
        commands.entity(entity).insert(Character {
            drawn,
            culture: population.culture,
            speed_is_stated: *speed_is_stated,
        });
    }
}

fn act_in_character(stage: Res<Stage>, mut people: Query<(&Character, &mut Intent, &mut Bearing)>) {
    let model = &stage.scene.model.identity;
    each(&mut people, |(character, mut intent, mut bearing)| {
        let traits = character.traits(model);
        intent.speed *= character.pace(model);
        intent.space *= traits.dominance * if model.cultures { character.culture.space() } else { 1.0 };
        intent.yielding *= traits.agreeableness;
        bearing.authority = traits.authority;
    });
}
