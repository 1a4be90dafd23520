//! Tests that run the real program and read what it writes. They are one test binary, so that Bevy is linked once.

mod commands;
mod hard_scenes;
mod harness;
mod manual;
mod measures;
mod realism;
mod released_parameters;
mod studies;
#[cfg(unix)]
mod survival;
#[cfg(feature = "gui")]
mod window;
