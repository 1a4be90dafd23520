//! From stop to stop: setting off, passing and waiting at waypoints, taking turns, and leaving at a goal.

use super::cache::{Place, RouteCache, Stop};
use super::hazard::Hazards;
use super::navigation::Navigation;
use crate::scene::{Destination, Distribution, Route};
use crate::sim::{
    Body, BuiltScene, ChangePhase, Clock, Intent, Motion, Person, Roster, SceneChanged, SimStep, Snapshots, StepPhase,
    par_for_each,
};
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The time spent in a waypoint that has no wait.
const PASSING_S: f64 = 0.2;
/// A wait starts this near the person's own point in the waypoint.
const SETTLE_M: f32 = 0.7;
/// Or else wherever in the waypoint the crowd has stopped them, after this long.
const SETTLE_ANYWHERE_S: f64 = 2.0;
const STOPPED_SPEED: f32 = 0.2;
const SHORTEST_WAIT_S: f64 = 0.1;

#[derive(Component, Clone)]
pub struct Itinerary {
    route: Arc<Route>,
    /// The position of the next stop in the route.
    stop: usize,
    phase: Phase,
    entered_s: f64,
    /// The one to make for, of the goals that the route accepts, and whether that has yet to be acted on.
    chosen: Option<(usize, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting {
        at_s: f64,
    },
    Travelling,
    Entering {
        since_s: f64,
    },
    Waiting {
        until_s: f64,
    },
    /// Done here, and free to go unless the place limits its flow.
    Ready {
        since_s: f64,
    },
}

impl Itinerary {
    pub(super) fn new(built: &BuiltScene, route: Arc<Route>, entered_s: f64, premovement_s: f64) -> Self {
        let mut itinerary = Self {
            route,
            stop: 0,
            phase: Phase::Starting { at_s: entered_s + premovement_s },
            entered_s,
            chosen: None,
        };
        itinerary.skip_missing(built);
        itinerary
    }

    /// When they will set off, unless they have.
    pub fn starts_s(&self) -> Option<f64> {
        if let Phase::Starting { at_s } = self.phase { Some(at_s) } else { None }
    }

    pub(super) fn seeks_the_quickest(&self) -> bool {
        self.stop >= self.route.stops() && self.route.to == Destination::Quickest
    }

    pub fn stops_passed(&self) -> usize {
        self.stop
    }

    /// Makes for this goal, if the next stop is a choice of goals. The choice lapses when the scene is edited.
    pub fn choose(&mut self, place: Place) {
        if let (Place::Goal(index), true) =
            (place, self.stop >= self.route.stops() && self.route.to != Destination::Nowhere)
        {
            self.chosen = Some((index, true));
            if matches!(self.phase, Phase::Ready { .. }) {
                self.phase = Phase::Travelling;
            }
        }
    }

    /// Whether they stand for a reason of their own, and not in a queue.
    pub(super) fn is_lingering(&self) -> bool {
        matches!(self.phase, Phase::Starting { .. } | Phase::Waiting { .. })
    }

    pub(super) fn is_standing(&self) -> bool {
        !matches!(self.phase, Phase::Travelling | Phase::Entering { .. })
    }

    /// The way to the next stop.
    pub(super) fn set_out(
        &self,
        built: &BuiltScene,
        route_cache: &mut RouteCache,
        person: &Person,
        body: &Body,
    ) -> Navigation {
        let chosen =
            self.chosen.map(|(goal, _)| &built.scene.goals[goal].name).filter(|goal| self.route.to.accepts(goal));
        let stop =
            chosen.map_or_else(|| Stop::of(&self.route, self.stop), |goal| Stop::End(Destination::Goal(goal.clone())));
        let routes = route_cache.routes(built, stop, body.radius_m);
        let preferred = match routes.places[..] {
            [Place::Waypoint(index)] => {
                let (waypoint, region) = (&built.scene.waypoints[index], &built.waypoints[index]);
                let has_room = |&point: &Vec2| built.floor.standing_room(point, body.radius_m).is_some();
                if waypoint.wait_s == Distribution::default() {
                    Some(region.centroid()).filter(|&point| region.contains(point) && has_room(&point))
                } else {
                    let mut rng = built.rng("waiting place", &waypoint.name, self.visit(person));
                    (0..20).filter_map(|_| region.random_point(&mut rng)).find(has_room)
                }
            }
            _ => None,
        };
        let (mut later_m, mut from) = (0.0, routes.map.a_landing());
        // Only deadlines ask, and a long route makes this dear.
        let has_deadline = built.scene.stressors.iter().any(|stressor| stressor.centre().is_none());
        for stop in (self.stop + 1..=self.route.stops()).take(if has_deadline { 100 } else { 0 }) {
            let map = &route_cache.routes(built, Stop::of(&self.route, stop), body.radius_m).map;
            later_m +=
                from.and_then(|from| Some(map.remaining_m(from.at, map.plan(&built.floor.mesh, from)?))).unwrap_or(0.0);
            from = map.a_landing();
        }
        Navigation::new(routes, preferred, later_m)
    }

