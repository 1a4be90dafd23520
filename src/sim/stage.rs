//! The scene as the simulation uses it: the document, with its floor built and its areas ready for questions.

use super::{Body, Intent, Person, chance};
use crate::floor::{Berth, Floor, Lane, Region};
use crate::scene::{Scene, Shape};
use bevy::prelude::*;
use geo::BooleanOps;
use rand::Rng;
use std::sync::{Arc, OnceLock};

/// The lists of regions are in the order of the scene's lists.
#[derive(Resource, Clone)]
pub struct Stage {
    pub scene: Arc<Scene>,
    pub floor: Arc<Floor>,
    pub goals: Arc<[Region]>,
    pub waypoints: Arc<[Region]>,
    pub lanes: Arc<[Lane]>,
    zones: Arc<[Region]>,
    spawns: Arc<[OnceLock<Region>]>,
}

impl Stage {
    pub fn new(scene: Scene) -> Self {
        let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
        Self::on(Arc::new(floor), scene)
    }

    /// The stage for a changed scene. The origin stays, and so does the floor if it can.
    pub fn changed_to(&self, scene: Scene) -> Self {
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

    fn on(floor: Arc<Floor>, scene: Scene) -> Self {
        Self {
            goals: scene.goals.iter().map(|goal| floor.region(&goal.area)).collect(),
            waypoints: scene.waypoints.iter().map(|waypoint| floor.region(&waypoint.area)).collect(),
            zones: scene.zones.iter().map(|zone| floor.region(&zone.area)).collect(),
            lanes: scene.roads.iter().filter_map(|road| Lane::new(road, &floor)).collect(),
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

    pub fn berth(&self, body: &Body) -> Berth {
        let routing = &self.scene.model.routing;
        Berth {
            radius_m: body.radius_m,
            room_m: routing.corner_room_m,
            opening_share: routing.opening_share,
            lane_m: 0.0,
            wide: None,
        }
    }

    /// Lets the ground set someone's pace. Where zones overlap, the factor farthest from 1 applies.
    pub(super) fn footing(&self, point: Vec2, body: &Body, intent: &mut Intent) {
        let here = self.zones.iter().zip(&self.scene.zones).filter(|(region, _)| region.contains(point));
        let factors = here.map(|(_, zone)| {
            let on_slope = zone.slope.map_or(1.0, |slope| {
                let climbing = Vec2::from_angle(slope.rises_deg.to_radians() as f32).dot(intent.direction);
                let factor = (slope.down as f32).lerp(slope.up as f32, (0.5 + climbing).clamp(0.0, 1.0));
                factor.min(body.slope_speed / body.free_speed)
            });
            (zone.speed_factor as f32 * on_slope, on_slope)
        });
        if let Some((factor, on_slope)) = factors.max_by(|a, b| (a.0 - 1.0).abs().total_cmp(&(b.0 - 1.0).abs())) {
            // A queue on a stair is slower too: Weidmann's greatest flows fall about as the root of free speed.
            (intent.speed, intent.footing) = (intent.speed * factor, on_slope.sqrt());
        }
    }

    /// This run's random stream for one purpose, one named thing and one index, such as a person's id.
    pub fn chance(&self, purpose: &str, subject: &str, index: u64) -> impl Rng + use<> {
        chance::stream(self.scene.run.seed, purpose, subject, index)
    }
}
