//! Letting people in. Whoever is due takes a free place in their spawn's area, or waits for one.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::occupancy::OccupancyGrid;
use super::person::{Body, Motion, Person, PersonId};
use super::placement::{PlacementArea, PlacementRequest, StartArea};
use super::roster::{Entrant, Roster};
use super::schedule::{AppliedEdits, ChangePhase, SceneChanged};
use super::snapshots::Snapshots;
use crate::geometry::NavPoint;
use crate::scene::{Edit, ObjectKind, RADIUS_LIMITS, Route, Spawn};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rand::Rng;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// How many people have entered, in all and from each spawn.
#[derive(Resource, Clone, Default)]
pub struct Entries {
    pub total: u32,
    /// The count for each spawn that has had anyone due, by its name.
    by_spawn: BTreeMap<String, u64>,
}

impl Entries {
    /// Returns how many of a spawn's people have entered.
    pub fn entered_from(&self, spawn: &Spawn) -> u64 {
        self.by_spawn.get(&spawn.name).copied().unwrap_or(0)
    }

    /// Returns whether a spawn of this name has had anyone due, even if it has since been removed.
    pub fn has_started(&self, spawn_name: &str) -> bool {
        self.by_spawn.contains_key(spawn_name)
    }

    /// Returns how many of a spawn's people have not entered, whether they are due or not.
    pub fn still_to_come(&self, spawn: &Spawn) -> u64 {
        spawn.head_count().saturating_sub(self.entered_from(spawn))
    }

    /// Returns how many of a spawn's people are due, but have found no room.
    pub fn waiting_for_room(&self, spawn: &Spawn, time_s: f64) -> u64 {
        spawn.due(time_s).saturating_sub(self.entered_from(spawn))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Entries>();
    app.add_systems(SceneChanged, follow_spawn_renames.in_set(ChangePhase::Prepare));
}

/// Carries a renamed spawn's count and people over to its new name, so that it does not let them in again.
fn follow_spawn_renames(edits: Res<AppliedEdits>, mut entries: ResMut<Entries>, mut people: Query<&mut Person>) {
    for edit in &edits.0 {
        if let Edit::Rename(ObjectKind::Spawn, old_name, new_name) = edit
            && let Some(entered) = entries.by_spawn.remove(old_name)
        {
            entries.by_spawn.insert(new_name.clone(), entered);
            let new_name: Arc<str> = new_name.as_str().into();
            for mut person in &mut people {
                if *person.spawn == **old_name {
                    person.spawn = new_name.clone();
                }
            }
        }
    }
}

/// Someone who has been given an id and a place to stand, and is about to become an entity.
pub struct Newcomer {
    pub person: Person,
    pub body: Body,
    pub nav_point: NavPoint,
    pub route: Arc<Route>,
    /// How long they stand before they set off.
    pub premovement_s: f64,
}

/// What a system needs in order to let people in.
#[derive(SystemParam)]
pub struct Admission<'w, 's> {
    built: Res<'w, BuiltScene>,
    clock: Res<'w, Clock>,
    entries: ResMut<'w, Entries>,
    present: Query<'w, 's, (&'static Motion, &'static Body)>,
}

impl Admission<'_, '_> {
    /// Places everyone who is due and finds room, and counts them as entered. `start_area` is given the index of an
    /// entrant's spawn, and says where in it they may stand.
    pub fn admit(&mut self, mut start_area: impl FnMut(usize, &Entrant) -> StartArea) -> Vec<Newcomer> {
        let spawns = &self.built.scene.spawns;
        let time_s = self.clock.time_s();
        let with_people_due: Vec<_> =
            (0..spawns.len()).filter(|&index| self.entries.waiting_for_room(&spawns[index], time_s) > 0).collect();
        if with_people_due.is_empty() {
            return Vec::new();
        }
        let mut occupancy = self.occupancy_of(&with_people_due);
        let mut newcomers = Vec::new();
        for index in with_people_due {
            let spawn = &spawns[index];
            let roster = Roster::new(&self.built, index);
            let due = self.entries.entered_from(spawn)..spawn.due(time_s);
            let start_area = |entrant: &Entrant| start_area(index, entrant);
            let placed = if self.entries.has_started(&spawn.name) {
                place_one_by_one(&self.built, &roster, due, self.clock.steps, &mut occupancy, start_area)
            } else {
                place_together(&self.built, &roster, due, self.clock.steps, &mut occupancy, start_area)
            };
            *self.entries.by_spawn.entry(spawn.name.clone()).or_default() += placed.len() as u64;
            let name: Arc<str> = spawn.name.as_str().into();
            for (entrant, nav_point) in placed {
                self.entries.total += 1;
                newcomers.push(Newcomer {
                    person: Person { id: PersonId(self.entries.total), spawn: name.clone(), number: entrant.number },
                    body: entrant.body,
                    nav_point,
                    route: roster.routes[entrant.route].clone(),
                    premovement_s: entrant.premovement_s,
                });
            }
        }
        newcomers
    }

