//! Letting people through a goal or waypoint no faster than its `max_per_s`, as a turnstile does.

use super::stop::TargetId;
use crate::sim::{BuiltScene, Clock};
use bevy::prelude::*;
use std::collections::BTreeMap;

/// The state of every target that limits its flow.
#[derive(Resource, Clone, Default)]
pub(super) struct FlowLimiter {
    /// The time at which each next lets someone go. The key is its label, which unlike its index survives an edit.
    next_release_s: BTreeMap<String, f64>,
}

impl FlowLimiter {
    /// Lets one person go if the target's limit allows it now, and returns whether it did.
    pub fn try_release(&mut self, built: &BuiltScene, target: TargetId, clock: &Clock) -> bool {
        let Some(max_per_s) = target.max_per_s(built) else { return true };
        let now_s = clock.time_s();
        let next_s = self.next_release_s.entry(target.label(built)).or_insert(f64::MIN);
        if *next_s > now_s + 1e-9 {
            return false;
        }
        // Unused time is not saved up, beyond the part of a step that keeps the rate exact.
        let released_s = if *next_s > now_s - clock.step_s { *next_s } else { now_s };
        *next_s = released_s + 1.0 / max_per_s;
        true
    }
}
