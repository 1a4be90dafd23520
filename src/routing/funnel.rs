//! Which way to walk towards a point, keeping clear of every corner on the way.
//!
//! Each corner is a disc, and the discs to left and right narrow the funnel of directions, nearest first. Someone whose
//! line already passes through the width of an opening keeps that line, so a crowd is not drawn into single file.

use super::clearance::Clearance;
use super::route_map::RouteMap;
use crate::geometry::{CornerId, NavPoint, Navmesh};
use glam::Vec2;

/// Corners beyond this distance are left for later, except the one being walked to.
const LOOK_AHEAD_M: f32 = 6.0;
/// No more corners than this are heeded, so that the work needs no allocation.
const MAX_CORNERS: usize = 12;

/// The bound that one corner puts on the funnel of directions.
#[derive(Clone, Copy, Default)]
struct FunnelBound {
    /// The distance to the corner.
    distance_m: f32,
    /// The unit direction that just touches the corner's disc.
    tangent: Vec2,
    /// Whether the corner is to be passed on the walker's left.
    is_on_left: bool,
}

impl FunnelBound {
    /// Returns the bound of a corner that is at `offset` from the walker.
    fn new(offset: Vec2, clearance_m: f32, is_on_left: bool) -> Self {
        let (towards, distance_m) = offset.normalize_and_length();
        let sine = (clearance_m / distance_m).min(1.0);
        let rotation = Vec2::new((1.0 - sine * sine).sqrt(), if is_on_left { -sine } else { sine });
        Self { distance_m, tangent: towards.rotate(rotation), is_on_left }
    }
}

impl RouteMap {
    /// Returns the unit direction in which to walk to the point `to`, which is at `to_corner` if that is given.
    /// Returns `None` if a wall or too narrow a gap is in the way.
    pub fn direction_to(
        &self,
        mesh: &Navmesh,
        from: NavPoint,
        to: Vec2,
        to_corner: Option<CornerId>,
        clearance: Clearance,
    ) -> Option<Vec2> {
        let (straight, distance_m) = (to - from.at).normalize_and_length();
        let mut bounds = [FunnelBound::default(); MAX_CORNERS];
        let mut count = 0;
        if let Some(corner) = to_corner.map(|id| &mesh.corners[id]) {
            let clearance_m =
                clearance.at_corner(corner).max(clearance.min_at_next_corner_m.min(corner.opening_m / 2.0));
            bounds[count] = FunnelBound::new(corner.at - from.at, clearance_m, straight.perp_dot(corner.outward) < 0.0);
            count += 1;
        }
        if let Some(lane) = clearance.lane {
            let offset = mesh.corners[lane.corner].at - from.at;
            if straight.dot(offset) > 0.0 {
                bounds[count] = FunnelBound::new(offset, lane.clearance_m, lane.is_on_left);
                count += 1;
            }
        }
        // Successive portals share an end, whose corner must count only once.
        let mut previous_ends = [None; 2];
        let horizon = if distance_m > LOOK_AHEAD_M { from.at + straight * LOOK_AHEAD_M } else { to };
        mesh.raycast_portals(from, horizon, self.min_width_m, |triangle, side| {
            let ends = triangle.corners_of_side(side);
            for (end, is_on_left) in [(0, false), (1, true)] {
                let Some(id) = ends[end] else { continue };
                if previous_ends[end] == Some(id) || to_corner == Some(id) || count == MAX_CORNERS {
                    continue;
                }
                let corner = &mesh.corners[id];
                let offset = corner.at - from.at;
                if (0.0..distance_m).contains(&straight.dot(offset)) {
                    bounds[count] = FunnelBound::new(offset, clearance.at_corner(corner), is_on_left);
                    count += 1;
                }
            }
            previous_ends = ends;
        })?;
        Some(clamp_to_funnel(straight, &mut bounds[..count]))
    }
}

/// Returns the direction nearest to `straight` that is within the bounds. Where two conflict, the nearer corner wins.
fn clamp_to_funnel(straight: Vec2, bounds: &mut [FunnelBound]) -> Vec2 {
    bounds.sort_unstable_by(|a, b| a.distance_m.total_cmp(&b.distance_m));
    // Directions are compared by the sine of their angle to the left of `straight`, which is at most a right angle.
    let mut min_sine = -1.0_f32;
    let mut max_sine = 1.0_f32;
    for bound in bounds {
        let across = straight.perp_dot(bound.tangent);
        let sine = if straight.dot(bound.tangent) < 0.0 { across.signum() } else { across.clamp(-1.0, 1.0) };
        if bound.is_on_left {
            max_sine = sine.clamp(min_sine, max_sine);
        } else {
            min_sine = sine.clamp(min_sine, max_sine);
        }
    }
    let sine = 0.0_f32.clamp(min_sine, max_sine);
    straight.rotate(Vec2::new((1.0 - sine * sine).sqrt(), sine))
}
