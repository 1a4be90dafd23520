//! Keeping a lane round a wide corner. This is throng's own.
//!
//! Shortest routes all touch the corner, so a broad crowd would queue for a few metres of a broad way. Instead each
//! person holds on to their distance from the inner wall, as far as the number who are bound for that corner calls for.

use super::{Clock, Motion, Navigation, SimStep, Stage, StepSystems, each};
use crate::floor::{Corner, WideLane};
use bevy::prelude::*;

const COUNT_S: f64 = 0.5;
/// A crowd spreads over a metre of width for so many people.
const PEOPLE_A_METRE: f32 = 40.0;
/// A way no wider than this is filled by people's repulsion alone. Lanes are held in full at twice that.
const NARROW_M: f32 = 3.6;

pub(super) fn plugin(app: &mut App) {
    let is_due = |clock: Res<Clock>| clock.is_turn_of(0, COUNT_S);
    app.add_systems(SimStep, hold_lanes.in_set(StepSystems::Spread).run_if(is_due));
}

/// The widest lane at a corner that so many are bound for.
fn widest_m(corner: &Corner, people: u32) -> f32 {
    let share = (corner.opening_m / NARROW_M - 1.0).clamp(0.0, 1.0);
    share * (people as f32 / PEOPLE_A_METRE).min(0.6 * corner.opening_m)
}

fn hold_lanes(stage: Res<Stage>, mut people: Query<(&Motion, &mut Navigation)>) {
    let (mesh, keeping) = (&stage.floor.mesh, stage.scene.model.routing.lane_keeping);
    let mut bound = vec![0; mesh.corners.len()];
    people.iter().filter_map(|(_, navigation)| navigation.next_corner()).for_each(|corner| bound[corner] += 1);
    each(&mut people, |(motion, mut navigation)| {
        let (here, next) = (motion.position(), navigation.next_corner());
        let is_ahead = |lane: &WideLane| {
            let towards = navigation.points().next().map_or(Vec2::ZERO, |point| point - here);
            towards.dot(mesh.corners[lane.corner].at - here) > 0.0
        };
        let held = navigation.lane.filter(is_ahead);
        let fresh = next.filter(|&corner| held.is_none_or(|held| held.corner == corner)).and_then(|id| {
            let corner = Some(&mesh.corners[id]).filter(|corner| corner.jut.is_some())?;
            let berth_m = (keeping * navigation.off_the_wall_m(here)).min(widest_m(corner, bound[id]));
            let on_left = (corner.at - here).perp_dot(corner.outward) < 0.0;
            (berth_m > held.map_or(1.0, |held| held.berth_m)).then_some(WideLane { corner: id, berth_m, on_left })
        });
        navigation.lane = fresh.or(held);
    });
}
