//! A route to someone else's stop, which a person walks without making it part of their own itinerary.

use super::cache::RouteCache;
use super::navigation::Navigation;
use super::stop::{Stop, TargetId};
use crate::geometry::NavPoint;
use crate::sim::{Body, BuiltScene, ObjectId, VisibleState};
use glam::Vec2;
use std::sync::Arc;

/// A route to one waypoint or goal. It knows that stop by its id, so it outlasts edits and changes of the hazards.
#[derive(Clone)]
pub struct BorrowedRoute {
    target: ObjectId,
    is_to_goal: bool,
    navigation: Navigation,
}

/// Returns the stop that only this target serves for.
fn stop_at(built: &BuiltScene, target: TargetId) -> Stop {
    match target {
        TargetId::Waypoint(_) => Stop::Waypoint(target.name(built).into()),
        TargetId::Goal(_) => Stop::at_goal(target.name(built)),
    }
}

impl BorrowedRoute {
    /// Returns a route that will be planned when its direction is first asked for.
    pub fn new(built: &BuiltScene, route_cache: &mut RouteCache, target: TargetId, body: &Body) -> Self {
        let routes = route_cache.routes_to(built, stop_at(built, target), body.radius_m);
        let is_to_goal = matches!(target, TargetId::Goal(_));
        Self { target: target.id(built), is_to_goal, navigation: Navigation::new(routes, None, 0.0) }
    }

    /// Brings the route up to date, and returns the unit direction in which it leads from `here`. Returns `None` if
    /// there is no way for this body, or the stop is gone.
    pub fn direction(
        &mut self,
        built: &BuiltScene,
        route_cache: &mut RouteCache,
        here: NavPoint,
        body: &Body,
    ) -> Option<Vec2> {
        let index = built.identities.index_of(self.target)?;
        let target = if self.is_to_goal { TargetId::Goal(index) } else { TargetId::Waypoint(index) };
        let routes = route_cache.routes_to(built, stop_at(built, target), body.radius_m);
        if !Arc::ptr_eq(&routes, &self.navigation.routes) {
            let old_map = &self.navigation.routes.map;
            let next_node = self.navigation.next_node.filter(|&node| {
                node.index() < routes.map.node_count() && old_map.points_from(node).eq(routes.map.points_from(node))
            });
            self.navigation = Navigation::new(routes, None, 0.0);
            self.navigation.next_node = next_node;
        }
        self.navigation.find_direction(built, here, body)
    }

    /// Returns the route as it was when its direction was last asked for.
    pub fn navigation(&self) -> &Navigation {
        &self.navigation
    }

    /// Returns the walking distance to the stop, from where the direction was last asked for.
    pub fn remaining_m(&self) -> f32 {
        self.navigation.remaining_m
    }

    /// Shows others that someone at `position` walks this route, in the direction that it has just given.
    pub fn show(&self, position: Vec2, direction: Vec2, visible: &mut VisibleState) {
        visible.route_direction = direction;
        visible.onward_direction = self.navigation.onward(position, direction);
        visible.remaining_m = self.remaining_m();
    }
}
