//! The quickest routes to one stop for one size of body, shared by everyone who goes there.
//!
//! Dijkstra's search over the visibility graph, backward from the targets, gives every corner the cost of its route
//! and its next corner. A person's own route is then a short A* across the navmesh, through what they can see, to the node
//! that serves best.

use super::detours;
use super::target::TargetArea;
use super::terrain::Terrain;
use crate::geometry::{CornerId, Floor, NavPoint, Navmesh, Segment, TriangleId, VisibleWedge, index_type};
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

/// A gap must be this much wider than a body for a route to use it.
pub(super) const SPARE_WIDTH_M: f32 = 0.01;
/// Someone this near a detour point has passed it.
const DETOUR_PASSED_M: f32 = 0.7;

index_type! {
    /// A point that routes go straight to: a corner, an arrival point at a target, or a detour point of the terrain.
    RouteNodeId
}

/// A point of the graph, with the best route from it. The distances are infinite if there is none.
struct RouteNode {
    point: NavPoint,
    /// The walking distance to the target.
    remaining_m: f32,
    /// The cost of the route over the terrain.
    cost_m: f32,
    next: Option<RouteNodeId>,
    /// The index of the target that the route ends at, if there is a route.
    target: u32,
}

impl RouteNode {
    fn unreached(point: NavPoint) -> Self {
        Self { point, remaining_m: f32::INFINITY, cost_m: f32::INFINITY, next: None, target: 0 }
    }

    fn arrival(point: NavPoint, target: u32) -> Self {
        Self { point, remaining_m: 0.0, cost_m: 0.0, next: None, target }
    }
}

/// The tree of cheapest routes from everywhere on the floor to any of some targets.
pub struct RouteMap {
    /// The narrowest gap that these routes pass through.
    pub(super) min_width_m: f32,
    pub(super) terrain: Terrain,
    /// The least that a metre of any route costs. It is below 1 only where a zone speeds people up.
    min_cost_per_m: f32,
    /// The mesh's corners in their order, then the arrival points, then the detour points.
    nodes: Vec<RouteNode>,
    /// The indices of the arrival points in `nodes`.
    arrival_nodes: Range<usize>,
    /// The arrival points, sorted by the triangle that holds them.
    arrivals_by_triangle: Vec<(TriangleId, RouteNodeId)>,
    /// The positions of the detour points, which are sorted by triangle too.
    detour_positions: Vec<Vec2>,
    /// The lower corner of the box round the arrival points. The distance to that box is the heuristic of the A*.
    arrival_min: Vec2,
    /// The upper corner of that box.
    arrival_max: Vec2,
    /// Whether each triangle has a route.
    is_connected: Vec<bool>,
}

/// Returns a key by which a max-heap pops the smallest distance first. Distances are never negative, so their bits
/// sort as they do.
fn nearest_first(distance_m: f32) -> Reverse<u32> {
    Reverse(distance_m.to_bits())
}

/// Returns the nodes in one triangle, from a list that is sorted by triangle.
fn in_triangle(nodes: &[(TriangleId, RouteNodeId)], wanted: TriangleId) -> impl Iterator<Item = RouteNodeId> {
    let first = nodes.partition_point(|&(triangle, _)| triangle < wanted);
    nodes[first..].iter().take_while(move |&&(triangle, _)| triangle == wanted).map(|&(_, id)| id)
}

