//! The narrow places on a route, where queues form.

use super::cache::GoalRoutes;
use super::route_map::RouteNodeId;
use crate::geometry::{NavPoint, Segment};
use crate::sim::{BuiltScene, ObjectId};
use glam::Vec2;

/// The flow that people expect of a gap, in persons a second for each metre of its width.
const SPECIFIC_FLOW: f32 = 1.5;
/// Portals whose widths differ by less than this factor are equally narrow, as the two faces of a doorway are.
const SAME_WIDTH: f32 = 1.002;

/// A portal of the navmesh, known by its two ends. It is the same from either side, and outlasts an edit elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap([[u32; 2]; 2]);

/// One of the two ways through a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sense {
    Forward,
    Backward,
}

impl Sense {
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

impl Gap {
    /// Returns the gap that a side of a triangle spans, and the way in which someone who leaves by it goes through.
    pub fn of(portal: Segment) -> (Self, Sense) {
        let [from, to] = [portal.from, portal.to].map(|end| end.to_array().map(f32::to_bits));
        if from < to { (Self([from, to]), Sense::Forward) } else { (Self([to, from]), Sense::Backward) }
    }

    pub fn segment(self) -> Segment {
        let [from, to] = self.0.map(|end| Vec2::from_array(end.map(f32::from_bits)));
        Segment { from, to }
    }
}

/// What limits the flow at a bottleneck. People on different routes find by this that they share it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Limit {
    Gap(Gap, Sense),
    /// The `max_per_s` of a goal or a waypoint.
    Target(ObjectId),
}

/// A place on a route that lets only so many people through.
#[derive(Clone, Copy)]
pub struct Bottleneck {
    pub(super) limit: Limit,
    pub at: Vec2,
    /// The walking distance to it from the start of the route.
    pub distance_m: f32,
    /// The most persons that it passes in a second.
    pub capacity: f32,
}

impl GoalRoutes {
    /// Returns, in order, the bottlenecks within `range_m` on the route from a point through a node. They are the
    /// portals that are no wider than the one before and the one after, and the target if it limits its flow.
    pub fn bottlenecks(&self, built: &BuiltScene, from: NavPoint, node: RouteNodeId, range_m: f32) -> Vec<Bottleneck> {
        let portals = self.map.portals(&built.floor.mesh, from, node, range_m);
        let mut bottlenecks = Vec::new();
        for (index, &(portal, distance_m)) in portals.iter().enumerate() {
            let mut adjoining = portals[index.saturating_sub(1)..].iter().take(if index == 0 { 2 } else { 3 });
            if adjoining.all(|(other, _)| portal.length() <= SAME_WIDTH * other.length()) {
                let (gap, sense) = Gap::of(portal);
                let capacity = SPECIFIC_FLOW * portal.length() * self.map.terrain.flow_factor_through(portal);
                bottlenecks.push(Bottleneck {
                    limit: Limit::Gap(gap, sense),
                    at: portal.midpoint(),
                    distance_m,
                    capacity,
                });
            }
        }
        let target = self.target_through(node);
        let distance_m = self.map.remaining_m(from.at, node);
        let capacity = if self.ends_at_shut_gate { Some(0.0) } else { target.max_per_s(built) };
        if let Some(capacity) = capacity.filter(|_| distance_m < range_m) {
            let at = self.map.points_from(node).last().unwrap_or(from.at);
            bottlenecks.push(Bottleneck {
                limit: Limit::Target(target.id(built)),
                at,
                distance_m,
                capacity: capacity as f32,
            });
        }
        bottlenecks
    }
}
