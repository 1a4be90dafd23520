//! Why a DXF file gives no scene.

use super::drawing::LayerList;
use super::units::UnitError;
use crate::formats::text::TextError;
use crate::scene::{InvalidScene, Problem, suggestion};
use glam::DVec2;

/// Why a DXF file cannot be read, or its drawing cannot be made into a scene. Positions are in the drawing's units.
#[derive(Debug, thiserror::Error)]
pub enum DxfError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("it is a DWG drawing; save it as DXF from the CAD program")]
    IsDwg,
    #[error("it is not a DXF drawing")]
    NotDxf,
    #[error("the drawing is cut off: it ends at line {last_line} without EOF")]
    Truncated { last_line: usize },
    #[error("the DXF is not valid: {0}")]
    Syntax(dxf::DxfError),
    #[error("the DXF is not valid: its structure is broken")]
    ParserPanicked,

    #[error("with its blocks laid out, the drawing has over {max_points} points")]
    TooManyPoints { max_points: usize },
    #[error("block \"{block}\" holds itself, or lies over {max_depth} deep")]
    BlocksTooDeep { block: String, max_depth: usize },
    #[error("layer \"{layer}\" has a coordinate that is no sound number")]
    InvalidCoordinate { layer: String },

    #[error("the drawing's model space has no lines, arcs or circles")]
    EmptyDrawing,
    #[error(
        "there is no layer \"{name}\" with anything on it{}",
        suggestion(name, known.iter().map(String::as_str))
    )]
    UnknownLayer { name: String, known: Vec<String> },
    #[error(
        "there is no outline on a visible layer such as jps-walkablearea. Name the layers that are walls with \
         --walls LAYER, or choose them in the window. The drawing has {layers}"
    )]
    NoOutline { layers: LayerList },
    #[error(transparent)]
    Unit(#[from] UnitError),
    #[error("layer \"{layer}\": the outline that starts at ({:.3}, {:.3}) is not closed", start.x, start.y)]
    OpenOutline { layer: String, start: DVec2 },
    /// A wall's points or thickness are outside the range that a scene allows. The message names only the first.
    #[error("{}", Problem::from(cause.clone()))]
    InvalidWall { cause: InvalidScene },
    #[error("those lines enclose no floor. The drawing has {layers}")]
    NoFloorEnclosed { layers: LayerList },
    #[error("the note at ({:.3}, {:.3}): {key}={value} must be {expected}", position.x, position.y)]
    InvalidParameter { position: DVec2, key: String, value: String, expected: &'static str },
}

impl From<DxfError> for Problem {
    fn from(error: DxfError) -> Self {
        Self::error(error.to_string())
    }
}
