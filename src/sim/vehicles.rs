//! Cars as entities. Where they are follows from the time alone, so they need no saving.

use super::{BuiltScene, ChangePhase, Clock, Crowd, SceneChanged, SimStep, Snapshots, StepPhase};
use bevy::prelude::*;
use std::collections::BTreeSet;

/// A body this near a car is touching it.
const TOUCHING_M: f32 = 0.01;

/// A box that nothing turns aside, as it is at the end of this step.
#[derive(Component, Clone, Copy, Debug)]
pub struct Car {
    /// The index of its lane, and its number among that lane's cars.
    pub key: (usize, u64),
    pub centre: Vec2,
    /// Unit.
    pub heading: Vec2,
    /// In m/s.
    pub speed: f32,
    /// Half its length and width.
    pub half: Vec2,
}

impl Car {
    /// From its side to a point; 0 inside.
    pub fn distance_to(&self, point: Vec2) -> f32 {
        let local = Vec2::new(self.heading.dot(point - self.centre), self.heading.perp_dot(point - self.centre));
        (local.abs() - self.half).max(Vec2::ZERO).length()
    }

    /// The car as it was some time ago.
    pub fn earlier_by(self, time_s: f32) -> Self {
        Self { centre: self.centre - self.heading * self.speed * time_s, ..self }
    }
}

/// The ids of those whom a car has touched.
#[derive(Resource, Clone, Default)]
pub struct StruckByCars(pub BTreeSet<u32>);

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<StruckByCars>().add_systems(SceneChanged, drive.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, (note_touches, drive).chain().in_set(StepPhase::Sense).after(super::crowd::freeze));
}

fn drive(mut commands: Commands, built: Res<BuiltScene>, clock: Res<Clock>, mut cars: Query<(Entity, &mut Car)>) {
    let on_the_road = built.lanes.iter().enumerate().flat_map(|(index, lane)| {
        lane.cars_at(clock.time_s()).map(move |(number, along_m)| {
            let (centre, heading) = lane.line.at(along_m);
            Car { key: (index, number), centre, heading, speed: lane.road.speed as f32, half: lane.half }
        })
    });
    let mut due: Vec<_> = on_the_road.collect();
    for (entity, mut car) in &mut cars {
        match due.iter().position(|new| new.key == car.key) {
            Some(index) => *car = due.swap_remove(index),
            None => commands.entity(entity).despawn(),
        }
    }
    commands.spawn_batch(due);
}

fn note_touches(crowd: Res<Crowd>, cars: Query<&Car>, mut struck: ResMut<StruckByCars>) {
    for car in &cars {
        let near = crowd.within(car.centre, car.half.length() + 1.1);
        struck.0.extend(near.filter(|one| car.distance_to(one.position) < one.radius_m + TOUCHING_M).map(|one| one.id));
    }
}
