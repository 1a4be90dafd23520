//! Studies: variants of a scene, each run with several seeds, in a folder for each run.
//!
//! `study.json` holds a fingerprint of every variant, and each run's summary holds its own. A study resumes only where
//! they all agree, so runs of a changed scene are never mixed in.

mod design;
mod options;
mod runner;
mod variants;

pub use design::{RunId, StudyDesign};
pub use options::{ParameterSweep, Shard};
pub use runner::Study;
#[cfg(feature = "gui")]
pub use {options::ParseSweepError, variants::StudyError};
