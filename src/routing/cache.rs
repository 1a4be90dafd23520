//! The route maps in use: one for each stop and size of body, made when it is first needed.

use super::hazard::{Hazard, Hazards};
use super::route_map::{RouteMap, RouteNodeId};
use super::stop::{Stop, TargetId};
use super::target::TargetArea;
use crate::geometry::NavPoint;
use crate::scene::Destination;
use crate::sim::{BuiltScene, Entrant, Snapshots, StartArea};
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The routes to one stop from everywhere, with the targets that they end at.
pub struct GoalRoutes {
    pub map: RouteMap,
    /// The waypoints or goals that serve for the stop, in the order of the map's targets.
    pub targets: Vec<TargetId>,
    /// Whether this is for people who have no destination. They do not follow it, and it only tells when they have
    /// come upon a goal.
    pub is_for_wanderers: bool,
}

impl GoalRoutes {
    /// Returns the waypoint or goal that the route through a node ends at.
    pub fn target_through(&self, node: RouteNodeId) -> TargetId {
        self.targets[self.map.target_index(node)]
    }
}

/// Which parts of a spawn's area one of its routes can be walked from.
pub struct SpawnAccess {
    /// The routes to each of the stops.
    stops: Vec<Arc<GoalRoutes>>,
    /// The fraction of the spawn's edge from which every stop can be reached.
    pub connected_fraction: f32,
    /// If that fraction is zero, this is the first stop that cannot be reached.
    pub unreachable_stop: Option<Arc<GoalRoutes>>,
}

impl SpawnAccess {
    /// Whether someone may start at a point. People start only where they have a route, unless they have one nowhere.
    fn allows_start_at(&self, point: NavPoint) -> bool {
        self.connected_fraction == 0.0 || self.stops.iter().all(|routes| routes.map.has_route_from(point))
    }
}

/// A body's radius rounded up to a whole centimetre, so that people of nearly one size share their maps.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SizeClass {
    radius_cm: u32,
}

impl SizeClass {
    fn of(radius_m: f32) -> Self {
        Self { radius_cm: (radius_m * 100.0 - 0.01).ceil() as u32 }
    }

    fn radius_m(self) -> f32 {
        self.radius_cm as f32 / 100.0
    }
}

/// The arguments of [`RouteCache::spawn_access`], under which its answer is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SpawnAccessKey {
    spawn: usize,
    route: usize,
    size: SizeClass,
}

/// Everything that has been worked out about routes. It is emptied when the scene or the hazards change.
#[derive(Resource, Clone, Default)]
pub struct RouteCache {
    /// The hazards that these routes go round.
    hazards: Arc<[Hazard]>,
    goal_routes: BTreeMap<(Stop, SizeClass), Arc<GoalRoutes>>,
    spawn_access: BTreeMap<SpawnAccessKey, Arc<SpawnAccess>>,
}

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<RouteCache>()
        .register_snapshot_size(|world| world.resource::<RouteCache>().bytes());
}

impl RouteCache {
    /// Returns an empty cache whose routes will go round these hazards.
    pub fn avoiding(hazards: &Hazards) -> Self {
        Self { hazards: hazards.0.clone(), ..Self::default() }
    }

    /// Whether the cache was made for this very list of hazards.
    pub fn is_current_for(&self, hazards: &Hazards) -> bool {
        Arc::ptr_eq(&self.hazards, &hazards.0)
    }

    /// Returns the memory that the maps take.
    fn bytes(&self) -> usize {
        self.goal_routes.values().map(|routes| routes.map.bytes()).sum()
    }

    /// Returns the routes to a stop for a body of this radius.
    pub fn routes_to(&mut self, built: &BuiltScene, stop: Stop, radius_m: f32) -> Arc<GoalRoutes> {
        let routes = self.goal_routes.entry((stop, SizeClass::of(radius_m))).or_insert_with_key(|(stop, size)| {
            let targets = stop.targets(built);
            let areas: Vec<_> = targets.iter().map(|target| target.area(built)).collect();
            Arc::new(GoalRoutes {
                map: RouteMap::new(&built.floor, &areas, size.radius_m(), self.hazards.clone()),
                targets,
                is_for_wanderers: *stop == Stop::End(Destination::Nowhere),
            })
        });
        routes.clone()
    }

    /// Returns the test of where, in the spawn with this index, an entrant may be placed.
    pub fn start_area(&mut self, built: &BuiltScene, spawn: usize, entrant: &Entrant) -> StartArea {
        let access = self.spawn_access(built, spawn, entrant.route, entrant.body.radius_m);
        Box::new(move |point| access.allows_start_at(point))
    }

    /// Returns where in a spawn a route can be walked from. `route` is an index into the spawn's routes in use.
    pub fn spawn_access(&mut self, built: &BuiltScene, spawn: usize, route: usize, radius_m: f32) -> Arc<SpawnAccess> {
        let key = SpawnAccessKey { spawn, route, size: SizeClass::of(radius_m) };
        if let Some(access) = self.spawn_access.get(&key) {
            return access.clone();
        }
        let route = &built.scene.spawns[spawn].routes_in_use()[route];
        // One lap of the waypoints, and then the end.
        let stops: Vec<_> = (0..route.via.len())
            .chain([route.stops()])
            .map(|index| self.routes_to(built, Stop::of(route, index), radius_m))
            .filter(|routes| !routes.is_for_wanderers)
            .collect();
        let area = TargetArea { region: built.spawn_area(spawn), reach_m: 0.0 };
        let mut samples = area.arrival_points(&built.floor, radius_m);
        let sample_count = samples.len();
        let mut unreachable_stop = None;
        for routes in &stops {
            samples.retain(|&sample| routes.map.has_route_from(sample));
            if samples.is_empty() && sample_count > 0 {
                unreachable_stop = Some(routes.clone());
                break;
            }
        }
        let connected_fraction = samples.len() as f32 / sample_count.max(1) as f32;
        let access = Arc::new(SpawnAccess { stops, connected_fraction, unreachable_stop });
        self.spawn_access.insert(key, access.clone());
        access
    }
}
