//! throng is a crowd laboratory: draw a place, fill it with people, and watch or measure how they move.
//!
//! `docs/architecture.md` describes the modules. Each uses only those listed before it there.

mod analysis;
mod behaviour;
#[doc(hidden)]
pub mod bench;
mod cli;
mod experiments;
mod floor;
mod formats;
#[cfg(feature = "gui")]
mod gui;
pub mod path_time;
mod scene;
mod sim;
mod simulation;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::main;
