//! Why an experiment cannot be run. One that runs and fails its criterion is no error.

use crate::scene::{InvalidScene, OverrideError, Problem, suggestion};

/// A fault in what the user asked of `throng validate`.
#[derive(Debug, thiserror::Error)]
pub enum ExperimentError {
    #[error("there is no group or experiment `{name}`{}", suggestion(name, known.iter().copied()))]
    UnknownName { name: String, known: Vec<&'static str> },
    /// An override does not fit an experiment's scene.
    #[error(transparent)]
    Override(#[from] OverrideError),
    /// An override has put a value out of range.
    #[error(transparent)]
    InvalidScene(#[from] InvalidScene),
    /// An override has taken away people whom an experiment measures.
    #[error("the experiment on `{scene}` needs {needed} or more people, and {found} entered")]
    TooFewPeople { scene: String, needed: usize, found: usize },
    /// An override has taken away the runner, or its way to the goal.
    #[error("the experiment's runner has no plan")]
    NoPlan,
}

impl From<ExperimentError> for Problem {
    fn from(error: ExperimentError) -> Self {
        match error {
            ExperimentError::InvalidScene(error) => error.into(),
            other => Self::error(other.to_string()),
        }
    }
}

pub type Result<T> = std::result::Result<T, ExperimentError>;
