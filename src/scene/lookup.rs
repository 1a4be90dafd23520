//! Finding, adding and removing a scene's objects by kind and name, whichever list holds them.

use super::document::Scene;
use super::object::{ObjectKind, SceneObject};
use super::problem::suggestion;

/// The error of naming an object that the scene does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("there is no {kind} \"{name}\"{}", suggestion(name, known.iter().map(String::as_str)))]
pub struct UnknownName {
    pub kind: ObjectKind,
    pub name: String,
    /// The names that the objects of that kind do have.
    pub known: Vec<String>,
}

impl UnknownName {
    pub(super) fn new(kind: ObjectKind, name: &str, known: &[&str]) -> Self {
        Self { kind, name: name.into(), known: known.iter().map(|&known| known.into()).collect() }
    }
}

/// Implements the accessors from a list of `Kind in field`, which says where the scene keeps each kind of object.
macro_rules! object_lists {
    ($($kind:ident in $($list:ident).+;)+) => {
        impl Scene {
            /// Returns the names of the objects of one kind, in the scene's order.
            pub(crate) fn names(&self, kind: ObjectKind) -> Vec<&str> {
                match kind {
                    $(ObjectKind::$kind => self.$($list).+.iter().map(|object| object.name.as_str()).collect(),)+
                }
            }

            pub(super) fn names_mut(&mut self, kind: ObjectKind) -> Vec<&mut String> {
                match kind {
                    $(ObjectKind::$kind => self.$($list).+.iter_mut().map(|object| &mut object.name).collect(),)+
                }
            }

            /// Returns copies of the objects of one kind, in the scene's order.
            #[cfg(feature = "gui")]
            pub(crate) fn objects(&self, kind: ObjectKind) -> Box<dyn DoubleEndedIterator<Item = SceneObject> + '_> {
                match kind {
                    $(ObjectKind::$kind => Box::new(self.$($list).+.iter().cloned().map(SceneObject::$kind)),)+
                }
            }

            /// Returns a copy of the object of that kind and name.
            pub(crate) fn object(&self, kind: ObjectKind, name: &str) -> Option<SceneObject> {
                match kind {
                    $(ObjectKind::$kind => {
                        self.$($list).+.iter().find(|object| object.name == name).cloned().map(SceneObject::$kind)
                    })+
                }
            }

            /// Replaces the object of the same kind and name, or else adds this one.
            pub(super) fn put(&mut self, object: SceneObject) {
                match object {
                    $(SceneObject::$kind(new) => match self.$($list).+.iter_mut().find(|old| old.name == new.name) {
                        Some(old) => *old = new,
                        None => self.$($list).+.push(new),
                    },)+
                }
            }

            /// Adds an object without looking for one of the same name.
            pub(super) fn push(&mut self, object: SceneObject) {
                match object {
                    $(SceneObject::$kind(new) => self.$($list).+.push(new),)+
                }
            }

            /// Removes the object of that kind and name, if there is one.
            pub(super) fn remove(&mut self, kind: ObjectKind, name: &str) {
                match kind {
                    $(ObjectKind::$kind => self.$($list).+.retain(|object| object.name != name),)+
                }
            }
        }
    };
}

object_lists! {
    Spawn in spawns;
    Goal in goals;
    Stressor in stressors;
    Waypoint in waypoints;
    Zone in zones;
    Road in roads;
    Gauge in gauges;
    Underlay in underlays;
    Door in floor.doors;
    Wall in floor.walls;
    Obstacle in floor.obstacles;
    Area in floor.areas;
    Shadow in floor.shadows;
    Population in populations;
}

impl Scene {
    /// Returns a copy of the object of that kind and name, or an error that suggests what was meant.
    pub(super) fn require(&self, kind: ObjectKind, name: &str) -> Result<SceneObject, UnknownName> {
        self.object(kind, name).ok_or_else(|| UnknownName::new(kind, name, &self.names(kind)))
    }
}
