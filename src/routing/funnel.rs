//! Which way to walk towards a point, giving every corner on the way a berth.
//!
//! Each corner is a disc, and the discs to left and right narrow the range of directions, nearest first. Someone whose
//! line already passes through the width of an opening keeps that line, so a crowd is not drawn into single file.

use super::route_map::RouteMap;
use crate::geometry::{Corner, NavPoint, Navmesh};
use crate::scene::Routing;
use crate::sim::Body;
use glam::Vec2;

/// Corners beyond this distance are left for later, except the one aimed at.
const LOOK_AHEAD_M: f32 = 6.0;
const MOST_CORNERS: usize = 12;

/// How wide of corners someone keeps.
#[derive(Clone, Copy)]
pub struct Clearance {
    pub radius_m: f32,
    /// Between body and corner, where there is space.
    pub room_m: f32,
    /// The most that this room may be, as a share of an opening's spare width.
    pub opening_share: f32,
    /// The corner that is aimed at is passed at least this far off, up to the middle of its opening.
    pub lane_m: f32,
    pub wide: Option<WideLane>,
}

/// A berth at one corner that is held all the way round it.
#[derive(Clone, Copy)]
pub struct WideLane {
    pub corner: usize,
    pub clearance_m: f32,
    pub on_left: bool,
}

impl Clearance {
    /// The clearance of someone who holds no lane.
    pub fn new(routing: &Routing, body: &Body) -> Self {
        Self {
            radius_m: body.radius_m,
            room_m: routing.corner_room_m,
            opening_share: routing.opening_share,
            lane_m: 0.0,
            wide: None,
        }
    }

    /// From the corner to the middle of the body.
    pub fn at(&self, corner: &Corner) -> f32 {
        self.radius_m + (self.opening_share * (corner.opening_m - 2.0 * self.radius_m)).clamp(0.0, self.room_m)
    }
}

/// One edge of the range of directions.
#[derive(Clone, Copy, Default)]
struct Limit {
    distance_m: f32,
    tangent: Vec2,
    on_left: bool,
}

impl Limit {
    fn new(offset: Vec2, clearance_m: f32, on_left: bool) -> Self {
        let (towards, distance_m) = offset.normalize_and_length();
        let sine = (clearance_m / distance_m).min(1.0);
        let swing = Vec2::new((1.0 - sine * sine).sqrt(), if on_left { -sine } else { sine });
        Self { distance_m, tangent: towards.rotate(swing), on_left }
    }
}

impl RouteMap {
    /// The unit direction in which to walk to `point`, which is at `corner` if one is given. Fails if the way is blocked.
    pub fn direction_to(
        &self,
        mesh: &Navmesh,
        from: NavPoint,
        point: Vec2,
        corner: Option<usize>,
        clearance: Clearance,
    ) -> Option<Vec2> {
        let (straight, distance_m) = (point - from.at).normalize_and_length();
        let (mut limits, mut count) = ([Limit::default(); MOST_CORNERS], 0);
        if let Some(corner) = corner.map(|id| &mesh.corners[id]) {
            let clearance_m = clearance.at(corner).max(clearance.lane_m.min(corner.opening_m / 2.0));
            limits[0] = Limit::new(corner.at - from.at, clearance_m, straight.perp_dot(corner.outward) < 0.0);
            count = 1;
        }
        if let Some(WideLane { corner, clearance_m, on_left }) = clearance.wide {
            let offset = mesh.corners[corner].at - from.at;
            limits[count] = Limit::new(offset, clearance_m, on_left);
            count += usize::from(straight.dot(offset) > 0.0);
        }
        let mut last_seen = [u32::MAX; 2];
        let horizon = if distance_m > LOOK_AHEAD_M { from.at + straight * LOOK_AHEAD_M } else { point };
        mesh.trace(from, horizon, self.gap_m, |triangle, side| {
            for (end, id) in [triangle.corners[side], triangle.corners[(side + 1) % 3]].into_iter().enumerate() {
                let is_new = std::mem::replace(&mut last_seen[end], id) != id && corner != Some(id as usize);
                if let Some(passed) = mesh.corners.get(id as usize).filter(|_| is_new && count < MOST_CORNERS)
                    && (0.0..distance_m).contains(&straight.dot(passed.at - from.at))
                {
                    limits[count] = Limit::new(passed.at - from.at, clearance.at(passed), end == 1);
                    count += 1;
                }
            }
        })?;
        Some(narrow(straight, &mut limits[..count]))
    }
}

/// The direction nearest to `straight` that heeds the limits. Where two conflict, the nearer wins.
fn narrow(straight: Vec2, limits: &mut [Limit]) -> Vec2 {
    limits.sort_unstable_by(|a, b| a.distance_m.total_cmp(&b.distance_m));
    // Directions are compared by the sine of their angle from `straight`, which is at most a right angle.
    let (mut least, mut most) = (-1.0_f32, 1.0_f32);
    for limit in limits {
        let across = straight.perp_dot(limit.tangent);
        let sine = if straight.dot(limit.tangent) < 0.0 { across.signum() } else { across.clamp(-1.0, 1.0) };
        if limit.on_left {
            most = sine.clamp(least, most);
        } else {
            least = sine.clamp(least, most);
        }
    }
    let sine = 0.0_f32.clamp(least, most);
    straight.rotate(Vec2::new((1.0 - sine * sine).sqrt(), sine))
}