    /// Goes on to the same waypoint if the new route has it, and passes over waypoints that are no more.
    fn switch_to(&mut self, route: Arc<Route>, built: &BuiltScene) {
        let next = Stop::of(&self.route, self.stop);
        if (&route.via, route.laps) != (&self.route.via, self.route.laps) {
            let same = (0..route.via.len()).find(|&stop| Stop::of(&route, stop) == next);
            self.stop = same.unwrap_or(self.stop.min(route.stops()));
        }
        (self.route, self.chosen) = (route, None);
        self.skip_missing(built);
        if Stop::of(&self.route, self.stop) != next && !matches!(self.phase, Phase::Starting { .. }) {
            self.phase = Phase::Travelling;
        }
    }

    fn skip_missing(&mut self, built: &BuiltScene) {
        while self.stop < self.route.stops() && Stop::of(&self.route, self.stop).places(built).is_empty() {
            self.stop += 1;
        }
    }

    /// Tells this visit from every other, for its random draws.
    fn visit(&self, person: &Person) -> u64 {
        (self.stop as u64) << 32 | u64::from(person.id.0)
    }
}

/// Who has left.
#[derive(Resource, Clone, Default)]
pub struct Arrivals {
    pub total: u32,
    pub by_goal: BTreeMap<String, u32>,
    pub last_s: f64,
    /// By spawn and goal.
    pub times: BTreeMap<(Arc<str>, String), Times>,
}

#[derive(Clone, Copy)]
pub struct Times {
    pub count: u32,
    pub first_s: f64,
    pub last_s: f64,
    /// From entering to leaving, added up.
    pub on_the_floor_s: f64,
}

/// When each place that limits its flow next lets someone go.
#[derive(Resource, Clone, Default)]
struct FlowLimiter(BTreeMap<String, f64>);

pub(super) fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Arrivals>()
        .register_resource_snapshot::<FlowLimiter>()
        .register_snapshot::<Itinerary>()
        .register_snapshot::<Navigation>();
    app.add_systems(SceneChanged, follow_scene.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, (reach_stops, move_on).chain().in_set(StepPhase::Arrive));
}

/// People take up their spawn's new routes and speeds from where they are. Those whose spawn is gone keep what they had.
fn follow_scene(
    (built, hazards): (Res<BuiltScene>, Res<Hazards>),
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Person, &mut Body, &mut Itinerary, &mut Navigation)>,
) {
    *route_cache = RouteCache::avoiding(&hazards);
    let rosters: Vec<_> = (0..built.scene.spawns.len()).map(|spawn| Roster::new(&built, spawn)).collect();
    for (person, mut body, mut itinerary, mut navigation) in &mut people {
        let mut route = itinerary.route.clone();
        if let Some(roster) = built.spawn_of(person).map(|spawn| &rosters[spawn]) {
            let entrant = roster.entrant(person.number);
            *body = Body { radius_m: body.radius_m, has_wheelchair: body.has_wheelchair, ..entrant.body };
            // Where only the head count has changed, the shares fall differently, but nobody changes their mind.
            if !roster.routes.contains(&route) {
                route = roster.routes[entrant.route].clone();
            }
        }
        itinerary.switch_to(route, &built);
        *navigation = itinerary.set_out(&built, &mut route_cache, person, &body);
    }
}

/// Where the hazards have changed, or someone has chosen another goal.
pub(super) fn replan(
    (built, hazards): (Res<BuiltScene>, Res<Hazards>),
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Person, &Body, &mut Itinerary, &mut Navigation)>,
) {
    let is_for_all = !Arc::ptr_eq(&route_cache.hazards, &hazards.0);
    if is_for_all {
        *route_cache = RouteCache::avoiding(&hazards);
    }
    for (person, body, mut itinerary, mut navigation) in &mut people {
        if is_for_all || matches!(itinerary.chosen, Some((_, true))) {
            itinerary.chosen = itinerary.chosen.map(|(goal, _)| (goal, false));
            *navigation = itinerary.set_out(&built, &mut route_cache, person, body);
        }
    }
}

