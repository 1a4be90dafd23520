//! The scene as the simulation uses it: the document, with its floor built and its areas ready for questions.

use super::{Person, rng};
use crate::geometry::{Floor, Region, TrafficLane};
use crate::scene::{Shape, ValidScene};
use bevy::prelude::*;
use geo::BooleanOps;
use rand::Rng;
use std::sync::{Arc, OnceLock};

/// The lists of regions are in the order of the scene's lists.
#[derive(Resource, Clone)]
pub struct BuiltScene {
    pub scene: Arc<ValidScene>,
    pub floor: Arc<Floor>,
    pub goals: Arc<[Region]>,
    pub waypoints: Arc<[Region]>,
    pub lanes: Arc<[TrafficLane]>,
    pub zones: Arc<[Region]>,
    spawns: Arc<[OnceLock<Region>]>,
}

impl BuiltScene {
    pub fn new(scene: ValidScene) -> Self {
        let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
        Self::on(Arc::new(floor), scene)
    }

    /// The stage for a changed scene. The origin stays, and so does the floor if it can.
    pub fn changed_to(&self, scene: ValidScene) -> Self {
        let is_same = scene.floor == self.scene.floor;
        Self::on(
            if is_same { self.floor.clone() } else { Arc::new(Floor::new(&scene.floor, self.floor.origin)) },
            scene,
        )
    }

    /// The index of the spawn that someone came from, if it is still there.
    pub fn spawn_of(&self, person: &Person) -> Option<usize> {
        self.scene.spawns.iter().position(|spawn| *spawn.name == *person.spawn)
    }

    fn on(floor: Arc<Floor>, scene: ValidScene) -> Self {
        Self {
            goals: scene.goals.iter().map(|goal| floor.region(&goal.area)).collect(),
            waypoints: scene.waypoints.iter().map(|waypoint| floor.region(&waypoint.area)).collect(),
            zones: scene.zones.iter().map(|zone| floor.region(&zone.area)).collect(),
            lanes: scene.roads.iter().filter_map(|road| TrafficLane::new(road, &floor)).collect(),
            spawns: scene.spawns.iter().map(|_| OnceLock::new()).collect(),
            scene: Arc::new(scene),
            floor,
        }
    }

    /// The part of a spawn's area that is on the floor.
    pub fn spawn_area(&self, spawn: usize) -> &Region {
        self.spawns[spawn].get_or_init(|| {
            let area = Shape::union([self.scene.spawns[spawn].area.clone()], self.floor.origin);
            Region::new(&area.intersection(&self.floor.outline))
        })
    }

    /// This run's random stream for one purpose, one named thing and one index, such as a person's id.
    pub fn rng(&self, purpose: &str, subject: &str, index: u64) -> impl Rng + use<> {
        rng::stream(self.scene.run.seed, purpose, subject, index)
    }
}
