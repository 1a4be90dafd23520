//! Carrying intervals of speed from corner to corner, in order of time.
//!
//! A motion's *signature* is the set of rectangles that it has passed ahead of. The motions to one corner with one
//! signature form a convex set, so their speeds there form one interval. Those with different signatures may leave
//! gaps between them, and are never merged.

use super::kinematics::Point;
use super::{Blocked, Plan, SLACK, Trip};
use std::collections::BTreeMap;

/// The slowest and the fastest of the motions with one signature.
#[derive(Clone)]
struct Interval([Plan; 2]);

impl Interval {
    fn speeds(&self) -> [f64; 2] {
        [self.0[0].end_speed(), self.0[1].end_speed()]
    }

    fn motion_ending_at(&self, speed: f64) -> Plan {
        let [low, high] = self.speeds();
        self.0[0].blend(&self.0[1], if high > low { ((speed - low) / (high - low)).clamp(0.0, 1.0) } else { 0.0 })
    }
}

pub(crate) struct Search {
    pub plan: Option<Plan>,
    /// The speeds that can be had at each corner that can be reached.
    pub reachable: Vec<(Point, [f64; 2])>,
    /// How often speeds were carried from one corner to another.
    pub propagations: u32,
}

/// The start, and then the corners at which a rectangle is passed ahead or behind, by time.
fn corners(trip: &Trip, blocked: &[Blocked]) -> Vec<Point> {
    let all = blocked.iter().flat_map(|rectangle| {
        [0, 1].map(|end| Point { time_s: rectangle.during_s[end], along_m: rectangle.along_m[1 - end] })
    });
    let is_on_path = |point: &Point| {
        point.time_s > 0.0 && point.time_s.is_finite() && (0.0..=trip.length_m).contains(&point.along_m)
    };
    let mut corners: Vec<_> = all.filter(is_on_path).chain([Point { time_s: 0.0, along_m: 0.0 }]).collect();
    corners.sort_by(|a, b| a.time_s.total_cmp(&b.time_s).then(a.along_m.total_cmp(&b.along_m)));
    corners.dedup();
    corners
}

impl Search {
    pub fn new(trip: &Trip, blocked: &[Blocked]) -> Self {
        let mut search = Self { plan: None, reachable: Vec::new(), propagations: 0 };
        if !trip.is_possible() {
            return search;
        }
        let is_solid = |rectangle: &&Blocked| rectangle.along_m[0] < rectangle.along_m[1];
        let blocked: Vec<_> = blocked.iter().filter(is_solid).copied().collect();
        let is_clear = |leg: &Plan| !blocked.iter().any(|rectangle| leg.hits(rectangle));
        let corners = corners(trip, &blocked);
        let mut intervals = vec![BTreeMap::<Vec<bool>, Interval>::new(); corners.len()];
        let standing = Plan::new(0.0, 0.0, trip.start_speed, []);
        intervals[0].insert(vec![false; blocked.len()], Interval([standing.clone(), standing]));

        for (index, &from) in corners.iter().enumerate() {
            for (signature, interval) in std::mem::take(&mut intervals[index]) {
                search.reachable.push((from, interval.speeds()));
                let best_s = search.plan.as_ref().map_or(f64::INFINITY, Plan::arrival_s);
                if let Some(last) =
                    trip.finish(from, interval.speeds()).filter(|last| last.arrival_s() < best_s && is_clear(last))
                {
                    search.plan = Some(interval.motion_ending_at(last.speed_at(from.time_s)).then(&last));
                }
                let best_s = search.plan.as_ref().map_or(f64::INFINITY, Plan::arrival_s);
                for (&to, reached) in corners.iter().zip(&mut intervals).skip(index + 1) {
                    let (distance_m, time_s) = (to.along_m - from.along_m, to.time_s - from.time_s);
                    let too_late = to.time_s + (trip.length_m - to.along_m) / trip.top_speed > best_s + SLACK;
                    if distance_m < 0.0 || time_s <= 0.0 || too_late {
                        continue;
                    }
                    search.propagations += 1;
                    // An extreme that collides can be dropped: the true one touches another corner, and is found from there.
                    for speeds in trip.propagate(interval.speeds(), distance_m, time_s).into_iter().flatten() {
                        let leg = trip.leg(from, to, speeds);
                        if is_clear(&leg) {
                            let motion = || interval.motion_ending_at(speeds.0).then(&leg);
                            widen(reached, signature_after(&signature, &leg, [from, to], &blocked), speeds.1, motion);
                        }
                    }
                }
            }
        }
        search
    }
}

fn signature_after(before: &[bool], leg: &Plan, [from, to]: [Point; 2], blocked: &[Blocked]) -> Vec<bool> {
    let passes_ahead = |rectangle: &Blocked| {
        let arrives_s = rectangle.during_s[0];
        (from.time_s..=to.time_s).contains(&arrives_s) && leg.distance_at(arrives_s) >= rectangle.along_m[1] - SLACK
    };
    before.iter().zip(blocked).map(|(&passed, rectangle)| passed || passes_ahead(rectangle)).collect()
}

fn widen(intervals: &mut BTreeMap<Vec<bool>, Interval>, signature: Vec<bool>, speed: f64, motion: impl Fn() -> Plan) {
    match intervals.get_mut(&signature) {
        Some(interval) if speed < interval.speeds()[0] => interval.0[0] = motion(),
        Some(interval) if speed > interval.speeds()[1] => interval.0[1] = motion(),
        Some(_) => {}
        None => drop(intervals.insert(signature, Interval([motion(), motion()]))),
    }
}
