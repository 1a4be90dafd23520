//! What people's colours stand for.

use super::theme;
use crate::behaviour::{Character, Phase};
use crate::routing::Navigation;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::TRAIT_NAMES;
use crate::sim::{Crowd, Person};
use bevy_egui::egui::Color32;
use glam::Vec2;
use std::f32::consts::PI;

pub const EXHAUSTED: Color32 = Color32::from_rgb(150, 150, 150);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ColourBy {
    #[default]
    Stress,
    Speed,
    Density,
    Goal,
    Spawn,
    /// By its place in [`TRAIT_NAMES`].
    Trait(usize),
}

/// A smooth scale that colour-blind people can read.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f32,
    pub high: f32,
    pub unit: &'static str,
    gradient: colorous::Gradient,
    /// The part of the gradient in use, without the ends that would vanish against the floor.
    span: [f64; 2],
}

impl Scale {
    pub const STRESS: Self =
        Self { low: 0.0, high: 1.0, unit: "", gradient: colorous::RED_YELLOW_BLUE, span: [0.88, 0.04] };
    pub const DENSITY: Self = Self { low: 0.0, high: 5.0, unit: " /m²", gradient: colorous::PLASMA, span: [0.2, 1.0] };
    const SPEED: Self = Self { low: 0.0, high: 2.0, unit: " m/s", gradient: colorous::VIRIDIS, span: [0.2, 1.0] };
    const TRAIT: Self =
        Self { low: 0.6, high: 1.4, unit: " ×", gradient: colorous::PURPLE_ORANGE, span: [0.15, 0.85] };

    pub fn colour(&self, value: f32) -> Color32 {
        let share = f64::from(((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0));
        let colour = self.gradient.eval_continuous(self.span[0] + (self.span[1] - self.span[0]) * share);
        Color32::from_rgb(colour.r, colour.g, colour.b)
    }

    /// As [`Self::colour`], from a table: the gradient's spline is too slow to work out for everyone in every frame.
    fn tabulated(self) -> impl Fn(f32) -> Color32 {
        let step = (self.high - self.low) / 255.0;
        let table: [_; 256] = std::array::from_fn(|index| self.colour(self.low + step * index as f32));
        move |value| table[usize::from(((value - self.low) / step) as u8)]
    }
}

pub enum Key {
    Scale(Scale),
    /// Each name has the [`theme::category`] of its position.
    Names(Vec<String>),
}

impl ColourBy {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Stress, Self::Speed, Self::Density, Self::Goal, Self::Spawn]
            .into_iter()
            .chain((0..TRAIT_NAMES.len()).map(Self::Trait))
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

    pub fn key(self, simulation: &Simulation) -> Key {
        let scene = &simulation.built().scene;
        match self {
            Self::Stress => Key::Scale(Scale::STRESS),
            Self::Speed => Key::Scale(Scale::SPEED),
            Self::Density => Key::Scale(Scale::DENSITY),
            Self::Trait(_) => Key::Scale(Scale::TRAIT),
            Self::Spawn => Key::Names(scene.spawns.iter().map(|spawn| spawn.name.clone()).collect()),
            Self::Goal => {
                let goals = scene.goals.iter().map(|goal| goal.name.clone());
                Key::Names(goals.chain(scene.waypoints.iter().map(|waypoint| waypoint.name.clone())).collect())
            }
        }
    }

    pub fn colours<'a>(
        self,
        simulation: &'a Simulation,
        people: &'a [PersonSnapshot],
    ) -> impl Iterator<Item = Color32> + 'a {
        let (world, built, key) = (simulation.world(), simulation.built(), self.key(simulation));
        let shade = if let Key::Scale(scale) = key { scale } else { Scale::STRESS }.tabulated();
        let named = move |name: &str| match &key {
            Key::Names(names) => names.iter().position(|known| known == name).map(theme::category),
            Key::Scale(_) => None,
        };
        let colour = move |person: &PersonSnapshot| match self {
            Self::Stress => Some(shade(person.stress)).filter(|_| person.phase != Phase::Exhaustion),
            Self::Speed => Some(shade(person.velocity.length())),
            Self::Density => Some(shade(density_at(simulation, person.position))),
            Self::Goal => named(world.get::<Navigation>(person.entity)?.place()?.name(built)),
            Self::Spawn => named(&world.get::<Person>(person.entity)?.spawn),
            Self::Trait(index) => {
                let traits = world.get::<Character>(person.entity)?.traits(&built.scene.model.identity);
                Some(shade(traits.to_array()[index]))
            }
        };
        people.iter().map(move |person| colour(person).unwrap_or(EXHAUSTED))
    }
}

/// People a square metre, within a metre.
fn density_at(simulation: &Simulation, point: Vec2) -> f32 {
    simulation.world().resource::<Crowd>().within(point, 1.0).count() as f32 / PI
}
