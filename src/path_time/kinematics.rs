//! What bounded speed and acceleration allow between two points of the path-time plane.

use super::{Plan, SLACK, Trip};

/// A point of the path-time plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub time_s: f64,
    pub along_m: f64,
}

fn root(value: f64) -> f64 {
    value.max(0.0).sqrt()
}

impl Trip {
    /// From speeds between `low` and `high`, over a distance in a time: the start and end speeds of the leg that ends
    /// slowest, and of the one that ends fastest.
    pub(super) fn propagate(&self, [low, high]: [f64; 2], d: f64, t: f64) -> Option<[(f64, f64); 2]> {
        let (top, up, down) = (self.top_speed, self.acceleration, self.braking);
        if d > top * t + SLACK {
            return None;
        }
        let flat_out = d / t - up * t / 2.0;
        let slowest = low.max(if flat_out + up * t <= top { flat_out } else { top - root(2.0 * up * (top * t - d)) });
        let all_braking = d / t + down * t / 2.0;
        let fastest = high.min(if all_braking >= down * t { all_braking } else { root(2.0 * down * d) });
        if slowest > fastest + SLACK {
            return None;
        }
        let (slowest, fastest) = (slowest.min(high), fastest.max(low));

        // Brake, perhaps wait, and accelerate for the last `z`.
        let z = root(2.0 * (d - slowest * t + down * t * t / 2.0) / (up + down));
        let dip = slowest - down * (t - z);
        let highest = if dip >= 0.0 { dip + up * z } else { root(2.0 * up * (d - slowest * slowest / (2.0 * down))) };

        // Accelerate, perhaps cruise, and brake for the last `z`.
        let z = root(2.0 * (fastest * t + up * t * t / 2.0 - d) / (up + down));
        let peak = fastest + up * (t - z);
        let spare_m = top * t - d - (top - fastest).powi(2) / (2.0 * up);
        let lowest = if peak <= top { peak - down * z } else { top - root(2.0 * down * spare_m) };
        Some([(fastest, lowest.clamp(0.0, top)), (slowest, highest.clamp(0.0, top))])
    }

    /// From one speed to another in a time, covering as much ground as can be, or as little.
    fn extreme(&self, from: Point, t: f64, (start, end): (f64, f64), is_fast: bool) -> Plan {
        let (first, last, limit) = if is_fast {
            (self.acceleration, -self.braking, self.top_speed)
        } else {
            (-self.braking, self.acceleration, 0.0)
        };
        let switch_s = ((end - start - last * t) / (first - last)).clamp(0.0, t);
        let (reached_s, left_s) = ((limit - start) / first, t - (end - limit) / last);
        let knots = if reached_s < switch_s {
            [(reached_s, limit), (left_s.min(t), limit)]
        } else {
            [(switch_s, start + first * switch_s); 2]
        };
        let later = knots.into_iter().chain([(t, end)]).map(|(time_s, speed)| (from.time_s + time_s, speed));
        Plan::new(from.time_s, from.along_m, start, later)
    }

    /// From one point to another, with start and end speeds that [`Self::propagate`] allows.
    pub(super) fn leg(&self, from: Point, to: Point, speeds: (f64, f64)) -> Plan {
        let [slow, fast] = [false, true].map(|is_fast| self.extreme(from, to.time_s - from.time_s, speeds, is_fast));
        let span_m = fast.end_m() - slow.end_m();
        if span_m > 0.0 { slow.blend(&fast, ((to.along_m - slow.end_m()) / span_m).clamp(0.0, 1.0)) } else { slow }
    }

    /// The quickest way to the end, from the best of these speeds.
    pub(super) fn finish(&self, from: Point, [low, high]: [f64; 2]) -> Option<Plan> {
        let (up, down, end, d) = (self.acceleration, self.braking, self.end_speed, self.length_m - from.along_m);
        let start = high.min(root(end * end + 2.0 * down * d));
        if start < low - SLACK || start * start + 2.0 * up * d < end * end - SLACK {
            return None;
        }
        let peak =
            root((2.0 * up * down * d + down * start * start + up * end * end) / (up + down)).min(self.top_speed);
        let cruise_m = d - (peak * peak - start * start) / (2.0 * up) - (peak * peak - end * end) / (2.0 * down);
        let t = (peak - start) / up + (peak - end) / down + cruise_m / self.top_speed;
        Some(self.extreme(from, t.max(0.0), (start, end), true))
    }
}
