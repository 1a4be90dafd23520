//! The planning problem: a path with the runner's limits, and the stretches of it that are blocked.

/// The best plans graze the corners of blocked rectangles, so comparisons allow this much rounding error.
pub(super) const TOLERANCE: f64 = 1e-7;

/// A path to be run, and the runner's limits. Nobody goes backwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trip {
    /// The length of the path, in metres.
    pub length_m: f64,
    /// The speed at the start of the path at time 0, in m/s.
    pub start_speed: f64,
    /// The exact speed at the end of the path, in m/s.
    pub end_speed: f64,
    /// The greatest speed, in m/s.
    pub top_speed: f64,
    /// The greatest acceleration, in m/s². It must be positive.
    pub acceleration: f64,
    /// The greatest deceleration, in m/s². It must be positive too.
    pub braking: f64,
}

/// A stretch of the path that an obstacle occupies for a time: a rectangle of the path-time plane.
///
/// A plan may touch its edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blocked {
    /// Where the stretch begins and ends, in metres from the start of the path.
    pub along_m: [f64; 2],
    /// When the obstacle arrives and leaves, in seconds from the start of the trip.
    pub during_s: [f64; 2],
}

impl Trip {
    /// Whether every value is finite, the limits are positive, and the start and end speeds are within them.
    pub(super) fn is_valid(&self) -> bool {
        let is_positive = |value: &f64| value.is_finite() && *value > 0.0;
        [self.top_speed, self.acceleration, self.braking].iter().all(is_positive)
            && (0.0..f64::INFINITY).contains(&self.length_m)
            && [self.start_speed, self.end_speed].iter().all(|speed| (0.0..=self.top_speed).contains(speed))
    }
}
