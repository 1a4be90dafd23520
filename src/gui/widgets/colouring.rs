//! Colour scales, and the colour that each person is drawn in.

use super::theme;
use crate::analysis::Level;
use crate::behaviour::{Personality, StressPhase};
use crate::gui::state::ColourBy;
use crate::routing::Navigation;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::Scene;
use crate::sim::{Crowd, Person};
use bevy_egui::egui::Color32;
use glam::Vec2;
use std::f32::consts::PI;

/// The grey of an exhausted person, and of anyone for whom the chosen quantity has no value.
pub const EXHAUSTED: Color32 = Color32::from_rgb(150, 150, 150);

/// A smooth scale from values to colours that colour-blind people can read.
#[derive(Clone, Copy)]
pub struct ColourScale {
    pub min: f32,
    pub max: f32,
    pub unit: &'static str,
    gradient: colorous::Gradient,
    /// Where `min` and `max` lie on the gradient. Its very ends would vanish against the floor.
    gradient_span: [f64; 2],
}

impl ColourScale {
    pub const STRESS: Self =
        Self { min: 0.0, max: 1.0, unit: "", gradient: colorous::RED_YELLOW_BLUE, gradient_span: [0.88, 0.04] };
    pub const DENSITY: Self =
        Self { min: 0.0, max: 5.0, unit: " /m²", gradient: colorous::PLASMA, gradient_span: [0.2, 1.0] };
    const SPEED: Self =
        Self { min: 0.0, max: 2.0, unit: " m/s", gradient: colorous::VIRIDIS, gradient_span: [0.2, 1.0] };
    const TRAIT: Self =
        Self { min: 0.6, max: 1.4, unit: " ×", gradient: colorous::PURPLE_ORANGE, gradient_span: [0.15, 0.85] };

    /// The colour of a value. One beyond the scale has the colour of the nearer end.
    pub fn colour(&self, value: f32) -> Color32 {
        let fraction = f64::from(((value - self.min) / (self.max - self.min)).clamp(0.0, 1.0));
        let [start, end] = self.gradient_span;
        let colour = self.gradient.eval_continuous(start + (end - start) * fraction);
        Color32::from_rgb(colour.r, colour.g, colour.b)
    }

    /// Returns [`Self::colour`] as a look-up table, since the gradient's spline is too slow to work out for everyone in
    /// every frame.
    fn tabulated(self) -> impl Fn(f32) -> Color32 {
        let step = (self.max - self.min) / 255.0;
        let table: [_; 256] = std::array::from_fn(|index| self.colour(self.min + step * index as f32));
        move |value| table[usize::from(((value - self.min) / step) as u8)]
    }
}

/// What people's colours mean, as the legend shows it.
pub enum ColourKey {
    Scale(ColourScale),
    /// Each name has the [`theme::category_colour`] of its index.
    Categories(Vec<String>),
}

impl ColourKey {
    pub fn new(colour_by: ColourBy, scene: &Scene) -> Self {
        match colour_by {
            ColourBy::Stress => Self::Scale(ColourScale::STRESS),
            ColourBy::Speed => Self::Scale(ColourScale::SPEED),
            ColourBy::Density => Self::Scale(ColourScale::DENSITY),
            ColourBy::Trait(_) => Self::Scale(ColourScale::TRAIT),
            ColourBy::Spawn => Self::Categories(scene.spawns.iter().map(|spawn| spawn.name.clone()).collect()),
            ColourBy::Goal => {
                let goals = scene.goals.iter().map(|goal| goal.name.clone());
                let waypoints = scene.waypoints.iter().map(|waypoint| waypoint.name.clone());
                Self::Categories(goals.chain(waypoints).collect())
            }
        }
    }
}

/// The colour of each of `people`, in their order.
pub fn person_colours(colour_by: ColourBy, simulation: &Simulation, people: &[PersonSnapshot]) -> Vec<Color32> {
    match ColourKey::new(colour_by, &simulation.built().scene) {
        ColourKey::Scale(scale) => {
            let colour_of = scale.tabulated();
            let colour = |person| scale_value(colour_by, simulation, person).map_or(EXHAUSTED, &colour_of);
            people.iter().map(colour).collect()
        }
        ColourKey::Categories(names) => {
            let index_of = |person| {
                let category = category_name(colour_by, simulation, person)?;
                names.iter().position(|name| name == category)
            };
            people.iter().map(|person| index_of(person).map_or(EXHAUSTED, theme::category_colour)).collect()
        }
    }
}

/// A person's value of a quantity that is shown on a scale.
fn scale_value(colour_by: ColourBy, simulation: &Simulation, person: &PersonSnapshot) -> Option<f32> {
    match colour_by {
        ColourBy::Stress if person.phase == StressPhase::Exhaustion => None,
        ColourBy::Stress => Some(person.stress),
        ColourBy::Speed => Some(person.velocity.length()),
        ColourBy::Density => Some(density_at(simulation, person.position)),
        ColourBy::Trait(index) => {
            let character = simulation.world().get::<Personality>(person.entity)?;
            Some(character.traits(&simulation.built().scene.model.identity).to_array()[index])
        }
        ColourBy::Goal | ColourBy::Spawn => None,
    }
}

/// The name of the place that a person is heading for, or of the spawn that they came from.
fn category_name<'a>(colour_by: ColourBy, simulation: &'a Simulation, person: &PersonSnapshot) -> Option<&'a str> {
    let world = simulation.world();
    match colour_by {
        ColourBy::Goal => Some(world.get::<Navigation>(person.entity)?.target()?.name(simulation.built())),
        ColourBy::Spawn => Some(&world.get::<Person>(person.entity)?.spawn),
        _ => None,
    }
}

/// The density within a metre of a point, in people a square metre.
fn density_at(simulation: &Simulation, point: Vec2) -> f32 {
    simulation.world().resource::<Crowd>().within(point, 1.0).count() as f32 / PI
}

/// The name and the colour of a phase of the stress response.
pub fn stress_phase_style(phase: StressPhase) -> (&'static str, Color32) {
    match phase {
        StressPhase::Calm => ("calm", ColourScale::STRESS.colour(0.0)),
        StressPhase::Shock => ("shock", Color32::from_rgb(250, 235, 110)),
        StressPhase::Resistance => ("resistance", high_stress_colour()),
        StressPhase::Exhaustion => ("exhausted", EXHAUSTED),
        StressPhase::Recovery => ("recovery", theme::GOAL),
    }
}

/// The colour that stands for stress in plots.
pub fn high_stress_colour() -> Color32 {
    ColourScale::STRESS.colour(0.85)
}

pub fn level_colour(level: Level) -> Color32 {
    let [r, g, b] = level.rgb();
    Color32::from_rgb(r, g, b)
}
