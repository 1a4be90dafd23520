//! Choosing the quickest way, by weighing the queues at each door and goal as well as the walk. This model is
//! throng's own.
//!
//! People bound for the `Quickest` goal weigh their way all the time. The others keep to their route through any
//! ordinary queue, and look for another only when people come against them through a narrow gap, or nobody gets through
//! it at all. The other ways are found by shutting the gap that delays them most, and then the next.
//!
//! They change their mind only for a clear gain, and not twice in quick succession.

use super::cache::RouteCache;
use super::gap::{Bottleneck, Gap, Limit};
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use super::route_time::{Queues, RouteEstimate};
use super::stop::{Stop, TargetId};
use crate::scene::Destination;
use crate::sim::{Body, BuiltScene, Clock, Motion, ObjectId, Person, Snapshots, VisibleState};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;

/// The queues are counted this often, and then some of the people weigh their way.
const ROUND_PERIOD_S: f64 = 0.25;
/// Each person weighs their way once in so many rounds.
const ROUNDS_PER_TURN: u64 = 8;
const RECONSIDER_PERIOD_S: f64 = ROUND_PERIOD_S * ROUNDS_PER_TURN as f64;
/// Another way must save this fraction of the time, and [`MIN_GAIN_S`] besides.
const MIN_GAIN_FRACTION: f32 = 0.15;
const MIN_GAIN_S: f32 = 2.0;
/// People prefer the goal that they set out for, and go back to it even if it is slower by this fraction.
const FIRST_GOAL_PREFERENCE: f32 = 0.08;
/// Someone who has changed their way keeps the new one for at least this long.
const COMMITMENT_S: f64 = 10.0;
/// People are reluctant to leave a queue that they have stood in, so this fraction of that time counts too.
const SUNK_COST_FRACTION: f32 = 0.5;
/// Someone who walks at less than this fraction of their free speed is queueing.
const QUEUEING_SPEED_FRACTION: f32 = 0.4;
/// A way goes round at most so many gaps.
const MAX_AVOIDED_GAPS: usize = 6;
/// People notice that a gap is contested or blocked from this far off.
const NOTICE_RANGE_M: f32 = 15.0;
/// A gap that was seen to be blocked is expected to stay so for this long.
const BLOCKAGE_S: f32 = 120.0;
/// Where nobody seeks the quickest goal, queues are counted only once someone has backed off or stood for this long.
const ALERT_AFTER_S: f32 = 10.0;
/// They are then counted for this long.
const ALERT_S: f64 = 60.0;

/// What someone remembers between one weighing of their way and the next.
#[derive(Component, Clone, Default)]
pub(super) struct ExitChoice {
    /// Their present route, by which they count in its queues. It is `None` while they pause or have no route.
    estimate: Option<RouteEstimate>,
    /// The goal that was the quickest before they saw any queue.
    first_goal: Option<ObjectId>,
    committed_until_s: f64,
    /// How long they have queued on their present way.
    queued_s: f32,
    /// The gaps that they have found blocked, with the time until which they expect each to stay so.
    blocked_until_s: BTreeMap<Gap, f64>,
}

/// The time until which queues are counted, in a scene where nobody seeks the quickest goal.
#[derive(Resource, Clone, Default)]
pub(super) struct Alert {
    until_s: Option<f64>,
}

/// The parts of a person that choosing a way reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Chooser {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    visible: &'static VisibleState,
    navigation: &'static mut Navigation,
    itinerary: &'static mut Itinerary,
    choice: &'static mut ExitChoice,
}

/// One way that someone could take.
struct Way {
    /// The goal that it leads to, for someone who has the choice of goals.
    goal: Option<TargetId>,
    avoided: Vec<Gap>,
    estimate: RouteEstimate,
    time_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<ExitChoice>().register_resource_snapshot::<Alert>();
}

/// Whether a round is due, on a floor that could offer anyone a second way.
pub(super) fn is_due(built: Res<BuiltScene>, clock: Res<Clock>) -> bool {
    let has_loop = || built.floor.outline.iter().any(|piece| !piece.interiors().is_empty());
    clock.is_multiple_of(ROUND_PERIOD_S) && (built.scene.goals.len() > 1 || has_loop())
}

