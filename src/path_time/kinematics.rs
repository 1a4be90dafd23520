//! What bounded speed and acceleration allow on one leg, between two points of the path-time plane.

use super::plan::Plan;
use super::trip::{TOLERANCE, Trip};

/// A point of the path-time plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub time_s: f64,
    pub along_m: f64,
}

/// The speeds at the two ends of a leg, in m/s.
#[derive(Clone, Copy)]
pub(super) struct LegSpeeds {
    pub start: f64,
    pub end: f64,
}

/// One of the two extreme ways to get from one speed to another in a given time.
#[derive(Clone, Copy)]
enum Profile {
    /// Brake, perhaps wait, and accelerate, which covers the least ground.
    Shortest,
    /// Accelerate, perhaps cruise, and brake, which covers the most.
    Longest,
}

/// A square root that takes a negative rounding error for 0.
fn clamped_sqrt(value: f64) -> f64 {
    value.max(0.0).sqrt()
}

impl Trip {
    /// Carries an interval of start speeds over a leg of exactly this distance and duration.
    ///
    /// Returns the speeds of the motion that ends slowest and of the one that ends fastest, or none if no start speed
    /// in the interval can make the leg.
    pub(super) fn propagate(&self, start_speeds: [f64; 2], distance_m: f64, duration_s: f64) -> Option<[LegSpeeds; 2]> {
        if distance_m > self.top_speed * duration_s + TOLERANCE {
            return None;
        }
        let [low, high] = start_speeds;
        let slowest_start = low.max(self.min_start_speed(distance_m, duration_s));
        let fastest_start = high.min(self.max_start_speed(distance_m, duration_s));
        if slowest_start > fastest_start + TOLERANCE {
            return None;
        }
        let slowest_start = slowest_start.min(high);
        let fastest_start = fastest_start.max(low);
        // Distance and duration are fixed, so the faster a leg starts, the slower it can end.
        let slowest_end = self.min_end_speed(fastest_start, distance_m, duration_s);
        let fastest_end = self.max_end_speed(slowest_start, distance_m, duration_s);
        Some([
            LegSpeeds { start: fastest_start, end: slowest_end.clamp(0.0, self.top_speed) },
            LegSpeeds { start: slowest_start, end: fastest_end.clamp(0.0, self.top_speed) },
        ])
    }

    /// Returns the start speed from which full acceleration, and then perhaps cruising, just covers the distance.
    fn min_start_speed(&self, distance_m: f64, duration_s: f64) -> f64 {
        let Self { top_speed, acceleration, .. } = *self;
        let without_cruising = distance_m / duration_s - acceleration * duration_s / 2.0;
        if without_cruising + acceleration * duration_s <= top_speed {
            without_cruising
        } else {
            top_speed - clamped_sqrt(2.0 * acceleration * (top_speed * duration_s - distance_m))
        }
    }

    /// Returns the start speed from which full braking, and then perhaps waiting, just keeps within the distance.
    fn max_start_speed(&self, distance_m: f64, duration_s: f64) -> f64 {
        let without_waiting = distance_m / duration_s + self.braking * duration_s / 2.0;
        if without_waiting >= self.braking * duration_s {
            without_waiting
        } else {
            clamped_sqrt(2.0 * self.braking * distance_m)
        }
    }

    /// Returns the end speed of a leg that brakes, perhaps waits, and then accelerates.
    fn max_end_speed(&self, start_speed: f64, distance_m: f64, duration_s: f64) -> f64 {
        let Self { acceleration, braking, .. } = *self;
        let beyond_braking_m = distance_m - start_speed * duration_s + braking * duration_s * duration_s / 2.0;
        let accelerating_s = clamped_sqrt(2.0 * beyond_braking_m / (acceleration + braking));
        let lowest_speed = start_speed - braking * (duration_s - accelerating_s);
        if lowest_speed >= 0.0 {
            lowest_speed + acceleration * accelerating_s
        } else {
            let stopping_m = start_speed * start_speed / (2.0 * braking);
            clamped_sqrt(2.0 * acceleration * (distance_m - stopping_m))
        }
    }

