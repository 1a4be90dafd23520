//! Applying an edit to a scene, and working out the edit that undoes it.

use super::document::Scene;
use super::edit::Edit;
use super::lookup::UnknownName;
use super::object::{ObjectKind, SceneObject};
use super::people::{Destination, Spawn};
use super::problem::Problem;
use super::stressor::{Source, Stressor};
use super::tiles::Tiles;

/// Why an edit does not apply to a scene.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    UnknownName(#[from] UnknownName),
    /// The object to be added has a blank name.
    #[error("the {0} needs a name")]
    Unnamed(ObjectKind),
    /// The new name of an object is blank, or another object of its kind has it.
    #[error("a {kind} needs a name of its own, which \"{name}\" is not")]
    NameUnavailable { kind: ObjectKind, name: String },
}

impl From<EditError> for Problem {
    fn from(error: EditError) -> Self {
        Self::error(error.to_string())
    }
}

impl Edit {
    /// Makes the change and returns the edit that undoes it. If it fails, nothing has changed.
    ///
    /// The new values are not checked; `ValidScene::edited` does that.
    pub fn apply(&self, scene: &mut Scene) -> Result<Self, EditError> {
        match self {
            Self::Put(object) | Self::Restore(object) => put(scene, object),
            Self::Remove(kind, name) => {
                let old = scene.require(*kind, name)?;
                scene.remove(*kind, name);
                Ok(Self::Restore(old))
            }
            Self::Rename(kind, from, to) => rename(scene, *kind, from, to),
            Self::Open(name) => set_door_open(scene, name, true),
            Self::Close(name) => set_door_open(scene, name, false),
            Self::Model(model) => {
                let old = std::mem::replace(&mut scene.model, **model);
                Ok(Self::Model(Box::new(old)))
            }
            &Self::AddTiles(a, b) => Ok(change_tiles(scene, |tiles| tiles.add_floor(a, b))),
            &Self::RemoveTiles(a, b) => Ok(change_tiles(scene, |tiles| tiles.remove_floor(a, b))),
            &Self::AddWall(a, b) => Ok(change_tiles(scene, |tiles| tiles.add_wall(a, b))),
            &Self::RemoveWall(a, b) => Ok(change_tiles(scene, |tiles| tiles.remove_wall(a, b))),
            Self::Tiles(new) => Ok(change_tiles(scene, |tiles| tiles.clone_from(new))),
        }
    }
}

impl Scene {
    /// Applies edits in order and skips those that fail, as an event does whose object has since been removed.
    pub(crate) fn apply_where_possible(&mut self, edits: &[Edit]) {
        for edit in edits {
            edit.apply(self).ok();
        }
    }

    /// Returns those of the edits that [`Self::apply_where_possible`] would not skip.
    pub(crate) fn applicable<'a>(&self, edits: &'a [Edit]) -> Vec<&'a Edit> {
        let mut scene = self.clone();
        edits.iter().filter(|edit| edit.apply(&mut scene).is_ok()).collect()
    }
}

fn put(scene: &mut Scene, object: &SceneObject) -> Result<Edit, EditError> {
    if object.name().trim().is_empty() {
        return Err(EditError::Unnamed(object.kind()));
    }
    let undo = match scene.object(object.kind(), object.name()) {
        Some(old) => Edit::Put(old),
        None => Edit::Remove(object.kind(), object.name().into()),
    };
    scene.put(object.clone());
    Ok(undo)
}

fn set_door_open(scene: &mut Scene, name: &str, open: bool) -> Result<Edit, EditError> {
    let old = scene.require(ObjectKind::Door, name)?;
    for door in scene.floor.doors.iter_mut().filter(|door| door.name == name) {
        door.open = open;
    }
    Ok(Edit::Put(old))
}

fn change_tiles(scene: &mut Scene, change: impl FnOnce(&mut Tiles)) -> Edit {
    let undo = Edit::Tiles(scene.floor.tiles.clone());
    change(&mut scene.floor.tiles);
    undo
}

/// Renames an object and every reference to it.
fn rename(scene: &mut Scene, kind: ObjectKind, from: &str, to: &str) -> Result<Edit, EditError> {
    scene.require(kind, from)?;
    if to.trim().is_empty() || scene.object(kind, to).is_some() {
        return Err(EditError::NameUnavailable { kind, name: to.into() });
    }
    let replace_in = |names: Vec<&mut String>| {
        for name in names.into_iter().filter(|name| *name == from) {
            to.clone_into(name);
        }
    };
    replace_in(scene.names_mut(kind));
    replace_in(references_in_events(scene, kind));
    replace_in(references_in_objects(scene, kind));
    Ok(Edit::Rename(kind, to.into(), from.into()))
}