pub(super) fn set_off(clock: Res<Clock>, mut people: Query<&mut Itinerary>) {
    for mut itinerary in &mut people {
        if matches!(itinerary.phase, Phase::Starting { at_s } if at_s < clock.time_s()) {
            itinerary.phase = Phase::Travelling;
        }
    }
}

fn reach_stops(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut people: Query<(&Person, &Body, &Motion, &Navigation, &Intent, &mut Itinerary)>,
) {
    let now_s = clock.time_s();
    let has_come = |time_s: f64| now_s >= time_s - 1e-9;
    par_for_each(&mut people, |(person, body, motion, navigation, intent, mut itinerary)| {
        let Some(place) = navigation.place() else { return };
        let is_there = || !intent.stays_at_goal && navigation.is_there(&built, motion.nav_point, body);
        itinerary.phase = match (itinerary.phase, place) {
            (Phase::Travelling, Place::Goal(_)) if is_there() => Phase::Ready { since_s: now_s },
            (Phase::Travelling, Place::Waypoint(_)) if is_there() => Phase::Entering { since_s: now_s },
            (Phase::Ready { .. }, Place::Goal(_)) if !is_there() => Phase::Travelling,
            (Phase::Waiting { until_s }, _) if has_come(until_s) => Phase::Ready { since_s: now_s },
            (Phase::Entering { since_s }, Place::Waypoint(index)) => {
                let waypoint = &built.scene.waypoints[index];
                let at_own_point =
                    navigation.preferred.is_none_or(|point| point.distance(motion.position()) < SETTLE_M);
                let is_hemmed_in = has_come(since_s + SETTLE_ANYWHERE_S) && motion.velocity.length() < STOPPED_SPEED;
                if waypoint.wait_s == Distribution::default() && has_come(since_s + PASSING_S) {
                    Phase::Ready { since_s: now_s }
                } else if waypoint.wait_s != Distribution::default() && (at_own_point || is_hemmed_in) && is_there() {
                    let mut rng = built.rng("wait", &waypoint.name, itinerary.visit(person));
                    Phase::Waiting { until_s: now_s + waypoint.wait_s.draw(SHORTEST_WAIT_S..=f64::MAX, &mut rng) }
                } else {
                    return;
                }
            }
            _ => return,
        };
    });
}

fn move_on(
    mut commands: Commands,
    (built, clock): (Res<BuiltScene>, Res<Clock>),
    (mut route_cache, mut turns, mut arrivals): (ResMut<RouteCache>, ResMut<FlowLimiter>, ResMut<Arrivals>),
    mut people: Query<(Entity, &Person, &Body, &mut Itinerary, &mut Navigation)>,
) {
    let mut ready: Vec<_> = people
        .iter_mut()
        .filter_map(|item| match item.3.phase {
            Phase::Ready { since_s } => Some(((since_s.to_bits(), item.1.id), item.4.place()?, item)),
            _ => None,
        })
        .collect();
    ready.sort_unstable_by_key(|&(first_come, ..)| first_come);
    for (_, place, (entity, person, body, mut itinerary, mut navigation)) in ready {
        if !turns.take(&built, place, &clock) {
            continue;
        }
        if let Place::Goal(_) = place {
            arrivals.total += 1;
            arrivals.last_s = clock.time_s();
            *arrivals.by_goal.entry(place.name(&built).into()).or_default() += 1;
            let (now_s, key) = (clock.time_s(), (person.spawn.clone(), place.name(&built).into()));
            let times = arrivals.times.entry(key).or_insert(Times {
                count: 0,
                first_s: now_s,
                last_s: now_s,
                on_the_floor_s: 0.0,
            });
            (times.count, times.last_s) = (times.count + 1, now_s);
            times.on_the_floor_s += now_s - itinerary.entered_s;
            commands.entity(entity).despawn();
        } else {
            (itinerary.stop, itinerary.phase) = (itinerary.stop + 1, Phase::Travelling);
            itinerary.skip_missing(&built);
            *navigation = itinerary.set_out(&built, &mut route_cache, person, body);
        }
    }
}

impl FlowLimiter {
    /// Whether someone may go now. Unused time is not saved up, beyond the part of a step that keeps the rate exact.
    fn take(&mut self, built: &BuiltScene, place: Place, clock: &Clock) -> bool {
        let Some(per_s) = place.max_per_s(built) else { return true };
        let (next_s, now_s) = (self.0.entry(place.title(built)).or_insert(f64::MIN), clock.time_s());
        let is_due = *next_s <= now_s + 1e-9;
        if is_due {
            *next_s = if *next_s > now_s - clock.step_s { *next_s } else { now_s } + 1.0 / per_s;
        }
        is_due
    }
}
