//! What an experiment consists of, and what it yields.

use super::error::Result;
use super::scene::{ExperimentScene, Weakening};
use crate::analysis::Figure;

/// One measurement of the simulation, with the criteria that it must meet.
pub struct Experiment {
    /// The name that selects it on the command line.
    pub name: &'static str,
    /// The built-in scene that it runs, or the first of them.
    pub scene: &'static str,
    /// Runs the scene in whatever variations are needed, and judges the result.
    pub measure: fn(&ExperimentScene) -> Result<Outcome>,
    /// What it tests. A test of the standards that rests on the walking law as a whole has none.
    pub mechanism: Option<Mechanism>,
    /// The criteria, in words.
    pub expected: &'static str,
}

/// How to take away the mechanism that an experiment tests. Either way must make it fail.
#[derive(Clone, Copy)]
pub struct Mechanism {
    /// The override that switches it off.
    pub off: &'static str,
    /// Cuts it to a tenth of its strength. A mechanism that is either there or not has none.
    pub to_a_tenth: Option<Weakening>,
}

impl Mechanism {
    /// Describes a mechanism that is either there or not.
    pub const fn switch(off: &'static str) -> Option<Self> {
        Some(Self { off, to_a_tenth: None })
    }

    /// Describes a mechanism that has a strength.
    pub const fn graded(off: &'static str, to_a_tenth: Weakening) -> Option<Self> {
        Some(Self { off, to_a_tenth: Some(to_a_tenth) })
    }
}

/// The name of one thing that an experiment asks for, and whether it holds.
pub type Criterion = (&'static str, bool);

/// The result of running an experiment.
pub struct Outcome {
    /// What was measured, in words that follow the order of [`Experiment::expected`].
    pub measured: String,
    pub criteria: Vec<Criterion>,
    pub figure: Figure,
}

impl Outcome {
    pub fn passed(&self) -> bool {
        self.unmet().is_empty()
    }

    /// Returns the names of the criteria that do not hold, each once.
    pub fn unmet(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for &(name, holds) in &self.criteria {
            if !holds && !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}
