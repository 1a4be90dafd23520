//! throng is a crowd laboratory: draw a place, fill it with people, and watch or measure how they move.
//!
//! [`Run`] steps a scene, [`Forces`] lets a Bevy plugin push its people, and [`path_time`] is the planner that its
//! runners use. `docs/architecture.md` describes the inside.

// Without the window, what only the window uses is left to the linker.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod analysis;
mod behaviour;
mod cli;
mod experiments;
mod formats;
mod geometry;
#[cfg(feature = "gui")]
mod gui;
pub mod path_time;
mod routing;
mod runner;
mod scene;
mod sim;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::main;
#[doc(hidden)]
pub use runner::bench;
pub use runner::{Error, ForceStep, Forces, Person, Run};
