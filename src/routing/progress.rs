//! The systems that take people from stop to stop: setting off, passing or waiting at waypoints, and leaving at a goal.

use super::arrivals::Arrivals;
use super::cache::RouteCache;
use super::flow_limiter::FlowLimiter;
use super::itinerary::{Itinerary, Phase};
use super::navigation::Navigation;
use super::stop::TargetId;
use crate::scene::{Distribution, ObjectKind};
use crate::sim::{Body, BuiltScene, Clock, Intent, Motion, Person, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// The time spent in a waypoint that has no wait.
const PASSING_S: f64 = 0.2;
/// A wait starts this near the person's own point in the waypoint.
const SETTLE_M: f32 = 0.7;
/// After this long in the waypoint, a wait starts wherever the crowd has stopped them.
const SETTLE_ANYWHERE_S: f64 = 2.0;
/// Someone slower than this, in m/s, has been stopped.
const STOPPED_SPEED: f32 = 0.2;
const MIN_WAIT_S: f64 = 0.1;

/// Sets off everyone whose pre-movement time is over.
pub(super) fn end_premovement(clock: Res<Clock>, mut people: Query<&mut Itinerary>) {
    for mut itinerary in &mut people {
        if matches!(itinerary.phase, Phase::Premovement { until_s } if until_s < clock.time_s()) {
            itinerary.phase = Phase::Travelling;
        }
    }
}

/// The parts of a person that decide whether they have reached a stop.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Traveller {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    intent: &'static Intent,
    itinerary: &'static mut Itinerary,
}

/// Moves each person's [`Phase`] on as they reach their stop, settle in it and finish waiting.
pub(super) fn reach_stops(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<Traveller>) {
    let now_s = clock.time_s();
    par_for_each(&mut people, |mut traveller| {
        if let Some(phase) = next_phase(&built, now_s, &traveller) {
            traveller.itinerary.phase = phase;
        }
    });
}

/// Returns the phase that someone changes to now, if any.
#[inline]
fn next_phase(built: &BuiltScene, now_s: f64, traveller: &TravellerItem) -> Option<Phase> {
    let TravellerItem { person, body, motion, navigation, intent, itinerary } = traveller;
    let is_past = |time_s: f64| now_s >= time_s - 1e-9;
    let has_arrived = || !intent.stays_at_goal && navigation.is_at_target(built, motion.nav_point, body);
    match (itinerary.phase, navigation.target()?) {
        (Phase::Travelling, TargetId::Goal(_)) if has_arrived() => Some(Phase::Ready { since_s: now_s }),
        // A waypoint with servers is reached by way of its queue.
        (Phase::Travelling, TargetId::Waypoint(index)) if built.scene.waypoints[index].servers.is_some() => None,
        (Phase::Travelling, TargetId::Waypoint(_)) if has_arrived() => Some(Phase::Entering { since_s: now_s }),
        // They have been pushed away from the goal while waiting for their turn.
        (Phase::Ready { .. }, TargetId::Goal(_)) if !has_arrived() => Some(Phase::Travelling),
        (Phase::Waiting { until_s }, _) if is_past(until_s) => Some(Phase::Ready { since_s: now_s }),
        (Phase::Entering { since_s }, TargetId::Waypoint(index)) => {
            let waypoint = &built.scene.waypoints[index];
            if waypoint.wait_s == Distribution::default() {
                return is_past(since_s + PASSING_S).then_some(Phase::Ready { since_s: now_s });
            }
            let is_at_own_point =
                navigation.preferred_point.is_none_or(|point| point.distance(motion.position()) < SETTLE_M);
            let is_blocked = is_past(since_s + SETTLE_ANYWHERE_S) && motion.velocity.length() < STOPPED_SPEED;
            ((is_at_own_point || is_blocked) && has_arrived()).then(|| {
                let mut rng = built.rng_of(ObjectKind::Waypoint, "wait", &waypoint.name, itinerary.visit_key(person));
                Phase::Waiting { until_s: now_s + waypoint.wait_s.draw(MIN_WAIT_S..=f64::MAX, &mut rng) }
            })
        }
        _ => None,
    }
}

/// The parts of a person that leaving a stop reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Leaver {
    entity: Entity,
    person: &'static Person,
    body: &'static Body,
    itinerary: &'static mut Itinerary,
    navigation: &'static mut Navigation,
}

/// Someone who is done at a stop, and in line to leave it.
struct ReadyToLeave<'w, 's> {
    since_s: f64,
    target: TargetId,
    leaver: LeaverItem<'w, 's>,
}

/// Lets those who are done at a stop go, first come first served: out of the scene at a goal, and on to their next
/// stop at a waypoint.
pub(super) fn leave_stops(
    mut commands: Commands,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut route_cache: ResMut<RouteCache>,
    mut flow_limiter: ResMut<FlowLimiter>,
    mut arrivals: ResMut<Arrivals>,
    mut people: Query<Leaver>,
) {
    let mut queue = Vec::new();
    for leaver in &mut people {
        if let Phase::Ready { since_s } = leaver.itinerary.phase
            && let Some(target) = leaver.navigation.target()
        {
            queue.push(ReadyToLeave { since_s, target, leaver });
        }
    }
    queue.sort_unstable_by_key(|ready| (ready.since_s.to_bits(), ready.leaver.person.id));
    for ReadyToLeave { target, leaver, .. } in queue {
        if !flow_limiter.try_release(&built, target, &clock) {
            continue;
        }
        let LeaverItem { entity, person, body, mut itinerary, mut navigation } = leaver;
        match target {
            TargetId::Goal(_) => {
                arrivals.record(&person.spawn, target.name(&built), itinerary.entered_s, clock.time_s());
                commands.entity(entity).despawn();
            }
            TargetId::Waypoint(_) => {
                itinerary.advance(&built);
                *navigation = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, body);
            }
        }
    }
}
