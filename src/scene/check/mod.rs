//! The checks of a scene that need no geometry.
//!
//! A value out of range makes the scene invalid, and nothing can be built on it. A name that refers to nothing does
//! not: a half-drawn scene has such names, so they are only reported.

mod checker;
mod error;
mod events;
mod floor;
mod objects;
mod people;
mod references;
#[cfg(test)]
mod tests;
mod values;

pub use checker::MAX_TIME_S;
pub use error::InvalidScene;
pub use references::BrokenReference;
