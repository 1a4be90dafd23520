//! Which object is which, through edits that rename, remove and add them.
//!
//! A name is only what an object is called now. Whatever outlasts an edit is kept under an [`ObjectId`], so a new name
//! changes nothing, and a new object inherits nothing from a removed one whose name it takes.

use crate::scene::{Edit, ObjectKind, Scene};
use std::collections::BTreeMap;

/// The kinds of object that a run keeps some state for.
const TRACKED_KINDS: [ObjectKind; 5] =
    [ObjectKind::Spawn, ObjectKind::Goal, ObjectKind::Waypoint, ObjectKind::Stressor, ObjectKind::Gauge];

/// Identifies a spawn, goal, waypoint, stressor or gauge throughout a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ObjectId(u32);

/// An object that the scene has, or once had.
#[derive(Clone, PartialEq)]
struct Record {
    kind: ObjectKind,
    name: String,
    first_name: String,
}

/// The identity of every object that a run has had.
#[derive(Clone, Default, PartialEq)]
pub struct Identities {
    /// These are in order of id.
    records: Vec<Record>,
    /// The ids of the objects of each kind that the scene has now, in the scene's order.
    present: BTreeMap<ObjectKind, Vec<ObjectId>>,
    /// The removed objects, in the order of their removal.
    removed: Vec<ObjectId>,
    /// The id of each object in `present`, by its kind and name.
    ids_by_name: BTreeMap<ObjectKind, BTreeMap<String, ObjectId>>,
    /// The index in the scene of each object in `present`.
    indices: BTreeMap<ObjectId, usize>,
}

impl Identities {
    /// Returns the identities for `scene`, which came of applying `edits`, every one with success.
    pub(super) fn after(&self, edits: &[&Edit], scene: &Scene) -> Self {
        let mut next = self.clone();
        for edit in edits {
            next.follow(edit);
        }
        next.indices.clear();
        for kind in TRACKED_KINDS {
            let known = next.ids_by_name.remove(&kind).unwrap_or_default();
            let names = scene.names(kind);
            let ids: Vec<_> =
                names.iter().map(|&name| known.get(name).copied().unwrap_or_else(|| next.add(kind, name))).collect();
            next.ids_by_name.insert(kind, names.into_iter().map(String::from).zip(ids.iter().copied()).collect());
            next.indices.extend(ids.iter().copied().zip(0..));
            next.present.insert(kind, ids);
        }
        next
    }

    /// Follows one edit. New objects get their ids afterwards, from the scene, and all objects their places in it.
    fn follow(&mut self, edit: &Edit) {
        match edit {
            Edit::Rename(kind, from, to) => {
                if let Some(id) = self.names_of(*kind).remove(from) {
                    self.records[id.0 as usize].name.clone_from(to);
                    self.names_of(*kind).insert(to.clone(), id);
                }
            }
            Edit::Remove(kind, name) => {
                if let Some(id) = self.names_of(*kind).remove(name) {
                    self.removed.push(id);
                }
            }
            Edit::Restore(object) if self.find(object.kind(), object.name()).is_none() => {
                let is_same = |&id: &ObjectId| self.record(id).kind == object.kind() && self.name(id) == object.name();
                if let Some(index) = self.removed.iter().rposition(is_same) {
                    let id = self.removed.remove(index);
                    self.names_of(object.kind()).insert(object.name().into(), id);
                }
            }
            _ => {}
        }
    }

    fn names_of(&mut self, kind: ObjectKind) -> &mut BTreeMap<String, ObjectId> {
        self.ids_by_name.entry(kind).or_default()
    }

    fn add(&mut self, kind: ObjectKind, name: &str) -> ObjectId {
        self.records.push(Record { kind, name: name.into(), first_name: name.into() });
        ObjectId(self.records.len() as u32 - 1)
    }

    fn record(&self, id: ObjectId) -> &Record {
        &self.records[id.0 as usize]
    }

    /// Returns the ids of the scene's objects of one kind, in the scene's order.
    pub fn of_kind(&self, kind: ObjectKind) -> &[ObjectId] {
        self.present.get(&kind).map_or(&[], Vec::as_slice)
    }

    /// Returns the id of the scene's object of that kind and name.
    pub fn find(&self, kind: ObjectKind, name: &str) -> Option<ObjectId> {
        self.ids_by_name.get(&kind)?.get(name).copied()
    }

    /// Returns an object's index in the scene's list of its kind, unless it has been removed or is yet to come.
    pub fn index_of(&self, id: ObjectId) -> Option<usize> {
        self.indices.get(&id).copied()
    }

    /// Returns an object's name, or for a removed one its last.
    pub fn name(&self, id: ObjectId) -> &str {
        &self.record(id).name
    }

    /// Returns the name that the object now called `name` had when it was added.
    pub(super) fn first_name<'a>(&'a self, kind: ObjectKind, name: &'a str) -> &'a str {
        self.find(kind, name).map_or(name, |id| &self.record(id).first_name)
    }

    /// Whether any object has this name, or had it when it was removed.
    #[cfg(feature = "gui")]
    pub fn has_had(&self, name: &str) -> bool {
        self.records.iter().any(|record| record.name == name)
    }
}
