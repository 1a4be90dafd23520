//! What `throng validate` runs: the papers' experiments, as measurements of ordinary scenes in the real simulation.
//!
//! Each group is a file with a list of `Experiment`s, and a function for each that runs variations of a built-in scene
//! and judges the result. A quantity that could not be measured is NaN, which fails every comparison.

mod catalogue;
mod corner_walk;
mod corners;
mod error;
mod experiment;
mod numbers;
mod scene;
mod standards;
mod stress;
mod trajectory;
mod turning;
mod urgent;

pub use catalogue::{Selected, select};
pub use error::ExperimentError;
pub use experiment::Outcome;
