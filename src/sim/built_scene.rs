//! The scene as the simulation uses it: the document, together with the geometry that is built from it.

use super::identities::{Identities, ObjectId};
use super::person::Person;
use super::rng;
use crate::geometry::{Floor, Region, TrafficLane};
use crate::scene::{Edit, InvalidScene, ObjectKind, ValidScene};
use bevy::prelude::*;
use rand::Rng;
use std::sync::{Arc, OnceLock};

/// A scene with its floor and areas built. It never changes, and is cheap to clone: an edit makes a new one.
///
/// The goals, waypoints and zones are in the order of the scene's own lists.
#[derive(Resource, Clone)]
pub struct BuiltScene {
    pub scene: Arc<ValidScene>,
    pub floor: Arc<Floor>,
    pub identities: Arc<Identities>,
    pub goals: Arc<[Region]>,
    pub waypoints: Arc<[Region]>,
    /// The lanes that cars drive along.
    pub lanes: Arc<[TrafficLane]>,
    pub zones: Arc<[Region]>,
    /// Each is built when first needed, since clipping it to the floor is slow and most edits let nobody in.
    spawn_areas: Arc<[OnceLock<Region>]>,
}

impl BuiltScene {
    /// Builds the floor, about an origin near it, and the scene's areas.
    pub fn new(scene: ValidScene) -> Self {
        let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
        let identities = Identities::default().after(&[], &scene);
        Self::with_floor(scene, Arc::new(floor), identities)
    }

    /// Builds the scene that these edits lead to, as [`ValidScene::edited`] makes it.
    pub fn edited(&self, edits: &[Edit]) -> Result<Self, InvalidScene> {
        Ok(self.changed_by(&self.scene.applicable(edits), self.scene.edited(edits)?))
    }

    /// Builds another version of this scene, in which an object of the same name is the same object.
    pub fn changed_to(&self, scene: ValidScene) -> Self {
        self.changed_by(&[], scene)
    }

    /// The origin stays, so that positions keep their meaning, and the floor is shared if its shape is the same.
    fn changed_by(&self, edits: &[&Edit], scene: ValidScene) -> Self {
        let floor = if scene.floor.has_same_shape_as(&self.scene.floor) {
            self.floor.clone()
        } else {
            Arc::new(Floor::new(&scene.floor, self.floor.origin))
        };
        let identities = self.identities.after(edits, &scene);
        Self::with_floor(scene, floor, identities)
    }

    fn with_floor(scene: ValidScene, floor: Arc<Floor>, identities: Identities) -> Self {
        Self {
            goals: scene.goals.iter().map(|goal| floor.region(&goal.area)).collect(),
            waypoints: scene.waypoints.iter().map(|waypoint| floor.region(&waypoint.area)).collect(),
            zones: scene.zones.iter().map(|zone| floor.region(&zone.area)).collect(),
            lanes: scene.roads.iter().filter_map(|road| TrafficLane::new(road, &floor)).collect(),
            spawn_areas: scene.spawns.iter().map(|_| OnceLock::new()).collect(),
            scene: Arc::new(scene),
            identities: Arc::new(identities),
            floor,
        }
    }

    /// Returns the index of the spawn that someone came from, unless an edit has removed it.
    pub fn spawn_of(&self, person: &Person) -> Option<usize> {
        self.identities.index_of(person.spawn_id)
    }

    /// Returns the id of the spawn, goal, waypoint, stressor or gauge with this index in the scene.
    pub fn id(&self, kind: ObjectKind, index: usize) -> ObjectId {
        self.identities.of_kind(kind)[index]
    }

    /// Returns the part of a spawn's area that is on the floor.
    pub fn spawn_area(&self, spawn_index: usize) -> &Region {
        let area = &self.scene.spawns[spawn_index].area;
        self.spawn_areas[spawn_index].get_or_init(|| Region::new(&self.floor.part_within(area)))
    }

    /// Returns this run's random stream for one purpose, the spawn of one name and one index, such as a person's id.
    pub fn rng(&self, purpose: &str, spawn: &str, index: u64) -> impl Rng + use<> {
        self.rng_of(ObjectKind::Spawn, purpose, spawn, index)
    }

    /// Does as [`Self::rng`] for an object of any kind. An object keeps its streams when it is renamed.
    pub fn rng_of(&self, kind: ObjectKind, purpose: &str, name: &str, index: u64) -> impl Rng + use<> {
        rng::stream(self.scene.run.seed, purpose, self.identities.first_name(kind, name), index)
    }
}
