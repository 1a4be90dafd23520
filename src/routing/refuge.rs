//! Routes to safe ground, for people in danger who have no route of their own to take them out.

use super::clearance::Clearance;
use super::hazard::Hazards;
use super::route_map::RouteMap;
use super::target::TargetArea;
use super::terrain::Terrain;
use crate::geometry::{NavPoint, Region};
use crate::sim::{Body, BuiltScene};
use glam::Vec2;

/// The routes from everywhere to the nearest of some refuges, for bodies up to one size.
pub struct RefugeRoutes(RouteMap);

impl RefugeRoutes {
    pub fn new<'a>(
        built: &BuiltScene,
        refuges: impl Iterator<Item = &'a Region>,
        radius_m: f32,
        hazards: &Hazards,
    ) -> Self {
        let targets: Vec<_> = refuges.map(|region| TargetArea { region, reach_m: 0.0 }).collect();
        Self(RouteMap::new(&built.floor, &targets, radius_m, Terrain::of(built, &hazards.0)))
    }

    /// Returns the unit direction in which to walk, or `None` if no refuge can be reached.
    pub fn direction(&self, built: &BuiltScene, here: NavPoint, body: &Body) -> Option<Vec2> {
        let (map, mesh) = (&self.0, &built.floor.mesh);
        let clearance = Clearance::new(&built.scene.model.routing, body);
        let first = map.plan(mesh, here)?;
        [map.skip_passed(mesh, here.at, first), first]
            .into_iter()
            .find_map(|node| map.direction_to(mesh, here, map.position(node), map.corner(node), clearance))
            .or_else(|| (map.position(first) - here.at).try_normalize())
    }
}
