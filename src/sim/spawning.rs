//! Letting people in. Whoever is due takes a free place in their spawn's area, or waits for one.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::entries::Entries;
use super::occupancy::OccupancyGrid;
use super::person::{Body, Motion, Person, PersonId};
use super::placement::{PlacementArea, PlacementRequest, StartArea};
use super::roster::{Entrant, Roster};
use crate::geometry::NavPoint;
use crate::scene::{ObjectKind, RADIUS_LIMITS, Route};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rand::Rng;
use std::ops::Range;
use std::sync::Arc;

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
        let step = self.clock.steps;
        // This runs again after an edit, which must not give those who have just found no room a second try.
        let is_to_be_tried = |&index: &usize| {
            self.entries.waiting_for_room(&self.built, index, time_s) > 0
                && self.entries.of(&self.built, index).is_none_or(|entries| entries.attempted_step != Some(step))
        };
        let with_people_due: Vec<_> = (0..spawns.len()).filter(is_to_be_tried).collect();
        if with_people_due.is_empty() {
            return Vec::new();
        }
        let mut occupancy = self.occupancy_of(&with_people_due);
        let mut newcomers = Vec::new();
        for index in with_people_due {
            let spawn = &spawns[index];
            let has_started = self.entries.of(&self.built, index).is_some();
            let entries = self.entries.of_mut(&self.built, index);
            let roster = Roster::new(&self.built, index).after(entries.carried);
            let due = entries.entered..entries.carried + spawn.due(time_s);
            let start_area = |entrant: &Entrant| start_area(index, entrant);
            let placed = if has_started {
                place_one_by_one(&self.built, &roster, due.clone(), step, &mut occupancy, start_area)
            } else {
                place_together(&self.built, &roster, due.clone(), step, &mut occupancy, start_area)
            };
            entries.attempted_step = Some(step);
            entries.record(placed.len() as u64, due.end, time_s);
            let name: Arc<str> = spawn.name.as_str().into();
            for (entrant, nav_point) in placed {
                self.entries.total += 1;
                newcomers.push(Newcomer {
                    person: Person {
                        id: PersonId(self.entries.total),
                        spawn: name.clone(),
                        spawn_id: self.built.id(ObjectKind::Spawn, index),
                        number: entrant.number,
                        first_of_group: entrant.first_of_group,
                    },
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
        /// With more spawns than this, it is quicker to take everyone than to find out who is near one.
        const MAX_SPAWNS_SEARCHED: usize = 32;
        let mut occupancy = OccupancyGrid::default();
        for (motion, body) in &self.present {
            let within_m = body.radius_m + *RADIUS_LIMITS.end() as f32;
            let is_near = |&spawn: &usize| self.built.spawn_area(spawn).may_be_within(motion.position(), within_m);
            if spawns.len() > MAX_SPAWNS_SEARCHED || spawns.iter().any(is_near) {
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
    let is_group_follower = entrant.first_of_group != entrant.number;
    PlacementRequest { radius_m: entrant.body.radius_m, is_group_follower, start_area }
}

/// Returns the random stream for one attempt to place a spawn's people, from the one with `first_number` on.
fn placement_rng(built: &BuiltScene, roster: &Roster, step: u64, first_number: u64) -> impl Rng + use<> {
    built.rng("placement", &built.scene.spawns[roster.spawn].name, step << 32 | first_number)
}
