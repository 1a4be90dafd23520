//! Floor plans in DXF, the exchange format of CAD programs. `docs/plans.md` is the user's guide.
//!
//! Reading takes two steps, so that the window can try many options on a file that it has parsed once:
//!
//! 1. [`DxfDrawing::read`] parses the file (`parse`) and flattens its entities and blocks (`flatten`, `curves`) into
//!    polylines and text, layer by layer (`drawing`).
//! 2. [`DxfDrawing::to_scene`] (`import`) gives each layer a role (`layers`), by JuPedSim's layer names or because the
//!    user calls it walls. It then chooses a unit (`units`), finds the floor between the walls (`enclosure`) and reads
//!    the notes on start areas (`parameters`).

mod curves;
mod drawing;
mod enclosure;
mod error;
mod flatten;
mod import;
mod layers;
mod options;
mod parameters;
mod parse;
#[cfg(test)]
mod tests;
mod units;

pub use drawing::DxfDrawing;
pub use error::DxfError;
pub use options::DxfOptions;
#[cfg(feature = "gui")]
pub use units::LengthUnit;
