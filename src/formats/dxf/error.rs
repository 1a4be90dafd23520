//! Why a DXF file gives no scene.

use super::drawing::LayerList;
use super::groups::FilePosition;
use super::options::LayerRole;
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
    #[error("the drawing is cut off: it ends at {position} without EOF; save or copy it again")]
    Truncated { position: FilePosition },
    #[error("{position}: `{found:.40}` should be a group code; a line before it is missing, or is broken in two")]
    NotAGroupCode { position: FilePosition, found: String },
    #[error("{position}: this lies outside every section; save the drawing again from the CAD program")]
    OutsideSection { position: FilePosition },

    #[error("{position}: one entity has over {max_groups} values")]
    RecordTooLong { position: FilePosition, max_groups: usize },
    #[error("with its blocks laid out, the drawing is larger than the limit of {max_mib} MiB")]
    TooLargeLaidOut { max_mib: usize },
    #[error("the layers in use pass the limit of {max_points} points, at layer \"{layer}\"; choose fewer layers")]
    TooManyPoints { layer: String, max_points: usize },
    #[error("block \"{block}\" holds itself, or lies over {max_depth} deep")]
    BlocksTooDeep { block: String, max_depth: usize },
    #[error("{position}: an entity on layer \"{layer}\" has `{value:.40}`, which is no sound number")]
    BadNumber { layer: String, position: FilePosition, value: String },

    #[error("the drawing's model space is empty, and layouts in paper space are not read")]
    EmptyDrawing,
    #[error(
        "there is no layer \"{name}\" with anything on it{}",
        suggestion(name, known.iter().map(String::as_str))
    )]
    UnknownLayer { name: String, known: Vec<String> },
    #[error("layer \"{layer}\" is given two roles, {} and {}", roles[0].name(), roles[1].name())]
    TwoRoles { layer: String, roles: [LayerRole; 2] },
    /// `omissions` are the warnings about what could not be read, which may be the cause.
    #[error(
        "{}there is no outline on a visible layer such as jps-walkablearea. Name the layers that are walls with \
         --walls LAYER, or choose them in the window. The drawing has {layers}",
        omissions.iter().map(|omission| format!("{omission}. So ")).take(1).collect::<String>()
    )]
    NoOutline { layers: LayerList, omissions: Vec<Problem> },
    #[error(transparent)]
    Unit(#[from] UnitError),
    #[error("layer \"{layer}\": the outline that starts at ({:.3}, {:.3}) is not closed; close it in the CAD program", start.x, start.y)]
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
