//! The count of who has entered from each spawn, who is still to come, and how long those who found no room waited.
//!
//! A spawn whose timetable is edited goes on as if it had always had the new one: whoever it makes due from now on
//! comes, and so does whoever it had due earlier and is not among those who have entered.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::identities::ObjectId;
use super::person::Person;
use super::scene_change::SceneChange;
use super::schedule::{ChangePhase, SceneChanged};
use super::snapshots::Snapshots;
use crate::scene::{ObjectKind, Spawn};
use bevy::prelude::*;
use std::collections::{BTreeMap, VecDeque};

/// How many people have entered, in all and from each spawn.
#[derive(Resource, Clone, Default)]
pub struct Entries {
    pub total: u32,
    /// There is a record for each spawn that has had anyone due, even if it has since been removed.
    by_spawn: BTreeMap<ObjectId, SpawnEntries>,
}

/// The entries from one spawn.
#[derive(Clone, Default)]
pub(super) struct SpawnEntries {
    pub entered: u64,
    /// How many of those came by an earlier timetable, and do not count towards the present one.
    pub carried: u64,
    /// The step in which room was last looked for.
    pub attempted_step: Option<u64>,
    /// Those who wait for room, the earliest first.
    backlog: VecDeque<Backlog>,
    delays: Delays,
}

/// People who became due together, and found no room.
#[derive(Clone, Copy)]
struct Backlog {
    /// The number after that of the last of them.
    end: u64,
    since_s: f64,
}

/// How far behind its timetable a spawn's people entered.
#[derive(Clone, Copy, Default)]
pub struct Delays {
    /// How many entered late.
    pub count: u64,
    pub total_s: f64,
    pub longest_s: f64,
    /// How many were still waiting for room when the spawn was removed.
    pub turned_away: u64,
}

impl SpawnEntries {
    /// Counts those who have just entered. `due` is how many should have by now, those carried included.
    pub fn record(&mut self, entering: u64, due: u64, now_s: f64) {
        for number in self.entered..self.entered + entering {
            while self.backlog.pop_front_if(|backlog| backlog.end <= number).is_some() {}
            if let Some(backlog) = self.backlog.front() {
                self.delays.count += 1;
                self.delays.total_s += now_s - backlog.since_s;
                self.delays.longest_s = self.delays.longest_s.max(now_s - backlog.since_s);
            }
        }
        self.entered += entering;
        if due > self.backlog.back().map_or(0, |backlog| backlog.end).max(self.entered) {
            self.backlog.push_back(Backlog { end: due, since_s: now_s });
        }
    }

    /// Takes up the timetable of `spawn`. `before` is what the spawn was a moment ago, unless it has been restored.
    fn change_timetable(&mut self, before: Option<&Spawn>, spawn: &Spawn, clock: &Clock) {
        let now_s = clock.time_s();
        // Those whom a new flow makes due in this very step have not had their turn yet.
        let is_new = |flow: &&_| before.is_some_and(|before| !before.flows.contains(flow));
        let just_due: u64 =
            spawn.flows.iter().filter(is_new).map(|flow| flow.due(now_s) - flow.due(now_s - clock.step_s)).sum();
        self.carried = self.entered.saturating_sub(spawn.due(now_s).saturating_sub(just_due));
        let due = self.carried + spawn.due(now_s).saturating_sub(just_due);
        self.backlog.iter_mut().for_each(|backlog| backlog.end = backlog.end.min(due));
        self.attempted_step = None;
    }
}

impl Entries {
    /// Returns the record of the spawn with this index, unless it has had nobody due.
    pub(super) fn of(&self, built: &BuiltScene, spawn: usize) -> Option<&SpawnEntries> {
        self.by_spawn.get(&built.id(ObjectKind::Spawn, spawn))
    }

    pub(super) fn of_mut(&mut self, built: &BuiltScene, spawn: usize) -> &mut SpawnEntries {
        self.by_spawn.entry(built.id(ObjectKind::Spawn, spawn)).or_default()
    }

    /// Counts the people of a spawn's present timetable who have entered.
    fn entered_from(&self, built: &BuiltScene, spawn: usize) -> u64 {
        self.of(built, spawn).map_or(0, |entries| entries.entered - entries.carried)
    }

    /// Returns how many people of the spawn with this index have not entered, whether they are due or not.
    pub fn still_to_come(&self, built: &BuiltScene, spawn: usize) -> u64 {
        built.scene.spawns[spawn].head_count().saturating_sub(self.entered_from(built, spawn))
    }

    /// Returns how many people of the spawn with this index are due, but have found no room.
    pub fn waiting_for_room(&self, built: &BuiltScene, spawn: usize, time_s: f64) -> u64 {
        built.scene.spawns[spawn].due(time_s).saturating_sub(self.entered_from(built, spawn))
    }

    /// Returns the delays of every spawn that has had anyone due.
    pub fn delays(&self) -> impl Iterator<Item = (ObjectId, Delays)> {
        self.by_spawn.iter().map(|(&id, entries)| (id, entries.delays))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Entries>();
    app.add_systems(SceneChanged, (follow_timetables, follow_spawns).in_set(ChangePhase::Prepare));
}

/// Brings each record into line with its spawn, if the edit has changed, removed or restored that.
fn follow_timetables(
    change: Res<SceneChange>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut entries: ResMut<Entries>,
) {
    let Some(before) = &change.before else { return };
    for (&id, entries) in &mut entries.by_spawn {
        let [old, new] = [before, &*built].map(|built| Some(&built.scene.spawns[built.identities.index_of(id)?]));
        match (old, new) {
            (Some(old), None) => {
                entries.delays.turned_away =
                    (entries.carried + old.due(clock.time_s())).saturating_sub(entries.entered);
            }
            (Some(old), Some(new)) if (old.count, &old.flows) == (new.count, &new.flows) => {}
            (old, Some(new)) => {
                entries.delays.turned_away = 0;
                entries.change_timetable(old, new, &clock);
            }
            (None, None) => {}
        }
    }
}

/// Gives people their spawn's new name, and groups them anew if its group size has changed.
fn follow_spawns(change: Res<SceneChange>, built: Res<BuiltScene>, mut people: Query<&mut Person>) {
    let Some(before) = &change.before else { return };
    for mut person in &mut people {
        let Some(spawn) = built.spawn_of(&person).map(|index| &built.scene.spawns[index]) else { continue };
        if *person.spawn != *spawn.name {
            person.spawn = spawn.name.as_str().into();
        }
        if before.spawn_of(&person).is_some_and(|index| before.scene.spawns[index].group_size != spawn.group_size) {
            person.first_of_group = spawn.first_of_group(person.number);
        }
    }
}
