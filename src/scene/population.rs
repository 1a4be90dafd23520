//! Populations: a culture, the distributions of six personality traits, and a mix of body types.

use super::defaults::is_default;
use super::distribution::Distribution;
use super::people::{DEFAULT_RADIUS_M, DEFAULT_SPEED};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Draws of a trait are held within these limits. Traits are multipliers, and 1 is average.
pub const TRAIT_LIMITS: RangeInclusive<f64> = 0.1..=3.0;
/// Draws of the preferred number of neighbours are held within these limits. Nobody senses more than the upper one.
pub const NEIGHBOUR_LIMITS: RangeInclusive<f64> = 0.0..=24.0;
/// The traits' names, in the order that every array of traits has.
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
    /// Returns the factor on personal space. The thesis gives the order, and these numbers are throng's.
    pub fn personal_space_factor(self) -> f32 {
        match self {
            Self::LinearActive => 1.0,
            Self::Reactive => 1.15,
            Self::MultiActive => 0.8,
        }
    }
}

/// A kind of people, which a spawn refers to by name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Population {
    pub name: String,
    pub culture: Culture,
    /// How much personal space they claim.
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
    /// How many close neighbours each is content with, in place of the model's number.
    #[serde(skip_serializing_if = "is_default")]
    pub preferred_neighbours: Option<Distribution>,
    /// The body types that it is made up of. Without any, all are adults whose speed follows from their mobility.
    #[serde(skip_serializing_if = "is_default")]
    pub sorts: Vec<BodyType>,
}

/// The speed and size of one part of a population, such as an age group. Scene files call it a sort.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Sort", expecting = "struct Sort", default, deny_unknown_fields)]
pub struct BodyType {
    /// How common it is, relative to the population's other body types.
    pub share: f64,
    /// Calm free speed, in m/s.
    pub speed: Distribution,
    pub radius_m: Distribution,
    /// The fastest that they go on a stair or a ramp, in m/s.
    #[serde(skip_serializing_if = "is_default")]
    pub slope_speed: Option<f64>,
    /// Whether they are shown in a wheelchair. It does not change how they move.
    #[serde(skip_serializing_if = "is_default")]
    pub wheelchair: bool,
}

impl Default for BodyType {
    fn default() -> Self {
        Self {
            share: 1.0,
            speed: Distribution::Fixed(DEFAULT_SPEED),
            radius_m: Distribution::Fixed(DEFAULT_RADIUS_M),
            slope_speed: None,
            wheelchair: false,
        }
    }
}

/// Returns RiMEA's age groups. Ages are normal about 50 with a spread of 20 and within 10 to 85, and are grouped by
/// decade from 20 to 70: the outer two take in all beyond them. The speeds are Weidmann's, with a spread in proportion.
fn rimea_age_groups() -> Vec<BodyType> {
    let decades = [(8.8, 1.62), (12.9, 1.54), (18.6, 1.48), (21.1, 1.41), (18.6, 1.27), (19.9, 1.07)];
    let body_type = |(share, mean): (f64, f64)| BodyType {
        share,
        speed: Distribution::Normal { mean, sd: 0.3 * mean / 1.62 },
        ..BodyType::default()
    };
    decades.map(body_type).into()
}

/// One group of the passengers of IMO MSC.1/Circ.1533, whose speeds are uniform between two limits.
#[derive(Clone, Copy)]
struct ImoGroup {
    percent: f64,
    min_speed: f64,
    max_speed: f64,
}

impl ImoGroup {
    fn body_type(self) -> BodyType {
        let speed = Distribution::Uniform { min: self.min_speed, max: self.max_speed };
        BodyType { share: self.percent, speed, ..BodyType::default() }
    }
}

const IMO_MEN_30_TO_50: ImoGroup = ImoGroup { percent: 7.0, min_speed: 0.97, max_speed: 1.62 };

/// Women and then men, each under 30, from 30 to 50, over 50, and over 50 with two degrees of impaired mobility.
const IMO_PASSENGERS: [ImoGroup; 10] = [
    ImoGroup { percent: 7.0, min_speed: 0.93, max_speed: 1.55 },
    ImoGroup { percent: 7.0, min_speed: 0.71, max_speed: 1.19 },
    ImoGroup { percent: 16.0, min_speed: 0.56, max_speed: 0.94 },
    ImoGroup { percent: 10.0, min_speed: 0.43, max_speed: 0.71 },
    ImoGroup { percent: 10.0, min_speed: 0.37, max_speed: 0.61 },
    ImoGroup { percent: 7.0, min_speed: 1.11, max_speed: 1.85 },
    IMO_MEN_30_TO_50,
    ImoGroup { percent: 16.0, min_speed: 0.84, max_speed: 1.4 },
    ImoGroup { percent: 10.0, min_speed: 0.64, max_speed: 1.06 },
    ImoGroup { percent: 10.0, min_speed: 0.55, max_speed: 0.91 },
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
            preferred_neighbours: None,
            sorts: Vec::new(),
        }
    }
}

impl Population {
    /// Returns the traits' distributions, in the order of [`TRAIT_NAMES`].
    pub fn traits(&self) -> [Distribution; 6] {
        [self.dominance, self.agreeableness, self.anxiety, self.mobility, self.energy, self.authority]
    }

    /// Picks a body type in proportion to the shares, given a uniform sample from 0 to 1. There may be none.
    pub fn body_type(&self, sample: f64) -> Option<&BodyType> {
        let mut remaining = sample * self.sorts.iter().map(|body_type| body_type.share).sum::<f64>();
        for body_type in &self.sorts {
            remaining -= body_type.share;
            if remaining < 0.0 {
                return Some(body_type);
            }
        }
        self.sorts.last()
    }

    /// Returns the populations that every scene has without declaring them.
    pub(super) fn built_in() -> [Self; 9] {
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
            Self { sorts: rimea_age_groups(), ..named("RiMEA") },
            Self { sorts: IMO_PASSENGERS.map(ImoGroup::body_type).into(), ..named("IMO passengers") },
            Self { sorts: vec![IMO_MEN_30_TO_50.body_type()], ..named("IMO men 30-50") },
            // The occupant of NIST Technical Note 1822, verification test 2.10.
            Self {
                sorts: vec![BodyType {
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
