//! Walking up to a gate that an event will open, and waiting there. This model is throng's own.
//!
//! Someone with no route is shown the floor as the coming events will leave it, one event after another, until it has
//! a route for them. They walk to the first barrier on that route: a shut door, or anything else that will be removed.

use super::cache::{GoalRoutes, RouteCache, SizeClass};
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use super::route_map::RouteMap;
use super::stop::{Stop, TargetId};
use super::target::TargetArea;
use super::terrain::Terrain;
use crate::geometry::{Floor, NavPoint, Region, Segment};
use crate::scene::{Edit, Event, SceneObject};
use crate::sim::{Body, BuiltScene, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Person, Status, VisibleState};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Area, BooleanOps, Buffer};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// People foresee at most so many changes of the floor.
const MAX_FUTURE_FLOORS: usize = 32;
/// A piece of new floor that is smaller than this is noise from rounding.
const MIN_BARRIER_M2: f64 = 5e-4;
/// People wait with their centre this far from the barrier.
const STAND_OFF_M: f64 = 0.5;
/// Someone this near the end of their route has reached the gate.
const ARRIVED_M: f32 = 0.25;
/// People stop at this gap behind someone who waits, and close up when it grows to [`CLOSE_UP_GAP_M`].
const STOP_GAP_M: f32 = 0.25;
const CLOSE_UP_GAP_M: f32 = 0.6;

/// The floor as some events will leave it, but with no door shut again.
struct FutureFloor {
    floor: Floor,
    /// Each piece of it that is not floor now.
    barriers: Vec<Barrier>,
}

struct Barrier {
    region: Region,
    /// The ground from whose edge people wait for it to go.
    surroundings: Region,
}

/// A stop and a size of body, on the future floor with this index.
type FutureKey = (usize, Stop, SizeClass);

/// What has been worked out about the floors to come.
#[derive(Clone, Default)]
pub(super) struct Gates {
    floors: OnceLock<Arc<[FutureFloor]>>,
    /// The routes on each future floor.
    future_routes: BTreeMap<FutureKey, Arc<RouteMap>>,
    /// The routes on the present floor to a barrier of a future one, on the way to a target.
    routes_to_barriers: BTreeMap<(FutureKey, usize, TargetId), Arc<GoalRoutes>>,
}

impl Gates {
    /// Returns the routes to the barrier that will first give someone a way to a stop, if any will.
    pub fn routes_to_wait_on(
        &mut self,
        built: &BuiltScene,
        clock: &Clock,
        stop: &Stop,
        size: SizeClass,
        position: Vec2,
        terrain: impl Fn() -> Terrain,
    ) -> Option<Arc<GoalRoutes>> {
        let floors = self.floors.get_or_init(|| future_floors(built, clock)).clone();
        let targets = stop.targets(built);
        floors.iter().enumerate().find_map(|(index, future)| {
            let key = (index, stop.clone(), size);
            let map = self.future_routes.entry(key.clone()).or_insert_with(|| {
                let areas: Vec<_> = targets.iter().map(|target| target.area(built)).collect();
                Arc::new(RouteMap::new(&future.floor, &areas, size.radius_m(), terrain()))
            });
            let node = map.plan(&future.floor.mesh, future.floor.mesh.locate(position)?)?;
            let barrier = future.first_barrier(position, map.points_from(node))?;
            let target = targets[map.target_index(node)];
            let routes = self.routes_to_barriers.entry((key, barrier, target)).or_insert_with(|| {
                let area = TargetArea { region: &future.barriers[barrier].surroundings, reach_m: size.radius_m() };
                let map = RouteMap::new(&built.floor, &[area], size.radius_m(), terrain());
                Arc::new(GoalRoutes { ends_at_shut_gate: true, ..GoalRoutes::new(map, vec![target]) })
            });
            Some(routes.clone())
        })
    }
}

impl FutureFloor {
    fn new(floor: Floor, present: &Floor) -> Self {
        let added = floor.outline.difference(&present.outline);
        let barriers = added.into_iter().filter(|piece| piece.unsigned_area() > MIN_BARRIER_M2).map(|piece| {
            let surroundings = piece.buffer_with_style(BufferStyle::new(STAND_OFF_M).line_join(LineJoin::Bevel));
            Barrier { region: Region::new(&piece.into()), surroundings: Region::new(&surroundings) }
        });
        Self { barriers: barriers.collect(), floor }
    }

