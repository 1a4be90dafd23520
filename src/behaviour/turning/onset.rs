//! When a turning region opens: as soon as a sweep that starts now would clear the corner and the inner wall.

use super::sweep::{ROLLOUT_STEPS, Sweep};
use crate::behaviour::mechanisms::Locomotion;
use crate::geometry::Walls;
use crate::routing::{Clearance, RouteTurn};
use crate::sim::{Body, BuiltScene, Motion};
use glam::Vec2;
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// A turn of less than this, in radians, has no turning region.
const MIN_TURN: f32 = 20.0_f32.to_radians();
/// The gap that a sweep must leave between the body and the inner wall.
const INNER_GAP_M: f32 = 0.1;
/// A sweep that leaves less than this gap between the body and the outer wall cannot be put off any longer.
const OUTER_GAP_M: f32 = 0.2;

/// The wall that a predicted path comes too near first.
enum WallConflict {
    Inner,
    Outer,
}

/// Returns the sweep from the present heading to the leg after a bend, unless the turn is too slight.
pub(super) fn sweep_round(bend: &RouteTurn, motion: &Motion, desired_speed: f32) -> Option<Sweep> {
    let entry_direction = motion.velocity.try_normalize()?;
    let mut angle = bend.side * entry_direction.angle_to(bend.exit_direction);
    // A turn of over 180° is measured as a sharp one the other way. It is swept as a U-turn.
    if angle < -FRAC_PI_2 {
        angle = (angle + TAU).min(PI);
    }
    (angle >= MIN_TURN)
        .then(|| Sweep::new(motion.position(), motion.velocity, entry_direction, bend.side * angle, desired_speed))
}

/// Returns how far a point is beyond the line along which the route leaves a bend; negative if it is short of it.
pub(super) fn distance_past_m(bend: &RouteTurn, point: Vec2) -> f32 {
    -bend.side * bend.exit_direction.perp_dot(point - bend.last)
}

/// Whether to start this sweep now. Someone who is swinging wide to see round the corner puts it off until the outer
/// wall leaves no more room.
pub(super) fn is_time_to_turn(
    built: &BuiltScene,
    locomotion: Locomotion,
    bend: &RouteTurn,
    sweep: Sweep,
    body: &Body,
    is_swinging_wide: bool,
) -> bool {
    let model = &built.scene.model;
    let clearance_m = match locomotion {
        Locomotion::WalkingLaw => {
            Clearance::new(&model.routing, body).at_corner(&built.floor.mesh.corners[bend.corner])
        }
        Locomotion::Seeking => body.radius_m + INNER_GAP_M,
    };
    let mut path = [sweep.position; ROLLOUT_STEPS + 1];
    for (slot, point) in path[1..].iter_mut().zip(sweep.rollout(model)) {
        *slot = point;
    }
    let gets_round = distance_past_m(bend, path[ROLLOUT_STEPS]) >= clearance_m;
    if !gets_round || path.iter().any(|point| point.distance_squared(bend.first) < clearance_m * clearance_m) {
        return false;
    }
    match first_wall_conflict(&built.floor.walls, bend, &path, body.radius_m) {
        Some(WallConflict::Inner) => false,
        Some(WallConflict::Outer) => true,
        None => !is_swinging_wide,
    }
}

/// Looks for a wall that is too near a path, at every other point of it.
fn first_wall_conflict(walls: &Walls, bend: &RouteTurn, path: &[Vec2], radius_m: f32) -> Option<WallConflict> {
    for pair in path.windows(2).skip(1).step_by(2) {
        let (previous, point) = (pair[0], pair[1]);
        for (_, wall_point) in walls.touching(point, radius_m + OUTER_GAP_M) {
            let is_inner = bend.side * (point - previous).perp_dot(wall_point - point) > 0.0;
            if !is_inner {
                return Some(WallConflict::Outer);
            }
            if wall_point.distance(point) < radius_m + INNER_GAP_M {
                return Some(WallConflict::Inner);
            }
        }
    }
    None
}
