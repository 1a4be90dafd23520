//! The turn that is coming up on someone's route, in the forms that the behaviours need.

use super::navigation::Navigation;
use super::route_map::RouteNodeId;
use crate::geometry::{CornerId, Navmesh};
use glam::Vec2;

/// Corners within this distance of a turn's first corner, and that turn the same way, are part of that turn.
const MERGE_M: f32 = 1.0;
/// Others can tell where someone will be this far along their route.
const ONWARD_M: f32 = 3.0;

/// Where a route goes round a convex corner, or round several that are close together and turn the same way.
#[derive(Clone, Copy)]
pub struct RouteTurn {
    /// The first corner of the turn.
    pub corner: CornerId,
    /// The position of the first corner.
    pub first: Vec2,
    /// The position of the last corner.
    pub last: Vec2,
    /// The unit direction of the route after the turn.
    pub exit_direction: Vec2,
    /// This is 1 for a left turn, and −1 for a right one.
    pub side: f32,
}

impl Navigation {
    /// Returns the turn that the route goes straight to, if it is within `range_m` of `from`.
    pub fn turn_within(&self, mesh: &Navmesh, from: Vec2, range_m: f32) -> Option<RouteTurn> {
        let map = &self.routes.map;
        let corner = self.next_corner()?;
        let first = mesh.corners[corner].convex_corner?.at;
        if first.distance_squared(from) >= range_m * range_m {
            return None;
        }
        let side_at =
            |node: RouteNodeId| Some(mesh.corners[map.corner(node)?].outward.perp_dot(map.leg_after(node)?).signum());
        let mut last = self.next_node?;
        let side = side_at(last)?;
        while let Some(next) = map.next(last)
            && map.position(next).distance(first) < MERGE_M
            && side_at(next) == Some(side)
        {
            last = next;
        }
        let exit_direction = map.leg_after(last)?.try_normalize()?;
        Some(RouteTurn { corner, first, last: map.position(last), exit_direction, side })
    }

    /// Returns the direction to where someone who now walks in `route_direction` will be after [`ONWARD_M`].
    /// See [`VisibleState::onward_direction`](crate::sim::VisibleState::onward_direction).
    pub(super) fn onward(&self, from: Vec2, route_direction: Vec2) -> Vec2 {
        let mut points = self.points();
        if let Some(turn) = points.next()
            && route_direction != Vec2::ZERO
            && turn.distance_squared(from) < ONWARD_M * ONWARD_M
            && let Some(next_leg) = points.next().and_then(|after| (after - turn).try_normalize())
        {
            let to_turn_m = turn.distance(from);
            (route_direction * to_turn_m + next_leg * (ONWARD_M - to_turn_m)).normalize_or(route_direction)
        } else {
            route_direction
        }
    }
}
