//! Scenarios of JuPedSim's web editor and of its runner, `jupedsim-scenarios`. `docs/jupedsim.md` lists what is read.
//!
//! `container` finds the files in a folder or ZIP, and `read` turns their JSON into a scene. `write` goes the other
//! way. JuPedSim's words map onto throng's like this:
//!
//! | JuPedSim | throng |
//! |---|---|
//! | distribution, or start area | spawn |
//! | checkpoint | waypoint |
//! | exit | goal |
//! | stage | any of those three |
//! | journey | one or more routes |

mod container;
mod distributions;
mod error;
mod journey_graph;
mod journeys;
mod json;
mod keys;
mod read;
mod runner_rules;
mod stages;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

pub use container::{is_scenario_folder, read_folder, read_zip};
pub use error::{ScenarioError, ScenarioWriteError};
pub use read::read_json;
pub use write::{Packaging, write};
