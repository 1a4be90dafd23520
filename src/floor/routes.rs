//! Shortest routes to one target for one size of body, shared by everyone who goes there.
//!
//! A search back from the target gives every corner its walking distance and its next corner. A person's own route is
//! then a short A* across the navmesh, through what they can see, to the corner or target point that serves best.

use super::navmesh::{NONE, Navmesh, Spot};
use super::sight::View;
use super::{Floor, Region};
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The spacing of the points that stand for a target's edge.
const SAMPLE_M: f32 = 0.25;
const MOST_SAMPLES_AN_EDGE: f32 = 400.0;
/// A gap must be this much wider than a body for a route to use it.
const SPARE_M: f32 = 0.01;

/// An area to get to.
pub struct Target<'a> {
    pub region: &'a Region,
    /// It is reached when a body's edge is this near.
    pub reach_m: f32,
}

impl Target<'_> {
    pub fn is_reached(&self, mesh: &Navmesh, spot: Spot, radius_m: f32) -> bool {
        let reach_m = radius_m + self.reach_m;
        if !self.region.may_be_within(spot.at, reach_m) {
            return false;
        }
        let (towards, distance_m) = (self.region.nearest(spot.at) - spot.at).normalize_and_length();
        // A little way into the area, which must not be behind a wall.
        distance_m == 0.0
            || distance_m <= reach_m && mesh.walk(spot, spot.at + towards * (distance_m + 0.001)).is_some()
    }

    /// Spots from which a body has reached the target, spread along its edge.
    pub fn landings(&self, floor: &Floor, radius_m: f32) -> Vec<Spot> {
        let land = |point| {
            let spot = floor.ease_off_walls(floor.mesh.locate(point)?, radius_m)?;
            self.is_reached(&floor.mesh, spot, radius_m).then_some(spot)
        };
        let mut landings: Vec<Spot> = Vec::new();
        for edge in &self.region.edges {
            let inward = edge.span().normalize().perp() * 0.002;
            let count = (edge.span().length() / SAMPLE_M).ceil().min(MOST_SAMPLES_AN_EDGE);
            for i in 0..count as u32 {
                let Some(spot) = land(edge.from + edge.span() * (i as f32 + 0.5) / count + inward) else { continue };
                let repeats = |last: &Spot| {
                    last.at.distance(spot.at) < 1.9 * SAMPLE_M && floor.mesh.walk(*last, spot.at).is_some()
                };
                if !landings.last().is_some_and(repeats) {
                    landings.push(spot);
                }
            }
        }
        if landings.is_empty() {
            // The edge is all in the walls, yet the area may take in a whole room.
            let middles = floor.mesh.triangles.iter().map(|triangle| triangle.points.iter().sum::<Vec2>() / 3.0);
            landings.extend(middles.filter(|&middle| self.region.contains(middle)).filter_map(land));
        }
        landings
    }
}

/// A point that a route goes straight to: a corner, or a landing at a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aim(u32);

struct Node {
    at: Vec2,
    remaining_m: f32,
    next: u32,
    /// Which of the targets the route ends at.
    target: u32,
}

pub struct RouteMap {
    pub(super) gap_m: f32,
    /// The mesh's corners in their order, and then the landings.
    nodes: Vec<Node>,
    /// Triangle and node, sorted.
    landings: Vec<(u32, u32)>,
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
    pub fn new(floor: &Floor, targets: &[Target], radius_m: f32) -> Self {
        let (mesh, gap_m) = (&floor.mesh, 2.0 * radius_m + SPARE_M);
        let unreached = |at| Node { at, remaining_m: f32::INFINITY, next: NONE, target: NONE };
        let mut nodes: Vec<_> = mesh.corners.iter().map(|corner| unreached(corner.bend.at)).collect();
        let mut spots = Vec::new();
        for (target, id) in targets.iter().zip(0..) {
            for spot in target.landings(floor, radius_m) {
                nodes.push(Node { remaining_m: 0.0, target: id, ..unreached(spot.at) });
                spots.push(spot);
            }
        }
        let mut landings: Vec<_> = spots.iter().map(|spot| spot.triangle).zip(mesh.corners.len() as u32..).collect();
        landings.sort_unstable();
        let bounds = spots.iter().fold((Vec2::MAX, Vec2::MIN), |(min, max), spot| (min.min(spot.at), max.max(spot.at)));
        let mut map = Self { gap_m, nodes, landings, bounds, reaches: mesh.flood(spots.iter().copied(), gap_m) };
        map.search_back(mesh, &spots);
        map
    }

