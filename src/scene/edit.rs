//! Changes to a scene, as plain values. The editor, undo and timed events all go by this one route.

use super::model::Model;
use super::object::{ObjectKind, SceneObject};
use super::tiles::Tiles;
use glam::IVec2;
use serde::{Deserialize, Serialize};
use std::fmt;

/// One change to a scene. Its `Display` is a short phrase for the timeline, such as "close East".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Edit {
    /// Adds an object, or replaces the one of that kind and name.
    Put(SceneObject),
    /// Removes the object of that kind and name.
    Remove(ObjectKind, String),
    /// Takes back a removal. Unlike after `Put`, the object carries on where it left off: a spawn does not bring its
    /// people again.
    Restore(SceneObject),
    /// Renames an object from the first name to the second, wherever the name is used.
    Rename(ObjectKind, String, String),
    /// Opens the door of that name.
    Open(String),
    /// Closes the door of that name.
    Close(String),
    /// Adds the block of floor tiles between two grid corners.
    AddTiles(IVec2, IVec2),
    /// Removes the block of floor tiles between two grid corners, with the tile walls inside it.
    RemoveTiles(IVec2, IVec2),
    /// Adds a straight wall along tile edges, between two grid corners.
    AddWall(IVec2, IVec2),
    /// Removes whatever tile wall lies between two grid corners.
    RemoveWall(IVec2, IVec2),
    /// Replaces all the tiles and their walls.
    Tiles(Tiles),
    /// Replaces the preset and all the model's parameters.
    Model(Box<Model>),
}

impl Edit {
    /// Returns the object that the edit adds or replaces, if it is of that sort.
    pub fn object(&self) -> Option<&SceneObject> {
        if let Self::Put(object) | Self::Restore(object) = self { Some(object) } else { None }
    }

    /// Whether the edit adds or replaces a spawn, and so may bring people.
    pub fn puts_spawn(&self) -> bool {
        matches!(self.object(), Some(SceneObject::Spawn(_)))
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Put(object) => write!(f, "set {}", object.name()),
            Self::Remove(_, name) => write!(f, "remove {name}"),
            Self::Restore(object) => write!(f, "restore {}", object.name()),
            Self::Rename(_, from, to) => write!(f, "rename {from} to {to}"),
            Self::Open(name) => write!(f, "open {name}"),
            Self::Close(name) => write!(f, "close {name}"),
            Self::AddTiles(..) => f.write_str("lay floor"),
            Self::RemoveTiles(..) => f.write_str("erase floor"),
            Self::AddWall(..) => f.write_str("build wall"),
            Self::RemoveWall(..) => f.write_str("remove wall"),
            Self::Tiles(_) => f.write_str("change the tiles"),
            Self::Model(_) => f.write_str("change the model"),
        }
    }
}

/// Edits that happen together, at a time in the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub at_s: f64,
    pub edits: Vec<Edit>,
    /// Whether it comes as a surprise, so that nobody walks up to a gate that it will open.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unforeseen: bool,
}

impl Event {
    /// Returns an event that people expect.
    pub fn new(at_s: f64, edits: Vec<Edit>) -> Self {
        Self { at_s, edits, unforeseen: false }
    }

    /// Describes the edits in one line, such as "close East, open West".
    pub fn summary(&self) -> String {
        let mut phrases: Vec<_> = self.edits.iter().map(Edit::to_string).collect();
        phrases.dedup();
        phrases.join(", ")
    }

    /// Returns the number of the step at whose end the event happens: the first that ends at or after its time.
    pub fn step(&self, step_s: f64) -> u64 {
        (self.at_s / step_s - 1e-6).ceil() as u64
    }
}
