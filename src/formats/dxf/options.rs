//! What the user can choose about how a drawing is read, on the command line or in the import dialog.

use super::units::LengthUnit;

/// How to read a DXF drawing.
// The comments on the fields are the command line's help.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct DxfOptions {
    /// In a DXF plan, a layer whose lines are walls; give it once for each layer
    #[arg(long = "walls", value_name = "LAYER")]
    pub wall_layers: Vec<String>,
    /// The unit of a DXF plan [default: its header's, if that suits its size]
    #[arg(long, value_enum)]
    pub unit: Option<LengthUnit>,
    /// How thick the lines of those layers are made, in metres [default: 0.01]
    #[arg(long = "wall-thickness", value_name = "M")]
    pub thickness_m: Option<f64>,
}
