//! Swinging wide of a blind corner to see round it. He et al. (2016), "Shadow obstacle model for realistic
//! corner-turning behavior in crowd simulation".
//!
//! ```text
//! range = 10 δ        endurable = (180° − inner angle)(1 − δ)        τ_c = 0.5 + 5 (1 − δ)        δ: awareness
//! a = (v₀ n − v) / τ_c    while the blind area is above the endurable one        n: the way that shrinks it fastest
//! ```
//!
//! That force is used under the `He` preset with turning off. Otherwise the shadow obstacle only steers, to
//! `unit(e / 1 s + n / τ_c)`, and turning governs the speed. The safeguards are throng's: only the corner that the route
//! bends round counts, and it lets go for want of progress, at a wall, and in a queue.

use super::identity::Personality;
use super::mechanisms::{Locomotion, Mechanisms};
use super::shadows::{ShadowObstacle, ShadowsByCorner};
use super::turning::TurnState;
use crate::geometry::{ConvexCorner, Walls};
use crate::routing::Navigation;
use crate::scene::Corners;
use crate::sim::{Body, BuiltScene, Cause, Clock, Intent, Motion, Snapshots, Steering, VisibleState, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::f32::consts::PI;

/// The paper's τ_seek, which weighs the route against the corner.
const SEEK_S: f32 = 1.0;
/// Once it has let go, a shadow obstacle acts again only this far above the endurable blind area, in radians.
const HYSTERESIS: f32 = 5.0_f32.to_radians();
/// A shadow obstacle lets go for good of someone who makes no progress for this long.
const PATIENCE_S: f32 = 3.0;
/// Coming this much nearer to the next stop counts as progress.
const PROGRESS_M: f32 = 0.3;
/// Nobody is steered into a wall that is this near their body.
const WALL_GAP_M: f32 = 0.1;
/// Nor are they steered into a wall that will be that near within this time.
const STOPPING_S: f32 = 0.4;

/// The parameters of one shadow obstacle for one person.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShadowParams {
    /// The distance from the corner at which it starts to act.
    pub range_m: f32,
    /// The blind area that the person puts up with, in radians.
    pub endurable_blind_area: f32,
    /// The paper's τ_c. The shorter it is, the harder the person is steered.
    steering_s: f32,
}

impl ShadowParams {
    /// Derives the parameters from a safety awareness, unless there is none or the model states them explicitly.
    pub fn new(model: &Corners, awareness: Option<f32>, corner: &ConvexCorner) -> Self {
        match awareness {
            Some(awareness) if !model.explicit => Self {
                range_m: 10.0 * awareness,
                endurable_blind_area: (PI - corner.inner_angle) * (1.0 - awareness),
                steering_s: 0.5 + 5.0 * (1.0 - awareness),
            },
            _ => Self {
                range_m: model.range_m,
                endurable_blind_area: model.endurable_deg.to_radians(),
                steering_s: model.steering_s,
            },
        }
    }
}

/// A person's state with regard to the shadow obstacle on the next corner of their route.
#[derive(Component, Clone, Default)]
pub struct ShadowObstacleState {
    /// The corner that the shadow obstacle is on, if there is one ahead.
    pub convex_corner: Option<ConvexCorner>,
    /// Whether it steers them in this step.
    pub is_steered: bool,
    /// Whether the blind area was endurable when it was last measured.
    has_seen_enough: bool,
    /// The walking distance left when they last made progress.
    best_remaining_m: f32,
    /// How long they have been steered since then.
    stalled_s: f32,
}

impl ShadowObstacleState {
    /// Tests the paper's four conditions for steering, of which the third is met by taking only the corner ahead.
    fn needs_better_view(
        &mut self,
        corner: &ConvexCorner,
        params: ShadowParams,
        motion: &Motion,
        forward: Vec2,
    ) -> bool {
        let position = motion.position();
        if position.distance_squared(corner.at) >= params.range_m.powi(2) || forward.dot(corner.at - position) <= 0.0 {
            return false;
        }
        let threshold = params.endurable_blind_area + if self.has_seen_enough { HYSTERESIS } else { 0.0 };
        self.has_seen_enough = corner.blind_area(position) <= threshold;
        !self.has_seen_enough && motion.velocity.dot(forward) > 0.0
    }