/// Returns the names by which the events' edits refer to objects of one kind.
fn references_in_events(scene: &mut Scene, kind: ObjectKind) -> Vec<&mut String> {
    let edits = scene.events.iter_mut().flat_map(|event| &mut event.edits);
    let names = edits.flat_map(|edit| match edit {
        Edit::Put(object) | Edit::Restore(object) => match (object.kind() == kind, object) {
            (true, object) => vec![object.name_mut()],
            (false, SceneObject::Spawn(spawn)) => references_in_spawn(spawn, kind),
            (false, SceneObject::Stressor(stressor)) => references_in_stressor(stressor, kind),
            (false, _) => Vec::new(),
        },
        Edit::Remove(removed_kind, name) if *removed_kind == kind => vec![name],
        Edit::Open(name) | Edit::Close(name) if kind == ObjectKind::Door => vec![name],
        _ => Vec::new(),
    });
    names.collect()
}

/// Returns the names by which spawns and deadlines refer to objects of one kind.
fn references_in_objects(scene: &mut Scene, kind: ObjectKind) -> Vec<&mut String> {
    let in_spawns = scene.spawns.iter_mut().flat_map(|spawn| references_in_spawn(spawn, kind));
    in_spawns.chain(scene.stressors.iter_mut().flat_map(|stressor| references_in_stressor(stressor, kind))).collect()
}

fn references_in_spawn(spawn: &mut Spawn, kind: ObjectKind) -> Vec<&mut String> {
    if kind == ObjectKind::Population {
        return vec![&mut spawn.population];
    }
    let routes = spawn.routes.iter_mut().map(|route| (&mut route.via, &mut route.to));
    let routes = routes.chain([(&mut spawn.via, &mut spawn.to)]);
    routes.flat_map(|(via, destination)| references_in_route(via, destination, kind)).collect()
}

/// Returns the names by which a route's waypoints and destination refer to objects of one kind.
pub fn references_in_route<'a>(
    via: &'a mut [String],
    destination: &'a mut Destination,
    kind: ObjectKind,
) -> &'a mut [String] {
    match (kind, destination) {
        (ObjectKind::Waypoint, _) => via,
        (ObjectKind::Goal, Destination::Goal(goal)) => std::slice::from_mut(goal),
        (ObjectKind::Goal, Destination::NearestOf(goals)) => goals,
        _ => &mut [],
    }
}

fn references_in_stressor(stressor: &mut Stressor, kind: ObjectKind) -> Vec<&mut String> {
    match (kind, &mut stressor.source) {
        (ObjectKind::Spawn, Source::Deadline { spawns, .. }) => spawns.iter_mut().collect(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::built_in;

    #[test]
    fn renaming_a_goal_renames_it_in_routes_and_can_be_undone() {
        let mut scene = built_in("station").unwrap().into_inner();
        let undo = Edit::Rename(ObjectKind::Goal, "Trains".into(), "Platforms".into()).apply(&mut scene).unwrap();
        assert_eq!(scene.broken_references(), []);
        assert_eq!(scene.spawns[2].to, Destination::Goal("Platforms".into()));
        undo.apply(&mut scene).unwrap();
        assert_eq!(scene, *built_in("station").unwrap());
        assert!(Edit::Rename(ObjectKind::Goal, "Trains".into(), "Metro".into()).apply(&mut scene).is_err());
    }

    #[test]
    fn renaming_a_goal_renames_it_in_a_spawn_that_an_event_will_bring() {
        let with_goal = |name: &str| {
            let spawn = format!(r#"Spawn((name: "Late", area: Circle((0, 0), 1), to: Goal("{name}")))"#);
            let goal = format!(r#"(name: "{name}", area: Circle((5, 0), 1))"#);
            Scene::from_ron(&format!("(goals: [{goal}], events: [(at_s: 5, edits: [Put({spawn})])])")).unwrap()
        };
        let mut scene = with_goal("East");
        Edit::Rename(ObjectKind::Goal, "East".into(), "Gate".into()).apply(&mut scene).unwrap();
        assert_eq!(scene, with_goal("Gate"));
    }
}
