//! People of authority, whom the frightened listen to (Kelchtermans 2018). The form and the numbers are throng's.
//!
//! ```text
//! sway = min(1, (1 − max(a_own, 1.2) / a_leader) / 0.6) (1 − (d / 7.5 m)²)
//! ```
//!
//! Someone frightened heeds the one person in sight who has most sway over them. That leader's composure lowers their
//! stress, and they take the leader's exit if their own route allows it.

use super::groups::GroupMember;
use super::identity::PUBLIC_ZONE_M;
use crate::routing::{BorrowedRoute, Hazards, Itinerary, Navigation, RouteCache, TargetId};
use crate::sim::{
    Body, BuiltScene, ChangePhase, Clock, Crowd, Motion, ObjectId, Person, PersonId, SceneChange, SceneChanged,
    Snapshots, Status, VisibleState,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;

/// People look for a leader this often.
const LOOK_PERIOD_S: f64 = 0.5;
/// The most authority that an ordinary adult has. It gives no sway over anyone.
const ORDINARY_AUTHORITY: f32 = 1.2;
/// The share of the greatest authority that is beyond the ordinary. A leader with this margin has full sway.
const FULL_MARGIN: f32 = 0.6;
/// With less fear than this, someone looks for no leader.
const MIN_FEAR: f32 = 0.01;
/// Someone takes their leader's exit once their fear times the leader's sway is above this.
const MIN_OBEDIENCE: f32 = 0.1;
/// They give it up when hazards make the way there worse by a detour of this length.
const ADDED_HAZARD_M: f32 = 20.0;

/// The person of authority whom someone heeds.
#[derive(Clone, Copy)]
pub(super) struct Leader {
    id: PersonId,
    /// How much they are heeded, from 0 to 1.
    pub sway: f32,
    /// The leader's own fear.
    pub fear: f32,
}

/// An exit that someone has taken from a leader. They keep to it when they lose sight of the leader.
#[derive(Clone)]
struct Lead {
    leader: PersonId,
    goal: ObjectId,
    /// What hazards added to the way there at that time. Once they add more, the advice is out of date.
    hazard_cost_m: f32,
}

/// Whom someone heeds, and where they have been led.
#[derive(Component, Clone, Default)]
pub(super) struct Heeding {
    pub leader: Option<Leader>,
    lead: Option<Lead>,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Heeding>().add_systems(SceneChanged, forget_leaders.in_set(ChangePhase::Rebuild));
}

/// Has everyone forget their leader if an edit has changed the preset, as the papers' presets have no leaders.
fn forget_leaders(change: Res<SceneChange>, built: Res<BuiltScene>, mut people: Query<&mut Heeding>) {
    if change.before.as_ref().is_some_and(|before| before.scene.model.preset != built.scene.model.preset) {
        for mut heeding in &mut people {
            heeding.leader = None;
        }
    }
}

/// Returns the sway of a person of one authority over someone of another. It is not above zero if they have none.
fn sway(leader_authority: f32, own_authority: f32, distance_m: f32) -> f32 {
    let margin = 1.0 - own_authority.max(ORDINARY_AUTHORITY) / leader_authority;
    (margin / FULL_MARGIN).min(1.0) * (1.0 - (distance_m / PUBLIC_ZONE_M).powi(2)).max(0.0)
}

/// The components of a person that heeding a leader uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct HeedingQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    status: &'static Status,
    visible: &'static VisibleState,
    group: Option<&'static GroupMember>,
    navigation: &'static mut Navigation,
    itinerary: &'static mut Itinerary,
    heeding: &'static mut Heeding,
}

/// Returns the person in sight who has most sway over someone.
fn find_leader(built: &BuiltScene, crowd: &Crowd, item: &HeedingQueryItem) -> Option<Leader> {
    let here = item.motion.nav_point;
    let mut best: Option<Leader> = None;
    for other in crowd.within(here.at, PUBLIC_ZONE_M).filter(|other| other.visible.authority > ORDINARY_AUTHORITY) {
        let sway = sway(other.visible.authority, item.visible.authority, other.position.distance(here.at));
        if sway > best.map_or(0.0, |best| best.sway) && built.floor.mesh.raycast(here, other.position).is_some() {
            best = Some(Leader { id: other.id, sway, fear: other.visible.fear });
        }
    }
    best
}

/// Sends someone to the goal that their leader walks to, unless another has led them already, they cannot get there, or
/// the way is more hazardous than their own.
fn take_leaders_goal(
    built: &BuiltScene,
    route_cache: &mut RouteCache,
    hazards: &Hazards,
    leader: Leader,
    goal: TargetId,
    item: &mut HeedingQueryItem,
) {
    let is_obedient = leader.sway * item.visible.fear > MIN_OBEDIENCE;
    let is_news = item.heeding.lead.as_ref().is_none_or(|lead| lead.leader == leader.id && lead.goal != goal.id(built));
    // The other members of a group go where its own leader goes.
    let may_choose = item.group.is_none_or(|group| group.leader == item.person.id);
    if !(is_obedient && is_news && may_choose && item.itinerary.may_end_at(goal.name(built))) {
        return;
    }
    let mut route = BorrowedRoute::new(built, route_cache, goal, item.body);
    let has_way = route.direction(built, route_cache, item.motion.nav_point, item.body).is_some();
    let hazard_cost_m =
        |way: &Navigation| hazards.cost_along_m(&built.floor.mesh, item.motion.position(), way.points());
    if has_way && hazard_cost_m(route.navigation()) <= hazard_cost_m(&item.navigation) {
        item.itinerary.choose_goal(goal);
        item.heeding.lead =
            Some(Lead { leader: leader.id, goal: goal.id(built), hazard_cost_m: hazard_cost_m(route.navigation()) });
    }
}

/// Finds each frightened person's leader, and has them take that leader's exit.
pub(super) fn heed_leaders(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    hazards: Res<Hazards>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<HeedingQuery>,
) {
    if !clock.is_multiple_of(LOOK_PERIOD_S) {
        return;
    }
    let leaders = people.iter().filter(|item| item.visible.authority > ORDINARY_AUTHORITY);
    let goals_of_leaders: BTreeMap<_, _> = leaders
        .map(|item| {
            let is_leaving = |target: &TargetId| matches!(target, TargetId::Goal(_)) && *item.status == Status::Walking;
            (item.person.id, item.navigation.target().filter(is_leaving))
        })
        .collect();

    for mut item in &mut people {
        let hazard_cost_m =
            || hazards.cost_along_m(&built.floor.mesh, item.motion.position(), item.navigation.points());
        if item.heeding.lead.as_ref().is_some_and(|lead| hazard_cost_m() > lead.hazard_cost_m + ADDED_HAZARD_M) {
            item.heeding.lead = None;
            *item.navigation = item.itinerary.drop_chosen_goal(&built, &mut route_cache, item.person, item.body);
        }
        let looks_round = item.visible.fear > MIN_FEAR && !goals_of_leaders.is_empty();
        item.heeding.leader = if looks_round { find_leader(&built, &crowd, &item) } else { None };
        if let Some(leader) = item.heeding.leader
            && built.scene.model.herding.enabled
            && let Some(&Some(goal)) = goals_of_leaders.get(&leader.id)
        {
            take_leaders_goal(&built, &mut route_cache, &hazards, leader, goal, &mut item);
        }
    }
}
