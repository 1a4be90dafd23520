//! One plan of one runner: a path across the floor, and the fastest way along it between the cars.

use crate::geometry::{Polyline, TrafficLane, crossings};
use crate::path_time::{Blocked, Plan, Search, Trip};
use glam::Vec2;

/// The search is exponential in the crossings at worst, so it starts with the earliest few. Those that its plan then
/// runs into are added, up to a limit.
const FIRST_CROSSINGS: usize = 8;
const MOST_CROSSINGS: usize = 16;
/// No plan takes this much longer than a clear run.
const MOST_DELAY_S: f64 = 30.0;

pub struct TrajectoryPlan {
    pub path: Polyline,
    /// The simulated time at which the plan's own time is 0.
    pub began_s: f64,
    pub plan: Plan,
    pub blocked: Vec<Blocked>,
    pub search: Search,
}

impl TrajectoryPlan {
    pub fn new(path: &Polyline, trip: Trip, lanes: &[TrafficLane], margin_m: f32, began_s: f64) -> Option<Self> {
        let horizon_s = trip.plan(&[])?.arrival_s() + MOST_DELAY_S;
        let crossings = crossings(lanes, path, margin_m).into_iter();
        let mut blocked: Vec<_> =
            crossings.flat_map(|(lane, crossing)| lane.blocked(crossing, began_s, horizon_s)).collect();
        // The runner cannot be there before some cars have gone.
        blocked.retain(|car| car.during_s[1] > car.along_m[0] / trip.top_speed);
        blocked.sort_by(|a, b| a.during_s[0].total_cmp(&b.during_s[0]));
        let mut heeded: Vec<_> = blocked.iter().copied().take(FIRST_CROSSINGS).collect();
        while heeded.len() <= MOST_CROSSINGS {
            let mut search = Search::new(&trip, &heeded);
            let plan = search.plan.take().filter(|plan| plan.arrival_s() < horizon_s)?;
            match blocked.iter().find(|car| !heeded.contains(car) && plan.hits(car)) {
                Some(&car) => heeded.push(car),
                None => return Some(Self { path: path.clone(), began_s, plan, blocked, search }),
            }
        }
        None
    }

    /// Where the runner should be at a simulated time.
    pub fn position_at(&self, time_s: f64) -> Vec2 {
        self.path.at(self.plan.distance_at(time_s - self.began_s) as f32).0
    }

    /// The simulated time of arrival.
    pub fn ends_s(&self) -> f64 {
        self.began_s + self.plan.arrival_s()
    }
}