    fn search_back(&mut self, mesh: &Navmesh, landings: &[Spot]) {
        let mut open: BinaryHeap<_> = self.landings.iter().map(|&(_, id)| (nearest_first(0.0), id)).collect();
        let mut linked = Vec::new();
        while let Some((order, here)) = open.pop() {
            let Node { at, remaining_m, target, .. } = self.nodes[here as usize];
            if order != nearest_first(remaining_m) {
                continue;
            }
            match (here as usize).checked_sub(mesh.corners.len()) {
                Some(landing) => {
                    mesh.look_around(landings[landing], self.gap_m, |view| linked.extend(mesh.bends_in(view, at)))
                }
                None => linked.extend(mesh.links(here).iter().filter(|link| link.1 >= self.gap_m).map(|link| link.0)),
            }
            for id in linked.drain(..) {
                let node = &mut self.nodes[id as usize];
                let remaining_m = remaining_m + at.distance(node.at);
                if remaining_m < node.remaining_m {
                    *node = Node { at: node.at, remaining_m, next: here, target };
                    open.push((nearest_first(remaining_m), id));
                }
            }
        }
    }

    /// Whether there is any route from here.
    pub fn reaches(&self, from: Spot) -> bool {
        self.reaches[from.triangle as usize]
    }

    /// For someone squeezed through a gap that is a shade too narrow for routes: a point back on the open side.
    pub fn way_back(&self, mesh: &Navmesh, from: Spot) -> Option<Vec2> {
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
    pub fn plan(&self, mesh: &Navmesh, from: Spot) -> Option<Aim> {
        if !self.reaches(from) {
            return None;
        }
        let (mut best, mut shortest_m) = (None, f32::INFINITY);
        let mut views = vec![View::from(from)];
        let mut open = BinaryHeap::from([(nearest_first(0.0), 0)]);
        while let Some((_, index)) = open.pop().filter(|&(order, _)| order > nearest_first(shortest_m)) {
            let view = views[index];
            let first = self.landings.partition_point(|&(triangle, _)| triangle < view.triangle);
            let landings = self.landings[first..].iter().take_while(|&&(triangle, _)| triangle == view.triangle);
            let in_sight = landings.map(|&(_, id)| id).filter(|&id| view.sees(self.nodes[id as usize].at));
            for aim in mesh.bends_in(&view, from.at).chain(in_sight).map(Aim) {
                let length_m = self.remaining_m(from.at, aim);
                if length_m < shortest_m {
                    (best, shortest_m) = (Some(aim), length_m);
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

    pub fn position(&self, aim: Aim) -> Vec2 {
        self.nodes[aim.0 as usize].at
    }

    /// The point after this one. A landing is the last.
    pub fn next(&self, aim: Aim) -> Option<Aim> {
        Some(Aim(self.nodes[aim.0 as usize].next)).filter(|next| next.0 != NONE)
    }

    /// The index of the mesh's corner, unless this is a landing.
    pub fn corner(&self, aim: Aim) -> Option<usize> {
        Some(aim.0 as usize).filter(|&id| id < self.nodes.len() - self.landings.len())
    }

    /// The index of the target that the route through this point ends at.
    pub fn target(&self, aim: Aim) -> usize {
        self.nodes[aim.0 as usize].target as usize
    }

    /// The walking distance from a point that can see `aim`.
    pub fn remaining_m(&self, from: Vec2, aim: Aim) -> f32 {
        from.distance(self.position(aim)) + self.nodes[aim.0 as usize].remaining_m
    }

    /// Moves on past each corner that no longer hides the point after it.
    pub fn advance(&self, mesh: &Navmesh, from: Vec2, mut aim: Aim) -> Aim {
        while let Some((corner, next)) = self.corner(aim).zip(self.next(aim)) {
            let corner = &mesh.corners[corner];
            let onward = self.position(next) - corner.bend.at;
            if onward.perp_dot(from - corner.bend.at) * onward.perp_dot(corner.outward) <= 0.0 {
                break;
            }
            aim = next;
        }
        aim
    }
}
