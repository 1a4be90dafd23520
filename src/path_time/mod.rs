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
mod trip;

pub use plan::Plan;
pub(crate) use search::Search;
pub use trip::{Blocked, Trip};
