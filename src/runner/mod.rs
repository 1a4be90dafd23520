//! One world with the core, routing and the behaviours in it: stepping, timed events, and the public API.

mod api;
#[cfg(test)]
mod behaviour_tests;
pub mod bench;
#[cfg(test)]
mod company_tests;
#[cfg(test)]
mod edit_tests;
#[cfg(test)]
mod fear_tests;
mod person_snapshot;
#[cfg(test)]
mod random_scene_tests;
mod simulation;
#[cfg(test)]
mod tests;
mod threads;
#[cfg(test)]
mod wayfinding_tests;

pub use api::{Error, ForceStep, Forces, Person, Run};
pub use person_snapshot::PersonSnapshot;
pub use simulation::Simulation;
pub use threads::use_threads;
