//! Floors in Well-Known Text (WKT), the geometry format of GIS programs, JuPedSim and PedPy.

mod error;
mod parse;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use error::WktError;
pub use read::read;
pub use write::{walkable_area_wkt, write};
