//! One person's route to their next stop, and the direction in which it leads from where they are now.
//!
//! A route is planned again whenever its next node is hidden, and at regular times in any case, so someone who is
//! pushed off it simply takes the best route from where they end up.

use super::cache::GoalRoutes;
use super::clearance::{Clearance, CornerLane};
use super::gap::Bottleneck;
use super::passing::Passing;
use super::route_map::{RouteMap, RouteNodeId};
use super::stop::TargetId;
use crate::geometry::{CornerId, NavPoint, Navmesh, Segment};
use crate::sim::{Body, BuiltScene};
use bevy::prelude::*;
use std::sync::Arc;

/// Someone who is near no wall, and this far from their route's next node, is on open ground.
const OPEN_GROUND_M: f32 = 4.0;
/// Someone who has not come [`MIN_PROGRESS_M`] nearer to their stop in this long is stuck.
const STUCK_AFTER_S: f32 = 60.0;
const MIN_PROGRESS_M: f32 = 0.3;

/// Someone's route to their next stop. It is replaced at each stop, and when an edit or a hazard changes the way.
#[derive(Component, Clone)]
pub struct Navigation {
    /// The routes that they follow. They go on beyond a waypoint that is being passed.
    pub(super) routes: Arc<GoalRoutes>,
    /// This is given if the stop is a waypoint that they need only pass through.
    pub(super) passing: Option<Passing>,
    /// Whether the routes are to the one goal that was the nearest of several.
    pub(super) is_settled_on_nearest: bool,
    /// Whether they stand and wait for a gate to open.
    pub(super) is_waiting_at_gate: bool,
    /// The node that they are walking straight to, or `None` if they have no route.
    pub(super) next_node: Option<RouteNodeId>,
    /// The point of the stop's area to walk to, where the nearest point will not do.
    pub(super) preferred_point: Option<Vec2>,
    /// The walking distance to the stop.
    pub(super) remaining_m: f32,
    /// The walking distance from this stop to the end of the itinerary.
    after_stop_m: f32,
    /// The remaining distance when they last made progress.
    remaining_at_progress_m: f32,
    since_progress_s: f32,
    /// Whether [`Self::take_route_changed`] has yet to report this route.
    is_new: bool,
    /// The fraction of their distance from the inner wall that they keep as clearance at the next corner.
    pub(super) lane_keeping: f32,
    /// The lane that they have been given round a wide corner.
    pub(super) lane: Option<LaneClaim>,
    /// The last direction that [`Self::update_direction`] found.
    last_direction: Option<Vec2>,
    /// Whether they walk straight to their point of the stop's area, over level and safe ground.
    is_direct: bool,
}

/// Someone's lane round a wide corner, with what decides their position in the stream.
#[derive(Clone, Copy)]
pub(super) struct LaneClaim {
    pub lane: CornerLane,
    /// The farthest that they have been from the inner wall on the approach.
    pub wall_distance_m: f32,
}

/// Which of the periodic pieces of work are due for someone in this step.
#[derive(Clone, Copy)]
pub(super) struct DueWork {
    /// Whether to find the direction again even on open ground.
    pub refresh: bool,
    /// Whether to plan the route again although its next node is still visible.
    pub replan: bool,
}

/// What others can ask about a route.
impl Navigation {
    /// Returns the waypoint or goal that the route ends at.
    pub fn target(&self) -> Option<TargetId> {
        match self.routes_to_stop().targets[..] {
            [only] => Some(only),
            _ => Some(self.routes.target_through(self.next_node?)),
        }
    }

    /// Whether a body at `here` has reached the route's target.
    pub fn is_at_target(&self, built: &BuiltScene, here: NavPoint, body: &Body) -> bool {
        self.target().is_some_and(|target| target.area(built).is_reached(&built.floor.mesh, here, body.radius_m))
    }

    /// Returns the walking distance to the end of the whole itinerary, if they are following a route.
    pub fn total_remaining_m(&self) -> Option<f32> {
        self.followed_node().map(|_| self.remaining_m + self.after_stop_m)
    }

