//! Putting people on the new floor after an edit. Whoever stands where a wall has gone up steps aside.

use super::built_scene::BuiltScene;
use super::occupancy::OccupancyGrid;
use super::person::{Body, Motion, Person};
use super::schedule::{ChangePhase, SceneChanged};
use crate::geometry::{Floor, NavPoint};
use bevy::prelude::*;

/// A body that overlaps a wall by no more than this is left to the contact solver.
const MAX_WALL_OVERLAP_M: f32 = 0.02;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SceneChanged, relocate_people.in_set(ChangePhase::Relocate));
}

/// Finds everyone again on the new navmesh, and moves those who no longer fit to the nearest free place.
fn relocate_people(built: Res<BuiltScene>, mut people: Query<(&Person, &Body, &mut Motion)>) {
    let floor = &built.floor;
    let mut occupancy = OccupancyGrid::default();
    let mut displaced = Vec::new();
    for (person, body, mut motion) in &mut people {
        match floor.clear_point_at(motion.position(), body.radius_m - MAX_WALL_OVERLAP_M) {
            Some(nav_point) => {
                motion.nav_point = nav_point;
                occupancy.add(nav_point.at, body.radius_m);
            }
            None => displaced.push((person, body, motion)),
        }
    }

    displaced.sort_unstable_by_key(|(person, ..)| person.id);
    let mut last_placed = None;
    for (_, body, mut motion) in displaced {
        let nearest = floor
            .nearest_clear_point(motion.position(), body.radius_m)
            .or(last_placed)
            .or_else(|| any_point_on(floor))
            .expect("an edit that leaves no floor is refused");
        let nav_point = free_point_near(floor, &occupancy, nearest, body.radius_m).unwrap_or(nearest);
        occupancy.add(nav_point.at, body.radius_m);
        motion.nav_point = nav_point;
        motion.previous_position = nav_point.at;
        motion.velocity = Vec2::ZERO;
        last_placed = Some(nav_point);
    }
}

/// Returns the centre of one of the navmesh's triangles.
fn any_point_on(floor: &Floor) -> Option<NavPoint> {
    floor.mesh.triangles.iter().find_map(|triangle| floor.mesh.locate(triangle.points.iter().sum::<Vec2>() / 3.0))
}

/// Searches for room for a body in sight of `start`, outward along a sunflower spiral, for some six metres.
fn free_point_near(floor: &Floor, occupancy: &OccupancyGrid, start: NavPoint, radius_m: f32) -> Option<NavPoint> {
    /// Turning by this many radians from each point to the next covers a disc evenly.
    const GOLDEN_ANGLE: f32 = 2.399_963;
    const SPIRAL_POINTS: u16 = 4000;
    const SPACING_M: f32 = 0.1;
    let spiral = (0..SPIRAL_POINTS)
        .map(f32::from)
        .map(|index| start.at + Vec2::from_angle(index * GOLDEN_ANGLE) * SPACING_M * index.sqrt());
    let is_clear = |&point: &Vec2| {
        occupancy.is_free(point, radius_m)
            && floor.walls.touching(point, radius_m - MAX_WALL_OVERLAP_M).next().is_none()
    };
    spiral.filter(is_clear).find_map(|point| floor.mesh.raycast(start, point))
}
