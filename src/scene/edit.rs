//! Changes to a scene, as plain values. The editor, undo and timed events all go by this one route.

use super::*;
use glam::IVec2;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(clippy::large_enum_variant, reason = "edits are few, and most of them are `Put`")]
pub enum Edit {
    /// Adds a thing, or replaces the one of that kind and name.
    Put(Thing),
    Remove(Kind, String),
    /// From one name to another, wherever it is used.
    Rename(Kind, String, String),
    Open(String),
    Close(String),
    /// Lays the block of tiles between two grid corners.
    AddTiles(IVec2, IVec2),
    /// Takes that block up, with the tile walls inside it.
    RemoveTiles(IVec2, IVec2),
    /// Builds a run of wall along tile edges, between two grid corners.
    AddWall(IVec2, IVec2),
    RemoveWall(IVec2, IVec2),
    /// Replaces all the tiles and their walls.
    Tiles(Tiles),
    Model(Box<Model>),
}

/// Edits that happen together, at a time in the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub at_s: f64,
    pub edits: Vec<Edit>,
}

impl Event {
    pub fn words(&self) -> String {
        let mut words: Vec<_> = self.edits.iter().map(Edit::to_string).collect();
        words.dedup();
        words.join(", ")
    }

    /// It happens at the end of this step: the first that ends at or after its time.
    pub fn step(&self, step_s: f64) -> u64 {
        (self.at_s / step_s - 1e-6).ceil() as u64
    }
}

impl Edit {
    /// Makes the change, and gives the edit that takes it back. Fails, changing nothing, if it names nothing.
    pub fn apply(&self, scene: &mut Scene) -> Result<Self, Problem> {
        let find = |kind: Kind, name: &str| {
            let missing = || format!("there is no {} \"{name}\"{}", kind.word(), suggestion(name, scene.names(kind)));
            scene.thing(kind, name).ok_or_else(|| Problem::error(missing()))
        };
        Ok(match self {
            Self::Put(thing) if thing.name().trim().is_empty() => {
                return Err(Problem::error(format!("the {} needs a name", thing.kind().word())));
            }
            Self::Put(thing) => {
                let back = find(thing.kind(), thing.name())
                    .map_or_else(|_| Self::Remove(thing.kind(), thing.name().into()), Self::Put);
                scene.put(thing.clone());
                back
            }
            Self::Remove(kind, name) => {
                let old = find(*kind, name)?;
                scene.remove(*kind, name);
                Self::Put(old)
            }
            Self::Rename(kind, from, to) => {
                find(*kind, from)?;
                if to.trim().is_empty() || find(*kind, to).is_ok() {
                    return Err(Problem::error(format!(
                        "a {} needs a name of its own, which \"{to}\" is not",
                        kind.word()
                    )));
                }
                scene.rename(*kind, from, to);
                Self::Rename(*kind, to.clone(), from.clone())
            }
            Self::Open(name) | Self::Close(name) => {
                let old = find(Kind::Door, name)?;
                let doors = scene.floor.doors.iter_mut().filter(|door| door.name == *name);
                doors.for_each(|door| door.open = matches!(self, Self::Open(_)));
                Self::Put(old)
            }
            Self::Model(model) => Self::Model(Box::new(std::mem::replace(&mut scene.model, **model))),
            &Self::AddTiles(a, b) => scene.change_tiles(|tiles| tiles.lay(a, b)),
            &Self::RemoveTiles(a, b) => scene.change_tiles(|tiles| tiles.take_up(a, b)),
            &Self::AddWall(a, b) => scene.change_tiles(|tiles| tiles.build_wall(a, b)),
            &Self::RemoveWall(a, b) => scene.change_tiles(|tiles| tiles.remove_wall(a, b)),
            Self::Tiles(new) => scene.change_tiles(|tiles| tiles.clone_from(new)),
        })
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Put(thing) => write!(f, "set {}", thing.name()),
            Self::Remove(_, name) => write!(f, "remove {name}"),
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

impl Scene {
    /// The scene after these edits, passing over those that name nothing. Fails if a value would be out of range.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Result<Self, Problem> {
        let mut scene = self.clone();
        edits.iter().for_each(|edit| drop(edit.apply(&mut scene)));
        scene.bad_values_now().into_iter().next().map_or(Ok(scene), Err)
    }

    /// Its events, in the order in which they happen.
    pub(crate) fn timeline(&self) -> Vec<Event> {
        let mut events = self.events.clone();
        events.sort_by_key(|event| event.step(self.run.step_s));
        events
    }

    fn change_tiles(&mut self, change: impl FnOnce(&mut Tiles)) -> Edit {
        let back = Edit::Tiles(self.floor.tiles.clone());
        change(&mut self.floor.tiles);
        back
    }

    fn rename(&mut self, kind: Kind, from: &str, to: &str) {
        let rename = |name: &mut String| {
            if name == from {
                to.clone_into(name);
            }
        };
        self.names_mut(kind).into_iter().for_each(rename);
        for edit in self.events.iter_mut().flat_map(|event| &mut event.edits) {
            match edit {
                Edit::Put(thing) if thing.kind() == kind => rename(thing.name_mut()),
                Edit::Remove(of, name) if *of == kind => rename(name),
                Edit::Open(name) | Edit::Close(name) if kind == Kind::Door => rename(name),
                _ => {}
            }
        }
        for spawn in &mut self.spawns {
            let routes = spawn.routes.iter_mut().map(|route| (&mut route.via, &mut route.to));
            for (via, destination) in routes.chain([(&mut spawn.via, &mut spawn.to)]) {
                match (kind, destination) {
                    (Kind::Waypoint, _) => via.iter_mut().for_each(rename),
                    (Kind::Goal, Destination::Goal(name)) => rename(name),
                    (Kind::Goal, Destination::NearestOf(names)) => names.iter_mut().for_each(rename),
                    _ => {}
                }
            }
            if kind == Kind::Population {
                rename(&mut spawn.population);
            }
        }
        for stressor in self.stressors.iter_mut().filter(|_| kind == Kind::Spawn) {
            if let Source::Deadline { spawns, .. } = &mut stressor.source {
                spawns.iter_mut().for_each(rename);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn renaming_a_goal_renames_it_in_routes_and_can_be_taken_back() {
        let mut scene = built_in("station").unwrap();
        let back = Edit::Rename(Kind::Goal, "Trains".into(), "Platforms".into()).apply(&mut scene).unwrap();
        assert_eq!((scene.loose_ends(), &scene.spawns[2].to), (vec![], &Destination::Goal("Platforms".into())));
        back.apply(&mut scene).unwrap();
        assert_eq!(scene, built_in("station").unwrap());
        assert!(Edit::Rename(Kind::Goal, "Trains".into(), "Metro".into()).apply(&mut scene).is_err());
    }
}
