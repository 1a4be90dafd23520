//! What `throng validate` runs: the papers' experiments, as measurements of ordinary scenes in the real simulation.
//!
//! Each group has a list of `Experiment`s, and a function for each that runs variations of a built-in scene and judges
//! how people moved in them. `trials` judges what depends on chance. A quantity that could not be measured is NaN, which
//! fails every comparison.

mod catalogue;
mod corner_walk;
mod corners;
mod error;
mod experiment;
mod numbers;
mod scene;
mod standards;
mod stress;
#[cfg(test)]
mod tests;
mod trajectory;
mod trials;
mod turning;
mod urgent;

pub use catalogue::{Selected, Strength, select};
pub use error::ExperimentError;
pub use experiment::Outcome;
