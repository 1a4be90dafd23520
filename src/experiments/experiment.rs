//! What an experiment consists of, and what it yields.

use super::error::Result;
use super::scene::ExperimentScene;
use crate::analysis::Figure;

/// One measurement of the simulation, with the criterion that it must meet.
pub struct Experiment {
    /// The name that selects it on the command line.
    pub name: &'static str,
    /// The built-in scene that it runs, or the first of them.
    pub scene: &'static str,
    /// Runs the scene in whatever variations are needed, and judges the result.
    pub measure: fn(&ExperimentScene) -> Result<Outcome>,
    /// The override that takes away the mechanism under test, and so must make it fail. A standard's test has none.
    pub ablation: Option<&'static str>,
    /// The criterion, in words.
    pub expected: &'static str,
}

/// The result of running an experiment.
pub struct Outcome {
    /// What was measured, in words that follow the order of [`Experiment::expected`].
    pub measured: String,
    pub passed: bool,
    pub figure: Figure,
}
