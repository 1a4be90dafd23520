//! The one model parameter that is neither a number nor a switch.

use serde::{Deserialize, Serialize};

/// How the pushes of several walls combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum WallMode {
    /// All of them, added up.
    Superposition,
    /// The nearest wall's.
    ShortestDistance,
    /// The strongest, counting a wall ahead twice as much as one beside or behind.
    BiggestImpact,
}
