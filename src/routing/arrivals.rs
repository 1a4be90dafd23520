//! The record of who has left by which goal, and when.

use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The counts and times of the people who have reached a goal and left.
#[derive(Resource, Clone, Default)]
pub struct Arrivals {
    pub total: u32,
    /// The number who left by each goal, by its name.
    pub by_goal: BTreeMap<String, u32>,
    /// The time of the latest arrival.
    pub last_s: f64,
    /// The times for each pair of a spawn's name and a goal's name.
    pub times: BTreeMap<(Arc<str>, String), ArrivalTimes>,
}

/// When the people from one spawn arrived at one goal.
#[derive(Clone, Copy)]
pub struct ArrivalTimes {
    pub count: u32,
    pub first_s: f64,
    pub last_s: f64,
    /// The sum of their times from entering to leaving.
    pub total_travel_s: f64,
}

impl Arrivals {
    /// Counts someone who came from `spawn` at `entered_s`, and leaves by `goal` now.
    pub(super) fn record(&mut self, spawn: &Arc<str>, goal: &str, entered_s: f64, now_s: f64) {
        self.total += 1;
        self.last_s = now_s;
        *self.by_goal.entry(goal.into()).or_default() += 1;
        let none_yet = ArrivalTimes { count: 0, first_s: now_s, last_s: now_s, total_travel_s: 0.0 };
        let times = self.times.entry((spawn.clone(), goal.into())).or_insert(none_yet);
        times.count += 1;
        times.last_s = now_s;
        times.total_travel_s += now_s - entered_s;
    }
}
