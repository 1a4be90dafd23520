//! What runs leave behind: trajectories, summaries, studies and reports.

mod figure;
mod folder;
mod gauges;
mod report;
mod run;
mod statistics;
mod study;
mod summary;
mod survey;
mod tracks;
mod trajectories;

pub use figure::Figure;
pub use folder::{OutputError, write};
pub use gauges::simulate;
#[cfg(feature = "gui")]
pub use gauges::{Readings, Sample};
#[cfg(feature = "gui")]
pub use report::flows;
pub use report::{verdicts, write_report};
pub use run::Results;
pub use study::{Shard, Study, Vary};
pub use summary::{Ending, Summary};
pub use tracks::{export_tracks, trajectories_at};