/// Building the map.
impl RouteMap {
    /// Finds the routes to whichever of `targets` costs the least to reach.
    pub fn new(floor: &Floor, targets: &[TargetArea], radius_m: f32, terrain: Terrain) -> Self {
        let mesh = &floor.mesh;
        let min_width_m = 2.0 * radius_m + SPARE_WIDTH_M;

        let mut nodes: Vec<_> = mesh.corners.iter().map(|corner| RouteNode::unreached(corner.route_point)).collect();
        for (target, index) in targets.iter().zip(0..) {
            let points = target.arrival_points(floor, radius_m);
            nodes.extend(points.into_iter().map(|point| RouteNode::arrival(point, index)));
        }
        let arrival_nodes = mesh.corners.len()..nodes.len();
        let mut detours: Vec<_> = terrain
            .detour_points()
            .filter_map(|point| floor.push_out_of_walls(mesh.locate(point)?, radius_m))
            .collect();
        detours.sort_by_key(|point| point.triangle);
        let detour_positions = detours.iter().map(|point| point.at).collect();
        nodes.extend(detours.into_iter().map(RouteNode::unreached));

        let mut arrivals_by_triangle: Vec<_> =
            arrival_nodes.clone().map(RouteNodeId::new).map(|id| (nodes[id].point.triangle, id)).collect();
        arrivals_by_triangle.sort_unstable();
        let arrival_points = || nodes[arrival_nodes.clone()].iter().map(|node| node.point);
        let arrival_min = arrival_points().fold(Vec2::MAX, |min, point| min.min(point.at));
        let arrival_max = arrival_points().fold(Vec2::MIN, |max, point| max.max(point.at));
        let is_connected = mesh.flood_fill(arrival_points(), min_width_m);

        let min_cost_per_m = terrain.zones.max_factor().recip();
        let mut map = Self {
            min_width_m,
            terrain,
            min_cost_per_m,
            nodes,
            arrival_nodes,
            arrivals_by_triangle,
            detour_positions,
            arrival_min,
            arrival_max,
            is_connected,
        };
        map.search_from_targets(mesh);
        map
    }

    /// Gives every node its best route, by Dijkstra's algorithm.
    fn search_from_targets(&mut self, mesh: &Navmesh) {
        let mut neighbours = Vec::new();
        // The mesh's visibility graph joins only corners, so the edges to detour points are found here.
        let mut detours_seen_from = BTreeMap::<RouteNodeId, Vec<RouteNodeId>>::new();
        for detour in (self.arrival_nodes.end..self.nodes.len()).map(RouteNodeId::new) {
            self.collect_visible_nodes(mesh, detour, &mut neighbours);
            for neighbour in neighbours.drain(..) {
                detours_seen_from.entry(neighbour).or_default().push(detour);
            }
        }
        let starts = self.arrival_nodes.clone().map(RouteNodeId::new);
        let mut open: BinaryHeap<_> = starts.map(|id| (nearest_first(0.0), id)).collect();
        while let Some((priority, current)) = open.pop() {
            let RouteNode { point, remaining_m, cost_m, target, .. } = self.nodes[current];
            let is_superseded = priority != nearest_first(cost_m);
            if is_superseded {
                continue;
            }
            if let Some(corner) = self.corner(current) {
                let edges = mesh.visibility_edges(corner).iter().filter(|edge| edge.narrowest_m >= self.min_width_m);
                neighbours.extend(edges.map(|edge| RouteNodeId::new(edge.to.index())));
            } else {
                self.collect_visible_nodes(mesh, current, &mut neighbours);
            }
            neighbours.extend(detours_seen_from.get(&current).into_iter().flatten());
            for id in neighbours.drain(..) {
                let node = &self.nodes[id];
                if let Some(cost_m) = self.cost_if_below(mesh, node.point.at, current, node.cost_m) {
                    let remaining_m = remaining_m + point.at.distance(node.point.at);
                    self.nodes[id] = RouteNode { point: node.point, remaining_m, cost_m, next: Some(current), target };
                    open.push((nearest_first(cost_m), id));
                }
            }
        }
    }

    /// Appends to `visible` the nodes that a route could go straight to from one node.
    fn collect_visible_nodes(&self, mesh: &Navmesh, from: RouteNodeId, visible: &mut Vec<RouteNodeId>) {
        let eye = self.nodes[from].point;
        let detours = self.detours_from(eye.at);
        mesh.for_each_visible(eye, self.min_width_m, |wedge| {
            visible.extend(self.nodes_in(mesh, wedge, eye.at, &detours))
        });
    }

    /// Returns the detour points that a route from `eye` may go straight to if it can see them, sorted by triangle.
    fn detours_from(&self, eye: Vec2) -> Vec<(TriangleId, RouteNodeId)> {
        let indices = detours::candidates(&self.detour_positions, eye).into_iter();
        let ids = indices.map(|index| RouteNodeId::new(self.arrival_nodes.end + index));
        ids.map(|id| (self.nodes[id].point.triangle, id)).collect()
    }