    /// Returns the index of the first barrier on a route.
    fn first_barrier(&self, mut from: Vec2, mut points: impl Iterator<Item = Vec2>) -> Option<usize> {
        points.find_map(|to| {
            let leg = Segment { from: std::mem::replace(&mut from, to), to };
            let distances = self.barriers.iter().enumerate().filter_map(|(index, barrier)| {
                let is_crossed = barrier.region.edges.iter().any(|edge| edge.crosses(leg));
                is_crossed.then(|| (index, barrier.region.nearest(leg.from).distance(leg.from)))
            });
            distances.min_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(index, _)| index)
        })
    }
}

/// Returns each different floor that the coming events make, in order. Doors that they shut are left open, so that
/// there is a route through two gates that are never open together.
fn future_floors(built: &BuiltScene, clock: &Clock) -> Arc<[FutureFloor]> {
    let mut scene = (*built.scene).clone();
    let mut floors = Vec::new();
    let is_expected = |event: &Event| !event.unforeseen && event.step(clock.step_s) >= clock.steps;
    for mut event in built.scene.timeline().into_iter().filter(is_expected) {
        event.edits.retain(|edit| match edit {
            Edit::Close(_) => false,
            Edit::Put(SceneObject::Door(door)) => door.open,
            _ => true,
        });
        let Ok(later) = scene.edited(&event.edits) else { continue };
        if later.floor != scene.floor && floors.len() < MAX_FUTURE_FLOORS {
            floors.push(FutureFloor::new(Floor::new(&later.floor, built.floor.origin), &built.floor));
        }
        scene = later;
    }
    floors.into()
}

/// Whether the scene has any events, without which no gate opens.
pub(super) fn may_open(built: Res<BuiltScene>) -> bool {
    !built.scene.events.is_empty()
}

/// Sends those who have no route to the gate that will give them one.
pub(super) fn head_for_gates(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Body, &Motion, &Itinerary, &mut Navigation)>,
) {
    for (body, motion, itinerary, mut navigation) in &mut people {
        head_for_gate(&built, &clock, &mut route_cache, itinerary, body, motion.nav_point, &mut navigation);
    }
}

/// Replaces a navigation that has no route from `here` by one to the gate that will give it one, if any will.
pub(super) fn head_for_gate(
    built: &BuiltScene,
    clock: &Clock,
    route_cache: &mut RouteCache,
    itinerary: &Itinerary,
    body: &Body,
    here: NavPoint,
    navigation: &mut Navigation,
) {
    let routes = navigation.routes_to_stop();
    let has_route = routes.map.has_route_from(here) || routes.map.recovery_point(&built.floor.mesh, here).is_some();
    if has_route || routes.is_for_wanderers || routes.ends_at_shut_gate {
        return;
    }
    let stop = itinerary.next_stop(built);
    if let Some(routes) = route_cache.routes_to_wait_on(built, clock, &stop, body.radius_m, here.at) {
        *navigation = Navigation::new(routes, None, 0.0);
    }
}

/// The parts of a person that waiting at a gate reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct GateWaiter {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    navigation: &'static mut Navigation,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
    status: &'static mut Status,
}

/// Stops those who have reached a shut gate, or the back of the crowd that waits at it.
pub(super) fn wait_at_gates(crowd: Res<Crowd>, mut people: Query<GateWaiter>) {
    let already_waiting = people.iter().filter(|waiter| waiter.navigation.is_waiting_at_gate);
    let mut waiting: Vec<_> = already_waiting.map(|waiter| waiter.person.id).collect();
    waiting.sort_unstable();
    for mut waiter in &mut people {
        if !waiter.navigation.routes.ends_at_shut_gate || !waiter.intent.is_on_route {
            continue;
        }
        let GateWaiterItem { body, motion, neighbours, .. } = waiter;
        let remaining_m = waiter.navigation.remaining_m;
        let gap_m = if waiter.navigation.is_waiting_at_gate { CLOSE_UP_GAP_M } else { STOP_GAP_M };
        let waits_ahead = |other: &Neighbour| {
            let (towards, distance_m) = (other.position - motion.position()).normalize_and_length();
            distance_m < body.radius_m + other.radius_m + gap_m
                && towards.dot(waiter.intent.direction) > 0.5
                && other.visible.remaining_m < remaining_m
                && waiting.binary_search(&other.id).is_ok()
        };
        let is_waiting = remaining_m < ARRIVED_M + gap_m - STOP_GAP_M || crowd.around(neighbours).any(waits_ahead);
        waiter.navigation.is_waiting_at_gate = is_waiting;
        if is_waiting {
            waiter.navigation.forget_stall();
            waiter.intent.direction = Vec2::ZERO;
            waiter.intent.is_on_route = false;
            waiter.visible.route_direction = Vec2::ZERO;
            waiter.visible.onward_direction = Vec2::ZERO;
            *waiter.status = Status::Waiting;
        }
    }
}
