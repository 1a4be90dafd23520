//! Passing through a waypoint that lies on the way to the stop after it.
//!
//! Someone whose route to that later stop crosses the waypoint simply follows that route. So a waypoint across a gate
//! is used over its whole width, and one that everybody would pass anyway changes nothing.

use super::cache::GoalRoutes;
use super::navigation::Navigation;
use super::stop::TargetId;
use crate::geometry::{NavPoint, Region, Segment};
use crate::sim::BuiltScene;
use glam::Vec2;
use std::sync::Arc;

/// The two routes between which someone chooses on their way to a waypoint that has no wait.
#[derive(Clone)]
pub(super) struct Passing {
    pub waypoint: TargetId,
    pub to_waypoint: Arc<GoalRoutes>,
    /// The routes to the stop after the waypoint.
    pub onward: Arc<GoalRoutes>,
    /// While they follow the onward route, this is the length of its part beyond the waypoint.
    pub beyond_m: Option<f32>,
}

impl Navigation {
    /// Takes the onward route if from here it crosses the waypoint, and otherwise the route to the waypoint itself.
    pub(super) fn choose_passing_route(&mut self, built: &BuiltScene, here: NavPoint) {
        let Some(passing) = &mut self.passing else { return };
        let map = &passing.onward.map;
        passing.beyond_m = map.plan(&built.floor.mesh, here).and_then(|node| {
            let to_waypoint_m =
                distance_to_region_m(passing.waypoint.area(built).region, here.at, map.points_from(node))?;
            Some(map.remaining_m(here.at, node) - to_waypoint_m)
        });
        self.routes = if passing.beyond_m.is_some() { &passing.onward } else { &passing.to_waypoint }.clone();
    }

    /// Follows the onward route if `old` did, for a navigation that is to replace that one.
    pub(super) fn keep_passing_route_of(&mut self, old: &Self) {
        if let Some(passing) = self.passing.as_mut().filter(|_| old.beyond_stop_m().is_some()) {
            passing.beyond_m = old.beyond_stop_m();
            self.routes = passing.onward.clone();
        }
    }

    /// Returns the length of the followed route beyond the next stop, if it goes on past that.
    pub(super) fn beyond_stop_m(&self) -> Option<f32> {
        self.passing.as_ref()?.beyond_m
    }

    /// Returns the routes that end at the next stop.
    pub(super) fn routes_to_stop(&self) -> &GoalRoutes {
        self.passing.as_ref().map_or(&self.routes, |passing| &passing.to_waypoint)
    }
}

/// Returns the distance along a route at which it first is in a region, if it ever is.
fn distance_to_region_m(region: &Region, mut from: Vec2, mut points: impl Iterator<Item = Vec2>) -> Option<f32> {
    if region.contains(from) {
        return Some(0.0);
    }
    let mut walked_m = 0.0;
    points.find_map(|to| {
        let leg = Segment { from: std::mem::replace(&mut from, to), to };
        let start_m = walked_m;
        walked_m += leg.length();
        let crossed = region.edges.iter().filter(|edge| edge.crosses(leg));
        let fractions = crossed.map(|edge| edge.side(leg.from) / (edge.side(leg.from) - edge.side(leg.to)));
        Some(start_m + fractions.reduce(f32::min)? * leg.length())
    })
}
