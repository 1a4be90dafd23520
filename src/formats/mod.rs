//! Reading and writing scenes in throng's own format and in other programs'.
//!
//! [`load()`] and [`export()`] choose a format by the file's extension. Each format has a file or folder of its own,
//! with its own error type:
//!
//! | Module | Format | Read | Written |
//! |---|---|---|---|
//! | `dxf` | CAD drawings | yes | no |
//! | `jupedsim` | JuPedSim scenarios, as JSON, a ZIP or a folder | yes | yes |
//! | `wkt` | Floors in Well-Known Text | yes | yes |
//!
//! throng's own RON format belongs to [`crate::scene`]. The other files here are what the formats share. A reader
//! returns an error when it cannot go on, and adds to a list of warnings when it leaves something out.

mod annotations;
mod bad_input;
mod dxf;
mod export;
mod exported_file;
mod files;
#[cfg(test)]
mod fuzz;
mod jupedsim;
mod load;
#[cfg(feature = "gui")]
mod panics;
mod text;
mod wkt;

pub use self::dxf::DxfOptions;
#[cfg(feature = "gui")]
pub use self::dxf::{DxfDrawing, DxfError, LayerChoice, LayerRole, LengthUnit};
pub use self::wkt::walkable_area_wkt;
pub use bad_input::BadInput;
pub use export::export;
pub use files::{extension, sync_folder, write_atomically, write_atomically_with};
#[cfg(feature = "gui")]
pub use load::resolve_scenario_folder;
pub use load::{LoadedScene, load, path_on_disk};
#[cfg(feature = "gui")]
pub use panics::catch_panic_silently;
