//! What a run leaves behind: trajectories and a summary.

mod run;
mod summary;
mod trajectories;

pub use run::{OutputError, Results};
pub use summary::{Ending, Summary};
