//! The account of what is left out of the layers in use, so that nothing goes missing in silence.

use super::entities::Unread;
use super::groups::FilePosition;
use crate::scene::Problem;
use glam::DVec2;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Why something is left out.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Unread {
        kind: String,
        cause: Unread,
    },
    MissingBlock(String),
    ExternalReference(String),
    /// It is part of a block that is inserted on this frozen layer.
    InFrozenBlock(Rc<str>),
    /// It is part of a block that is inserted on a layer in use, but is itself on this other layer.
    OnUnusedLayer(Rc<str>),
    EnclosesNothing,
    /// It is of a kind that means nothing in the layer's role, such as an area among journeys.
    WrongKind,
    /// It is a note that looks like parameters, on another layer than theirs.
    MisplacedNote,
    Overhead,
    Stray,
}

/// Where the first of some things is.
#[derive(Clone, Copy)]
pub enum Place {
    /// In the drawing's own units.
    Plan(DVec2),
    File(FilePosition),
}

/// How many things each layer has lost for each reason, and where the first was.
#[derive(Default)]
pub struct Omissions(BTreeMap<(Rc<str>, Omission), (usize, Place)>);

impl Omissions {
    pub fn add(&mut self, layer: &Rc<str>, omission: Omission, place: Place) {
        self.0.entry((layer.clone(), omission)).or_insert((0, place)).0 += 1;
    }

    /// Returns a warning for each layer and reason.
    pub fn warnings(&self, metres_per_unit: f64) -> impl Iterator<Item = Problem> {
        self.0.iter().map(move |((layer, omission), &(count, place))| {
            let (things, advice) = omission.describe();
            let first = if count > 1 { "the first " } else { "" };
            let warning = |place: String| {
                Problem::warning(format!("layer \"{layer}\": {things} left out ({count}, {first}at {place}){advice}"))
            };
            match place {
                Place::Plan(at) => warning(format!("({:.3}, {:.3})", at.x, at.y)).at(at * metres_per_unit),
                Place::File(position) => warning(format!("{position} of the file")),
            }
        })
    }
}

impl Omission {
    /// Returns the subject and verb of a warning, and the advice that ends it.
    fn describe(&self) -> (String, &'static str) {
        match self {
            Self::Unread { kind, cause: Unread::UnknownType } => {
                (format!("{kind:.40} entities cannot be read, and are"), "; explode them in the CAD program")
            }
            Self::Unread { kind, cause: Unread::Malformed } => {
                (format!("malformed {kind} entities are"), "; audit the drawing in the CAD program")
            }
            Self::MissingBlock(name) => (format!("the block \"{name}\" is not defined in the file, and is"), ""),
            Self::ExternalReference(name) => (
                format!("the external reference \"{name}\" is not in the file, and is"),
                "; bind it in the CAD program",
            ),
            Self::InFrozenBlock(host) => (format!("the parts of blocks on the frozen layer \"{host}\" are"), ""),
            Self::OnUnusedLayer(own) => {
                (format!("the parts of its blocks that are on layer \"{own}\" are"), "; --layer gives that a role")
            }
            Self::EnclosesNothing => ("lines that enclose nothing are".into(), ""),
            Self::WrongKind => ("lines and areas that mean nothing on such a layer are".into(), ""),
            Self::MisplacedNote => ("notes of parameters are".into(), "; move them to jps-parameters"),
            Self::Overhead => ("faces that lie overhead are".into(), ""),
            Self::Stray => ("lines that lie far from the rest of the plan are".into(), ""),
        }
    }
}
