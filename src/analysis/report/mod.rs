//! `report.html`: one self-contained page on a run or a study, with its tables as CSV beside it.
//!
//! `write` reads a folder of results and has `run_page` or `study_page` lay it out. They put `charts`, `maps` and
//! tables on a `page`.

mod charts;
mod maps;
mod page;
mod plan_svg;
mod run_page;
mod study_page;
mod table;
mod variant_results;
mod write;

#[cfg(feature = "gui")]
pub use charts::flow_curve;
pub use variant_results::variant_headlines;
pub use write::write_report;
