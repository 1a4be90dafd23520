//! The search for the best plan, which carries intervals of speed from corner to corner in order of time.
//!
//! A motion's *signature* is the set of rectangles that it has passed ahead of. The motions to one corner with one
//! signature form a convex set, so their speeds there form one interval. Those with different signatures may leave
//! gaps between them, and are never merged.

use super::kinematics::Point;
use super::plan::Plan;
use super::trip::{Blocked, TOLERANCE, Trip};
use std::collections::BTreeMap;

impl Trip {
    /// Returns the plan that arrives first.
    ///
    /// There is none if there is no way through, or if the trip's own values are impossible.
    pub fn plan(&self, blocked: &[Blocked]) -> Option<Plan> {
        Search::new(self, blocked).plan
    }
}

/// The result of a search, with a record of its work for the window and the experiments to show.
pub(crate) struct Search {
    /// The plan that arrives first, if there is any.
    pub plan: Option<Plan>,
    /// Each corner that can be reached, with the lowest and highest speed there. It appears once for each signature.
    pub reachable: Vec<(Point, [f64; 2])>,
    /// How often speeds were carried from one corner to another, which is the measure of the search's cost.
    pub propagations: u32,
}

/// For each rectangle, whether a motion has passed ahead of it.
type Signature = Vec<bool>;

/// The motions that reach one corner with one signature, represented by the slowest and the fastest there.
#[derive(Clone)]
struct SpeedInterval {
    slowest: Plan,
    fastest: Plan,
}

impl SpeedInterval {
    fn of_one(motion: Plan) -> Self {
        Self { slowest: motion.clone(), fastest: motion }
    }

    fn speeds(&self) -> [f64; 2] {
        [self.slowest.end_speed(), self.fastest.end_speed()]
    }

    /// Returns the blend of the two extremes that reaches the corner at this speed.
    fn motion_ending_at(&self, speed: f64) -> Plan {
        let [low, high] = self.speeds();
        let share = if high > low { ((speed - low) / (high - low)).clamp(0.0, 1.0) } else { 0.0 };
        self.slowest.blend(&self.fastest, share)
    }

    /// Widens the interval to include a speed. The motion that ends at that speed is built only if it is kept.
    fn include(&mut self, speed: f64, motion: impl FnOnce() -> Plan) {
        if speed < self.slowest.end_speed() {
            self.slowest = motion();
        } else if speed > self.fastest.end_speed() {
            self.fastest = motion();
        }
    }
}

impl Search {
    /// Runs the search to its end.
    pub fn new(trip: &Trip, blocked: &[Blocked]) -> Self {
        let mut search = Self { plan: None, reachable: Vec::new(), propagations: 0 };
        if !trip.is_valid() {
            return search;
        }
        let has_length = |rectangle: &Blocked| rectangle.along_m[0] < rectangle.along_m[1];
        let blocked: Vec<_> = blocked.iter().copied().filter(has_length).collect();
        let is_clear = |leg: &Plan| !blocked.iter().any(|rectangle| leg.hits(rectangle));
        let corners = corners_by_time(trip, &blocked);
        let mut intervals = vec![BTreeMap::<Signature, SpeedInterval>::new(); corners.len()];
        let at_start = Plan::new(0.0, 0.0, trip.start_speed, []);
        intervals[0].insert(vec![false; blocked.len()], SpeedInterval::of_one(at_start));

        for (index, &from) in corners.iter().enumerate() {
            for (signature, interval) in std::mem::take(&mut intervals[index]) {
                search.reachable.push((from, interval.speeds()));
                if let Some(leg) = trip.final_leg(from, interval.speeds())
                    && leg.arrival_s() < search.best_arrival_s()
                    && is_clear(&leg)
                {
                    search.plan = Some(interval.motion_ending_at(leg.speed_at(from.time_s)).then(&leg));
                }
                for (&to, intervals_there) in corners.iter().zip(&mut intervals).skip(index + 1) {
                    let distance_m = to.along_m - from.along_m;
                    let duration_s = to.time_s - from.time_s;
                    let earliest_arrival_s = to.time_s + (trip.length_m - to.along_m) / trip.top_speed;
                    if distance_m < 0.0 || duration_s <= 0.0 || earliest_arrival_s > search.best_arrival_s() + TOLERANCE
                    {
                        continue;
                    }
                    search.propagations += 1;
                    for speeds in trip.propagate(interval.speeds(), distance_m, duration_s).into_iter().flatten() {
                        let leg = trip.leg(from, to, speeds);
                        // An extreme that collides can be dropped: the true one touches another corner, and is found
                        // from there.
                        if !is_clear(&leg) {
                            continue;
                        }
                        let motion = || interval.motion_ending_at(speeds.start).then(&leg);
                        intervals_there
                            .entry(signature_after(&signature, &leg, from, to, &blocked))
                            .and_modify(|known| known.include(speeds.end, motion))
                            .or_insert_with(|| SpeedInterval::of_one(motion()));
                    }
                }
            }
        }
        search
    }

    fn best_arrival_s(&self) -> f64 {
        self.plan.as_ref().map_or(f64::INFINITY, Plan::arrival_s)
    }
}

/// Returns the start, and then the corners at which a rectangle is just passed ahead or just passed behind.
fn corners_by_time(trip: &Trip, blocked: &[Blocked]) -> Vec<Point> {
    let corners = blocked.iter().flat_map(|rectangle| {
        let ahead = Point { time_s: rectangle.during_s[0], along_m: rectangle.along_m[1] };
        let behind = Point { time_s: rectangle.during_s[1], along_m: rectangle.along_m[0] };
        [ahead, behind]
    });
    let is_on_path = |point: &Point| {
        point.time_s > 0.0 && point.time_s.is_finite() && (0.0..=trip.length_m).contains(&point.along_m)
    };
    let mut corners: Vec<_> = corners.filter(is_on_path).chain([Point { time_s: 0.0, along_m: 0.0 }]).collect();
    corners.sort_by(|a, b| a.time_s.total_cmp(&b.time_s).then(a.along_m.total_cmp(&b.along_m)));
    corners.dedup();
    corners
}

/// Adds to a signature the rectangles that a leg between two corners passes ahead of.
fn signature_after(before: &[bool], leg: &Plan, from: Point, to: Point, blocked: &[Blocked]) -> Signature {
    let passes_ahead = |rectangle: &Blocked| {
        let arrives_s = rectangle.during_s[0];
        (from.time_s..=to.time_s).contains(&arrives_s) && leg.distance_at(arrives_s) >= rectangle.along_m[1] - TOLERANCE
    };
    before.iter().zip(blocked).map(|(&passed, rectangle)| passed || passes_ahead(rectangle)).collect()
}