    /// Returns the points at which the route changes direction, and then its end.
    pub fn points(&self) -> impl Iterator<Item = Vec2> {
        self.followed_node().into_iter().flat_map(|node| self.routes.map.points_from(node))
    }

    /// Returns the bottlenecks within `range_m` on the route, in order.
    pub fn bottlenecks(&self, built: &BuiltScene, here: NavPoint, range_m: f32) -> Vec<Bottleneck> {
        self.followed_node().map_or_else(Vec::new, |node| self.routes.bottlenecks(built, here, node, range_m))
    }

    /// Returns what the hazards and the gaps that they avoid would add to the cost of a leg, in metres.
    pub fn barrier_cost_m(&self, mesh: &Navmesh, leg: Segment) -> f32 {
        self.routes.map.terrain.barrier_cost_m(mesh, leg)
    }

    /// Whether someone who stands at a point is ahead of them in the wait for their stop, and not just in their way.
    pub fn is_waiting_ahead(&self, built: &BuiltScene, point: Vec2) -> bool {
        /// People who are waiting at a stop are within this distance of it.
        const AT_STOP_M: f32 = 0.8;
        /// The crowd that waits at a shut gate is taken to be this deep.
        const AT_GATE_M: f32 = 8.0;
        if self.routes.ends_at_shut_gate {
            return self.points().last().is_some_and(|gate| gate.distance(point) < AT_GATE_M);
        }
        let target = self.target().filter(|target| target.holds_people(built));
        target.is_some_and(|target| target.area(built).region.nearest(point).distance(point) < AT_STOP_M)
    }

    /// Returns for how long they have come no nearer to their stop.
    pub fn stalled_s(&self) -> f32 {
        self.since_progress_s
    }

    /// Returns the next node, except for a wanderer, who has one but does not walk to it.
    fn followed_node(&self) -> Option<RouteNodeId> {
        self.next_node.filter(|_| !self.routes.is_for_wanderers)
    }

    /// Returns the navmesh's corner that the route goes straight to, if its next node is one.
    pub fn next_corner(&self) -> Option<CornerId> {
        self.routes.map.corner(self.next_node?)
    }

    /// Whether the route goes straight to the stop from here.
    pub fn is_on_last_leg(&self) -> bool {
        self.next_node.is_some_and(|node| self.routes.map.next(node).is_none())
    }

    /// Returns true once for each new route, which there is after an edit, a change of hazards or a stop.
    pub fn take_route_changed(&mut self) -> bool {
        std::mem::take(&mut self.is_new)
    }

    /// Returns the line that someone alone would walk from `start` to a little way into the stop, with their
    /// clearance at each corner. It is found by following a copy of the route in short strides.
    pub fn predicted_path(&self, built: &BuiltScene, start: NavPoint, body: &Body) -> Vec<Vec2> {
        const STRIDE_M: f32 = 0.15;
        const MAX_STRIDES: usize = 2000;
        let floor = &built.floor;
        let mut route = Self { lane_keeping: 0.0, lane: None, ..self.clone() };
        let mut points = vec![start.at];
        let mut here = start;
        let mut heading = Vec2::ZERO;
        for _ in 0..MAX_STRIDES {
            // At the target, one last stride goes straight on if there is room for it.
            let has_arrived = route.is_at_target(built, here, body);
            let direction = if has_arrived { Some(heading) } else { route.find_direction(built, here, body) };
            let Some(direction) = direction else { break };
            let Some(next) = floor.mesh.raycast(here, here.at + direction * STRIDE_M) else { break };
            if has_arrived && floor.clear_point_at(next.at, body.radius_m).is_none() {
                break;
            }
            // Strides in one direction make a single piece.
            if direction.abs_diff_eq(heading, 1e-3) {
                points.pop();
            } else {
                heading = direction;
            }
            points.push(next.at);
            here = next;
            if has_arrived {
                break;
            }
        }
        points
    }
}

