//! Who is on their way out of a dead end, and so must be let out before anyone else goes in. This is throng's own.
//!
//! A narrow portal whose loss would cut the navmesh in two is a *bridge*, as in graph theory, and is found by Tarjan's
//! (1974) search. The bridges divide the floor into rooms. Whoever's next bridge leads towards the largest room is
//! leaving a dead end. So is whoever has just left a waypoint, since those who are bound for it can wait and they cannot.

use super::cache::RouteCache;
use super::gap::{Gap, Sense};
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use crate::geometry::{Navmesh, Segment, TriangleId};
use crate::sim::{Body, BuiltScene, Clock, Crowd, Motion, Neighbour, Neighbours, Snapshots, VisibleState};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;

/// Two streams pass each other in a wider portal than this, so it closes off no dead end.
const NARROW_M: f32 = 2.0;
/// A route is searched for its next bridge this far.
const RANGE_M: f32 = 60.0;
/// Each person's claim is looked at this often.
const UPDATE_PERIOD_S: f64 = 0.5;

/// The bridges of a floor for one size of body, each with the way through it that leads out of its dead end.
pub(super) struct DeadEnds(BTreeMap<Gap, Sense>);

impl DeadEnds {
    /// Finds the bridges among the portals that are at least `min_width_m` wide.
    pub fn new(mesh: &Navmesh, min_width_m: f32) -> Self {
        let is_bridge = narrow_bridges(mesh, min_width_m);
        let mut rooms = Vec::new();
        let mut is_in_a_room = vec![false; mesh.triangles.len()];
        for start in (0..mesh.triangles.len()).map(TriangleId::new) {
            let mut area_m2 = 0.0;
            flood(
                mesh,
                min_width_m,
                start,
                &mut is_in_a_room,
                |triangle, side| !is_bridge[triangle][side],
                |triangle| {
                    let triangle = &mesh.triangles[triangle];
                    area_m2 += triangle.side(0).side(triangle.points[2]) / 2.0;
                },
            );
            if area_m2 > 0.0 {
                rooms.push((area_m2, start));
            }
        }
        // A flood from the largest room of each piece of floor first meets every bridge from the outside.
        rooms.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        let mut ways_out = BTreeMap::new();
        let mut is_reached = vec![false; mesh.triangles.len()];
        for (_, start) in rooms {
            let note_bridge = |triangle: TriangleId, side: usize| {
                if is_bridge[triangle][side] {
                    let (gap, inward) = Gap::of(mesh.triangles[triangle].side(side));
                    ways_out.entry(gap).or_insert(inward.opposite());
                }
                true
            };
            flood(mesh, min_width_m, start, &mut is_reached, note_bridge, |_| ());
        }
        Self(ways_out)
    }

    /// Whether the first bridge among the portals of a route leads out.
    fn leads_out(&self, mut portals: impl Iterator<Item = Segment>) -> bool {
        let is_way_out = |portal| {
            let (gap, sense) = Gap::of(portal);
            self.0.get(&gap).map(|&way_out| way_out == sense)
        };
        portals.find_map(is_way_out).unwrap_or(false)
    }
}

/// Visits the triangles not yet reached that can be got to from `start`, through the sides that `may_cross` allows.
fn flood(
    mesh: &Navmesh,
    min_width_m: f32,
    start: TriangleId,
    is_reached: &mut [bool],
    mut may_cross: impl FnMut(TriangleId, usize) -> bool,
    mut visit: impl FnMut(TriangleId),
) {
    let mut open = vec![start];
    while let Some(current) = open.pop() {
        if !std::mem::replace(&mut is_reached[current], true) {
            visit(current);
            let sides = (0..3).filter(|&side| may_cross(current, side));
            open.extend(sides.filter_map(|side| mesh.triangles[current].neighbour_through(side, min_width_m)));
        }
    }
}

/// Returns, for each side of each triangle, whether it is a bridge narrower than [`NARROW_M`].
fn narrow_bridges(mesh: &Navmesh, min_width_m: f32) -> Vec<[bool; 3]> {
    let neighbour = |triangle: TriangleId, side| mesh.triangles[triangle].neighbour_through(side, min_width_m);
    let mut is_bridge = vec![[false; 3]; mesh.triangles.len()];
    // Triangles are numbered from 1 as the search finds them. `lowest` is the least number that can be got to from
    // each without going back the way that the search came.
    let mut number = vec![0_u32; mesh.triangles.len()];
    let mut lowest = number.clone();
    let mut found = 0;
    for root in (0..mesh.triangles.len()).map(TriangleId::new) {
        // Each entry is a triangle, the one that it was entered from, and its next side to try.
        let mut path = if number[root] == 0 { vec![(root, None, 0)] } else { Vec::new() };
        while let Some((current, parent, side)) = path.pop() {
            if side == 0 {
                found += 1;
                (number[current], lowest[current]) = (found, found);
            }
            if side < 3 {
                path.push((current, parent, side + 1));
                match neighbour(current, side).filter(|&next| Some(next) != parent) {
                    Some(next) if number[next] == 0 => path.push((next, Some(current), 0)),
                    Some(next) => lowest[current] = lowest[current].min(number[next]),
                    None => {}
                }
            } else if let Some(parent) = parent {
                lowest[parent] = lowest[parent].min(lowest[current]);
                for (from, to) in [(parent, current), (current, parent)] {
                    for side in (0..3).filter(|&side| neighbour(from, side) == Some(to)) {
                        is_bridge[from][side] =
                            lowest[current] > number[parent] && mesh.triangles[from].width_m(side) < NARROW_M;
                    }
                }
            }
        }
    }
    is_bridge
}

/// How many waypoints someone had passed when their claim was last looked at.
#[derive(Component, Clone, Default)]
pub(super) struct StopsSeen(usize);

/// The parts of a person that decide their claim to be let out.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Claimant {
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    itinerary: &'static Itinerary,
    navigation: &'static Navigation,
    stops_seen: &'static mut StopsSeen,
    visible: &'static mut VisibleState,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<StopsSeen>();
}

/// Whether the claims are to be looked at in this step.
pub(super) fn is_due(clock: Res<Clock>) -> bool {
    clock.is_multiple_of(UPDATE_PERIOD_S)
}

/// Sets [`VisibleState::leaving_s`]. A claim lasts for as long as someone near is coming the other way, so that it
/// takes a person through the crowd at the mouth of the dead end too.
pub(super) fn claim_ways_out(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<Claimant>,
) {
    let now_s = clock.time_s() as f32;
    for ClaimantItem { body, motion, neighbours, itinerary, navigation, mut stops_seen, mut visible } in &mut people {
        let has_left_waypoint = std::mem::replace(&mut stops_seen.0, itinerary.stops_passed()) != stops_seen.0;
        let onward = visible.onward_direction;
        let is_oncoming = |other: &Neighbour| other.visible.onward_direction.dot(onward) < 0.0;
        if has_left_waypoint {
            visible.leaving_s = now_s;
        } else if !crowd.around(neighbours).any(is_oncoming) {
            visible.leaving_s = 0.0;
        } else if let Some(node) = navigation.next_node {
            let dead_ends = route_cache.dead_ends(&built, body.radius_m);
            let range_m = navigation.remaining_m.min(RANGE_M);
            let portals = || navigation.routes.map.portals(&built.floor.mesh, motion.nav_point, node, range_m);
            if !dead_ends.0.is_empty() && dead_ends.leads_out(portals().into_iter().map(|(portal, _)| portal)) {
                visible.leaving_s = now_s;
            }
        }
    }
}
