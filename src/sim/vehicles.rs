//! Cars as entities. Where they are follows from the time alone, so no checkpoint needs to save them.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::crowd::{Crowd, snapshot_crowd};
use super::person::PersonId;
use super::schedule::{ChangePhase, SceneChanged, SimStep, StepPhase};
use super::snapshots::Snapshots;
use bevy::prelude::*;
use std::collections::BTreeSet;

/// A body this near a car is touching it.
const TOUCHING_M: f32 = 0.01;
/// People are looked for this far beyond a car's corners, which is more than any body's radius.
const SEARCH_MARGIN_M: f32 = 1.1;

/// Identifies a car from step to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CarId {
    /// The index of its lane in [`BuiltScene::lanes`].
    pub lane: usize,
    /// Its number among that lane's cars.
    pub number: u64,
}

/// A moving box that nothing slows or turns aside, as it is at the end of this step.
#[derive(Component, Clone, Copy, Debug)]
pub struct Car {
    pub id: CarId,
    pub centre: Vec2,
    /// The unit vector that it drives along.
    pub heading: Vec2,
    /// Its speed, in m/s.
    pub speed: f32,
    /// Half its length and half its width, in metres.
    pub half_size: Vec2,
}

impl Car {
    /// Returns the distance from its outline to a point, or 0 for a point inside.
    pub fn distance_to(&self, point: Vec2) -> f32 {
        let offset = point - self.centre;
        let local = Vec2::new(self.heading.dot(offset), self.heading.perp_dot(offset));
        (local.abs() - self.half_size).max(Vec2::ZERO).length()
    }

    /// Returns the car as it was a short time ago.
    pub fn earlier_by(self, time_s: f32) -> Self {
        Self { centre: self.centre - self.heading * self.speed * time_s, ..self }
    }
}

/// Everyone whom a car has touched during the run.
#[derive(Resource, Clone, Default)]
pub struct StruckByCars(pub BTreeSet<PersonId>);

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<StruckByCars>();
    app.add_systems(SceneChanged, update_cars.in_set(ChangePhase::Rebuild));
    // Collisions are looked for before the cars move on, while they are at the same moment as the crowd.
    app.add_systems(SimStep, (record_collisions, update_cars).chain().in_set(StepPhase::Sense).after(snapshot_crowd));
}

/// Moves, spawns and despawns cars to match those that are on the road at this time.
fn update_cars(mut commands: Commands, built: Res<BuiltScene>, clock: Res<Clock>, mut cars: Query<(Entity, &mut Car)>) {
    let mut unmatched = Vec::new();
    for (lane_index, lane) in built.lanes.iter().enumerate() {
        for (number, along_m) in lane.cars_at(clock.time_s()) {
            let (centre, heading) = lane.line.at(along_m);
            let id = CarId { lane: lane_index, number };
            unmatched.push(Car { id, centre, heading, speed: lane.road.speed as f32, half_size: lane.half_size });
        }
    }
    for (entity, mut car) in &mut cars {
        match unmatched.iter().position(|current| current.id == car.id) {
            Some(index) => *car = unmatched.swap_remove(index),
            None => commands.entity(entity).despawn(),
        }
    }
    commands.spawn_batch(unmatched);
}

fn record_collisions(crowd: Res<Crowd>, cars: Query<&Car>, mut struck: ResMut<StruckByCars>) {
    for car in &cars {
        for person in crowd.within(car.centre, car.half_size.length() + SEARCH_MARGIN_M) {
            if car.distance_to(person.position) < person.radius_m + TOUCHING_M {
                struck.0.insert(person.id);
            }
        }
    }
}