    /// Returns the corners, the arrival points and those of `detours` in a wedge that a route from `eye` could go
    /// straight to.
    fn nodes_in(
        &self,
        mesh: &Navmesh,
        wedge: &VisibleWedge,
        eye: Vec2,
        detours: &[(TriangleId, RouteNodeId)],
    ) -> impl Iterator<Item = RouteNodeId> {
        let corners = mesh.tangent_corners_in(wedge, eye).map(|corner| RouteNodeId::new(corner.index()));
        let others =
            in_triangle(&self.arrivals_by_triangle, wedge.triangle).chain(in_triangle(detours, wedge.triangle));
        corners.chain(others.filter(|&id| wedge.contains(self.position(id))))
    }

    /// Returns the cost of the route from a point through a node, if it is below `limit_m`. The terrain is slow
    /// to check, so that is done only if the distance alone is below the limit.
    fn cost_if_below(&self, mesh: &Navmesh, from: Vec2, through: RouteNodeId, limit_m: f32) -> Option<f32> {
        let node = &self.nodes[through];
        let lower_bound_m = from.distance(node.point.at) * self.min_cost_per_m + node.cost_m;
        if lower_bound_m >= limit_m {
            return None;
        }
        let cost_m = self.terrain.cost_m(mesh, Segment { from, to: node.point.at }) + node.cost_m;
        (cost_m < limit_m).then_some(cost_m)
    }
}

/// Finding and following a route.
impl RouteMap {
    /// Whether there is any route from a point.
    pub fn has_route_from(&self, from: NavPoint) -> bool {
        self.is_connected[from.triangle]
    }

    /// Returns the first node of the best route from a point, by an A* through the wedges that are visible from it.
    pub fn plan(&self, mesh: &Navmesh, from: NavPoint) -> Option<RouteNodeId> {
        if !self.has_route_from(from) {
            return None;
        }
        let detours = self.detours_from(from.at);
        let mut best = None;
        let mut best_cost_m = f32::INFINITY;
        let mut wedges = vec![VisibleWedge::around(from)];
        // Each entry is a lower bound on the cost of routes through a wedge, and that wedge's index.
        let mut open = BinaryHeap::from([(nearest_first(0.0), 0)]);
        while let Some((Reverse(bound_bits), index)) = open.pop() {
            if bound_bits >= best_cost_m.to_bits() {
                break;
            }
            let wedge = wedges[index];
            for node in self.nodes_in(mesh, &wedge, from.at, &detours) {
                if let Some(cost_m) = self.cost_if_below(mesh, from.at, node, best_cost_m) {
                    best = Some(node);
                    best_cost_m = cost_m;
                }
            }
            for (next, portal) in wedge.expand(mesh).filter(|(next, _)| next.narrowest_m >= self.min_width_m) {
                let to_portal_m = portal.nearest(from.at).distance(from.at);
                let bound_m = (to_portal_m + self.min_distance_to_targets_m(portal)) * self.min_cost_per_m;
                open.push((nearest_first(bound_m), wedges.len()));
                wedges.push(next);
            }
        }
        best
    }

    /// Returns the distance between the box round a portal and the box round the arrival points.
    fn min_distance_to_targets_m(&self, portal: Segment) -> f32 {
        let min = portal.from.min(portal.to);
        let max = portal.from.max(portal.to);
        (self.arrival_min - max).max(min - self.arrival_max).max(Vec2::ZERO).length()
    }

    /// Moves on from a node, past each corner that no longer hides the node after it and each detour point that has
    /// been passed. Returns the node to walk to from `from`.
    pub fn skip_passed(&self, mesh: &Navmesh, from: Vec2, mut node: RouteNodeId) -> RouteNodeId {
        while let Some(next) = self.next(node) {
            let next_leg = self.position(next) - self.position(node);
            let offset = from - self.position(node);
            let is_passed = match self.corner(node) {
                Some(corner) => next_leg.perp_dot(offset) * next_leg.perp_dot(mesh.corners[corner].outward) > 0.0,
                None => offset.length() < DETOUR_PASSED_M,
            };
            if !is_passed {
                break;
            }
            node = next;
        }
        node
    }