/// Updates the estimate of everyone whose turn it is, and sends those who may choose by a clearly quicker way.
pub(super) fn reconsider_ways(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut alert: ResMut<Alert>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<Chooser>,
) {
    let now_s = clock.time_s();
    let needs_queues = |chooser: ChooserReadOnlyItem| {
        chooser.itinerary.route.to == Destination::Quickest
            || chooser.visible.giving_way_s > 0.0
            || chooser.navigation.stalled_s() > ALERT_AFTER_S
    };
    if people.iter().any(needs_queues) {
        alert.until_s = Some(now_s + ALERT_S);
    } else if alert.until_s.take_if(|until_s| *until_s < now_s).is_some() {
        people.iter_mut().for_each(|mut chooser| chooser.choice.estimate = None);
    }
    if alert.until_s.is_none() {
        return;
    }

    let routes =
        people.iter().filter_map(|chooser| Some((chooser.choice.estimate.as_ref()?, chooser.navigation.stalled_s())));
    let mut queues = Queues::new(routes);
    let round = clock.steps / clock.steps_in(ROUND_PERIOD_S);
    let has_turn = |person: &Person| (round + u64::from(person.id.0)).is_multiple_of(ROUNDS_PER_TURN);
    let mut choosers: Vec<_> = people.iter_mut().filter(|chooser| has_turn(chooser.person)).collect();
    // Each sees the choices of those before them, so that they do not all leave for one empty door.
    choosers.sort_unstable_by_key(|chooser| chooser.person.id);
    for chooser in &mut choosers {
        reconsider(&built, now_s, &mut route_cache, &mut queues, chooser);
    }
    follow_leaders(&built, &mut route_cache, &mut people);
}

/// Brings one person's estimate up to date, and changes their way if they may and another is clearly quicker.
fn reconsider(
    built: &BuiltScene,
    now_s: f64,
    route_cache: &mut RouteCache,
    queues: &mut Queues,
    chooser: &mut ChooserItem,
) {
    let routes = chooser.navigation.routes_to_stop();
    let has_way = !(chooser.itinerary.is_pausing() || routes.is_for_wanderers || routes.ends_at_shut_gate);
    let estimate = has_way.then(|| RouteEstimate::new(built, routes, chooser.motion.nav_point)).flatten();
    let counted = std::mem::replace(&mut chooser.choice.estimate, estimate.clone());
    let Some(present) = estimate else { return };

    let choice = &mut *chooser.choice;
    if chooser.motion.velocity.length() < QUEUEING_SPEED_FRACTION * chooser.body.free_speed {
        choice.queued_s += RECONSIDER_PERIOD_S as f32;
    }
    if choice.first_goal.is_none() && chooser.itinerary.seeks_quickest_goal() {
        choice.first_goal = chooser.navigation.target().map(|goal| goal.id(built));
    }
    choice.blocked_until_s.retain(|_, until_s| *until_s > now_s);
    let mut is_obstructed = false;
    for (gap, bottleneck) in present.gaps().filter(|(_, bottleneck)| bottleneck.distance_m < NOTICE_RANGE_M) {
        if queues.is_blocked(bottleneck) {
            choice.blocked_until_s.insert(gap, now_s + f64::from(BLOCKAGE_S));
        }
        is_obstructed |= queues.is_contested(bottleneck) || choice.blocked_until_s.contains_key(&gap);
    }
    let itinerary = &chooser.itinerary;
    let has_reason = itinerary.route.to == Destination::Quickest || is_obstructed || !itinerary.avoided.is_empty();
    let is_free = now_s >= choice.committed_until_s && !itinerary.is_standing();
    if !(has_reason && is_free && chooses_alone(chooser.person, itinerary)) {
        return;
    }

    let Some(way) = quicker_way(built, route_cache, queues, chooser, &present) else { return };
    if let Some(counted) = &counted {
        queues.leave(counted);
    }
    queues.join(&way.estimate);
    if let Some(goal) = way.goal {
        chooser.itinerary.choose_goal(goal);
    }
    chooser.choice.estimate = Some(way.estimate);
    chooser.choice.committed_until_s = now_s + COMMITMENT_S;
    chooser.choice.queued_s = 0.0;
    avoid(built, route_cache, chooser, way.avoided);
}

