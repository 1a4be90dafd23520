//! Stepping aside in good time for those who come against someone, cross their way or stand in it.
//!
//! Each counts by how soon and how near the two would pass if both went on as they mean to. People look well beyond
//! their near neighbours for this, as far as the crowd lets them see, but only a few times a second.

use super::batch::Pedestrian;
use crate::scene::Walking;
use crate::sim::{Crowd, Intent, Neighbour};
use bevy::prelude::*;

/// People look about them this often.
pub(super) const GLANCE_PERIOD_S: f64 = 0.2;
/// Nobody steps aside for anyone farther off than this.
const MAX_SIGHT_M: f32 = 8.0;
/// A look reaches no farther than this many mean free paths of a line of sight through the crowd.
const MAX_SIGHT_PATHS: f32 = 2.5;
/// Below this opposition, two people are going the same way and do not step aside for each other.
const MIN_OPPOSITION: f32 = 0.1;
/// An encounter is judged this far by where both mean to go, and for the rest by how both now move.
const INTENTION_SHARE: f32 = 0.8;
/// An encounter whose urgency is below e to minus this power is passed over.
const NEGLIGIBLE_EXPONENT: f32 = 4.0;
/// The side on which to pass changes over this distance, so that nobody flips from one to the other.
const SIDE_BLEND_M: f32 = 0.05;
/// Two who would miss each other by less than this have no side to choose from.
const DEAD_HEAT_M: f32 = 1e-6;
/// All the sidesteps together are at most this strong, against 1 for the route.
const MAX_SIDESTEP: f32 = 1.5;

/// How hard someone steers to their left, as they decided when they last looked about them.
#[derive(Component, Clone, Default)]
pub struct Sidestep(pub(super) f32);

/// Returns how hard someone steers to their left to miss the people ahead. `is_visible` says whether walls leave a
/// point in sight, and `density` is that of the crowd round them, which hides those beyond it.
pub(super) fn look_about(
    model: &Walking,
    own: &Pedestrian,
    intent: &Intent,
    density: f32,
    crowd: &Crowd,
    is_visible: impl Fn(Vec2) -> bool,
) -> f32 {
    let hiding_per_m = density * model.sight_blocking_m;
    let sight_m = (MAX_SIGHT_PATHS / hiding_per_m).min(MAX_SIGHT_M);
    // This disc reaches that far ahead, and half as far to either side.
    let in_view = crowd.within(own.position + intent.direction * (0.375 * sight_m), 0.625 * sight_m);
    // Most of those in view go the same way, and are passed over at once.
    let sidesteps = in_view.filter(|other| opposition(own, other) >= MIN_OPPOSITION).filter_map(|other| {
        leftward_from(model, own, intent, hiding_per_m, other).filter(|_| is_visible(other.position))
    });
    (model.sidestep * intent.yield_factor * sidesteps.sum::<f32>()).clamp(-MAX_SIDESTEP, MAX_SIDESTEP)
}

/// Returns 0 for someone who goes the same way, 1 for someone oncoming, and a half for someone who crosses or stands.
fn opposition(own: &Pedestrian, other: &Neighbour) -> f32 {
    0.5 - 0.5 * other.visible.onward_direction.dot(own.onward)
}

/// Returns the sidestep that one other person calls for, from −1 to 1, unless there is no call for any.
pub(super) fn leftward_from(
    model: &Walking,
    own: &Pedestrian,
    intent: &Intent,
    hiding_per_m: f32,
    other: &Neighbour,
) -> Option<f32> {
    let offset = other.position - own.position;
    let opposition = opposition(own, other);
    if opposition < MIN_OPPOSITION || offset.dot(intent.direction) <= 0.0 {
        return None;
    }
    // The other is taken to want the speed that one wants oneself.
    let intended = (intent.direction - other.visible.route_direction) * intent.speed;
    let (closing, closing_speed) =
        (own.velocity - other.velocity).lerp(intended, INTENTION_SHARE).normalize_and_length();
    let time_s = offset.dot(closing) / closing_speed;
    let miss_left_m = closing.perp_dot(offset);
    let miss = miss_left_m / model.sidestep_width_m;
    let exponent = time_s / model.sidestep_time_s + miss * miss + hiding_per_m * offset.length();
    (time_s > 0.0 && exponent < NEGLIGIBLE_EXPONENT).then(|| {
        // There is a custom for passing someone oncoming. With someone who crosses, it only settles a dead heat.
        let is_crossing = !other.is_standing() && miss_left_m.abs() > DEAD_HEAT_M;
        let crossing = if is_crossing { 4.0 * opposition * (1.0 - opposition) } else { 0.0 };
        let keep_right_m = model.keep_right_m * (1.0 - crossing);
        let side = ((miss_left_m + keep_right_m) / SIDE_BLEND_M).clamp(-1.0, 1.0);
        -side * opposition * (-exponent).exp()
    })
}
