//! What the user can choose about how a drawing is read, on the command line or in the import dialog.

use super::units::LengthUnit;
use clap::ValueEnum;
use std::str::FromStr;

/// How to read a DXF drawing.
// The comments on the fields are the command line's help.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct DxfOptions {
    /// In a DXF plan, a layer whose lines are walls; give it once for each layer
    #[arg(long = "walls", value_name = "LAYER")]
    pub wall_layers: Vec<String>,
    /// What a layer holds, whatever its name: walkable-area, obstacles, exits, start-areas, waypoints, journeys,
    /// parameters, walls, or ignore
    #[arg(long = "layer", value_name = "LAYER=ROLE")]
    pub layer_choices: Vec<LayerChoice>,
    /// The unit of a DXF plan [default: its header's, if that suits its size]
    #[arg(long, value_enum)]
    pub unit: Option<LengthUnit>,
    /// How thick the lines of the walls are made, in metres [default: 0.01]
    #[arg(long = "wall-thickness", value_name = "M")]
    pub thickness_m: Option<f64>,
}

/// What the things on a layer become in the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum LayerRole {
    #[value(aliases = ["walkablearea", "floor"])]
    WalkableArea,
    Obstacles,
    #[value(alias = "goals")]
    Exits,
    #[value(aliases = ["distributions", "spawns"])]
    StartAreas,
    Waypoints,
    Journeys,
    /// Notes that set the number, radius and speed of the people in a start area.
    Parameters,
    /// No layer has this role by its name alone.
    Walls,
    /// The layer plays no part, and nothing is said of it.
    #[value(alias = "none")]
    Ignore,
}

/// A role that the user gives to a layer, written as `LAYER=ROLE`.
#[derive(Clone, Debug, PartialEq)]
pub struct LayerChoice {
    pub layer: String,
    pub role: LayerRole,
}

/// The error for a text that is not a [`LayerChoice`].
#[derive(Debug, thiserror::Error)]
#[error(
    "expected LAYER=ROLE, where the role is one of {}",
    LayerRole::value_variants().iter().map(|role| role.name()).collect::<Vec<_>>().join(", ")
)]
pub struct ParseLayerChoiceError;

impl LayerRole {
    /// Returns the name by which `--layer` knows the role.
    pub fn name(self) -> &'static str {
        match self {
            Self::WalkableArea => "walkable-area",
            Self::Obstacles => "obstacles",
            Self::Exits => "exits",
            Self::StartAreas => "start-areas",
            Self::Waypoints => "waypoints",
            Self::Journeys => "journeys",
            Self::Parameters => "parameters",
            Self::Walls => "walls",
            Self::Ignore => "ignore",
        }
    }
}

impl FromStr for LayerChoice {
    type Err = ParseLayerChoiceError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (layer, role) = text.rsplit_once('=').ok_or(ParseLayerChoiceError)?;
        let role = LayerRole::from_str(role.trim(), true).map_err(|_| ParseLayerChoiceError)?;
        Ok(Self { layer: layer.trim().into(), role })
    }
}
