//! People without a goal, under the walking law: they go where a passing crowd goes, and otherwise stay where they are.
//!
//! In Kelchtermans (2018) alignment takes the place of their drive. Matching velocities loses the crowd at the first
//! door or queue, and lets the idle set each other moving. Here they take the crowd's route instead, but only to a
//! little beyond the farthest point at which they have seen anyone on it. A follower passes on no more than they know
//! themselves, so all motion starts with someone who has a goal.

use crate::routing::{BorrowedRoute, Navigation, RouteCache, TargetId};
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Person, PersonId, Snapshots, Status, VisibleState,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;

/// People look for someone to follow this often.
const LOOK_PERIOD_S: f64 = 0.5;
/// They see where others go within this distance.
const SIGHT_M: f32 = 15.0;
/// They look at no more than this many, the nearest.
const MAX_GUIDES: usize = 64;
/// Someone within this distance draws them with all their authority. Beyond it, that falls with the distance squared.
const NEAR_M: f32 = 5.0;
/// The authority that sets a calm person moving. Three ordinary people have it, and two do not.
const CROWD_AUTHORITY: f32 = 2.4;
/// Full fear takes away this share of that, so that one passer-by is enough.
const FEAR_DISCOUNT: f32 = 0.7;
/// They go on for this far beyond where they last saw someone who knows the way.
const TRAIL_M: f32 = 10.0;
/// This near the end of their trail, they will take up anyone else's.
const TRAIL_ENDING_M: f32 = 2.0;

/// The trail that someone without a goal is on, if any.
#[derive(Component, Clone, Default)]
pub(super) struct Following(Option<Box<Trail>>);

/// The stretch of a route that someone knows from having seen others on it.
#[derive(Clone)]
struct Trail {
    route: BorrowedRoute,
    /// The walking distance from the stop at which their knowledge ends. Below zero, they know the whole way.
    ends_at_m: f32,
}

/// What can be learnt from seeing someone walk.
#[derive(Clone, Copy)]
struct Guide {
    target: TargetId,
    /// As [`Trail::ends_at_m`].
    ends_at_m: f32,
}

/// The people in sight who go to one stop.
struct Stream {
    /// The authority of those who have passed, weighted by their nearness.
    draw: f32,
    /// The farthest that any of them shows the way to, as [`Trail::ends_at_m`].
    ends_at_m: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Following>();
}

/// A run condition that holds while anyone is without a goal.
pub(super) fn is_used(people: Query<&Status>) -> bool {
    people.iter().any(|status| *status == Status::Wandering)
}

/// The components of a person that following a crowd uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct LostQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    status: &'static Status,
    navigation: &'static Navigation,
    following: &'static mut Following,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Returns everyone who can be followed: those who walk to a stop of their own, and those who are on a trail.
fn find_guides(people: &Query<LostQuery>) -> BTreeMap<PersonId, Guide> {
    let guide = |item: &LostQueryReadOnlyItem| match (item.status, &item.following.0) {
        (Status::Walking, _) => {
            Some(Guide { target: item.navigation.target()?, ends_at_m: item.visible.remaining_m - TRAIL_M })
        }
        (Status::Wandering, Some(trail)) => {
            Some(Guide { target: trail.route.navigation().target()?, ends_at_m: trail.ends_at_m })
        }
        _ => None,
    };
    people.iter().filter_map(|item| Some((item.person.id, guide(&item)?))).collect()
}

