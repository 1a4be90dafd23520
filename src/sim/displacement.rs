//! Putting people on the new floor after an edit. Whoever stands where a wall has gone up steps aside.

use super::placement::OccupancyGrid;
use super::{Body, BuiltScene, ChangePhase, Motion, Person, SceneChanged};
use crate::geometry::{Floor, NavPoint};
use bevy::prelude::*;

/// A body pressed this far into a wall is left to the contact solver.
const PRESSED_M: f32 = 0.02;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SceneChanged, displace.in_set(ChangePhase::Relocate));
}

fn displace(built: Res<BuiltScene>, mut people: Query<(&Person, &Body, &mut Motion)>) {
    let (floor, mut taken, mut displaced) = (&built.floor, OccupancyGrid::default(), Vec::new());
    for (person, body, mut motion) in &mut people {
        match floor.standing_room(motion.position(), body.radius_m - PRESSED_M) {
            Some(nav_point) => {
                motion.nav_point = nav_point;
                taken.add(nav_point.at, body.radius_m);
            }
            None => displaced.push((person.id, body.radius_m, motion)),
        }
    }
    displaced.sort_unstable_by_key(|&(id, ..)| id);
    let mut last = None;
    for (_, radius_m, mut motion) in displaced {
        let anywhere = || {
            floor
                .mesh
                .triangles
                .iter()
                .find_map(|triangle| floor.mesh.locate(triangle.points.iter().sum::<Vec2>() / 3.0))
        };
        let room = floor
            .nearest_room(motion.position(), radius_m)
            .or(last)
            .or_else(anywhere)
            .expect("an edit that leaves no floor is refused");
        let nav_point = free_spot_near(floor, &taken, room, radius_m).unwrap_or(room);
        taken.add(nav_point.at, radius_m);
        (motion.nav_point, motion.previous, motion.velocity, last) =
            (nav_point, nav_point.at, Vec2::ZERO, Some(nav_point));
    }
}

/// Searches outward on a sunflower's spiral, for some six metres.
fn free_spot_near(floor: &Floor, taken: &OccupancyGrid, start: NavPoint, radius_m: f32) -> Option<NavPoint> {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    let spiral =
        (0..4000_u16).map(f32::from).map(|turn| start.at + Vec2::from_angle(turn * GOLDEN_ANGLE) * 0.1 * turn.sqrt());
    let is_clear = |&point: &Vec2| {
        taken.is_free(point, radius_m) && floor.walls.touching(point, radius_m - PRESSED_M).next().is_none()
    };
    spiral.filter(is_clear).find_map(|point| floor.mesh.walk(start, point))
}
