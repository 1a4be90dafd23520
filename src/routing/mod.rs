//! Where people go: shortest routes over the navmesh, itineraries from stop to stop, lanes, and the choice of exit.
//!
//! In each step it sets everyone's [`Intent`](crate::sim::Intent) from their route, for the behaviours to adjust.

mod cache;
mod entry;
mod exit_choice;
mod feasibility;
mod funnel;
mod hazard;
mod itinerary;
mod lanes;
mod navigation;
mod route_map;
mod target;
#[cfg(test)]
mod tests;
mod zones;

pub use feasibility::problems;
pub use funnel::Clearance;
pub use hazard::{Hazard, Hazards};
pub use itinerary::{Arrivals, Itinerary};
pub use navigation::{Bend, Navigation};

use crate::sim::{Admit, AdmitPhase, SimStep, StepPhase};
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((cache::plugin, hazard::plugin, itinerary::plugin, exit_choice::plugin));
    app.add_systems(Admit, entry::spawn_newcomers.in_set(AdmitPhase::Enter));
    app.add_systems(
        SimStep,
        (
            exit_choice::reconsider.run_if(exit_choice::is_used),
            itinerary::replan,
            itinerary::set_off,
            lanes::hold_lanes.run_if(lanes::is_due),
            navigation::follow_routes,
        )
            .chain()
            .in_set(StepPhase::Route),
    );
}
