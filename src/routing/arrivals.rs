//! The record of who has left by which goal, and when.

use crate::scene::ObjectKind;
use crate::sim::SceneChange;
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

/// Moves the counts of renamed spawns and goals to their new names.
pub(super) fn follow_renames(change: Res<SceneChange>, mut arrivals: ResMut<Arrivals>) {
    if !change.renames_anything() {
        return;
    }
    arrivals.by_goal.clear();
    for ((spawn, goal), times) in std::mem::take(&mut arrivals.times) {
        let goal = change.new_name(ObjectKind::Goal, &goal);
        *arrivals.by_goal.entry(goal.into()).or_default() += times.count;
        // The new name may be that of a removed object, which keeps its row.
        let row = arrivals.times.entry((change.new_name(ObjectKind::Spawn, &spawn).into(), goal.into()));
        row.and_modify(|other| {
            other.count += times.count;
            other.first_s = other.first_s.min(times.first_s);
            other.last_s = other.last_s.max(times.last_s);
            other.total_travel_s += times.total_travel_s;
        })
        .or_insert(times);
    }
}
