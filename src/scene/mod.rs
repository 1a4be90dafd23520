//! The scene: plain values that say what a place is, who is in it and how they are modelled.
//!
//! A [`Scene`] is read from RON or built by an importer, and may hold any values. [`Scene::validate`] turns it into a
//! [`ValidScene`], which is all that the simulation accepts. Every later change is an [`Edit`] or an [`Override`].
//!
//! Lengths are metres and times seconds. Coordinates are `f64`, so map coordinates are safe here.

mod apply;
mod builtin;
mod check;
mod defaults;
mod distribution;
mod document;
mod edit;
mod file;
mod fingerprint;
mod gauge;
mod lookup;
mod model;
mod object;
mod overrides;
mod parameters;
mod people;
mod population;
mod problem;
mod road;
mod shape;
mod shorthand;
mod storey;
mod stressor;
mod syntax_error;
mod tiles;
mod timetable;
mod tokens;
mod valid;

pub use apply::references_in_route;
pub use builtin::*;
pub use check::MAX_TIME_S;
pub use distribution::*;
pub use document::*;
pub use edit::*;
pub use fingerprint::*;
pub use gauge::*;
pub use model::*;
pub use object::*;
pub use overrides::*;
pub use parameters::*;
pub use people::*;
pub use population::*;
pub use problem::*;
pub use road::*;
pub use shape::*;
pub use storey::*;
pub use stressor::*;
#[cfg(feature = "gui")]
pub use tiles::*;
pub use valid::*;
#[expect(unused_imports, reason = "callers mostly convert these errors with `?`, and need not name them")]
pub use {apply::EditError, check::BrokenReference, check::InvalidScene, file::ParseError};
