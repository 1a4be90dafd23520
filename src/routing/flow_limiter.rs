//! Letting people through a goal or waypoint no faster than its `max_per_s`, as a turnstile does.

use super::stop::TargetId;
use crate::sim::{BuiltScene, Clock, ObjectId};
use bevy::prelude::*;
use std::collections::BTreeMap;

/// The state of every target that limits its flow.
#[derive(Resource, Clone, Default)]
pub(super) struct FlowLimiter {
    /// The time at which each last let someone go. The next follows from the limit, so a new limit holds at once.
    last_release_s: BTreeMap<ObjectId, f64>,
}

impl FlowLimiter {
    /// Lets one person go if the target's limit allows it now, and returns whether it did.
    pub fn try_release(&mut self, built: &BuiltScene, target: TargetId, clock: &Clock) -> bool {
        let Some(max_per_s) = target.max_per_s(built) else { return true };
        let now_s = clock.time_s();
        let last_s = self.last_release_s.entry(target.id(built)).or_insert(f64::MIN);
        let next_s = *last_s + 1.0 / max_per_s;
        if next_s > now_s + 1e-9 {
            return false;
        }
        // Unused time is not saved up, beyond the part of a step that keeps the rate exact.
        *last_s = if next_s > now_s - clock.step_s { next_s } else { now_s };
        true
    }
}
