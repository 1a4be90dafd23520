//! Turning dynamics: an even sweep through a corner, slowest in its middle. It acts within a turning region.
//!
//! Near a convex corner the sweep is simulated ahead from the present state, and the region opens once that would
//! carry the pedestrian clear round the corner. Under a paper's preset the sweep is then the drive. The walking law
//! takes its direction and its loss of speed from an undisturbed pedestrian on the same sweep, and keeps its headway.

mod onset;
mod region;
mod steering;
mod sweep;

pub use region::TurnState;
pub(super) use steering::sweep_through_turns;

use crate::sim::Snapshots;
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<TurnState>();
}
