//! The route maps in use: one for each stop and size of body, made when first needed.

use super::hazard::{Hazard, Hazards};
use super::route_map::RouteMap;
use super::target::Target;
use crate::geometry::NavPoint;
use crate::scene::{Destination, Route};
use crate::sim::{BuiltScene, Entrant, Snapshots, StartArea};
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Someone leaves once the edge of their body is this near a goal.
const GOAL_REACH_M: f32 = 0.2;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    Waypoint(String),
    End(Destination),
}

impl Stop {
    /// The stop at this position in a route; past the waypoints, its end.
    pub fn of(route: &Route, index: usize) -> Self {
        if index < route.stops() {
            Self::Waypoint(route.via[index % route.via.len()].clone())
        } else {
            Self::End(route.to.clone())
        }
    }

    /// The places that will do for this stop.
    pub fn places(&self, built: &BuiltScene) -> Vec<Place> {
        let (goals, waypoints) = (&built.scene.goals, &built.scene.waypoints);
        match self {
            Self::Waypoint(name) => {
                (0..waypoints.len()).filter(|&i| waypoints[i].name == *name).map(Place::Waypoint).collect()
            }
            Self::End(to) => (0..goals.len()).filter(|&i| to.accepts(&goals[i].name)).map(Place::Goal).collect(),
        }
    }
}

/// By its index in the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Waypoint(usize),
    Goal(usize),
}

impl Place {
    pub fn target(self, built: &BuiltScene) -> Target<'_> {
        match self {
            Self::Waypoint(index) => Target { region: &built.waypoints[index], reach_m: 0.0 },
            Self::Goal(index) => Target { region: &built.goals[index], reach_m: GOAL_REACH_M },
        }
    }

    pub fn name(self, built: &BuiltScene) -> &str {
        match self {
            Self::Waypoint(index) => &built.scene.waypoints[index].name,
            Self::Goal(index) => &built.scene.goals[index].name,
        }
    }

    pub fn max_per_s(self, built: &BuiltScene) -> Option<f64> {
        match self {
            Self::Goal(index) => built.scene.goals[index].max_per_s,
            Self::Waypoint(index) => built.scene.waypoints[index].max_per_s,
        }
    }

    /// The speed at which to get there: `at_goal`, `in_passing` through a waypoint, or none where one must wait.
    pub fn end_speed(self, built: &BuiltScene, at_goal: f64, in_passing: f64) -> f64 {
        match self {
            Self::Goal(_) => at_goal,
            Self::Waypoint(index) if built.scene.waypoints[index].wait_s == default() => in_passing,
            Self::Waypoint(_) => 0.0,
        }
    }

    /// As a message names it.
    pub fn title(self, built: &BuiltScene) -> String {
        format!("{} \"{}\"", if matches!(self, Self::Goal(_)) { "goal" } else { "waypoint" }, self.name(built))
    }
}

/// The way to one stop, from anywhere.
pub struct GoalRoutes {
    pub map: RouteMap,
    /// In the order of the map's targets.
    pub places: Vec<Place>,
    /// Nobody follows it: it only tells people without a goal when they have come upon one.
    pub is_aimless: bool,
}

/// How one route fares from one spawn.
pub struct SpawnRoute {
    /// One for each stop.
    goal_routes: Vec<Arc<GoalRoutes>>,
    /// The share of the spawn's edge from which every stop can be reached.
    pub open_share: f32,
    /// Where there is no such spot, the first stop that is out of reach.
    pub blocked_at: Option<Arc<GoalRoutes>>,
}

impl SpawnRoute {
    /// People are placed only where they have a route, unless they have one nowhere.
    pub fn suits(&self, nav_point: NavPoint) -> bool {
        self.open_share == 0.0 || self.goal_routes.iter().all(|routes| routes.map.reaches(nav_point))
    }
}

/// Sizes are radii in centimetres, rounded up.
#[derive(Resource, Clone, Default)]
pub struct RouteCache {
    pub hazards: Arc<[Hazard]>,
    goal_routes: BTreeMap<(Stop, u32), Arc<GoalRoutes>>,
    ways: BTreeMap<(usize, usize, u32), Arc<SpawnRoute>>,
}

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<RouteCache>()
        .register_snapshot_size(|world| world.resource::<RouteCache>().bytes());
}

fn size_cm(radius_m: f32) -> u32 {
    (radius_m * 100.0 - 0.01).ceil() as u32
}

impl RouteCache {
    pub fn avoiding(hazards: &Hazards) -> Self {
        Self { hazards: hazards.0.clone(), ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        self.goal_routes.values().map(|routes| routes.map.bytes()).sum()
    }

    pub fn routes(&mut self, built: &BuiltScene, stop: Stop, radius_m: f32) -> Arc<GoalRoutes> {
        let routes = self.goal_routes.entry((stop, size_cm(radius_m))).or_insert_with_key(|(stop, size_cm)| {
            let places = stop.places(built);
            let targets: Vec<_> = places.iter().map(|place| place.target(built)).collect();
            Arc::new(GoalRoutes {
                map: RouteMap::new(&built.floor, &targets, *size_cm as f32 / 100.0, self.hazards.clone()),
                places,
                is_aimless: *stop == Stop::End(Destination::Nowhere),
            })
        });
        routes.clone()
    }

    /// Where in the spawn with this index an entrant may be placed.
    pub fn start_area(&mut self, built: &BuiltScene, spawn: usize, entrant: &Entrant) -> StartArea {
        let route = self.way(built, spawn, entrant.route, entrant.body.radius_m);
        Box::new(move |nav_point| route.suits(nav_point))
    }

    /// `route` counts among the spawn's routes in use.
    pub fn way(&mut self, built: &BuiltScene, spawn: usize, route: usize, radius_m: f32) -> Arc<SpawnRoute> {
        let key = (spawn, route, size_cm(radius_m));
        if let Some(way) = self.ways.get(&key) {
            return way.clone();
        }
        let route = &built.scene.spawns[spawn].routes_in_use()[route];
        let goal_routes: Vec<_> = (0..route.via.len())
            .chain([route.stops()])
            .map(|stop| self.routes(built, Stop::of(route, stop), radius_m))
            .filter(|routes| !routes.is_aimless)
            .collect();
        let mut spots = Target { region: built.spawn_area(spawn), reach_m: 0.0 }.landings(&built.floor, radius_m);
        let all = spots.len();
        let blocked_at = goal_routes.iter().find(|routes| {
            spots.retain(|&nav_point| routes.map.reaches(nav_point));
            spots.is_empty() && all > 0
        });
        let way = SpawnRoute {
            open_share: spots.len() as f32 / all.max(1) as f32,
            blocked_at: blocked_at.cloned(),
            goal_routes,
        };
        self.ways.entry(key).or_insert(Arc::new(way)).clone()
    }
}
