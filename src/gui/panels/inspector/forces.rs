//! The forces on a person, as the arrows that the overlay draws and the inspector lists.

use crate::gui::widgets::theme;
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::{Cause, Intent, Steering, VisibleState};
use bevy_egui::egui::Color32;
use glam::Vec2;

/// A force of this size is drawn as long as the pull of the route.
const NEWTONS_PER_UNIT: f32 = 200.0;
/// A shorter arrow is not drawn.
const MIN_VISIBLE_LENGTH: f32 = 0.03;

/// One influence on a person's motion.
pub struct ForceArrow {
    pub name: &'static str,
    pub colour: Color32,
    /// The arrow's direction and length, where the pull of the route has a length of 1.
    pub vector: Vec2,
    /// The magnitude as the inspector writes it, with any unit.
    pub magnitude: String,
}

impl ForceArrow {
    /// An arrow for a steering force, which is measured against the pull of the route and has no unit.
    fn relative(name: &'static str, colour: Color32, vector: Vec2) -> Self {
        Self { name, colour, vector, magnitude: format!("{:.1}", vector.length()) }
    }

    fn in_newtons(name: &'static str, colour: Color32, force: Vec2) -> Self {
        Self { name, colour, vector: force / NEWTONS_PER_UNIT, magnitude: format!("{:.0} N", force.length()) }
    }

    pub fn is_visible(&self) -> bool {
        self.vector.length() > MIN_VISIBLE_LENGTH
    }
}

/// The pull of the route, the net and the contact force, and then the steering force of each behaviour.
pub fn force_arrows(simulation: &Simulation, person: &PersonSnapshot) -> Vec<ForceArrow> {
    let intent = simulation.component::<Intent>(person);
    let steering = simulation.component::<Steering>(person);
    let mut arrows = vec![
        ForceArrow::relative("route", theme::GOAL, simulation.component::<VisibleState>(person).route_direction),
        ForceArrow::in_newtons("net", Color32::WHITE, steering.applied_force),
        ForceArrow::in_newtons("contact", theme::ERROR, steering.contact_force),
    ];
    for cause in Cause::ALL {
        let (name, colour) = cause_style(cause);
        let arrow = ForceArrow::relative(name, colour, intent.force_from(cause));
        // The causes that few scenes have are listed only while they act.
        if matches!(cause, Cause::Walls | Cause::People) || arrow.is_visible() {
            arrows.push(arrow);
        }
    }
    arrows
}

fn cause_style(cause: Cause) -> (&'static str, Color32) {
    match cause {
        Cause::Corner => ("corner", theme::SHADOW_OBSTACLE),
        Cause::Turning => ("turning", theme::TURNING),
        Cause::Herding => ("herding", theme::WAYPOINT),
        Cause::GivingWay => ("yielding", theme::DOOR),
        Cause::Danger => ("danger", theme::DANGER),
        Cause::LookAhead => ("foresight", theme::NUISANCE),
        Cause::Walls => ("walls", theme::ZONE),
        Cause::People => ("people", theme::SPAWN),
        Cause::Group => ("group", theme::PREVIEW),
        Cause::Runner => ("runner", theme::RUNNER),
        Cause::Traffic => ("traffic", theme::WARNING),
    }
}
