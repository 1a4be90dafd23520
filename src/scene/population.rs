//! Kinds of people: a culture, and how six traits are spread among them.

use super::{Distribution, Scene};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Traits are multipliers: 1 is average.
pub const TRAIT_LIMITS: RangeInclusive<f64> = 0.1..=3.0;
pub const TRAIT_NAMES: [&str; 6] = ["dominance", "agreeableness", "anxiety", "mobility", "energy", "authority"];

/// Lewis's three kinds of culture, as Kelchtermans (2018) uses them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Culture {
    /// Cool and decisive.
    #[default]
    LinearActive,
    /// Accommodating.
    Reactive,
    /// Warm and impulsive.
    MultiActive,
}

impl Culture {
    /// Scales personal space. The thesis gives the order, and these numbers are throng's.
    pub fn space(self) -> f32 {
        match self {
            Self::LinearActive => 1.0,
            Self::Reactive => 1.15,
            Self::MultiActive => 0.8,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Population {
    pub name: String,
    pub culture: Culture,
    /// The space someone claims.
    pub dominance: Distribution,
    /// How well they bear a crowd, and how readily they yield.
    pub agreeableness: Distribution,
    /// How strongly they feel stress.
    pub anxiety: Distribution,
    /// How fast they walk, where their spawn states no speed.
    pub mobility: Distribution,
    /// How long they hold out under stress.
    pub energy: Distribution,
    /// How much others follow them.
    pub authority: Distribution,
}

impl Default for Population {
    fn default() -> Self {
        let usual = Distribution::Uniform { min: 0.8, max: 1.2 };
        Self {
            name: String::new(),
            culture: Culture::default(),
            dominance: usual,
            agreeableness: usual,
            anxiety: usual,
            mobility: usual,
            energy: usual,
            authority: usual,
        }
    }
}

impl Population {
    /// In the order of [`TRAIT_NAMES`].
    pub fn traits(&self) -> [Distribution; 6] {
        [self.dominance, self.agreeableness, self.anxiety, self.mobility, self.energy, self.authority]
    }

    fn built_in() -> [Self; 5] {
        let named = |name: &str| Self { name: name.into(), ..Self::default() };
        [
            named("Adults"),
            Self { culture: Culture::Reactive, ..named("Reactive") },
            Self { culture: Culture::MultiActive, ..named("Multi-active") },
            Self { anxiety: Distribution::Uniform { min: 1.2, max: 1.8 }, ..named("Anxious") },
            Self {
                anxiety: Distribution::Uniform { min: 0.3, max: 0.6 },
                authority: Distribution::Uniform { min: 2.0, max: 3.0 },
                ..named("Stewards")
            },
        ]
    }
}

impl Scene {
    /// The scene's own populations, and then the built-in ones that they do not replace.
    pub(crate) fn all_populations(&self) -> Vec<Population> {
        let is_replaced = |built_in: &Population| self.populations.iter().any(|own| own.name == built_in.name);
        self.populations
            .iter()
            .cloned()
            .chain(Population::built_in().into_iter().filter(|one| !is_replaced(one)))
            .collect()
    }
}