/// Returns the quickest of someone's other ways, if it is clearly quicker than the `present` one.
fn quicker_way(
    built: &BuiltScene,
    route_cache: &mut RouteCache,
    queues: &Queues,
    chooser: &ChooserItem,
    present: &RouteEstimate,
) -> Option<Way> {
    let ChooserItem { body, motion, navigation, itinerary, choice, .. } = chooser;
    let delay_s = |bottleneck: &Bottleneck| match bottleneck.limit {
        Limit::Gap(gap, _) if choice.blocked_until_s.contains_key(&gap) => BLOCKAGE_S,
        _ => queues.delay_s(bottleneck, body.free_speed),
    };
    let walk_s = |route: &RouteEstimate| route.cost_m / body.free_speed;
    let time_s = |route: &RouteEstimate| walk_s(route) + route.bottlenecks.iter().map(delay_s).fold(0.0, f32::max);
    let min_gain_s = MIN_GAIN_FRACTION * (time_s(present) + SUNK_COST_FRACTION * choice.queued_s) + MIN_GAIN_S;
    let time_to_beat_s = |goal: Option<TargetId>| {
        let is_first = |goal: TargetId| choice.first_goal == Some(goal.id(built));
        if goal.is_some_and(is_first) && navigation.target() != goal {
            (1.0 + FIRST_GOAL_PREFERENCE) * time_s(present) - MIN_GAIN_S
        } else {
            time_s(present) - min_gain_s
        }
    };

    let goals: Vec<_> = if itinerary.seeks_quickest_goal() {
        (0..built.scene.goals.len()).map(|index| Some(TargetId::Goal(index))).collect()
    } else {
        vec![None]
    };
    let mut best: Option<Way> = None;
    for goal in goals {
        let stop = goal.map_or_else(|| itinerary.next_stop(built), |goal| Stop::at_goal(goal.name(built)));
        let mut avoided = Vec::new();
        while avoided.len() <= MAX_AVOIDED_GAPS {
            let is_present = avoided == itinerary.avoided && goal.is_none_or(|goal| navigation.target() == Some(goal));
            let estimate = if is_present {
                Some(present.clone())
            } else {
                let routes = route_cache.routes_avoiding(built, stop.clone(), body.radius_m, &avoided);
                RouteEstimate::new(built, &routes, motion.nav_point)
            };
            let best_s = best.as_ref().map_or(f32::INFINITY, |best| best.time_s).min(time_to_beat_s(goal));
            // Shutting more gaps can only make the walk longer.
            let Some(estimate) = estimate.filter(|estimate| walk_s(estimate) < best_s) else { break };
            let slowest = estimate.gaps().max_by(|(_, a), (_, b)| delay_s(a).total_cmp(&delay_s(b)));
            let worth_avoiding = slowest.filter(|(_, bottleneck)| delay_s(bottleneck) > MIN_GAIN_S).map(|(gap, _)| gap);
            if time_s(&estimate) < best_s {
                best = Some(Way { goal, avoided: avoided.clone(), time_s: time_s(&estimate), estimate });
            }
            let Some(Err(place)) = worth_avoiding.map(|gap| avoided.binary_search(&gap)) else { break };
            avoided.splice(place..place, worth_avoiding);
        }
    }
    best
}

/// Gives someone a route that keeps out of these gaps.
fn avoid(built: &BuiltScene, route_cache: &mut RouteCache, chooser: &mut ChooserItem, gaps: Vec<Gap>) {
    chooser.itinerary.avoided = gaps;
    *chooser.navigation = chooser.itinerary.navigation_to_next_stop(built, route_cache, chooser.person, chooser.body);
}

/// Sends the members of each group round the gaps that their leader avoids.
fn follow_leaders(built: &BuiltScene, route_cache: &mut RouteCache, people: &mut Query<Chooser>) {
    if built.scene.spawns.iter().all(|spawn| spawn.group_size.is_none()) {
        return;
    }
    let key =
        |person: &Person, itinerary: &Itinerary| (person.spawn_id, person.first_of_group, itinerary.stops_passed());
    let leaders = people.iter().filter(|chooser| chooser.person.first_of_group == chooser.person.number);
    let avoided_by: BTreeMap<_, _> =
        leaders.map(|leader| (key(leader.person, leader.itinerary), leader.itinerary.avoided.clone())).collect();
    for mut chooser in people {
        if !chooses_alone(chooser.person, &chooser.itinerary)
            && let Some(gaps) = avoided_by.get(&key(chooser.person, &chooser.itinerary))
            && *gaps != chooser.itinerary.avoided
        {
            avoid(built, route_cache, &mut chooser, gaps.clone());
        }
    }
}

/// Whether someone chooses for themselves. The other members of a group go where its leader goes.
fn chooses_alone(person: &Person, itinerary: &Itinerary) -> bool {
    person.first_of_group == person.number || itinerary.has_parted()
}
