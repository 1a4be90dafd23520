//! Shortest routes to one target for one size of body, shared by everyone who goes there.
//!
//! A search back from the target gives every corner its walking distance and its next corner. A person's own route is
//! then a short A* across the navmesh, through what they can see, to the corner or target point that serves best.

use super::hazard::Hazard;
use super::target::Target;
use crate::geometry::{Floor, NONE, NavPoint, Navmesh, Segment, View};
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;
use std::sync::Arc;

/// A gap must be this much wider than a body for a route to use it.
const SPARE_M: f32 = 0.01;

/// Someone this near a detour point has passed it.
const PASSED_M: f32 = 0.7;

/// A point that a route goes straight to: a corner, a detour round a hazard, or a landing at a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RouteNodeId(u32);

struct Node {
    nav_point: NavPoint,
    remaining_m: f32,
    /// The remaining distance with the tolls of hazards.
    cost_m: f32,
    next: u32,
    /// Which of the targets the route ends at.
    target: u32,
}

pub struct RouteMap {
    pub(super) gap_m: f32,
    hazards: Arc<[Hazard]>,
    /// The mesh's corners in their order, then the landings, then the detours.
    nodes: Vec<Node>,
    landings: Range<usize>,
    /// The triangle and index of each landing and detour, sorted.
    by_triangle: Vec<(u32, u32)>,
    /// The box round the landings.
    bounds: (Vec2, Vec2),
    reaches: Vec<bool>,
}

/// Distances are never negative, so their bits sort as they do.
fn nearest_first(distance_m: f32) -> Reverse<u32> {
    Reverse(distance_m.to_bits())
}

impl RouteMap {
    /// Routes to whichever of `targets` is nearest on foot.
    pub fn new(floor: &Floor, targets: &[Target], radius_m: f32, hazards: Arc<[Hazard]>) -> Self {
        let (mesh, gap_m) = (&floor.mesh, 2.0 * radius_m + SPARE_M);
        let unreached =
            |nav_point| Node { nav_point, remaining_m: f32::INFINITY, cost_m: f32::INFINITY, next: NONE, target: NONE };
        let mut nodes: Vec<_> = mesh.corners.iter().map(|corner| unreached(corner.bend)).collect();
        for (target, id) in targets.iter().zip(0..) {
            let landing = |nav_point| Node { nav_point, remaining_m: 0.0, cost_m: 0.0, next: NONE, target: id };
            nodes.extend(target.landings(floor, radius_m).into_iter().map(landing));
        }
        let landings = mesh.corners.len()..nodes.len();
        let detours = hazards.iter().flat_map(Hazard::detours);
        nodes.extend(detours.filter_map(|point| floor.ease_off_walls(mesh.locate(point)?, radius_m)).map(unreached));
        let mut by_triangle: Vec<_> =
            (landings.start..nodes.len()).map(|id| (nodes[id].nav_point.triangle, id as u32)).collect();
        by_triangle.sort_unstable();
        let spots = || nodes[landings.clone()].iter().map(|node| node.nav_point);
        let bounds = spots()
            .fold((Vec2::MAX, Vec2::MIN), |(min, max), nav_point| (min.min(nav_point.at), max.max(nav_point.at)));
        let reaches = mesh.flood(spots(), gap_m);
        let mut map = Self { gap_m, hazards, nodes, landings, by_triangle, bounds, reaches };
        map.search_back(mesh);
        map
    }

    /// The nodes in a view that a route from `point` could go to.
    fn nodes_in(&self, mesh: &Navmesh, view: &View, point: Vec2) -> impl Iterator<Item = u32> {
        let first = self.by_triangle.partition_point(|&(triangle, _)| triangle < view.triangle);
        let here = self.by_triangle[first..].iter().take_while(|&&(triangle, _)| triangle == view.triangle);
        mesh.bends_in(view, point)
            .chain(here.map(|&(_, id)| id).filter(|&id| view.sees(self.nodes[id as usize].nav_point.at)))
    }

