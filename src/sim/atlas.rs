//! The route maps in use: one for each stop and size of body, made when first needed.

use super::Stage;
use crate::floor::{Hazard, RouteMap, Spot, Target};
use crate::scene::{Destination, Route};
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
    pub fn places(&self, stage: &Stage) -> Vec<Place> {
        let (goals, waypoints) = (&stage.scene.goals, &stage.scene.waypoints);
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
    pub fn target(self, stage: &Stage) -> Target<'_> {
        match self {
            Self::Waypoint(index) => Target { region: &stage.waypoints[index], reach_m: 0.0 },
            Self::Goal(index) => Target { region: &stage.goals[index], reach_m: GOAL_REACH_M },
        }
    }

    pub fn name(self, stage: &Stage) -> &str {
        match self {
            Self::Waypoint(index) => &stage.scene.waypoints[index].name,
            Self::Goal(index) => &stage.scene.goals[index].name,
        }
    }

    pub fn max_per_s(self, stage: &Stage) -> Option<f64> {
        match self {
            Self::Goal(index) => stage.scene.goals[index].max_per_s,
            Self::Waypoint(index) => stage.scene.waypoints[index].max_per_s,
        }
    }

    /// The speed at which to get there: `at_goal`, `in_passing` through a waypoint, or none where one must wait.
    pub fn end_speed(self, stage: &Stage, at_goal: f64, in_passing: f64) -> f64 {
        match self {
            Self::Goal(_) => at_goal,
            Self::Waypoint(index) if stage.scene.waypoints[index].wait_s == default() => in_passing,
            Self::Waypoint(_) => 0.0,
        }
    }

    /// As a message names it.
    pub fn title(self, stage: &Stage) -> String {
        format!("{} \"{}\"", if matches!(self, Self::Goal(_)) { "goal" } else { "waypoint" }, self.name(stage))
    }
}

/// The way to one stop, from anywhere.
pub struct Course {
    pub map: RouteMap,
    /// In the order of the map's targets.
    pub places: Vec<Place>,
    /// Nobody follows it: it only tells people without a goal when they have come upon one.
    pub is_aimless: bool,
}

/// How one route fares from one spawn.
pub struct Way {
    /// One for each stop.
    courses: Vec<Arc<Course>>,
    /// The share of the spawn's edge from which every stop can be reached.
    pub open_share: f32,
    /// Where there is no such spot, the first stop that is out of reach.
    pub blocked_at: Option<Arc<Course>>,
}

impl Way {
    /// People are placed only where they have a route, unless they have one nowhere.
    pub fn suits(&self, spot: Spot) -> bool {
        self.open_share == 0.0 || self.courses.iter().all(|course| course.map.reaches(spot))
    }
}

/// What routes should go round. When it is replaced, every route is planned again.
#[derive(Resource, Clone, Default)]
pub struct Hazards(pub Arc<[Hazard]>);

/// Sizes are radii in centimetres, rounded up.
#[derive(Resource, Clone, Default)]
pub struct Atlas {
    pub hazards: Arc<[Hazard]>,
    courses: BTreeMap<(Stop, u32), Arc<Course>>,
    ways: BTreeMap<(usize, usize, u32), Arc<Way>>,
}

fn size_cm(radius_m: f32) -> u32 {
    (radius_m * 100.0 - 0.01).ceil() as u32
}

impl Atlas {
    pub fn avoiding(hazards: &Hazards) -> Self {
        Self { hazards: hazards.0.clone(), ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        self.courses.values().map(|course| course.map.bytes()).sum()
    }

    pub fn course(&mut self, stage: &Stage, stop: Stop, radius_m: f32) -> Arc<Course> {
        let course = self.courses.entry((stop, size_cm(radius_m))).or_insert_with_key(|(stop, size_cm)| {
            let places = stop.places(stage);
            let targets: Vec<_> = places.iter().map(|place| place.target(stage)).collect();
            Arc::new(Course {
                map: RouteMap::new(&stage.floor, &targets, *size_cm as f32 / 100.0, self.hazards.clone()),
                places,
                is_aimless: *stop == Stop::End(Destination::Nowhere),
            })
        });
        course.clone()
    }

    /// `route` counts among the spawn's routes in use.
    pub fn way(&mut self, stage: &Stage, spawn: usize, route: usize, radius_m: f32) -> Arc<Way> {
        let key = (spawn, route, size_cm(radius_m));
        if let Some(way) = self.ways.get(&key) {
            return way.clone();
        }
        let route = &stage.scene.spawns[spawn].routes_in_use()[route];
        let courses: Vec<_> = (0..route.via.len())
            .chain([route.stops()])
            .map(|stop| self.course(stage, Stop::of(route, stop), radius_m))
            .filter(|course| !course.is_aimless)
            .collect();
        let mut spots = Target { region: stage.spawn_area(spawn), reach_m: 0.0 }.landings(&stage.floor, radius_m);
        let all = spots.len();
        let blocked_at = courses.iter().find(|course| {
            spots.retain(|&spot| course.map.reaches(spot));
            spots.is_empty() && all > 0
        });
        let way = Way { open_share: spots.len() as f32 / all.max(1) as f32, blocked_at: blocked_at.cloned(), courses };
        self.ways.entry(key).or_insert(Arc::new(way)).clone()
    }
}
