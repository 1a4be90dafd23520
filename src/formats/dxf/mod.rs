//! Floor plans in DXF, the exchange format of CAD programs. `docs/plans.md` is the user's guide.
//!
//! The file is read here and not by the `dxf` crate, which skips hatches and meshes without a word, forgets which
//! layers are frozen, and builds every entity of every layer in memory. From the bottom up:
//!
//! | Step | Modules |
//! |---|---|
//! | Bytes become records and text | `groups`, `strings`, `document` |
//! | Each entity becomes figures | `entities`, `hatch`, `meshes`, `multiline`, `curves`, `figure` |
//! | Blocks are laid out | `model_space` |
//! | [`DxfDrawing::read`] takes stock of the layers | `drawing` |
//! | The layers get roles, and their figures are gathered | `options`, `layers`, `selection`, `omissions` |
//! | Those become a plan in metres | `extent`, `units`, `plan`, `plane`, `joining` |
//! | [`DxfDrawing::to_scene`] finds the floor and the people | `import`, `enclosure`, `parameters` |

mod curves;
mod document;
mod drawing;
mod enclosure;
mod entities;
mod error;
mod extent;
mod figure;
mod groups;
mod hatch;
mod import;
mod joining;
mod layers;
mod meshes;
mod model_space;
mod multiline;
mod omissions;
mod options;
mod parameters;
mod plan;
mod plane;
mod selection;
mod strings;
#[cfg(test)]
pub(super) mod tests;
mod units;

pub use drawing::DxfDrawing;
pub use error::DxfError;
pub use options::DxfOptions;
#[cfg(feature = "gui")]
pub use {
    options::{LayerChoice, LayerRole},
    units::LengthUnit,
};
