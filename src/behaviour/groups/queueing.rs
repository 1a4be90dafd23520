//! Keeping a group together in a queue, under the walking law. This is throng's own.
//!
//! In a queue everyone is slower than they wish to be, so the flocking's changes of speed do little. Instead those in
//! front wait for the last member, strangers let those behind by as they squeeze forward, and all close in from the
//! sides. Each of these grows
//! with how much a crowd holds the last member up, so none acts on open ground.

use crate::geometry::Floor;
use crate::scene::Groups;
use crate::sim::{Cause, Intent, Motion, VisibleState};
use glam::Vec2;

/// The last member starts to be held up below this share of their desired speed.
const HELD_UP_BELOW: f32 = 0.75;
/// They are wholly held up below this share.
const STOPPED_BELOW: f32 = 0.25;
/// The depth that a group keeps to in a jam, as a share of the side of a square of its members at their spacing.
const DEPTH_SHARE: f32 = 0.3;
/// Someone farther ahead than that lets the excess close in this time.
const CLOSING_S: f32 = 1.5;
/// Those who wait still creep on at this speed in m/s, so that waiting cannot lock a queue.
const WAITING_SPEED: f32 = 0.1;
/// Nobody waits this near a wall, where they might stop up a door or a passage.
const WAITING_ROOM_M: f32 = 1.5;
/// Someone this far behind the middle of the group, or to one side of it, makes their greatest effort.
const FULL_EFFORT_M: f32 = 1.0;
/// The share of their personal space that they then give up.
const SQUEEZING: f32 = 0.8;
/// The share by which their desired speed then rises.
const HURRYING: f32 = 0.5;
/// The strength with which they then close in from the side, against 1 for their route.
const CLOSING_IN: f32 = 0.5;
/// Those behind are treated as if they had made up this share of the way to their front member.
const SHARED_PRECEDENCE: f32 = 0.9;

/// A member of a group who is under way.
pub(super) struct Walker<'a> {
    pub motion: &'a Motion,
    /// How far they are ahead of the last member, along the route.
    pub lead_m: f32,
    /// How crowded it is round them, from 0 to 1.
    pub crowding: f32,
    pub intent: &'a mut Intent,
    pub visible: &'a mut VisibleState,
}

impl Walker<'_> {
    /// Returns the speed that they make along their way.
    fn forward_speed(&self) -> f32 {
        self.motion.velocity.dot(self.intent.direction).max(0.0)
    }

    /// Returns how much a crowd holds them up, from 0 to 1.
    fn hold_up(&self) -> f32 {
        let speed_share = self.forward_speed() / self.intent.speed;
        self.crowding * ((HELD_UP_BELOW - speed_share) / (HELD_UP_BELOW - STOPPED_BELOW)).clamp(0.0, 1.0)
    }
}

/// Adjusts the intents of one group's walkers so that they stay close, while a crowd holds the last of them up.
pub(super) fn close_up(model: &Groups, floor: &Floor, walkers: &mut [Walker]) {
    let Some(last) = walkers.iter().min_by(|a, b| a.lead_m.total_cmp(&b.lead_m)) else { return };
    let (last_speed, hold_up) = (last.forward_speed(), last.hold_up());
    if hold_up == 0.0 {
        return;
    }
    let count = walkers.len() as f32;
    let centre = walkers.iter().map(|walker| walker.motion.position()).sum::<Vec2>() / count;
    let mean_lead_m = walkers.iter().map(|walker| walker.lead_m).sum::<f32>() / count;
    let front_lead_m = walkers.iter().map(|walker| walker.lead_m).fold(0.0, f32::max);
    let depth_m = DEPTH_SHARE * model.spacing_m * count.sqrt() / hold_up;
    let effort = |distance_m: f32| hold_up * (distance_m / FULL_EFFORT_M).clamp(-1.0, 1.0);

    for Walker { motion, lead_m, intent, visible, .. } in walkers {
        let position = motion.position();
        if *lead_m > depth_m && floor.walls.touching(position, WAITING_ROOM_M).next().is_none() {
            let limit = last_speed - (*lead_m - depth_m) / CLOSING_S;
            intent.speed = intent.speed.min(limit.max(WAITING_SPEED));
        }

        let let_by_m = SHARED_PRECEDENCE * hold_up * (front_lead_m - *lead_m);
        visible.remaining_m = (visible.remaining_m - let_by_m).max(0.0);

        let catching_up = effort(mean_lead_m - *lead_m).max(0.0);
        intent.personal_space_factor *= 1.0 - SQUEEZING * catching_up;
        intent.speed *= 1.0 + HURRYING * catching_up;

        if floor.mesh.raycast(motion.nav_point, centre).is_some() {
            let left = intent.direction.perp();
            let direction = intent.direction + left * CLOSING_IN * effort(left.dot(centre - position));
            intent.turn_to(Cause::Group, direction.normalize());
        }
    }
}
