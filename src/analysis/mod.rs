//! Measuring simulations, and the folders of results that they leave behind.
//!
//! [`RunFolder`] runs one simulation and records it. [`Study`] does that for several seeds and variants of a scene,
//! each in a folder of its own, and [`write_report`] draws either kind of folder from its files alone.
//!
//! | File | Holds | Module |
//! |---|---|---|
//! | `trajectories.sqlite` | Everyone's position at every frame | `trajectories` |
//! | `summary.json` | How the run ended, and its totals | `summary` |
//! | `survey.json` | The paths, heat maps and curves that a report draws | `plot_data` |
//! | `study.json` | A study's variants and seeds | `study` |
//! | `report.html`, `tables/` | The report, and its tables as CSV | `report` |

mod backup;
mod database;
mod error;
mod figure;
mod folder;
mod gauges;
mod grid;
mod jams;
mod level_of_service;
mod lock;
mod plot_data;
mod report;
mod report_files;
mod run;
mod statistics;
mod study;
mod summary;
mod trajectories;
mod trajectory_export;
mod waits;

pub use error::OutputError;
pub use figure::Figure;
pub use folder::write_file;
pub use gauges::simulate;
#[cfg(feature = "gui")]
pub use gauges::{Readings, Sample};
#[cfg(feature = "gui")]
pub use report::flow_curve;
pub use report::{variant_headlines, write_report};
pub use run::RunFolder;
pub use statistics::Estimate;
pub use study::{ParameterSweep, Shard, Study};
#[cfg(feature = "gui")]
pub use study::{ParseSweepError, StudyError};
pub use summary::Ending;
pub use trajectory_export::{export_trajectories, find_trajectory_file};
#[cfg(feature = "gui")]
pub use {
    level_of_service::{Level, LevelOfService, TimeAtLevels},
    waits::QueueTotal,
};
