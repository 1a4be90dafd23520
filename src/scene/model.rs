//! The parameters of every behaviour. `docs/walking.md` gives the equations.

use super::is_default;
use super::parameter::{Parameter, parameters};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Model {
    #[serde(skip_serializing_if = "is_default")]
    pub walking: Walking,
    #[serde(skip_serializing_if = "is_default")]
    pub routing: Routing,
    #[serde(skip_serializing_if = "is_default")]
    pub contact: Contact,
}

impl Model {
    /// Every parameter, under the name of its group.
    pub fn groups(&mut self) -> Vec<(&'static str, Vec<Parameter<'_>>)> {
        vec![
            ("walking", self.walking.parameters()),
            ("routing", self.routing.parameters()),
            ("contact", self.contact.parameters()),
        ]
    }
}

parameters! {
    /// The default way of walking. The defaults are fitted to laboratory crowds.
    Walking {
        /// How strongly a touching neighbour turns someone away, against 1 for their route.
        repulsion: f32 = 1.2, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        repulsion_range_m: f32 = 0.24, 0.02..=1.0;
        /// How much a neighbour behind counts, against 1 for one ahead.
        rear_weight: f32 = 0.35, 0.0..=1.0;
        /// Someone ahead is in the way within this share of the two radii from the line of travel.
        path_width: f32 = 0.65, 0.1..=2.0;
        /// The time kept to the person ahead.
        time_gap_s: f32 = 0.67, 0.1..=3.0;
        /// The distance between centres at which that time gap gives no speed.
        standstill_m: f32 = 0.1, 0.0..=1.0;
        /// The share of the speed of the person ahead that is counted on.
        anticipation: f32 = 0.4, 0.0..=1.0;
        /// The speed in m/s at which someone still presses on when the way is blocked.
        creep_speed: f32 = 0.38, 0.0..=1.0;
        /// The time taken to brake or change direction.
        relaxation_s: f32 = 0.17, 0.05..=2.0;
        /// The greatest gain in speed, in m/s².
        acceleration: f32 = 1.8, 0.2..=10.0;
        /// How strongly people step aside for someone oncoming.
        sidestep: f32 = 1.8, 0.0..=5.0;
        /// Someone oncoming is dodged when about this near the line of travel.
        sidestep_width_m: f32 = 0.5, 0.1..=2.0;
        /// How strongly a touching wall turns someone away.
        wall_repulsion: f32 = 1.5, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        wall_range_m: f32 = 0.1, 0.01..=0.5;
        /// How strongly people drift from a wall beside them, and so use a corridor's width.
        wall_shyness: f32 = 0.3, 0.0..=2.0;
        /// The distance over which that drift falls to 37 %.
        shyness_range_m: f32 = 0.5, 0.05..=1.0;
        /// How long someone stands face to face with another before one of them backs off.
        patience_s: f32 = 1.5, 0.1..=60.0;
    }
}

parameters! {
    /// How a route is followed round corners.
    Routing {
        /// The most room that people leave between their body and a corner.
        corner_room_m: f32 = 0.35, 0.0..=2.0;
        /// In an opening, that room is at most this share of the spare width.
        opening_share: f32 = 0.25, 0.0..=0.5;
    }
}

parameters! {
    /// Bodies that block and push.
    Contact {
        /// Off, people pass through each other. Walls always stop them.
        enabled: bool = true;
        /// The mass of one person.
        mass_kg: f32 = 70.0, 10.0..=300.0;
    }
}
