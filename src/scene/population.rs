//! Kinds of people: a culture, and how six traits are spread among them.

use super::{DEFAULT_RADIUS_M, DEFAULT_SPEED, Distribution, Scene, is_default};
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
    /// The bodies that it is made up of. Without any, all are adults whose speed follows from their mobility.
    #[serde(skip_serializing_if = "is_default")]
    pub sorts: Vec<Sort>,
}

/// A part of a population, such as an age group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sort {
    /// Relative to the population's other sorts.
    pub share: f64,
    /// Calm free speed, in m/s.
    pub speed: Distribution,
    pub radius_m: Distribution,
    /// The fastest that they go on a stair or a ramp, in m/s.
    #[serde(skip_serializing_if = "is_default")]
    pub slope_speed: Option<f64>,
    /// Changes only how they are drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub wheelchair: bool,
}

impl Default for Sort {
    fn default() -> Self {
        let (speed, radius_m) = (Distribution::Fixed(DEFAULT_SPEED), Distribution::Fixed(DEFAULT_RADIUS_M));
        Self { share: 1.0, speed, radius_m, slope_speed: None, wheelchair: false }
    }
}

/// RiMEA's ages, normal about 50 with a spread of 20 and within 10 to 85, by decade from 20 to 70: the outer two
/// take in all beyond them. The speeds are Weidmann's, with a spread in proportion.
fn rimea() -> Vec<Sort> {
    let decades = [(8.8, 1.62), (12.9, 1.54), (18.6, 1.48), (21.1, 1.41), (18.6, 1.27), (19.9, 1.07)];
    decades
        .map(|(share, mean)| Sort {
            share,
            speed: Distribution::Normal { mean, sd: 0.3 * mean / 1.62 },
            ..Sort::default()
        })
        .into()
}

/// From a share, and the lowest and the highest speed.
fn imo(&(share, min, max): &(f64, f64, f64)) -> Sort {
    Sort { share, speed: Distribution::Uniform { min, max }, ..Sort::default() }
}

/// The passengers of IMO MSC.1/Circ.1533: women and then men, each under 30, from 30 to 50, over 50, and over 50 with
/// two degrees of impaired mobility.
const IMO_PASSENGERS: [(f64, f64, f64); 10] = [
    (7.0, 0.93, 1.55),
    (7.0, 0.71, 1.19),
    (16.0, 0.56, 0.94),
    (10.0, 0.43, 0.71),
    (10.0, 0.37, 0.61),
    (7.0, 1.11, 1.85),
    (7.0, 0.97, 1.62),
    (16.0, 0.84, 1.4),
    (10.0, 0.64, 1.06),
    (10.0, 0.55, 0.91),
];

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
            sorts: Vec::new(),
        }
    }
}

impl Population {
    /// In the order of [`TRAIT_NAMES`].
    pub fn traits(&self) -> [Distribution; 6] {
        [self.dominance, self.agreeableness, self.anxiety, self.mobility, self.energy, self.authority]
    }

    /// The sort that a lot from 0 to 1 falls on, if there are any.
    pub fn sort(&self, lot: f64) -> Option<&Sort> {
        let mut left = lot * self.sorts.iter().map(|sort| sort.share).sum::<f64>();
        let found = self.sorts.iter().find(|sort| {
            left -= sort.share;
            left < 0.0
        });
        found.or(self.sorts.last())
    }

    fn built_in() -> [Self; 9] {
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
            Self { sorts: rimea(), ..named("RiMEA") },
            Self { sorts: IMO_PASSENGERS.iter().map(imo).collect(), ..named("IMO passengers") },
            Self { sorts: vec![imo(&IMO_PASSENGERS[6])], ..named("IMO men 30-50") },
            // The occupant of NIST Technical Note 1822, verification test 2.10.
            Self {
                sorts: vec![Sort {
                    speed: Distribution::Fixed(0.8),
                    radius_m: Distribution::Fixed(0.38),
                    slope_speed: Some(0.4),
                    wheelchair: true,
                    share: 1.0,
                }],
                ..named("Wheelchair users")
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