    /// Returns where people already stand, in and around the spawns with these indices.
    fn occupancy_of(&self, spawns: &[usize]) -> OccupancyGrid {
        let mut occupancy = OccupancyGrid::default();
        for (motion, body) in &self.present {
            let within_m = body.radius_m + *RADIUS_LIMITS.end() as f32;
            if spawns.iter().any(|&spawn| self.built.spawn_area(spawn).may_be_within(motion.position(), within_m)) {
                occupancy.add(motion.position(), body.radius_m);
            }
        }
        occupancy
    }
}

/// Places as many as fit of the people with these numbers. A spawn's first people are placed all at once in this way,
/// so that they can be packed if the area is tight.
pub fn place_together(
    built: &BuiltScene,
    roster: &Roster,
    numbers: Range<u64>,
    step: u64,
    occupancy: &mut OccupancyGrid,
    mut start_area: impl FnMut(&Entrant) -> StartArea,
) -> Vec<(Entrant, NavPoint)> {
    /// Even the smallest bodies pack no closer than this, in persons a square metre.
    const MAX_DENSITY: f32 = 30.0;
    let area = placement_area(built, roster);
    let mut rng = placement_rng(built, roster, step, numbers.start);
    // No more people are drawn than could possibly fit, however many are asked for.
    let bounding_area_m2 = ((area.region.max - area.region.min).max(Vec2::ZERO) + 0.2).element_product();
    let entrants: Vec<_> =
        numbers.map(|number| roster.entrant(number)).take((bounding_area_m2 * MAX_DENSITY) as usize).collect();
    let requests: Vec<_> = entrants.iter().map(|entrant| placement_request(entrant, start_area(entrant))).collect();
    let placed: Vec<_> = entrants.into_iter().zip(area.place_all(&requests, occupancy, &mut rng)).collect();
    for (entrant, nav_point) in &placed {
        occupancy.add(nav_point.at, entrant.body.radius_m);
    }
    placed
}

/// Places the people with these numbers in turn, until one finds no room.
fn place_one_by_one(
    built: &BuiltScene,
    roster: &Roster,
    numbers: Range<u64>,
    step: u64,
    occupancy: &mut OccupancyGrid,
    mut start_area: impl FnMut(&Entrant) -> StartArea,
) -> Vec<(Entrant, NavPoint)> {
    let area = placement_area(built, roster);
    let mut rng = placement_rng(built, roster, step, numbers.start);
    let mut placed = Vec::new();
    for entrant in numbers.map(|number| roster.entrant(number)) {
        let previous = placed.last().map(|&(_, nav_point)| nav_point);
        let request = placement_request(&entrant, start_area(&entrant));
        let Some(nav_point) = area.place_one(&request, previous, occupancy, &mut rng) else { break };
        occupancy.add(nav_point.at, entrant.body.radius_m);
        placed.push((entrant, nav_point));
    }
    placed
}

fn placement_area<'a>(built: &'a BuiltScene, roster: &Roster) -> PlacementArea<'a> {
    PlacementArea { floor: &built.floor, region: built.spawn_area(roster.spawn), lanes: &built.lanes }
}

fn placement_request(entrant: &Entrant, start_area: StartArea) -> PlacementRequest {
    PlacementRequest { radius_m: entrant.body.radius_m, is_group_follower: entrant.is_group_follower, start_area }
}

/// Returns the random stream for one attempt to place a spawn's people, from the one with `first_number` on.
fn placement_rng(built: &BuiltScene, roster: &Roster, step: u64, first_number: u64) -> impl Rng + use<> {
    built.rng("placement", &built.scene.spawns[roster.spawn].name, step << 32 | first_number)
}
