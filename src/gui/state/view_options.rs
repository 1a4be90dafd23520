//! The user's choices of what the 3D view and the plots show. None of them changes the scene or the run.

use crate::scene::TRAIT_NAMES;

/// The switches of the View menu, the legend and the person inspector.
#[derive(Clone, Copy, Default)]
pub struct ViewOptions {
    pub colour_by: ColourBy,
    pub heat_map: Option<HeatMap>,
    pub show_trails: bool,
    pub show_navmesh: bool,
    pub show_shadow_obstacles: bool,
    pub hide_labels: bool,
    pub person_plots: PersonPlots,
    /// Whether the camera follows the selected person.
    pub follow_person: bool,
}

/// The quantity that people's colours stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ColourBy {
    #[default]
    Stress,
    Speed,
    Density,
    Goal,
    Spawn,
    /// A personality trait, by its index in [`TRAIT_NAMES`].
    Trait(usize),
}

impl ColourBy {
    /// Every choice, in the order of the legend's menu.
    pub fn all() -> impl Iterator<Item = Self> {
        let traits = (0..TRAIT_NAMES.len()).map(Self::Trait);
        [Self::Stress, Self::Speed, Self::Density, Self::Goal, Self::Spawn].into_iter().chain(traits)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Stress => "stress",
            Self::Speed => "speed",
            Self::Density => "density",
            Self::Goal => "goal",
            Self::Spawn => "spawn",
            Self::Trait(index) => TRAIT_NAMES[index],
        }
    }
}

/// The quantity that a heat map on the floor shows.
#[derive(Clone, Copy, PartialEq)]
pub enum HeatMap {
    Density,
    Stress,
    LevelOfService,
}

/// Which plots of the selected person the inspector shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum PersonPlots {
    #[default]
    Stress,
    Corners,
}