    fn nodes_seen_from(&self, mesh: &Navmesh, id: usize, seen: &mut Vec<u32>) {
        let eye = self.nodes[id].nav_point;
        mesh.look_around(eye, self.gap_m, |view| seen.extend(self.nodes_in(mesh, view, eye.at)));
    }

    fn search_back(&mut self, mesh: &Navmesh) {
        let mut linked = Vec::new();
        // The mesh links corners to corners only.
        let mut detours_from = BTreeMap::<u32, Vec<u32>>::new();
        for detour in self.landings.end..self.nodes.len() {
            self.nodes_seen_from(mesh, detour, &mut linked);
            linked.drain(..).for_each(|id| detours_from.entry(id).or_default().push(detour as u32));
        }
        let mut open: BinaryHeap<_> = self.landings.clone().map(|id| (nearest_first(0.0), id as u32)).collect();
        while let Some((order, here)) = open.pop() {
            let Node { nav_point, remaining_m, cost_m, target, .. } = self.nodes[here as usize];
            if order != nearest_first(cost_m) {
                continue;
            }
            if self.corner(RouteNodeId(here)).is_some() {
                linked.extend(mesh.links(here).iter().filter(|link| link.1 >= self.gap_m).map(|link| link.0));
                linked.extend(detours_from.get(&here).into_iter().flatten());
            } else {
                self.nodes_seen_from(mesh, here as usize, &mut linked);
            }
            for id in linked.drain(..) {
                let node = &self.nodes[id as usize];
                if let Some(cost_m) = self.cost_below(mesh, node.nav_point.at, RouteNodeId(here), node.cost_m) {
                    let remaining_m = remaining_m + nav_point.at.distance(node.nav_point.at);
                    self.nodes[id as usize] =
                        Node { nav_point: node.nav_point, remaining_m, cost_m, next: here, target };
                    open.push((nearest_first(cost_m), id));
                }
            }
        }
    }

    /// The cost of the route through `aim`, if it is below `best_m`.
    fn cost_below(&self, mesh: &Navmesh, from: Vec2, aim: RouteNodeId, best_m: f32) -> Option<f32> {
        let node = &self.nodes[aim.0 as usize];
        let plain_m = Some(from.distance(node.nav_point.at) + node.cost_m).filter(|&cost_m| cost_m < best_m)?;
        Some(plain_m + self.hazard_cost_m(mesh, from, node.nav_point.at)).filter(|&cost_m| cost_m < best_m)
    }

    /// The walking distance through `aim`, with the tolls of hazards.
    pub fn cost_m(&self, mesh: &Navmesh, from: Vec2, aim: RouteNodeId) -> f32 {
        self.cost_below(mesh, from, aim, f32::INFINITY).unwrap_or(f32::INFINITY)
    }

    /// The first of the narrowest gaps on the route through `aim`, and the walking distance to it.
    pub fn bottleneck(&self, mesh: &Navmesh, mut from: NavPoint, aim: RouteNodeId) -> Option<(Segment, f32)> {
        let (mut bottleneck, mut walked_m) = (None::<(Segment, f32)>, 0.0);
        for aim in std::iter::successors(Some(aim), |&aim| self.next(aim)) {
            let to = self.nodes[aim.0 as usize].nav_point;
            mesh.trace(from, to.at, 0.0, |triangle, side| {
                let gap = Segment { from: triangle.points[side], to: triangle.points[(side + 1) % 3] };
                if bottleneck.is_none_or(|(narrowest, _)| gap.span().length() < 0.95 * narrowest.span().length()) {
                    bottleneck = Some((gap, walked_m + from.at.distance(gap.from.midpoint(gap.to))));
                }
            });
            (walked_m, from) = (walked_m + from.at.distance(to.at), to);
        }
        bottleneck
    }

    pub fn has_hazards(&self) -> bool {
        !self.hazards.is_empty()
    }

