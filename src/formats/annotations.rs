//! The exits, start areas, waypoints and journeys that are drawn on a DXF or WKT plan.
//!
//! They are bare geometry with no names, so they are numbered, and a journey is matched to areas by where its points
//! lie.

use crate::geometry::BoxIndex;
use crate::scene::{Destination, Goal, Problem, Route, Scene, Shape, Spawn, Waypoint};
use glam::DVec2;

/// A plan's lines are the faces of its walls, so they are given next to no thickness.
pub const LINE_THICKNESS_M: f64 = 0.01;
/// A journey's point belongs to an area that is at most this far from it.
const SNAP_DISTANCE_M: f64 = 0.3;

/// Everything on a plan that says where people start and go, in metres.
pub struct PlanAnnotations {
    pub exits: Vec<Shape>,
    pub start_areas: Vec<Shape>,
    pub waypoints: Vec<Shape>,
    /// Polylines that each join a start area to an exit, through any waypoints. They may be drawn in either direction.
    pub journeys: Vec<Vec<DVec2>>,
}

/// The areas that a journey joins, as indices into the lists of [`PlanAnnotations`].
struct MatchedJourney {
    start_area: usize,
    waypoints: Vec<usize>,
    exit: usize,
}

/// Builds a named object from each value, with names such as "Exit 1" and "Exit 2".
pub fn numbered<T, U>(prefix: &str, values: impl IntoIterator<Item = T>, build: impl Fn(String, T) -> U) -> Vec<U> {
    values.into_iter().zip(1..).map(|(value, number)| build(format!("{prefix} {number}"), value)).collect()
}

impl PlanAnnotations {
    /// Sets the scene's goals, waypoints and spawns. The spawns have no people yet.
    pub fn add_to(self, scene: &mut Scene, warnings: &mut Vec<Problem>) {
        scene.goals = numbered("Exit", self.exits.clone(), |name, area| Goal { name, area, max_per_s: None });
        scene.spawns = numbered("Start", self.start_areas.clone(), |name, area| Spawn::new(name, area, 0));
        scene.waypoints = numbered("Waypoint", self.waypoints.clone(), Waypoint::new);
        let areas = [&self.start_areas, &self.waypoints, &self.exits].map(|shapes| Areas::new(shapes));
        for points in self.journeys.iter().filter(|points| points.len() > 1) {
            let reversed: Vec<_> = points.iter().rev().copied().collect();
            let Some(journey) = match_journey(points, &areas).or_else(|| match_journey(&reversed, &areas)) else {
                let DVec2 { x, y } = points[0];
                let message =
                    format!("the journey from ({x:.2}, {y:.2}) does not join a start area to an exit, and is left out");
                warnings.push(Problem::warning(message).at(points[0]));
                continue;
            };
            let via = journey.waypoints.iter().map(|&index| scene.waypoints[index].name.clone()).collect();
            let to = Destination::Goal(scene.goals[journey.exit].name.clone());
            scene.spawns[journey.start_area].routes.push(Route { via, to, ..Route::default() });
        }
        // A spawn with a single route states it directly, as a scene written by hand would.
        for spawn in scene.spawns.iter_mut().filter(|spawn| spawn.routes.len() == 1) {
            let route = spawn.routes.remove(0);
            spawn.via = route.via;
            spawn.to = route.to;
        }
    }
}

/// Finds the areas along a polyline of two or more points, if it runs from a start area to an exit.
fn match_journey(points: &[DVec2], [start_areas, waypoints, exits]: &[Areas; 3]) -> Option<MatchedJourney> {
    let [first, between @ .., last] = points else { return None };
    let start_area = start_areas.nearest(*first)?;
    let exit = exits.nearest(*last)?;
    let mut waypoints: Vec<_> = between.iter().filter_map(|&point| waypoints.nearest(point)).collect();
    waypoints.dedup();
    Some(MatchedJourney { start_area, waypoints, exit })
}

/// The areas of one kind, to be looked up by a point.
struct Areas<'a> {
    shapes: &'a [Shape],
    index: BoxIndex,
}

impl<'a> Areas<'a> {
    fn new(shapes: &'a [Shape]) -> Self {
        Self { shapes, index: BoxIndex::new(shapes.iter().map(Shape::bounds)) }
    }

    /// Returns the index of the area nearest to a point, if any is within [`SNAP_DISTANCE_M`]. Of several that hold
    /// the point, the smallest is meant.
    fn nearest(&self, point: DVec2) -> Option<usize> {
        let rank = |index: usize| {
            let (min, max) = self.shapes[index].bounds();
            (self.shapes[index].distance_to(point), min.distance(max), index)
        };
        let near = self.index.overlapping((point - SNAP_DISTANCE_M, point + SNAP_DISTANCE_M)).into_iter().map(rank);
        near.filter(|&(distance_m, ..)| distance_m <= SNAP_DISTANCE_M)
            .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))
            .map(|(.., index)| index)
    }
}
