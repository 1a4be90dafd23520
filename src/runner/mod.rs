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
mod simulation;
#[cfg(test)]
mod tests;
mod threads;

pub use api::{Error, ForceStep, Forces, Person, Run};
pub use person_snapshot::PersonSnapshot;
pub use simulation::Simulation;
pub use threads::use_threads;
