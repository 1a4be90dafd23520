//! What walls do to someone near them.
//!
//! By default each wall gives a short, firm push, and the nearest on each side a gentle drift that makes people use a
//! corridor's width. Under the thesis's preset the push is `max(D_p − d, 0)`, and under He's `A exp((r − d) / B)`. The
//! three ways of combining pushes are from Kelchtermans (2018); the smoothing, without which two jitter, is throng's.

use super::mechanisms::{Mechanisms, WallRepulsion};
use crate::geometry::WALL_RANGE_M;
use crate::scene::WallMode;
use crate::sim::{Body, BuiltScene, Cause, Clock, Intent, Motion, Snapshots, Steering, par_for_each};
use bevy::prelude::*;

const SMOOTHING_S: f32 = 0.2;
/// The share of the drive that walls may cancel under the `He` preset.
const MOST_HOLDING: f32 = 0.5;

/// The combined push of the last step.
#[derive(Component, Clone, Default)]
pub(super) struct LastPush(Option<Vec2>);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<LastPush>();
}

/// Pushes fall with distance, so the nearest wall's is the longest.
fn combine(mode: WallMode, heading: Vec2, pushes: impl Iterator<Item = Vec2>) -> Vec2 {
    let impact = |push: &Vec2| match mode {
        WallMode::BiggestImpact => push.length() + (-push.dot(heading)).max(0.0),
        _ => push.length(),
    };
    match mode {
        WallMode::Superposition => pushes.sum(),
        _ => pushes.max_by(|a, b| impact(a).total_cmp(&impact(b))).unwrap_or_default(),
    }
}

pub(super) fn keep_off_walls(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(&Body, &Motion, &mut LastPush, &mut Intent, &mut Steering)>,
) {
    let (model, walking) = (&built.scene.model, &mechanisms.walking);
    // The papers' walls push with a force, and throng's bend the way.
    let is_force = mechanisms.walls != WallRepulsion::Steering;
    par_for_each(&mut people, |(body, motion, mut last, mut intent, mut steering)| {
        if intent.is_still() && mechanisms.walls != WallRepulsion::Spring {
            return;
        }
        if !built.floor.walls.has_any_near(motion.position()) && model.walls.mode == WallMode::Superposition {
            return;
        }
        let (here, forward, mut drift) = (motion.position(), intent.direction, [0.0_f32; 2]);
        let points = built.floor.walls.near(here).filter_map(|(_, wall)| wall.facing_point(here));
        let pushes = points
            .map(|point| (here - point).normalize_and_length())
            .filter(|&(_, distance_m)| distance_m < WALL_RANGE_M);
        let pushes = pushes.map(|(away, distance_m)| {
            if mechanisms.walls == WallRepulsion::Spring {
                return away * model.thesis.wall_weight * (model.thesis.wall_range_m - distance_m).max(0.0);
            } else if mechanisms.walls == WallRepulsion::Exponential {
                return away * model.he.wall_push * ((body.radius_m - distance_m) / model.he.range_m).exp();
            }
            let (gap_m, across) = ((distance_m - body.radius_m).max(0.0), forward.perp_dot(away));
            let side = &mut drift[usize::from(across > 0.0)];
            *side = side.max(across.abs() * (-gap_m / walking.shyness_range_m).exp());
            away * walking.wall_repulsion * (-gap_m / walking.wall_range_m).exp()
        });
        let mut push = combine(model.walls.mode, motion.heading, pushes);
        if model.walls.mode != WallMode::Superposition {
            push = last.0.unwrap_or(push).lerp(push, (clock.dt() / SMOOTHING_S).min(1.0));
            last.0 = Some(push);
        }
        if is_force {
            // He's walls reach so far that two jambs, or the wall behind an exit, would stop a walker.
            push -= forward
                * (push.dot(forward) + MOST_HOLDING * intent.speed / mechanisms.relaxation_s).min(0.0)
                * f32::from(mechanisms.walls == WallRepulsion::Exponential);
            steering.force += model.contact.mass_kg * push;
            intent.record_force(Cause::Walls, push * mechanisms.relaxation_s / body.free_speed);
        } else {
            // A jamb, or the wall behind an exit, steers people; it must not hold them back.
            drift[usize::from(intent.cornering < 0.0)] *= 1.0 - walking.cutting * intent.cornering.abs();
            let shyness = forward.perp() * (drift[1] - drift[0]) * walking.wall_shyness;
            intent.deflect(Cause::Walls, push - forward * push.dot(forward).min(0.0) + shyness);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_farther_wall_ahead_has_more_impact_than_a_nearer_one_beside() {
        let (beside, ahead) = (Vec2::Y * 0.3, Vec2::X * -0.2);
        let combined = |mode| combine(mode, Vec2::X, [beside, ahead].into_iter());
        assert_eq!(combined(WallMode::Superposition), beside + ahead);
        assert_eq!(combined(WallMode::ShortestDistance), beside);
        assert_eq!(combined(WallMode::BiggestImpact), ahead);
    }
}