    /// Returns the end speed of a leg that accelerates, perhaps cruises, and then brakes.
    fn min_end_speed(&self, start_speed: f64, distance_m: f64, duration_s: f64) -> f64 {
        let Self { top_speed, acceleration, braking, .. } = *self;
        let overshoot_m = start_speed * duration_s + acceleration * duration_s * duration_s / 2.0 - distance_m;
        let braking_s = clamped_sqrt(2.0 * overshoot_m / (acceleration + braking));
        let peak_speed = start_speed + acceleration * (duration_s - braking_s);
        if peak_speed <= top_speed {
            peak_speed - braking * braking_s
        } else {
            let spare_m =
                top_speed * duration_s - distance_m - (top_speed - start_speed).powi(2) / (2.0 * acceleration);
            top_speed - clamped_sqrt(2.0 * braking * spare_m)
        }
    }

    /// Returns the motion from one speed to another in a given time that covers the most ground, or the least.
    fn extreme_motion(&self, from: Point, duration_s: f64, speeds: LegSpeeds, profile: Profile) -> Plan {
        let LegSpeeds { start, end } = speeds;
        let [first_acceleration, last_acceleration, speed_limit] = match profile {
            Profile::Longest => [self.acceleration, -self.braking, self.top_speed],
            Profile::Shortest => [-self.braking, self.acceleration, 0.0],
        };
        let switch_s = (end - start - last_acceleration * duration_s) / (first_acceleration - last_acceleration);
        let switch_s = switch_s.clamp(0.0, duration_s);
        let reaches_limit_s = (speed_limit - start) / first_acceleration;
        let middle_knots = if reaches_limit_s < switch_s {
            let leaves_limit_s = duration_s - (end - speed_limit) / last_acceleration;
            [(reaches_limit_s, speed_limit), (leaves_limit_s.min(duration_s), speed_limit)]
        } else {
            [(switch_s, start + first_acceleration * switch_s); 2]
        };
        let knots = middle_knots.into_iter().chain([(duration_s, end)]);
        Plan::new(from.time_s, from.along_m, start, knots.map(|(elapsed_s, speed)| (from.time_s + elapsed_s, speed)))
    }

    /// Returns a motion from one point to another, with start and end speeds that [`Self::propagate`] allows.
    ///
    /// It is the blend of the two extreme motions that covers exactly the distance.
    pub(super) fn leg(&self, from: Point, to: Point, speeds: LegSpeeds) -> Plan {
        let duration_s = to.time_s - from.time_s;
        let shortest = self.extreme_motion(from, duration_s, speeds, Profile::Shortest);
        let longest = self.extreme_motion(from, duration_s, speeds, Profile::Longest);
        let span_m = longest.end_m() - shortest.end_m();
        if span_m > 0.0 {
            shortest.blend(&longest, ((to.along_m - shortest.end_m()) / span_m).clamp(0.0, 1.0))
        } else {
            shortest
        }
    }

    /// Returns the quickest motion from a point to the end of the path, starting at the best speed of an interval.
    ///
    /// There is none if no speed in the interval can be brought to the end speed in the distance that is left.
    pub(super) fn final_leg(&self, from: Point, start_speeds: [f64; 2]) -> Option<Plan> {
        let Self { top_speed, acceleration, braking, end_speed: end, .. } = *self;
        let [low, high] = start_speeds;
        let distance_m = self.length_m - from.along_m;
        let start = high.min(clamped_sqrt(end * end + 2.0 * braking * distance_m));
        let cannot_brake_enough = start < low - TOLERANCE;
        let cannot_accelerate_enough = start * start + 2.0 * acceleration * distance_m < end * end - TOLERANCE;
        if cannot_brake_enough || cannot_accelerate_enough {
            return None;
        }
        let peak_squared =
            (2.0 * acceleration * braking * distance_m + braking * start * start + acceleration * end * end)
                / (acceleration + braking);
        let peak = clamped_sqrt(peak_squared).min(top_speed);
        let accelerating_m = (peak * peak - start * start) / (2.0 * acceleration);
        let braking_m = (peak * peak - end * end) / (2.0 * braking);
        let cruising_m = distance_m - accelerating_m - braking_m;
        let duration_s = (peak - start) / acceleration + (peak - end) / braking + cruising_m / top_speed;
        Some(self.extreme_motion(from, duration_s.max(0.0), LegSpeeds { start, end }, Profile::Longest))
    }
}