    /// Returns a point back on the connected side, for someone who has been squeezed through a gap that is slightly
    /// too narrow for routes.
    pub fn recovery_point(&self, mesh: &Navmesh, from: NavPoint) -> Option<Vec2> {
        const MAX_SQUEEZE_M: f32 = 0.05;
        let triangle = &mesh.triangles[from.triangle];
        let leads_back = |&side: &usize| {
            let next = triangle.neighbour_through(side, self.min_width_m - MAX_SQUEEZE_M);
            next.is_some_and(|next| self.is_connected[next])
        };
        let gap = triangle.side((0..3).find(leads_back)?);
        Some(gap.midpoint() - gap.span().perp() / 2.0)
    }

    /// Returns the portals on the route from a point through a node, each with the walking distance to its middle. The
    /// list ends with the last that is entered within `range_m`.
    pub fn portals(
        &self,
        mesh: &Navmesh,
        mut from: NavPoint,
        through: RouteNodeId,
        range_m: f32,
    ) -> Vec<(Segment, f32)> {
        let mut portals = Vec::new();
        let mut walked_m = 0.0;
        for node in std::iter::successors(Some(through), |&node| self.next(node)) {
            let to = self.nodes[node].point;
            let leg_m = from.at.distance(to.at);
            let end = if walked_m + leg_m > range_m { from.at.move_towards(to.at, range_m - walked_m) } else { to.at };
            mesh.raycast_portals(from, end, 0.0, |triangle, side| {
                let portal = triangle.side(side);
                portals.push((portal, walked_m + from.at.distance(portal.midpoint())));
            });
            walked_m += leg_m;
            if walked_m > range_m {
                break;
            }
            from = to;
        }
        portals
    }

    /// Returns the positions of a node and of those after it.
    pub fn points_from(&self, node: RouteNodeId) -> impl Iterator<Item = Vec2> {
        std::iter::successors(Some(node), |&node| self.next(node)).map(|node| self.position(node))
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn position(&self, node: RouteNodeId) -> Vec2 {
        self.nodes[node].point.at
    }

    /// Returns the node after this one. An arrival point is the last.
    pub fn next(&self, node: RouteNodeId) -> Option<RouteNodeId> {
        self.nodes[node].next
    }

    /// Returns the vector from a node to the one after it.
    pub fn leg_after(&self, node: RouteNodeId) -> Option<Vec2> {
        Some(self.position(self.next(node)?) - self.position(node))
    }

    /// Returns the mesh's corner that a node stands for, if it is one.
    pub fn corner(&self, node: RouteNodeId) -> Option<CornerId> {
        (node.index() < self.arrival_nodes.start).then(|| CornerId::new(node.index()))
    }

    /// Returns the index of the target that the route through a node ends at.
    pub fn target_index(&self, node: RouteNodeId) -> usize {
        self.nodes[node].target as usize
    }

    /// Returns the walking distance to the target from a point, through a node that is visible from it.
    pub fn remaining_m(&self, from: Vec2, through: RouteNodeId) -> f32 {
        from.distance(self.position(through)) + self.nodes[through].remaining_m
    }

    /// Returns the cost of the route from a point, through a node that is visible from it.
    pub fn cost_m(&self, mesh: &Navmesh, from: Vec2, through: RouteNodeId) -> f32 {
        self.cost_if_below(mesh, from, through, f32::INFINITY).unwrap_or(f32::INFINITY)
    }

    /// Whether no route between the ends of a leg could cost less than the leg itself.
    pub fn is_unbeatable(&self, mesh: &Navmesh, leg: Segment) -> bool {
        self.terrain.cost_m(mesh, leg) <= leg.length() * self.min_cost_per_m
    }

    /// Returns one of the arrival points, to stand for them all in estimating the length of a later leg.
    pub fn typical_arrival_point(&self) -> Option<NavPoint> {
        self.nodes[self.arrival_nodes.clone()].get(self.arrival_nodes.len() / 2).map(|node| node.point)
    }

    /// Returns the memory that the map takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.arrivals_by_triangle[..])
            + size_of_val(&self.detour_positions[..])
            + self.is_connected.len()
    }
}
