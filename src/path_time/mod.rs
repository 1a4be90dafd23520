//! The least time in which to run a fixed path past obstacles whose motion is known.
//!
//! After Fu et al. (2014), "Optimal Acceleration-Velocity-Bounded Trajectory Planning in Dynamic Crowd Simulation",
//! who follow Johnson and Hauser (2012). Each obstacle blocks a rectangle of the plane of distance against time. The
//! best plan touches rectangles only at two of their corners, so the speeds that can be had are carried from corner to
//! corner. The paper then samples the time of arrival on a grid; here the last leg is solved exactly.
//!
//! ```
//! use throng::path_time::{Blocked, Trip};
//!
//! let trip = Trip { length_m: 30.0, start_speed: 0.0, end_speed: 0.0, top_speed: 3.0, acceleration: 1.5, braking: 2.0 };
//! assert_eq!(trip.plan(&[]).unwrap().arrival_s(), 11.75);
//! let car = Blocked { along_m: [10.0, 13.0], during_s: [4.0, 6.0] };
//! assert!(trip.plan(&[car]).unwrap().arrival_s() > 11.75);
//! ```

mod kinematics;
mod plan;
mod search;
#[cfg(test)]
mod tests;

pub use plan::Plan;
pub(crate) use search::Search;

/// The best plans graze corners, so comparisons allow this much.
const SLACK: f64 = 1e-7;

/// A path to be run, and the runner's limits. Speeds are in m/s, and nobody goes backwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trip {
    /// The length of the path.
    pub length_m: f64,
    /// The speed at the start.
    pub start_speed: f64,
    /// The exact speed at the end.
    pub end_speed: f64,
    /// The speed that is never exceeded.
    pub top_speed: f64,
    /// In m/s², positive.
    pub acceleration: f64,
    /// In m/s², positive.
    pub braking: f64,
}

/// A stretch of the path that is taken for a time. Its edges may be touched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blocked {
    /// Where the stretch begins and ends, along the path.
    pub along_m: [f64; 2],
    /// When it is taken, from and until.
    pub during_s: [f64; 2],
}

impl Trip {
    /// The plan that arrives first, or none if there is no way through, or if the trip's own values are impossible.
    pub fn plan(&self, blocked: &[Blocked]) -> Option<Plan> {
        Search::new(self, blocked).plan
    }

    fn is_possible(&self) -> bool {
        let is_positive = |value: &f64| value.is_finite() && *value > 0.0;
        [self.top_speed, self.acceleration, self.braking].iter().all(is_positive)
            && (0.0..f64::INFINITY).contains(&self.length_m)
            && [self.start_speed, self.end_speed].iter().all(|speed| (0.0..=self.top_speed).contains(speed))
    }
}
