//! throng is a crowd laboratory: draw a place, fill it with people, and watch or measure how they move.
//!
//! [`Run`] steps a scene, [`Forces`] lets a Bevy plugin push its people, and [`path_time`] is the planner that its
//! runners use. `docs/architecture.md` describes the inside.

// Without the window, what only the window uses is left to the linker.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod behaviour;
#[doc(hidden)]
pub mod bench;
mod cli;
mod experiments;
mod floor;
mod formats;
mod gauges;
#[cfg(feature = "gui")]
mod gui;
pub mod path_time;
mod scene;
mod sim;
mod simulation;
#[cfg(test)]
mod testing;

pub use api::{Error, ForceStep, Forces, Person, Run};
#[doc(hidden)]
pub use cli::main;