    /// Tracks their progress for one step, and returns whether they have made any within [`PATIENCE_S`].
    fn is_making_progress(&mut self, remaining_m: f32, dt: f32) -> bool {
        if self.stalled_s < PATIENCE_S && remaining_m < self.best_remaining_m - PROGRESS_M {
            self.best_remaining_m = remaining_m;
            self.stalled_s = 0.0;
        }
        self.stalled_s += dt;
        self.stalled_s < PATIENCE_S
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<ShadowObstacleState>();
}

/// Returns the direction that shrinks the blind area fastest, less any part of it that leads into a nearby wall.
fn direction_to_see_round(corner: &ConvexCorner, walls: &Walls, body: &Body, motion: &Motion) -> Vec2 {
    let position = motion.position();
    let mut direction = corner.direction_to_see_past(position);
    let stopping_m = motion.velocity.dot(direction).max(0.0) * STOPPING_S;
    for (_, wall_point) in walls.touching(position, body.radius_m + WALL_GAP_M + stopping_m) {
        let into_wall = (wall_point - position).normalize_or_zero();
        direction -= into_wall * direction.dot(into_wall).max(0.0);
    }
    direction
}

/// Returns the weight of the corner against the route, from 0 to 1, where the shadow obstacle only steers.
pub(super) fn steering_weight(locomotion: Locomotion, velocity: Vec2, desired_speed: f32) -> f32 {
    match locomotion {
        Locomotion::WalkingLaw => {
            // Someone who shuffles along in a queue fears no collision.
            let speed_ratio = (velocity.length() / desired_speed).min(1.0);
            speed_ratio * speed_ratio
        }
        Locomotion::Seeking => 1.0,
    }
}

/// The components of a person that shadow obstacles use.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct CornerQuery {
    body: &'static Body,
    motion: &'static Motion,
    personality: &'static Personality,
    navigation: &'static Navigation,
    visible: &'static VisibleState,
    turn: &'static TurnState,
    state: &'static mut ShadowObstacleState,
    intent: &'static mut Intent,
    steering: &'static mut Steering,
}

/// Steers each person outward from the next corner of their route, while it hides more than they will endure.
pub(super) fn swing_wide(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    shadows_by_corner: Res<ShadowsByCorner>,
    shadows: Query<&ShadowObstacle>,
    mut people: Query<CornerQuery>,
) {
    let model = &built.scene.model;
    par_for_each(&mut people, |item| {
        let CornerQueryItem { body, motion, navigation, mut state, mut intent, mut steering, .. } = item;
        let entity = navigation.next_corner().and_then(|corner| shadows_by_corner.get(corner));
        let shadow = entity.and_then(|entity| shadows.get(entity).ok());
        let convex_corner = shadow.map(|shadow| shadow.convex_corner).filter(|_| intent.is_on_route);
        if state.convex_corner != convex_corner {
            *state = ShadowObstacleState { convex_corner, best_remaining_m: f32::MAX, ..default() };
        }
        let Some(corner) = convex_corner else { return };

        let params = ShadowParams::new(&model.corners, item.personality.awareness, &corner);
        state.is_steered = item.turn.sweep.is_none()
            && intent.speed > 0.0
            && state.needs_better_view(&corner, params, motion, intent.direction)
            && state.is_making_progress(item.visible.remaining_m, clock.dt());
        if !state.is_steered {
            return;
        }

        let outward = direction_to_see_round(&corner, &built.floor.walls, body, motion);
        if mechanisms.shadows_push {
            let acceleration = (intent.speed * outward - motion.velocity) / params.steering_s.max(clock.dt());
            steering.force += model.contact.mass_kg * acceleration;
            let equivalent_deflection = acceleration * SEEK_S / intent.speed;
            intent.record_force(Cause::Corner, equivalent_deflection);
        } else {
            let weight = steering_weight(mechanisms.locomotion, motion.velocity, intent.speed);
            let steered = intent.direction / SEEK_S + weight * outward / params.steering_s;
            intent.turn_to(Cause::Corner, steered.normalize_or(outward));
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awareness_sets_range_endurable_blind_area_and_steering() {
        let corner = ConvexCorner { at: Vec2::ZERO, outward: Vec2::X, inner_angle: PI / 2.0 };
        let params = |awareness| ShadowParams::new(&Corners::default(), awareness, &corner);
        assert_eq!(params(Some(0.5)), ShadowParams { range_m: 5.0, endurable_blind_area: PI / 4.0, steering_s: 3.0 });
        assert_eq!(
            params(None),
            ShadowParams { range_m: 2.0, endurable_blind_area: 20.0_f32.to_radians(), steering_s: 1.0 }
        );
    }
}