/// Following the route.
impl Navigation {
    /// Returns a route that will be planned when its direction is first asked for.
    pub(super) fn new(routes: Arc<GoalRoutes>, preferred_point: Option<Vec2>, after_stop_m: f32) -> Self {
        Self {
            routes,
            passing: None,
            is_settled_on_nearest: false,
            is_waiting_at_gate: false,
            next_node: None,
            preferred_point,
            remaining_m: 0.0,
            after_stop_m,
            remaining_at_progress_m: f32::MAX,
            since_progress_s: 0.0,
            is_new: true,
            lane_keeping: 0.0,
            lane: None,
            last_direction: None,
            is_direct: false,
        }
    }

    /// Takes from `fresh` whatever follows from the scene, and keeps how far they have got. `next_node` and `lane` are
    /// their present ones, by the ids of the new routes.
    pub(super) fn carry_on_with(&mut self, fresh: Self, next_node: Option<RouteNodeId>, lane: Option<LaneClaim>) {
        *self = Self {
            is_waiting_at_gate: self.is_waiting_at_gate && fresh.routes.ends_at_shut_gate,
            routes: fresh.routes,
            passing: fresh.passing,
            is_settled_on_nearest: fresh.is_settled_on_nearest,
            preferred_point: fresh.preferred_point,
            after_stop_m: fresh.after_stop_m,
            next_node,
            lane,
            remaining_m: self.remaining_m,
            remaining_at_progress_m: self.remaining_at_progress_m,
            since_progress_s: self.since_progress_s,
            is_new: self.is_new,
            lane_keeping: self.lane_keeping,
            last_direction: self.last_direction,
            is_direct: self.is_direct,
        };
    }

    /// Returns this step's direction, as [`Self::find_direction`] does. On open ground it changes slowly, so the last
    /// answer is reused until some work is due.
    pub(super) fn update_direction(
        &mut self,
        built: &BuiltScene,
        here: NavPoint,
        body: &Body,
        due: DueWork,
    ) -> Option<Vec2> {
        let map = &self.routes.map;
        if let Some(node) = self.next_node
            && map.position(node).distance_squared(here.at) > OPEN_GROUND_M * OPEN_GROUND_M
            && self.remaining_m > OPEN_GROUND_M
            && self.last_direction.is_some()
            && !due.refresh
            && !due.replan
            && !built.floor.walls.has_any_near(here.at)
        {
            self.remaining_m = self.distance_to_stop_m(here.at, node);
            return self.last_direction;
        }
        // Nothing is shorter than a straight line to the only target.
        let is_optimal = self.is_direct && self.routes.targets.len() == 1 && self.passing.is_none();
        if due.replan && !is_optimal {
            // Without a next node, the route is planned afresh.
            self.next_node = None;
        }
        self.last_direction = self.find_direction(built, here, body);
        self.last_direction
    }

    /// Returns the unit direction in which to walk, or zero for someone who is there already. It plans the route if
    /// there is none yet or it has become blocked, and returns `None` if there is no route to be found.
    pub(super) fn find_direction(&mut self, built: &BuiltScene, here: NavPoint, body: &Body) -> Option<Vec2> {
        let mesh = &built.floor.mesh;
        let lane = self.lane.map(|claim| claim.lane);
        let clearance = Clearance { lane, ..Clearance::new(&built.scene.model.routing, body) };
        if let Some(node) = self.next_node
            && let Some(direction) = self.follow_from(built, here, node, clearance)
        {
            return Some(direction);
        }
        self.choose_passing_route(built, here);
        self.next_node = self.routes.map.plan(mesh, here);
        let Some(node) = self.next_node else {
            return Some((self.routes.map.recovery_point(mesh, here)? - here.at).normalize_or_zero());
        };
        // The plan has just seen this node, so if the raycast disagrees by a rounding error, walk straight at it.
        self.follow_from(built, here, node, clearance)
            .or_else(|| Some((self.routes.map.position(node) - here.at).normalize_or_zero()))
    }

