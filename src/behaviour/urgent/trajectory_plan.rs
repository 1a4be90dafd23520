//! One plan of one runner: a path across the floor, and the fastest way along it between the cars.

use crate::geometry::{Polyline, TrafficLane, crossings};
use crate::path_time::{Blocked, Plan, Search, Trip};
use glam::Vec2;

/// The search is exponential in the number of cars at worst, so it starts with only this many, the earliest.
const INITIAL_CARS: usize = 8;
/// Each car that the resulting plan runs into is added to the search, up to this many in all.
const MAX_CARS: usize = 16;
/// No plan takes this much longer than a clear run.
const MAX_DELAY_S: f64 = 30.0;

/// A path, and how far along it a runner should be at each time.
pub struct TrajectoryPlan {
    pub path: Polyline,
    /// The simulated time at which the plan's own time is 0.
    pub start_time_s: f64,
    /// The distance along the path, as a function of the plan's own time.
    pub plan: Plan,
    /// The stretch of the path that each car blocks, and when, in order of time.
    pub blocked: Vec<Blocked>,
    /// The search that found the plan, kept so that it can be drawn and checked.
    pub search: Search,
}

impl TrajectoryPlan {
    /// Finds the fastest run along a path that keeps `margin_m` from every car, or `None` if there is none.
    pub fn new(path: &Polyline, trip: Trip, lanes: &[TrafficLane], margin_m: f32, start_time_s: f64) -> Option<Self> {
        let horizon_s = trip.plan(&[])?.arrival_s() + MAX_DELAY_S;
        let mut blocked: Vec<_> = crossings(lanes, path, margin_m)
            .into_iter()
            .flat_map(|(lane, crossing)| lane.blocked(crossing, start_time_s, horizon_s))
            .collect();
        // A car that has gone before the runner could get there does not matter.
        blocked.retain(|car| car.during_s[1] > car.along_m[0] / trip.top_speed);
        blocked.sort_by(|a, b| a.during_s[0].total_cmp(&b.during_s[0]));

        let mut considered: Vec<_> = blocked.iter().copied().take(INITIAL_CARS).collect();
        while considered.len() <= MAX_CARS {
            let mut search = Search::new(&trip, &considered);
            let plan = search.plan.take().filter(|plan| plan.arrival_s() < horizon_s)?;
            match blocked.iter().find(|car| !considered.contains(car) && plan.hits(car)) {
                Some(&car) => considered.push(car),
                None => return Some(Self { path: path.clone(), start_time_s, plan, blocked, search }),
            }
        }
        None
    }

    /// Returns where the runner should be at a simulated time.
    pub fn position_at(&self, time_s: f64) -> Vec2 {
        let (position, _) = self.path.at(self.plan.distance_at(time_s - self.start_time_s) as f32);
        position
    }

    /// Returns the simulated time at which the runner reaches the end of the path.
    pub fn arrival_time_s(&self) -> f64 {
        self.start_time_s + self.plan.arrival_s()
    }
}