/// Returns the streams that someone can see, by their stop. Those to a stop where they already are do not count.
fn streams_in_sight(
    built: &BuiltScene,
    crowd: &Crowd,
    guides: &BTreeMap<PersonId, Guide>,
    item: &LostQueryItem,
) -> BTreeMap<TargetId, Stream> {
    let here = item.motion.nav_point;
    let distance_m = |other: &Neighbour| other.position.distance(here.at);
    let others = crowd.within(here.at, SIGHT_M).filter(|other| other.id != item.person.id);
    let mut near: Vec<_> = others.filter_map(|other| Some((other, guides.get(&other.id)?))).collect();
    near.sort_by(|(a, _), (b, _)| distance_m(a).total_cmp(&distance_m(b)));
    near.truncate(MAX_GUIDES);

    let mut streams = BTreeMap::new();
    for (other, guide) in near.into_iter().filter(|(other, _)| built.floor.mesh.raycast(here, other.position).is_some())
    {
        let stream = streams.entry(guide.target).or_insert(Stream { draw: 0.0, ends_at_m: f32::MAX });
        stream.ends_at_m = stream.ends_at_m.min(guide.ends_at_m);
        if other.visible.route_direction.dot(other.position - here.at) > 0.0 {
            stream.draw += other.visible.authority * (NEAR_M / distance_m(other)).min(1.0).powi(2);
        }
    }
    streams.retain(|target, _| !target.area(built).is_reached(&built.floor.mesh, here, item.body.radius_m));
    streams
}

/// Lengthens someone's trail by what they see. If they have none, or it is running out, they may take up another.
fn choose_trail(
    built: &BuiltScene,
    route_cache: &mut RouteCache,
    mut streams: BTreeMap<TargetId, Stream>,
    item: &mut LostQueryItem,
) {
    let mut min_draw = CROWD_AUTHORITY * (1.0 - FEAR_DISCOUNT * item.visible.fear);
    if let Some(trail) = &mut item.following.0 {
        let navigation = trail.route.navigation();
        if let Some(own) = navigation.target().and_then(|target| streams.remove(&target)) {
            trail.ends_at_m = trail.ends_at_m.min(own.ends_at_m);
        }
        let has_arrived = navigation.is_at_target(built, item.motion.nav_point, item.body);
        if !has_arrived && trail.route.remaining_m() > trail.ends_at_m + TRAIL_ENDING_M {
            return;
        }
        if has_arrived {
            // Those whom they followed to a waypoint may be well on their way to the next.
            trail.ends_at_m = f32::MAX;
            min_draw = 0.0;
        }
    }
    let strongest = streams.into_iter().max_by(|(_, a), (_, b)| a.draw.total_cmp(&b.draw));
    if let Some((target, stream)) = strongest.filter(|(_, stream)| stream.draw > min_draw) {
        let route = BorrowedRoute::new(built, route_cache, target, item.body);
        item.following.0 = Some(Box::new(Trail { route, ends_at_m: stream.ends_at_m }));
    }
}

/// Turns someone along their trail, or drops it if it has ended or is cut.
fn walk_trail(built: &BuiltScene, route_cache: &mut RouteCache, item: &mut LostQueryItem) {
    let Some(trail) = &mut item.following.0 else { return };
    let direction = trail.route.direction(built, route_cache, item.motion.nav_point, item.body);
    if let Some(direction) = direction.filter(|_| trail.route.remaining_m() > trail.ends_at_m) {
        item.intent.turn_to(Cause::Herding, direction);
        trail.route.show(item.motion.position(), direction, &mut item.visible);
    } else {
        item.following.0 = None;
    }
}

/// Sends each person without a goal after the crowd that they see, or have just seen.
pub(super) fn follow_streams(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<LostQuery>,
) {
    // Trails are walked first, which brings them up to date with any edit before others learn from them.
    for mut item in people.iter_mut().filter(|item| *item.status == Status::Wandering) {
        walk_trail(&built, &mut route_cache, &mut item);
    }
    if !clock.is_multiple_of(LOOK_PERIOD_S) {
        return;
    }
    let guides = find_guides(&people);
    if guides.is_empty() {
        return;
    }
    for mut item in people.iter_mut().filter(|item| *item.status == Status::Wandering) {
        let streams = streams_in_sight(&built, &crowd, &guides, &item);
        choose_trail(&built, &mut route_cache, streams, &mut item);
    }
}
