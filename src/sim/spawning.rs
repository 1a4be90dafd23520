//! Letting people in. Whoever is due takes a free spot in their spawn's area, or waits for one.

use super::atlas::Atlas;
use super::itinerary::Itinerary;
use super::placement::{Ground, Need, Taken};
use super::roster::{Entrant, Roster};
use super::{Admit, AdmitSystems, Body, ChangeSystems, Clock, Edits, Motion, Person, RunState, SceneChanged, Stage};
use crate::floor::Spot;
use crate::scene::{Edit, Kind, RADIUS_LIMITS, Spawn};
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How many people have entered.
#[derive(Resource, Clone, Default)]
pub struct Entries {
    pub total: u32,
    by_spawn: BTreeMap<String, u64>,
}

impl Entries {
    pub fn from(&self, spawn: &Spawn) -> u64 {
        self.by_spawn.get(&spawn.name).copied().unwrap_or(0)
    }

    /// Whether a spawn of this name has been part of the run.
    pub fn knows(&self, spawn: &str) -> bool {
        self.by_spawn.contains_key(spawn)
    }

    /// Those of a spawn who have not entered, whether they are due or not.
    pub fn still_to_come(&self, spawn: &Spawn) -> u64 {
        spawn.head_count().saturating_sub(self.from(spawn))
    }

    /// Those of a spawn who are due, and have found no room.
    pub fn held_up(&self, spawn: &Spawn, time_s: f64) -> u64 {
        spawn.due(time_s).saturating_sub(self.from(spawn))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.keep_resource::<Entries>().add_systems(SceneChanged, rename.in_set(ChangeSystems::Rename));
    app.add_systems(Admit, admit.in_set(AdmitSystems::Enter));
}

/// A spawn that is renamed must not let its people in again.
fn rename(edits: Res<Edits>, mut entries: ResMut<Entries>, mut people: Query<&mut Person>) {
    for edit in &edits.0 {
        if let Edit::Rename(Kind::Spawn, from, to) = edit
            && let Some(entered) = entries.by_spawn.remove(from)
        {
            entries.by_spawn.insert(to.clone(), entered);
            let name: Arc<str> = to.as_str().into();
            people
                .iter_mut()
                .filter(|person| *person.spawn == **from)
                .for_each(|mut person| person.spawn = name.clone());
        }
    }
}

fn admit(
    mut commands: Commands,
    (stage, clock): (Res<Stage>, Res<Clock>),
    (mut entries, mut atlas): (ResMut<Entries>, ResMut<Atlas>),
    present: Query<(&Motion, &Body)>,
) {
    let spawns = &stage.scene.spawns;
    let open: Vec<_> = (0..spawns.len()).filter(|&spawn| entries.held_up(&spawns[spawn], clock.time_s()) > 0).collect();
    if open.is_empty() {
        return;
    }
    let mut taken = Taken::default();
    for (motion, body) in &present {
        let within_m = body.radius_m + *RADIUS_LIMITS.end() as f32;
        if open.iter().any(|&spawn| stage.spawn_area(spawn).may_be_within(motion.position(), within_m)) {
            taken.add(motion.position(), body.radius_m);
        }
    }
    for index in open {
        let (spawn, roster) = (&spawns[index], Roster::new(&stage, index));
        let due = entries.from(spawn)..spawn.due(clock.time_s());
        let is_first = !entries.knows(&spawn.name);
        let placed = place(&stage, &mut atlas, &roster, (due, is_first), &mut taken, clock.steps);
        *entries.by_spawn.entry(spawn.name.clone()).or_default() += placed.len() as u64;
        let name: Arc<str> = spawn.name.as_str().into();
        let people = placed.into_iter().map(|(entrant, spot)| {
            entries.total += 1;
            let person = Person { id: entries.total, spawn: name.clone(), number: entrant.number };
            let body = entrant.body;
            let itinerary =
                Itinerary::new(&stage, roster.routes[entrant.route].clone(), clock.time_s(), entrant.premovement_s);
            let mut navigation = itinerary.set_out(&stage, &mut atlas, &person, &body);
            let heading =
                navigation.direction(&stage, spot, &body, true).and_then(Vec2::try_normalize).unwrap_or(Vec2::X);
            (person, body, Motion { spot, previous: spot.at, velocity: Vec2::ZERO, heading }, itinerary, navigation)
        });
        // Stored strip by strip, so that neighbours on the floor are near in memory too. No result depends on that order.
        let mut people: Vec<_> = people.collect();
        people
            .sort_by_cached_key(|(_, _, motion, ..)| ((motion.position().y / 3.0) as i32, motion.position().x as i32));
        commands.spawn_batch(people);
    }
}

/// Spots for as many of the people with these numbers as find room. A spawn's first people are placed together, so
/// that they can be packed.
pub(super) fn place(
    stage: &Stage,
    atlas: &mut Atlas,
    roster: &Roster,
    (numbers, is_first): (std::ops::Range<u64>, bool),
    taken: &mut Taken,
    step: u64,
) -> Vec<(Entrant, Spot)> {
    let ground = Ground { floor: &stage.floor, region: stage.spawn_area(roster.spawn), lanes: &stage.lanes };
    let name = &stage.scene.spawns[roster.spawn].name;
    let mut rng = stage.chance("placement", name, step << 32 | numbers.start);
    let mut need = |entrant: &Entrant| Need {
        radius_m: entrant.body.radius_m,
        follows: entrant.follows,
        way: atlas.way(stage, roster.spawn, entrant.route, entrant.body.radius_m),
    };
    let entrants = numbers.map(|number| roster.entrant(number));
    if is_first {
        // No more than this fit, even of the smallest.
        let most = ((ground.region.max - ground.region.min).max(Vec2::ZERO) + 0.2).element_product() * 30.0;
        let entrants: Vec<_> = entrants.take(most as usize).collect();
        let spots = ground.place_all(&entrants.iter().map(need).collect::<Vec<_>>(), taken, &mut rng);
        return entrants
            .into_iter()
            .zip(spots)
            .inspect(|(entrant, spot)| taken.add(spot.at, entrant.body.radius_m))
            .collect();
    }
    let mut before = None;
    let one_by_one = entrants.map_while(|entrant| {
        let spot = *before.insert(ground.place_one(&need(&entrant), before, taken, &mut rng)?);
        taken.add(spot.at, entrant.body.radius_m);
        Some((entrant, spot))
    });
    one_by_one.collect()
}
