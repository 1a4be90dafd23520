//! Swinging wide of a blind corner to see round it. He et al. (2016), "Shadow obstacle model for realistic
//! corner-turning behavior in crowd simulation".
//!
//! ```text
//! range = 10 δ        endurable = (180° − inner angle)(1 − δ)        τ_c = 0.5 + 5 (1 − δ)        δ: awareness
//! a = (v₀ n − v) / τ_c    while the blind area is above the endurable one        n: the way that shrinks it fastest
//! ```
//!
//! That force is used under the `He` preset with turning off. Otherwise the shadow obstacle only steers, to
//! `unit(e / 1 s + n / τ_c)`, and turning governs the speed. The guards are throng's: only the corner that the route
//! bends round counts, and it lets go for want of progress, at a wall, and in a queue.

use super::identity::Character;
use super::mechanisms::{Locomotion, Mechanisms};
use super::shadows::{Shadow, Shadows};
use super::turning::Turn;
use crate::geometry::ConvexCorner;
use crate::routing::Navigation;
use crate::scene::Corners;
use crate::sim::{Body, BuiltScene, Cause, Clock, Intent, Motion, Snapshots, Steering, VisibleState, par_for_each};
use bevy::prelude::*;
use std::f32::consts::PI;

/// The paper's τ_seek, which weighs the route against the corner.
const SEEK_S: f32 = 1.0;
/// Once it has let go, a shadow obstacle acts again only this far above the endurable blind area, in radians.
const REARM: f32 = 5.0_f32.to_radians();
/// It lets go for good of someone who comes no [`PROGRESS_M`] nearer in this long.
const PATIENCE_S: f32 = 3.0;
const PROGRESS_M: f32 = 0.3;
/// Nobody is steered into a wall that is this near their body, or will be in this time.
const WALL_GAP_M: f32 = 0.1;
const STOPPING_S: f32 = 0.4;

/// How someone takes a blind corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShadowParams {
    pub range_m: f32,
    /// The blind area that they put up with, in radians.
    pub endurable: f32,
    steering_s: f32,
}

impl ShadowParams {
    pub fn new(model: &Corners, awareness: Option<f32>, convex_corner: &ConvexCorner) -> Self {
        match awareness.filter(|_| !model.explicit) {
            Some(awareness) => Self {
                range_m: 10.0 * awareness,
                endurable: (PI - convex_corner.inner) * (1.0 - awareness),
                steering_s: 0.5 + 5.0 * (1.0 - awareness),
            },
            None => Self {
                range_m: model.range_m,
                endurable: model.endurable_deg.to_radians(),
                steering_s: model.steering_s,
            },
        }
    }
}

/// Someone's dealings with the shadow obstacle that their route goes to next.
#[derive(Component, Clone, Default)]
pub struct ShadowObstacleState {
    pub convex_corner: Option<ConvexCorner>,
    pub is_steered: bool,
    has_seen_enough: bool,
    /// The walking distance left when they last made progress.
    best_m: f32,
    stalled_s: f32,
}

impl ShadowObstacleState {
    /// The paper's four conditions, of which the third is met by taking only the corner ahead.
    fn is_blind(
        &mut self,
        convex_corner: &ConvexCorner,
        shadow_params: ShadowParams,
        motion: &Motion,
        way: Vec2,
    ) -> bool {
        let here = motion.position();
        if here.distance_squared(convex_corner.at) >= shadow_params.range_m.powi(2)
            || way.dot(convex_corner.at - here) <= 0.0
        {
            return false;
        }
        let least = shadow_params.endurable + if self.has_seen_enough { REARM } else { 0.0 };
        self.has_seen_enough = convex_corner.blind_area(here) <= least;
        !self.has_seen_enough && motion.velocity.dot(way) > 0.0
    }

    fn has_patience(&mut self, remaining_m: f32, dt: f32) -> bool {
        if self.stalled_s < PATIENCE_S && remaining_m < self.best_m - PROGRESS_M {
            (self.best_m, self.stalled_s) = (remaining_m, 0.0);
        }
        self.stalled_s += dt;
        self.stalled_s < PATIENCE_S
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<ShadowObstacleState>();
}

type Walker<'a> = (&'a Body, &'a Motion, &'a Character, &'a Navigation, &'a VisibleState, &'a Turn);

pub(super) fn swing_wide(
    mechanisms: Res<Mechanisms>,
    (built, clock): (Res<BuiltScene>, Res<Clock>),
    (at_corner, shadows): (Res<Shadows>, Query<&Shadow>),
    mut people: Query<(Walker, &mut ShadowObstacleState, &mut Intent, &mut Steering)>,
) {
    let model = &built.scene.model;
    par_for_each(
        &mut people,
        |((body, motion, character, navigation, visible, turn), mut shadow_state, mut intent, mut steering)| {
            let shadow = navigation.next_corner().and_then(|corner| shadows.get((*at_corner.0.get(corner)?)?).ok());
            let convex_corner = shadow.map(|shadow| shadow.convex_corner).filter(|_| intent.is_on_route);
            if shadow_state.convex_corner != convex_corner {
                *shadow_state = ShadowObstacleState { convex_corner, best_m: f32::MAX, ..default() };
            }
            let Some(convex_corner) = convex_corner else { return };
            let shadow_params = ShadowParams::new(&model.corners, character.awareness, &convex_corner);
            shadow_state.is_steered = turn.sweep.is_none()
                && intent.speed > 0.0
                && shadow_state.is_blind(&convex_corner, shadow_params, motion, intent.direction)
                && shadow_state.has_patience(visible.remaining_m, clock.dt());
            if !shadow_state.is_steered {
                return;
            }
            let mut way = convex_corner.way_to_see(motion.position());
            let stopping_m = motion.velocity.dot(way).max(0.0) * STOPPING_S;
            for (_, point) in built.floor.walls.touching(motion.position(), body.radius_m + WALL_GAP_M + stopping_m) {
                let into = (point - motion.position()).normalize_or_zero();
                way -= into * way.dot(into).max(0.0);
            }
            if mechanisms.shadows_push {
                let acceleration = (intent.speed * way - motion.velocity) / shadow_params.steering_s.max(clock.dt());
                steering.force += model.contact.mass_kg * acceleration;
                let pull = acceleration * SEEK_S / intent.speed;
                intent.record_force(Cause::Corner, pull);
            } else {
                // Someone who shuffles along in a queue fears no collision.
                let pace = (motion.velocity.length() / intent.speed).min(1.0);
                let weight = if mechanisms.locomotion == Locomotion::WalkingLaw { pace * pace } else { 1.0 };
                let steered = intent.direction / SEEK_S + weight * way / shadow_params.steering_s;
                intent.turn_to(Cause::Corner, steered.normalize_or(way));
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awareness_sets_range_endurable_blind_area_and_steering() {
        let convex_corner = ConvexCorner { at: Vec2::ZERO, outward: Vec2::X, inner: PI / 2.0 };
        let shadow_params = |awareness| ShadowParams::new(&Corners::default(), awareness, &convex_corner);
        assert_eq!(shadow_params(Some(0.5)), ShadowParams { range_m: 5.0, endurable: PI / 4.0, steering_s: 3.0 });
        assert_eq!(
            shadow_params(None),
            ShadowParams { range_m: 2.0, endurable: 20.0_f32.to_radians(), steering_s: 1.0 }
        );
    }
}
