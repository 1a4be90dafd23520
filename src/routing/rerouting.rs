//! Moving people from one route map to the next, after an edit or a change of hazards.
//!
//! Someone for whom the new map plans the same way as the old one carries on exactly as they were: with the node that
//! they were walking to, their lane and their direction. Only the others start on a new route.

use super::navigation::{LaneClaim, Navigation};
use super::route_map::{RouteMap, RouteNodeId};
use crate::geometry::{CornerId, NavPoint};
use crate::sim::BuiltScene;
use bevy::platform::collections::HashMap;
use glam::Vec2;
use std::sync::Arc;

/// One change of everyone's routes, from those of one scene to those of another.
pub(super) struct Rerouting<'a> {
    before: &'a BuiltScene,
    after: &'a BuiltScene,
    /// The nodes by position of each new map that has had to be searched, by the map's address.
    nodes: HashMap<*const RouteMap, HashMap<[u32; 2], RouteNodeId>>,
}

fn position_key(position: Vec2) -> [u32; 2] {
    position.to_array().map(f32::to_bits)
}

/// Returns the points of the route from a node to its end.
fn points_from(map: &RouteMap, node: Option<RouteNodeId>) -> impl Iterator<Item = Vec2> {
    std::iter::successors(node, |&node| map.next(node)).map(|node| map.position(node))
}

impl<'a> Rerouting<'a> {
    pub fn new(before: &'a BuiltScene, after: &'a BuiltScene) -> Self {
        Self { before, after, nodes: HashMap::new() }
    }

    fn keeps_floor(&self) -> bool {
        Arc::ptr_eq(&self.before.floor, &self.after.floor)
    }

    /// Puts someone who stands at `here` on the routes of `fresh`, keeping all of their `navigation` that still holds.
    pub fn switch(&mut self, navigation: &mut Navigation, mut fresh: Navigation, here: NavPoint) {
        let lane = navigation.lane.and_then(|mut claim: LaneClaim| {
            claim.lane.corner = self.same_corner(claim.lane.corner)?;
            Some(claim)
        });
        let next_node = navigation.next_node.and_then(|node| self.same_node(&navigation.routes.map, node, &fresh));
        if next_node.is_some() == navigation.next_node.is_some() && self.plans_alike(navigation, &fresh, here) {
            navigation.carry_on_with(fresh, next_node, lane);
        } else {
            // A change farther on leaves them their lane round the corner that they are at.
            let old_plan = points_from(&navigation.routes.map, navigation.next_node).next();
            let new_plan = points_from(&fresh.routes.map, fresh.routes.map.plan(&self.after.floor.mesh, here)).next();
            fresh.lane = lane.filter(|_| old_plan == new_plan);
            *navigation = fresh;
        }
    }

    /// Whether both would send someone from `here` to the same place by the same way.
    fn plans_alike(&self, old: &Navigation, new: &Navigation, here: NavPoint) -> bool {
        let (old_map, new_map) = (&old.routes.map, &new.routes.map);
        let (old_mesh, new_mesh) = (&self.before.floor.mesh, &self.after.floor.mesh);
        let Some(old_here) = (if self.keeps_floor() { Some(here) } else { old_mesh.locate(here.at) }) else {
            return false;
        };
        old.preferred_point == new.preferred_point
            && old.routes.is_for_wanderers == new.routes.is_for_wanderers
            && points_from(old_map, old_map.plan(old_mesh, old_here))
                .eq(points_from(new_map, new_map.plan(new_mesh, here)))
    }

    /// Returns the node of the new routes from which they go exactly as the old ones do from `node`.
    fn same_node(&mut self, old_map: &RouteMap, node: RouteNodeId, new: &Navigation) -> Option<RouteNodeId> {
        let new_map = &new.routes.map;
        let goes_alike = |&other: &RouteNodeId| points_from(old_map, Some(node)).eq(points_from(new_map, Some(other)));
        let leads_on = |&other: &RouteNodeId| new_map.remaining_m(new_map.position(other), other).is_finite();
        let is_same = |other: &RouteNodeId| leads_on(other) && goes_alike(other);
        if node.index() < new_map.node_count() && is_same(&node) {
            return Some(node);
        }
        let nodes = self.nodes.entry(std::ptr::from_ref(new_map)).or_insert_with(|| {
            let ids = (0..new_map.node_count()).map(RouteNodeId::new);
            ids.map(|id| (position_key(new_map.position(id)), id)).collect()
        });
        nodes.get(&position_key(old_map.position(node))).copied().filter(is_same)
    }

    /// Returns the corner of the new floor that is where this one of the old floor was.
    fn same_corner(&self, corner: CornerId) -> Option<CornerId> {
        if self.keeps_floor() {
            return Some(corner);
        }
        let at = self.before.floor.mesh.corners[corner].at;
        self.after.floor.mesh.corners.iter().position(|other| other.at == at).map(CornerId::new)
    }
}
