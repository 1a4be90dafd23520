//! The scene as the simulation uses it: the document, together with the geometry that is built from it.

use super::person::Person;
use super::rng;
use crate::geometry::{Floor, Region, TrafficLane};
use crate::scene::ValidScene;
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
        Self::with_floor(scene, Arc::new(floor))
    }

    /// Builds an edited version of this scene. The origin stays, so that positions keep their meaning, and the floor
    /// is shared if the edit did not touch it.
    pub fn changed_to(&self, scene: ValidScene) -> Self {
        let floor = if scene.floor == self.scene.floor {
            self.floor.clone()
        } else {
            Arc::new(Floor::new(&scene.floor, self.floor.origin))
        };
        Self::with_floor(scene, floor)
    }

    fn with_floor(scene: ValidScene, floor: Arc<Floor>) -> Self {
        Self {
            goals: scene.goals.iter().map(|goal| floor.region(&goal.area)).collect(),
            waypoints: scene.waypoints.iter().map(|waypoint| floor.region(&waypoint.area)).collect(),
            zones: scene.zones.iter().map(|zone| floor.region(&zone.area)).collect(),
            lanes: scene.roads.iter().filter_map(|road| TrafficLane::new(road, &floor)).collect(),
            spawn_areas: scene.spawns.iter().map(|_| OnceLock::new()).collect(),
            scene: Arc::new(scene),
            floor,
        }
    }

    /// Returns the index of the spawn that someone came from, unless an edit has removed it.
    pub fn spawn_of(&self, person: &Person) -> Option<usize> {
        self.scene.spawns.iter().position(|spawn| *spawn.name == *person.spawn)
    }

    /// Returns the part of a spawn's area that is on the floor.
    pub fn spawn_area(&self, spawn_index: usize) -> &Region {
        let area = &self.scene.spawns[spawn_index].area;
        self.spawn_areas[spawn_index].get_or_init(|| Region::new(&self.floor.part_within(area)))
    }

    /// Returns this run's random stream for one purpose, one named object and one index, such as a person's id.
    pub fn rng(&self, purpose: &str, subject: &str, index: u64) -> impl Rng + use<> {
        rng::stream(self.scene.run.seed, purpose, subject, index)
    }
}
