//! Keeping a lane round a wide corner. This is throng's own.
//!
//! Shortest routes all touch the corner, so a broad crowd would queue for a few metres of a broad way. Instead each
//! person holds on to their distance from the inner wall, as far as the number who are bound for that corner calls for.

use super::{Clock, Motion, Navigation, SimStep, Stage, StepSystems, each};
use crate::floor::{Corner, WideLane};
use bevy::prelude::*;

const COUNT_S: f64 = 0.5;
/// A way no wider than this is filled by people's repulsion alone. Lanes are held in full at twice that.
const NARROW_M: f32 = 3.6;

pub(super) fn plugin(app: &mut App) {
    let is_due = |clock: Res<Clock>| clock.is_turn_of(0, COUNT_S);
    app.add_systems(SimStep, hold_lanes.in_set(StepSystems::Spread).run_if(is_due));
}

/// Those who are bound for one corner.
#[derive(Clone, Default)]
struct Stream {
    people: u32,
    /// Their distances from the inner wall, added up. Whole numbers give the same sum in any order.
    off_the_wall_cm: u64,
}

impl Stream {
    /// The share of their distance from the inner wall that each keeps. The stream narrows evenly: a limit on the
    /// distance would put everyone beyond it into one lane.
    fn share_kept(&self, corner: &Corner, people_a_metre: f32) -> f32 {
        let wideness = (corner.opening_m / NARROW_M - 1.0).clamp(0.0, 1.0);
        let needed_m = wideness * (self.people as f32 / people_a_metre).min(0.9 * corner.opening_m);
        let width_m = 0.02 * self.off_the_wall_cm as f32 / self.people as f32;
        needed_m / width_m.max(needed_m).max(1.0)
    }
}

fn hold_lanes(stage: Res<Stage>, mut people: Query<(&Motion, &mut Navigation)>) {
    let (mesh, routing) = (&stage.floor.mesh, stage.scene.model.routing);
    let mut streams = vec![Stream::default(); mesh.corners.len()];
    for (motion, navigation) in &people {
        if let Some(corner) = navigation.next_corner() {
            streams[corner].people += 1;
            streams[corner].off_the_wall_cm += (100.0 * navigation.off_the_wall_m(motion.position())) as u64;
        }
    }
    each(&mut people, |(motion, mut navigation)| {
        let (here, next) = (motion.position(), navigation.next_corner());
        let is_ahead = |lane: &WideLane| {
            let towards = navigation.points().next().map_or(Vec2::ZERO, |point| point - here);
            towards.dot(mesh.corners[lane.corner].at - here) > 0.0
        };
        let held = navigation.lane.filter(is_ahead);
        let fresh = next.filter(|&corner| held.is_none_or(|held| held.corner == corner)).and_then(|id| {
            let corner = Some(&mesh.corners[id]).filter(|corner| corner.jut.is_some())?;
            let share = routing.lane_keeping * streams[id].share_kept(corner, routing.people_a_metre);
            let berth_m = (share * navigation.off_the_wall_m(here)).min(0.9 * corner.opening_m);
            let on_left = (corner.at - here).perp_dot(corner.outward) < 0.0;
            (berth_m > held.map_or(1.0, |held| held.berth_m)).then_some(WideLane { corner: id, berth_m, on_left })
        });
        navigation.lane = fresh.or(held);
    });
}