    /// What the hazards add to a straight leg.
    pub fn hazard_cost_m(&self, mesh: &Navmesh, from: Vec2, to: Vec2) -> f32 {
        self.hazards.iter().map(|hazard| hazard.hazard_cost_m(mesh, Segment { from, to })).sum()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.by_triangle[..]) + self.reaches.len()
    }

    /// One of the spots at which a target is reached.
    pub fn a_landing(&self) -> Option<NavPoint> {
        self.nodes[self.landings.clone()].get(self.landings.len() / 2).map(|node| node.nav_point)
    }

    /// Whether there is any route from here.
    pub fn reaches(&self, from: NavPoint) -> bool {
        self.reaches[from.triangle as usize]
    }

    /// For someone squeezed through a gap that is a shade too narrow for routes: a point back on the open side.
    pub fn way_back(&self, mesh: &Navmesh, from: NavPoint) -> Option<Vec2> {
        const SQUEEZE_M: f32 = 0.05;
        let triangle = &mesh.triangles[from.triangle as usize];
        let leads_back = |&side: &usize| {
            triangle.through(side, self.gap_m - SQUEEZE_M).is_some_and(|next| self.reaches[next as usize])
        };
        let side = (0..3).find(leads_back)?;
        let (a, b) = (triangle.points[side], triangle.points[(side + 1) % 3]);
        Some(a.midpoint(b) - (b - a).perp() / 2.0)
    }

    /// The first point of the shortest route from here.
    pub fn plan(&self, mesh: &Navmesh, from: NavPoint) -> Option<RouteNodeId> {
        if !self.reaches(from) {
            return None;
        }
        let (mut best, mut shortest_m) = (None, f32::INFINITY);
        let mut views = vec![View::from(from)];
        let mut open = BinaryHeap::from([(nearest_first(0.0), 0)]);
        while let Some((_, index)) = open.pop().filter(|&(order, _)| order > nearest_first(shortest_m)) {
            let view = views[index];
            for aim in self.nodes_in(mesh, &view, from.at).map(RouteNodeId) {
                if let Some(cost_m) = self.cost_below(mesh, from.at, aim, shortest_m) {
                    (best, shortest_m) = (Some(aim), cost_m);
                }
            }
            for (view, portal) in view.onward(mesh).filter(|(view, _)| view.narrowest_m >= self.gap_m) {
                let (min, max) = (portal.from.min(portal.to), portal.from.max(portal.to));
                let beyond_m = (self.bounds.0 - max).max(min - self.bounds.1).max(Vec2::ZERO).length();
                open.push((nearest_first(portal.nearest(from.at).distance(from.at) + beyond_m), views.len()));
                views.push(view);
            }
        }
        best
    }

    pub fn position(&self, aim: RouteNodeId) -> Vec2 {
        self.nodes[aim.0 as usize].nav_point.at
    }

    /// The point after this one. A landing is the last.
    pub fn next(&self, aim: RouteNodeId) -> Option<RouteNodeId> {
        Some(RouteNodeId(self.nodes[aim.0 as usize].next)).filter(|next| next.0 != NONE)
    }

    /// The index of the mesh's corner, if this is one.
    pub fn corner(&self, aim: RouteNodeId) -> Option<usize> {
        Some(aim.0 as usize).filter(|&id| id < self.landings.start)
    }

    /// The index of the target that the route through this point ends at.
    pub fn target(&self, aim: RouteNodeId) -> usize {
        self.nodes[aim.0 as usize].target as usize
    }

    /// The walking distance from a point that can see `aim`.
    pub fn remaining_m(&self, from: Vec2, aim: RouteNodeId) -> f32 {
        from.distance(self.position(aim)) + self.nodes[aim.0 as usize].remaining_m
    }

    /// Moves on past each corner that no longer hides the point after it, and each detour that has been passed.
    pub fn advance(&self, mesh: &Navmesh, from: Vec2, mut aim: RouteNodeId) -> RouteNodeId {
        while let Some(next) = self.next(aim) {
            let (onward, offset) = (self.position(next) - self.position(aim), from - self.position(aim));
            let is_passed = match self.corner(aim) {
                Some(corner) => onward.perp_dot(offset) * onward.perp_dot(mesh.corners[corner].outward) > 0.0,
                None => offset.length() < PASSED_M,
            };
            if !is_passed {
                break;
            }
            aim = next;
        }
        aim
    }
}
