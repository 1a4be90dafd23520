//! The `throng` program's commands, a file each.
//!
//! Results go to standard output; progress, warnings and errors go to standard error. A doc comment on a field of a
//! `clap` struct is that flag's text in `--help`.

mod check;
mod commands;
mod console;
mod convert;
mod error;
mod input;
mod interrupt;
mod open;
mod run;
mod study;
mod validate;

pub use commands::main;
