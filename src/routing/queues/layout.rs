//! Where the servers of a waypoint stand, and where its line runs.

use crate::geometry::{Floor, NavPoint, Polyline, Region};
use crate::sim::BuiltScene;
use bevy::prelude::*;

/// Places are chosen for a body of this radius. A wider one stands as near to them as it can.
pub(super) const BODY_RADIUS_M: f32 = 0.2;
/// Those who are served stand at least this far apart, where the waypoint has room for that.
const SERVER_SPACING_M: f32 = 0.5;
/// The head of a line that is not drawn is this far from the waypoint.
const HEAD_GAP_M: f32 = 0.7;
/// Beyond what is drawn, a line is laid out in pieces of this length, up to [`MAX_PIECES`] of them.
const PIECE_M: f32 = 0.5;
const MAX_PIECES: usize = 600;
/// It keeps the first of these distances from the walls that it can. The greatest leaves room to pass, and keeps it out
/// of doors.
const WALL_CLEARANCES_M: [f32; 2] = [0.9, 0.3];
/// It keeps this far from itself, which leaves room to cross from one turn of it to the next.
const SELF_CLEARANCE_M: f32 = 1.2;
/// The turns that it tries from one piece to the next, in order.
const TURNS_DEG: [f32; 7] = [0.0, 30.0, -30.0, 60.0, -60.0, 90.0, -90.0];

/// The places of one queue.
pub(super) struct Layout {
    /// Where people stand to be served, a place for each server.
    pub servers: Vec<Vec2>,
    /// The line, from its head.
    pub line: Polyline,
    /// The length of the part of it that is drawn.
    pub drawn_m: f32,
}

impl Layout {
    /// Lays out the waypoint with this index. A line that is not drawn starts on the side that faces `approach`.
    pub fn new(built: &BuiltScene, index: usize, approach: Vec2) -> Self {
        let waypoint = &built.scene.waypoints[index];
        let region = &built.waypoints[index];
        let count = waypoint.servers.unwrap_or(1) as usize;
        let mut servers = server_places(&built.floor, region, count);
        if servers.is_empty() {
            servers.push(region.centroid());
        }
        // Servers for whom there is no room share the places of the others.
        let servers = servers.into_iter().cycle().take(count).collect();

        let mut points: Vec<_> = waypoint.queue.iter().map(|&point| built.floor.local(point)).collect();
        points.dedup_by(|a, b| a.distance(*b) < 0.01);
        let drawn_m = Polyline::new(&points).map_or(0.0, |drawn| drawn.length_m());
        let direction = match points[..] {
            [] => {
                let (head, outward) = head_facing(&built.floor, region, approach);
                points.push(head);
                outward
            }
            [head] => (head - region.nearest(head)).normalize_or(Vec2::X),
            [.., before, last] => (last - before).normalize(),
        };
        extend(built, &mut points, direction);
        let stub = || Polyline::new(&[points[0], points[0] + direction * 0.1]);
        let line = Polyline::new(&points).or_else(stub).expect("the stub has a length");
        Self { servers, line, drawn_m }
    }

    /// Returns where someone at `here` should walk so as to reach the tail, which is `tail_m` along the line. Barriers
    /// may hide it, and the shortest way would lead in by the head, so they follow the drawn line from its far end.
    pub fn way_to_tail(&self, floor: &Floor, here: NavPoint, tail_m: f32) -> Vec2 {
        let pieces = (tail_m / PIECE_M).ceil() as u32..(self.drawn_m / PIECE_M).ceil() as u32;
        let along_line = [tail_m].into_iter().chain(pieces.map(|piece| piece as f32 * PIECE_M));
        let mut points = along_line.map(|along_m| self.line.at(along_m).0);
        let in_sight = points.find(|&point| floor.mesh.raycast(here, point).is_some());
        in_sight.unwrap_or_else(|| self.line.at(self.drawn_m.max(tail_m)).0)
    }
}

