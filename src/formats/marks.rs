//! The exits, start areas, waypoints and journeys that are drawn on a plan, with nothing but their place to go by.

use crate::scene::{Destination, Distribution, Goal, Problem, Route, Scene, Shape, Spawn, Waypoint};
use glam::DVec2;

/// A journey's point belongs to an area that is at most this far from it.
const SLIP_M: f64 = 0.3;

pub struct Marks {
    pub exits: Vec<Shape>,
    pub starts: Vec<Shape>,
    pub waypoints: Vec<Shape>,
    /// Each from a start area, through waypoints, to an exit.
    pub journeys: Vec<Vec<DVec2>>,
}

/// Names such as "Exit 1" and "Exit 2".
pub fn numbered<T, U>(stem: &str, values: impl IntoIterator<Item = T>, make: impl Fn(String, T) -> U) -> Vec<U> {
    values.into_iter().zip(1..).map(|(value, number)| make(format!("{stem} {number}"), value)).collect()
}

fn area_at(areas: &[Shape], point: DVec2) -> Option<usize> {
    let apart = areas.iter().map(|area| area.distance_to(point)).enumerate();
    apart.filter(|found| found.1 <= SLIP_M).min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}

impl Marks {
    pub fn add_to(self, scene: &mut Scene, warnings: &mut Vec<Problem>) {
        scene.goals = numbered("Exit", self.exits.clone(), |name, area| Goal { name, area, max_per_s: None });
        scene.spawns = numbered("Start", self.starts.clone(), |name, area| Spawn::new(name, area, 0));
        let waypoint = |name, area| Waypoint { name, area, wait_s: Distribution::default(), max_per_s: None };
        scene.waypoints = numbered("Waypoint", self.waypoints.clone(), waypoint);
        for journey in self.journeys.iter().filter(|journey| journey.len() > 1) {
            let ends =
                |points: &[DVec2]| area_at(&self.starts, points[0]).zip(area_at(&self.exits, points[points.len() - 1]));
            let backwards: Vec<_> = journey.iter().rev().copied().collect();
            let Some((points, (start, exit))) =
                [journey, &backwards].into_iter().find_map(|points| Some((points, ends(points)?)))
            else {
                let DVec2 { x, y } = journey[0];
                let message =
                    format!("the journey from ({x:.2}, {y:.2}) does not join a start area to an exit, and is left out");
                warnings.push(Problem::warning(message).at(journey[0]));
                continue;
            };
            let passed = points[1..points.len() - 1].iter().filter_map(|&point| area_at(&self.waypoints, point));
            let mut via: Vec<_> = passed.map(|index| scene.waypoints[index].name.clone()).collect();
            via.dedup();
            let to = Destination::Goal(scene.goals[exit].name.clone());
            scene.spawns[start].routes.push(Route { via, to, ..Route::default() });
        }
        for spawn in scene.spawns.iter_mut().filter(|spawn| spawn.routes.len() == 1) {
            let only = spawn.routes.remove(0);
            (spawn.via, spawn.to) = (only.via, only.to);
        }
    }
}