    /// Heads for the first node from `node` on that has not been passed, or for `node` itself if that one is hidden.
    /// Returns `None` if both are hidden.
    fn follow_from(
        &mut self,
        built: &BuiltScene,
        here: NavPoint,
        node: RouteNodeId,
        clearance: Clearance,
    ) -> Option<Vec2> {
        let ahead = self.routes.map.skip_passed(&built.floor.mesh, here.at, node);
        match self.head_for(built, here, ahead, clearance) {
            None if ahead != node => self.head_for(built, here, node, clearance),
            direction => direction,
        }
    }

    /// Makes `node` the next node, and returns the direction in which to walk to it unless it is hidden.
    fn head_for(
        &mut self,
        built: &BuiltScene,
        here: NavPoint,
        node: RouteNodeId,
        clearance: Clearance,
    ) -> Option<Vec2> {
        let map = &self.routes.map;
        let mesh = &built.floor.mesh;
        let position = map.position(node);
        self.next_node = Some(node);
        self.remaining_m = self.distance_to_stop_m(here.at, node);
        self.is_direct = false;
        if map.next(node).is_some() || self.routes.ends_at_shut_gate {
            let min_at_next_corner_m = self.lane_keeping * inner_wall_distance_m(map, node, here.at);
            let clearance = Clearance { min_at_next_corner_m, ..clearance };
            return map.direction_to(mesh, here, position, map.corner(node), clearance);
        }
        // The last leg goes to the best point of the area itself, if the line to it is clear and no worse.
        let direction_if_clear = |point: Vec2| {
            mesh.raycast(here, point)?;
            let [leg, planned] = [point, position].map(|to| Segment { from: here.at, to });
            map.terrain.is_as_good(mesh, leg, planned).then(|| map.direction_to(mesh, here, point, None, clearance))?
        };
        let nearest_point = || self.routes.target_through(node).area(built).region.nearest(here.at);
        let preferred_point = self.preferred_point.filter(|_| self.beyond_stop_m().is_none());
        let direct = preferred_point.and_then(direction_if_clear).or_else(|| direction_if_clear(nearest_point()));
        self.is_direct = direct.is_some() && map.is_unbeatable(mesh, Segment { from: here.at, to: position });
        direct.or_else(|| map.direction_to(mesh, here, position, None, clearance))
    }

    /// Returns the walking distance to the stop from a point, through a node that is visible from it.
    fn distance_to_stop_m(&self, from: Vec2, node: RouteNodeId) -> f32 {
        (self.routes.map.remaining_m(from, node) - self.beyond_stop_m().unwrap_or(0.0)).max(0.0)
    }

    /// Returns how far a point is from the inner wall of the route's next turn.
    pub(super) fn inner_wall_distance_m(&self, from: Vec2) -> f32 {
        self.next_node.map_or(0.0, |node| inner_wall_distance_m(&self.routes.map, node, from))
    }

    /// Counts a step of `dt` seconds towards being stuck, or starts the count again if they have made progress.
    pub(super) fn track_progress(&mut self, dt: f32) {
        self.since_progress_s += dt;
        if self.remaining_m < self.remaining_at_progress_m - MIN_PROGRESS_M {
            self.remaining_at_progress_m = self.remaining_m;
            self.since_progress_s = 0.0;
        }
    }

    /// Starts the count towards being stuck again, for someone who stands on purpose.
    pub(super) fn forget_stall(&mut self) {
        self.since_progress_s = 0.0;
    }

    /// Whether they have made no progress for a long time.
    pub(super) fn is_stuck(&self) -> bool {
        self.since_progress_s > STUCK_AFTER_S
    }
}

/// Returns how far a point is from the line of the leg after `node`, or from the line across that leg at `node`,
/// whichever is less. In a corridor that is the distance from the inner wall, and it is next to nothing at a
/// slight turn.
fn inner_wall_distance_m(map: &RouteMap, node: RouteNodeId, from: Vec2) -> f32 {
    let next_leg = map.leg_after(node).map_or(Vec2::ZERO, Vec2::normalize_or_zero);
    let offset = map.position(node) - from;
    offset.dot(next_leg).clamp(0.0, offset.perp_dot(next_leg).abs())
}