/// Spreads up to `count` places evenly over the part of a region where a body can stand: in one row along its longest
/// edge if they fit, and else in several.
pub(super) fn server_places(floor: &Floor, region: &Region, count: usize) -> Vec<Vec2> {
    /// A place that is in a wall is moved to the nearest of a lattice of this many points a side, at most.
    const MAX_LATTICE: f32 = 60.0;
    let spans = region.edges.iter().map(|edge| edge.span());
    let Some(longest) = spans.max_by(|a, b| a.length().total_cmp(&b.length())) else { return Vec::new() };
    let axis = longest.normalize();
    let corners = || region.edges.iter().map(|edge| Vec2::new(axis.dot(edge.from), axis.perp_dot(edge.from)));
    let min = corners().fold(Vec2::MAX, Vec2::min);
    let size = corners().fold(Vec2::MIN, Vec2::max) - min;
    let grid = |cells: UVec2| {
        let centre = move |index| (UVec2::new(index % cells.x, index / cells.x).as_vec2() + 0.5) / cells.as_vec2();
        (0..cells.element_product()).map(move |index| axis.rotate(min + size * centre(index)))
    };
    let can_stand = |&point: &Vec2| region.contains(point) && floor.clear_point_at(point, BODY_RADIUS_M).is_some();
    let lattice = (size / 0.1).clamp(Vec2::ONE, Vec2::splat(MAX_LATTICE)).as_uvec2();
    let spare: Vec<_> = grid(lattice).filter(can_stand).collect();

    let columns = ((size.x / SERVER_SPACING_M) as u32).clamp(1, count as u32);
    let mut places: Vec<Vec2> = Vec::new();
    for wanted in grid(UVec2::new(columns, (count as u32).div_ceil(columns))).take(count) {
        let is_free = |point: &Vec2| places.iter().all(|place| place.distance(*point) > 0.9 * SERVER_SPACING_M);
        let nearest_spare = || {
            let free = spare.iter().copied().filter(is_free);
            free.min_by(|a, b| a.distance_squared(wanted).total_cmp(&b.distance_squared(wanted)))
        };
        let Some(place) = Some(wanted).filter(can_stand).filter(is_free).or_else(nearest_spare) else { break };
        places.push(place);
    }
    places
}

/// Returns the point before the side of a region that best faces `approach`, and the direction away from that side.
fn head_facing(floor: &Floor, region: &Region, approach: Vec2) -> (Vec2, Vec2) {
    /// A side counts as open if it can be seen to this near, since it often lies on a wall's face.
    const OPEN_TO_M: f32 = 0.01;
    let sides = region.edges.iter().filter_map(|edge| {
        let outward = -edge.span().normalize().perp();
        let head =
            floor.push_out_of_walls(floor.mesh.locate(edge.midpoint() + outward * HEAD_GAP_M)?, BODY_RADIUS_M)?;
        floor.mesh.raycast(head, edge.midpoint() - outward * OPEN_TO_M)?;
        let is_in_sight = floor.mesh.raycast(head, approach).is_some();
        // Of two sides that face the approach about equally, the longer is the front.
        let facing = outward.dot((approach - edge.midpoint()).normalize_or_zero()) * edge.length().sqrt();
        Some(((is_in_sight, facing), head.at, outward))
    });
    let best = sides.max_by(|(a, ..), (b, ..)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    best.map_or_else(
        || (approach, (approach - region.centroid()).normalize_or(Vec2::X)),
        |(_, head, outward)| (head, outward),
    )
}

/// Carries a line on from its last point, as straight as it can, until it is long enough or hemmed in.
fn extend(built: &BuiltScene, points: &mut Vec<Vec2>, mut direction: Vec2) {
    let floor = &built.floor;
    let Some(mut end) = points.last().and_then(|&last| floor.mesh.locate(last)) else { return };
    for _ in 0..MAX_PIECES {
        let line = Polyline::new(points);
        let is_clear_of_line = |point: Vec2| {
            let Some(line) = &line else { return true };
            // The last stretch is near whatever way the line turns.
            let earlier_m = line.length_m() - 2.0 * SELF_CLEARANCE_M;
            line.pieces().filter(|&(start_m, _)| start_m < earlier_m).all(|(start_m, mut piece)| {
                piece.to = piece.point_at(((earlier_m - start_m) / piece.length()).min(1.0));
                piece.nearest(point).distance(point) > SELF_CLEARANCE_M
            })
        };
        let is_in_the_way = |point: Vec2| {
            let is_near = |area: &Region| area.nearest(point).distance(point) < HEAD_GAP_M;
            let is_near_goal = built.goals.iter().any(|goal| goal.may_be_within(point, HEAD_GAP_M) && is_near(goal));
            is_near_goal || built.lanes.iter().any(|lane| lane.distance_to(point).0 < HEAD_GAP_M)
        };
        let step = |(clearance_m, turn_deg): (f32, f32)| -> Option<(NavPoint, Vec2)> {
            let turned = Vec2::from_angle(turn_deg.to_radians()).rotate(direction);
            let next = floor.mesh.raycast(end, end.at + turned * PIECE_M)?;
            let is_free = floor.walls.touching(next.at, clearance_m).next().is_none();
            (is_free && !is_in_the_way(next.at) && is_clear_of_line(next.at)).then_some((next, turned))
        };
        let mut tries = WALL_CLEARANCES_M.into_iter().flat_map(|clearance_m| TURNS_DEG.map(|turn| (clearance_m, turn)));
        let Some((next, turned)) = tries.find_map(step) else { return };
        // A straight run is one piece.
        if turned == direction && points.len() > 1 {
            points.pop();
        }
        points.push(next.at);
        (end, direction) = (next, turned);
    }
}
