//! How walls repel someone near them.
//!
//! By default each wall gives a short, firm push, and the nearest on each side a gentle drift that makes people use a
//! corridor's width. A gap little wider than the body slows them.
//!
//! The spring of Kelchtermans (2018) pushes by `max(D_p − d, 0)`, and the walls of He et al. (2016)
//! by `A exp((r − d) / B)`. The three ways of combining pushes are from Kelchtermans; the smoothing, without which
//! two of them jitter, is throng's.

use super::mechanisms::{Mechanisms, WallRepulsion};
use super::round_obstacles::RoundObstacles;
use crate::geometry::{WALL_RANGE_M, Walls};
use crate::scene::{He, Thesis, Walking, WallMode};
use crate::sim::{Body, BuiltScene, Cause, Clock, Intent, Motion, Snapshots, Steering, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// The time constant of the smoothing, in the modes where only one wall pushes at a time.
const SMOOTHING_S: f32 = 0.2;
/// The share of the driving force that exponential walls may cancel.
const MAX_BRAKING_SHARE: f32 = 0.5;
/// The share of their speed that someone keeps in a gap exactly as wide as their body.
const MIN_SQUEEZE_FACTOR: f32 = 0.3;
/// However narrow the passage, this share of the ground round someone counts as open.
const MIN_OPEN_SHARE: f32 = 0.2;

/// The combined push of the last step, kept for smoothing.
#[derive(Component, Clone, Default)]
pub(super) struct LastWallPush(Option<Vec2>);

impl LastWallPush {
    /// Moves part of the way from the last push to a new one, and returns the result.
    fn smooth(&mut self, push: Vec2, dt: f32) -> Vec2 {
        let smoothed = self.0.unwrap_or(push).lerp(push, (dt / SMOOTHING_S).min(1.0));
        self.0 = Some(smoothed);
        smoothed
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<LastWallPush>();
}

/// A wall within range, as seen from a person's centre.
#[derive(Clone, Copy)]
struct NearWall {
    /// The unit direction from the wall to the person.
    away: Vec2,
    distance_m: f32,
}

impl NearWall {
    /// Returns the gap between the wall and a body of this radius.
    fn gap_m(self, radius_m: f32) -> f32 {
        (self.distance_m - radius_m).max(0.0)
    }
}

fn near_walls(walls: &Walls, position: Vec2) -> impl Iterator<Item = NearWall> {
    walls.near(position).filter_map(move |(_, wall)| {
        let (away, distance_m) = (position - wall.facing_point(position)?).normalize_and_length();
        (distance_m < WALL_RANGE_M).then_some(NearWall { away, distance_m })
    })
}

/// Returns one wall's push under [`WallRepulsion::Steering`], where a length of 1 is as strong as the route.
fn steering_push(model: &Walking, wall: NearWall, radius_m: f32) -> Vec2 {
    wall.away * model.wall_repulsion * (-wall.gap_m(radius_m) / model.wall_range_m).exp()
}

/// Returns one wall's push under [`WallRepulsion::Spring`], in m/s².
fn spring_push(model: &Thesis, wall: NearWall) -> Vec2 {
    wall.away * model.wall_weight * (model.wall_range_m - wall.distance_m).max(0.0)
}

/// Returns one wall's push under [`WallRepulsion::Exponential`], in m/s².
fn exponential_push(model: &He, wall: NearWall, radius_m: f32) -> Vec2 {
    wall.away * model.wall_push * ((radius_m - wall.distance_m) / model.range_m).exp()
}

/// The nearest wall on one side of someone.
#[derive(Clone, Copy)]
struct SideWall {
    /// The distance from their centre to the wall, across their direction of travel.
    distance_m: f32,
    /// How strongly they drift from it, from 0 to 1.
    shyness: f32,
}

/// The walls to someone's left and right, which make the passage that they walk in.
struct Passage {
    left: SideWall,
    right: SideWall,
}

impl Passage {
    const OPEN_SIDE: SideWall = SideWall { distance_m: f32::INFINITY, shyness: 0.0 };
    const OPEN: Self = Self { left: Self::OPEN_SIDE, right: Self::OPEN_SIDE };

    fn add_wall(&mut self, model: &Walking, wall: NearWall, radius_m: f32, forward: Vec2) {
        let leftward = forward.perp_dot(wall.away);
        let side = if leftward > 0.0 { &mut self.right } else { &mut self.left };
        side.distance_m = side.distance_m.min(wall.distance_m / leftward.abs());
        side.shyness = side.shyness.max(leftward.abs() * (-wall.gap_m(radius_m) / model.shyness_range_m).exp());
    }

    /// Returns the gentle drift away from the walls, as a deflection.
    fn drift(&self, model: &Walking, forward: Vec2) -> Vec2 {
        forward.perp() * (self.right.shyness - self.left.shyness) * model.wall_shyness
    }

    /// Returns the share of their speed that someone keeps in a gap so narrow that they have to turn their shoulders.
    fn squeeze_factor(&self, model: &Walking, radius_m: f32) -> f32 {
        let spare_width_m = self.left.distance_m + self.right.distance_m - 2.0 * radius_m;
        MIN_SQUEEZE_FACTOR.lerp(1.0, (spare_width_m / model.squeeze_m).clamp(0.0, 1.0))
    }

    /// Returns the share of the density kernel that lies between the walls. Ground behind a wall is no room to walk
    /// in, so the same neighbours make a denser crowd in a narrow passage.
    fn open_share(&self, model: &Walking) -> f32 {
        // This is within 0.02 of the share of an Epanechnikov kernel that lies beyond a straight line.
        let cut_off = |side: SideWall| 0.5 * (1.0 - side.distance_m / model.density_range_m).max(0.0).powi(2);
        (1.0 - model.wall_crowding * (cut_off(self.left) + cut_off(self.right))).max(MIN_OPEN_SHARE)
    }
}

/// Combines the pushes of several walls into one. Pushes fall with distance, so the nearest wall's is the longest.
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

/// Cuts the part of a push that acts against the unit direction `forward` down to `max_braking`.
fn limit_braking(push: Vec2, forward: Vec2, max_braking: f32) -> Vec2 {
    push - forward * (push.dot(forward) + max_braking).min(0.0)
}

/// The components of a person that wall repulsion uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct WallQuery {
    body: &'static Body,
    motion: &'static Motion,
    last_push: &'static mut LastWallPush,
    intent: &'static mut Intent,
    steering: &'static mut Steering,
}

/// Keeps each person off the walls near them, by bending their direction or with a force.
pub(super) fn keep_off_walls(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    round_obstacles: Res<RoundObstacles>,
    mut people: Query<WallQuery>,
) {
    let model = &built.scene.model;
    let mode = model.walls.mode;
    let walking = &mechanisms.walking;
    par_for_each(&mut people, |item| {
        let WallQueryItem { body, motion, mut last_push, mut intent, mut steering } = item;
        // Only the spring acts on someone who means to stand still.
        if intent.is_still() && mechanisms.walls != WallRepulsion::Spring {
            return;
        }
        // In the other modes, the smoothed push still has to fade when no wall is near.
        if !built.floor.walls.has_any_near(motion.position()) && mode == WallMode::Superposition {
            return;
        }

        let forward = intent.direction;
        let mut passage = Passage::OPEN;
        let pushes = near_walls(&built.floor.walls, motion.position()).map(|wall| match mechanisms.walls {
            WallRepulsion::Steering => {
                passage.add_wall(walking, wall, body.radius_m, forward);
                steering_push(walking, wall, body.radius_m)
            }
            WallRepulsion::Spring => spring_push(&model.thesis, wall),
            WallRepulsion::Exponential if round_obstacles.contains(motion.position() - wall.away * wall.distance_m) => {
                Vec2::ZERO
            }
            WallRepulsion::Exponential => exponential_push(&model.he, wall, body.radius_m),
        });
        let mut push = combine(mode, motion.heading, pushes);
        if mode != WallMode::Superposition {
            push = last_push.smooth(push, clock.dt());
        }

        if mechanisms.walls == WallRepulsion::Steering {
            // A jamb, or the wall behind an exit, steers people; it must not hold them back.
            let deflection = limit_braking(push, forward, 0.0) + passage.drift(walking, forward);
            intent.deflect(Cause::Walls, deflection);
            intent.speed *= passage.squeeze_factor(walking, body.radius_m);
            intent.open_share = passage.open_share(walking);
            return;
        }
        if mechanisms.walls == WallRepulsion::Exponential {
            // These walls reach so far that two jambs, or the wall behind an exit, would stop a pedestrian.
            push = limit_braking(push, forward, MAX_BRAKING_SHARE * intent.speed / mechanisms.relaxation_s);
        }
        steering.force += model.contact.mass_kg * push;
        intent.record_force(Cause::Walls, push * mechanisms.relaxation_s / body.free_speed);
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
