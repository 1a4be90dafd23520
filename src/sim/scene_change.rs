//! What an edit has changed, for the systems that make the entities follow it.

use super::built_scene::BuiltScene;
use crate::scene::ObjectKind;
use bevy::prelude::*;
use std::sync::Arc;

/// The change that the `SceneChanged` schedule is running for. Its default, for the start and for a rewind, says that
/// everything is new.
#[derive(Resource, Default)]
pub struct SceneChange {
    /// The scene as it was before the edit.
    pub before: Option<BuiltScene>,
    /// Whether the floor is the very same, so that points of its navmesh and the ids of its parts still hold.
    pub keeps_floor: bool,
    renames: Vec<Rename>,
}

struct Rename {
    kind: ObjectKind,
    from: String,
    to: String,
}

impl SceneChange {
    pub fn between(before: &BuiltScene, after: &BuiltScene) -> Self {
        let mut renames = Vec::new();
        for &kind in ObjectKind::ALL {
            for &id in before.identities.of_kind(kind) {
                let [from, to] = [before, after].map(|built| built.identities.name(id));
                if from != to {
                    renames.push(Rename { kind, from: from.into(), to: to.into() });
                }
            }
        }
        Self { before: Some(before.clone()), keeps_floor: Arc::ptr_eq(&before.floor, &after.floor), renames }
    }

    pub fn renames_anything(&self) -> bool {
        !self.renames.is_empty()
    }

    /// Returns what the object that was called `name` is called now.
    pub fn new_name<'a>(&'a self, kind: ObjectKind, name: &'a str) -> &'a str {
        let rename = self.renames.iter().find(|rename| rename.kind == kind && rename.from == name);
        rename.map_or(name, |rename| &rename.to)
    }

    /// Returns the index in `after` of the object that had this index before, unless it has been removed.
    pub fn new_index(&self, after: &BuiltScene, kind: ObjectKind, index: usize) -> Option<usize> {
        after.identities.index_of(self.before.as_ref()?.id(kind, index))
    }
}
