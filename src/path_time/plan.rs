//! Motion along a path, with a speed that is linear between knots.

use super::trip::{Blocked, TOLERANCE};

/// The state of a motion at one time. A plan stores those at which its acceleration may change.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Knot {
    time_s: f64,
    along_m: f64,
    speed: f64,
}

/// A motion along a path: distance and speed against time.
///
/// Before its start and after its end, the speed is taken to stay as it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// In order of time, and never empty.
    knots: Vec<Knot>,
}

impl Plan {
    /// Returns the time at which the end of the path is reached.
    pub fn arrival_s(&self) -> f64 {
        self.end().time_s
    }

    /// Returns the distance covered by a time, in metres.
    pub fn distance_at(&self, time_s: f64) -> f64 {
        self.state_at(time_s).along_m
    }

    /// Returns the speed at a time, in m/s.
    pub fn speed_at(&self, time_s: f64) -> f64 {
        self.state_at(time_s).speed
    }

    /// Makes a motion from its first state and later pairs of time and speed. A pair that is no later is skipped.
    pub(super) fn new(time_s: f64, along_m: f64, speed: f64, later: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut plan = Self { knots: vec![Knot { time_s, along_m, speed }] };
        for (time_s, speed) in later {
            let last = plan.end();
            if time_s > last.time_s {
                let along_m = last.along_m + (time_s - last.time_s) * last.speed.midpoint(speed);
                plan.knots.push(Knot { time_s, along_m, speed });
            }
        }
        plan
    }

    fn end(&self) -> Knot {
        self.knots[self.knots.len() - 1]
    }

    pub(super) fn end_speed(&self) -> f64 {
        self.end().speed
    }

    pub(super) fn end_m(&self) -> f64 {
        self.end().along_m
    }

    /// Interpolates between the knots on either side of a time.
    fn state_at(&self, time_s: f64) -> Knot {
        let next = self.knots.partition_point(|knot| knot.time_s <= time_s);
        let from = self.knots[next.saturating_sub(1)];
        let to = self.knots.get(next).filter(|_| next > 0);
        let speed_gain =
            to.map_or(0.0, |to| (to.speed - from.speed) * (time_s - from.time_s) / (to.time_s - from.time_s));
        Knot {
            time_s,
            along_m: from.along_m + (time_s - from.time_s) * (from.speed + speed_gain / 2.0),
            speed: from.speed + speed_gain,
        }
    }

    /// Interpolates from this motion to another over the same time. Whatever limits both obey, the blend obeys too.
    pub(super) fn blend(&self, other: &Self, share: f64) -> Self {
        let mut times: Vec<_> = self.knots.iter().chain(&other.knots).map(|knot| knot.time_s).collect();
        times.sort_by(f64::total_cmp);
        let speed = |time_s| self.speed_at(time_s) * (1.0 - share) + other.speed_at(time_s) * share;
        Self::new(times[0], self.knots[0].along_m, speed(times[0]), times.iter().map(|&time_s| (time_s, speed(time_s))))
    }

    /// Appends a motion that starts where this one ends.
    pub(super) fn then(mut self, next: &Self) -> Self {
        let end_s = self.arrival_s();
        self.knots.extend(next.knots.iter().filter(|knot| knot.time_s > end_s));
        self
    }

    /// Whether the motion enters a blocked rectangle between its start and its end. Touching an edge does not count.
    pub(crate) fn hits(&self, blocked: &Blocked) -> bool {
        let from_s = blocked.during_s[0].max(self.knots[0].time_s);
        let to_s = blocked.during_s[1].min(self.arrival_s());
        from_s < to_s - TOLERANCE
            && self.distance_at(from_s) < blocked.along_m[1] - TOLERANCE
            && self.distance_at(to_s) > blocked.along_m[0] + TOLERANCE
    }
}
