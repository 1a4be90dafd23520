//! The route maps in use: one for each stop and size of body, made when it is first needed.

use super::dead_ends::DeadEnds;
use super::gap::Gap;
use super::gates::Gates;
use super::hazard::{Hazard, Hazards};
use super::route_map::{RouteMap, RouteNodeId, SPARE_WIDTH_M};
use super::stop::{Stop, TargetId};
use super::target::TargetArea;
use super::terrain::Terrain;
use super::zones::SpeedZones;
use crate::geometry::NavPoint;
use crate::scene::Destination;
use crate::sim::{BuiltScene, Clock, Entrant, Snapshots, StartArea};
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// At most so many maps that avoid gaps are kept, since a large building has very many sets of gaps.
const MAX_DETOUR_MAPS: usize = 512;

/// The routes to one stop from everywhere, with the targets that they end at.
pub struct GoalRoutes {
    pub map: RouteMap,
    /// The waypoints or goals that serve for the stop, in the order of the map's targets.
    pub targets: Vec<TargetId>,
    /// Whether this is for people who have no destination. They do not follow it, and it only tells when they have
    /// come upon a goal.
    pub is_for_wanderers: bool,
    /// Whether the map leaves out the scene's zones, because it is for telling which of several goals is the nearest.
    pub ignores_zones: bool,
    /// Whether the routes end short of their target, at a barrier that an event will remove.
    pub ends_at_shut_gate: bool,
}

impl GoalRoutes {
    pub fn new(map: RouteMap, targets: Vec<TargetId>) -> Self {
        Self { map, targets, is_for_wanderers: false, ignores_zones: false, ends_at_shut_gate: false }
    }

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
pub(super) struct SizeClass {
    radius_cm: u32,
}

impl SizeClass {
    fn of(radius_m: f32) -> Self {
        Self { radius_cm: (radius_m * 100.0 - 0.01).ceil() as u32 }
    }

    pub fn radius_m(self) -> f32 {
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
    /// The routes that keep out of some gaps.
    detours: BTreeMap<(Stop, SizeClass, Vec<Gap>), Arc<GoalRoutes>>,
    dead_ends: BTreeMap<SizeClass, Arc<DeadEnds>>,
    gates: Gates,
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
        self.goal_routes.values().chain(self.detours.values()).map(|routes| routes.map.bytes()).sum()
    }

    /// Returns the routes to a stop for a body of this radius.
    pub fn routes_to(&mut self, built: &BuiltScene, stop: Stop, radius_m: f32) -> Arc<GoalRoutes> {
        self.routes_avoiding(built, stop, radius_m, &[])
    }

    /// Returns the routes to a stop that keep out of these gaps, wherever there is another way.
    pub fn routes_avoiding(&mut self, built: &BuiltScene, stop: Stop, radius_m: f32, gaps: &[Gap]) -> Arc<GoalRoutes> {
        let size = SizeClass::of(radius_m);
        let find = |stop: &Stop| {
            let targets = stop.targets(built);
            let areas: Vec<_> = targets.iter().map(|target| target.area(built)).collect();
            let is_by_distance = targets.len() > 1 && gaps.is_empty() && *stop != Stop::End(Destination::Quickest);
            let ignores_zones = is_by_distance && !built.zones.is_empty();
            let zones = if ignores_zones { SpeedZones::default() } else { SpeedZones::of(built) };
            let terrain = Terrain { hazards: self.hazards.clone(), zones, avoided: gaps.to_vec() };
            let map = RouteMap::new(&built.floor, &areas, size.radius_m(), terrain);
            let is_for_wanderers = *stop == Stop::End(Destination::Nowhere);
            Arc::new(GoalRoutes { is_for_wanderers, ignores_zones, ..GoalRoutes::new(map, targets) })
        };
        if gaps.is_empty() {
            return self.goal_routes.entry((stop, size)).or_insert_with_key(|(stop, _)| find(stop)).clone();
        }
        if self.detours.len() > MAX_DETOUR_MAPS {
            self.detours.clear();
        }
        self.detours.entry((stop, size, gaps.to_vec())).or_insert_with_key(|(stop, ..)| find(stop)).clone()
    }

    /// Returns the routes to the gate at which someone with no route to a stop should wait, if an event will open one.
    pub(super) fn routes_to_wait_on(
        &mut self,
        built: &BuiltScene,
        clock: &Clock,
        stop: &Stop,
        radius_m: f32,
        position: Vec2,
    ) -> Option<Arc<GoalRoutes>> {
        let terrain = || Terrain::of(built, &self.hazards);
        self.gates.routes_to_wait_on(built, clock, stop, SizeClass::of(radius_m), position, terrain)
    }

    /// Returns the floor's dead ends for a body of this radius.
    pub(super) fn dead_ends(&mut self, built: &BuiltScene, radius_m: f32) -> &DeadEnds {
        let find = |size: &SizeClass| Arc::new(DeadEnds::new(&built.floor.mesh, 2.0 * size.radius_m() + SPARE_WIDTH_M));
        self.dead_ends.entry(SizeClass::of(radius_m)).or_insert_with_key(find)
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
