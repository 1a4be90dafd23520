//! Where people go: quickest routes over the navmesh, itineraries from stop to stop, lanes, and the choice of exit.
//!
//! In each step it sets everyone's [`Intent`](crate::sim::Intent) from their route, for the behaviours to adjust.
//! It works at three levels:
//!
//! - An [`Itinerary`] says which stop someone is bound for: each of their waypoints in turn, and then a goal.
//! - A [`route_map::RouteMap`] holds the quickest routes to one stop, and is shared by everyone who goes there.
//! - A [`Navigation`] follows that map from where the person is now, and gives the direction in which to walk.

mod arrivals;
mod borrowed;
mod cache;
mod clearance;
mod dead_ends;
mod detours;
mod entry;
mod event_checks;
mod exit_choice;
mod feasibility;
mod flow_limiter;
mod following;
mod funnel;
mod gap;
mod gates;
mod gauge_checks;
mod hazard;
mod infeasibility;
mod itinerary;
mod lanes;
mod navigation;
mod passing;
mod progress;
mod queues;
mod refuge;
mod replanning;
mod rerouting;
mod route_map;
mod route_time;
mod stop;
mod target;
mod terrain;
#[cfg(test)]
mod tests;
mod turns;
mod zones;

pub use arrivals::Arrivals;
pub use borrowed::BorrowedRoute;
pub use cache::RouteCache;
pub use clearance::Clearance;
pub use feasibility::problems;
pub use hazard::{Hazard, Hazards};
pub use itinerary::Itinerary;
pub use navigation::Navigation;
pub use queues::{Queue, Queues};
pub use refuge::RefugeRoutes;
pub use stop::TargetId;
pub use turns::RouteTurn;

use crate::sim::{Admit, AdmitPhase, ChangePhase, SceneChanged, SimStep, Snapshots, StepPhase};
use bevy::prelude::*;

/// Adds routing's state and systems to a simulation.
pub fn plugin(app: &mut App) {
    app.add_plugins((cache::plugin, dead_ends::plugin, hazard::plugin, exit_choice::plugin, queues::plugin));
    app.register_resource_snapshot::<Arrivals>()
        .register_resource_snapshot::<flow_limiter::FlowLimiter>()
        .register_snapshot::<Itinerary>()
        .register_snapshot::<Navigation>();
    app.add_systems(SceneChanged, arrivals::follow_renames.in_set(ChangePhase::Prepare));
    app.add_systems(SceneChanged, replanning::adapt_to_edited_scene.in_set(ChangePhase::Rebuild));
    app.add_systems(Admit, entry::spawn_newcomers.in_set(AdmitPhase::Enter));
    app.add_systems(
        SimStep,
        (
            exit_choice::reconsider_ways.run_if(exit_choice::is_due),
            replanning::replan_changed_routes,
            replanning::settle_nearest_goals.run_if(replanning::has_zones),
            gates::head_for_gates.run_if(gates::may_open),
            progress::end_premovement,
            lanes::assign_lanes.run_if(lanes::is_due),
            following::follow_routes,
            gates::wait_at_gates.run_if(gates::may_open),
            (queues::take_turns, queues::walk_to_places).chain().run_if(queues::is_used),
            dead_ends::claim_ways_out.run_if(dead_ends::is_due),
        )
            .chain()
            .in_set(StepPhase::Route),
    );
    app.add_systems(SimStep, (progress::reach_stops, progress::leave_stops).chain().in_set(StepPhase::Arrive));
}
