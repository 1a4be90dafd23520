//! Where someone is in their list of stops, and what they are doing about the next one.

use super::cache::{GoalRoutes, RouteCache};
use super::gap::Gap;
use super::navigation::Navigation;
use super::passing::Passing;
use super::stop::{Stop, TargetId};
use crate::scene::{Destination, Distribution, ObjectKind, Route, references_in_route};
use crate::sim::{Body, BuiltScene, Person, SceneChange};
use bevy::prelude::*;
use std::sync::Arc;

/// People pass through the centre of a waypoint that is no longer than this, and through any part of a larger one.
const SMALL_WAYPOINT_M: f32 = 1.5;

/// Someone's progress through the waypoints of their route to its goal.
#[derive(Component, Clone)]
pub struct Itinerary {
    pub(super) route: Arc<Route>,
    /// The position of the next stop in the route, counting every lap.
    next_stop: usize,
    pub(super) phase: Phase,
    /// The time at which they entered the scene.
    pub(super) entered_s: f64,
    chosen_goal: Option<ChosenGoal>,
    /// The gaps that they have chosen to go round on the way to the next stop, in order.
    pub(super) avoided: Vec<Gap>,
    has_parted: bool,
}

/// What someone is doing about their next stop.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// They have yet to set off.
    Premovement { until_s: f64 },
    /// They are on their way to the stop.
    Travelling,
    /// They are in the line for a waypoint's servers, or on their way from its head to one of them.
    Queueing,
    /// They have reached a waypoint, and are walking on into it.
    Entering { since_s: f64 },
    /// They are waiting at a waypoint.
    Waiting { until_s: f64 },
    /// They are done at the stop, and free to go unless it limits its flow.
    Ready { since_s: f64 },
}

/// The goal that someone has picked, out of those that their route accepts.
#[derive(Clone, Copy)]
struct ChosenGoal {
    /// The goal's index in the scene.
    index: usize,
    /// Whether their [`Navigation`] has yet to be replaced by one that leads there.
    is_pending: bool,
}

impl Itinerary {
    pub(super) fn new(built: &BuiltScene, route: Arc<Route>, entered_s: f64, premovement_s: f64) -> Self {
        let phase = Phase::Premovement { until_s: entered_s + premovement_s };
        let mut itinerary =
            Self { route, next_stop: 0, phase, entered_s, chosen_goal: None, avoided: Vec::new(), has_parted: false };
        itinerary.skip_missing_waypoints(built);
        itinerary
    }

    /// Returns the time at which they will set off, unless they already have.
    pub fn start_time_s(&self) -> Option<f64> {
        if let Phase::Premovement { until_s } = self.phase { Some(until_s) } else { None }
    }

    /// Returns how many waypoints are behind them, counting every lap.
    pub fn stops_passed(&self) -> usize {
        self.next_stop
    }

    fn has_passed_all_waypoints(&self) -> bool {
        self.next_stop >= self.route.stops()
    }

    /// Whether their next stop is whichever goal they expect to be quickest.
    pub(super) fn seeks_quickest_goal(&self) -> bool {
        self.has_passed_all_waypoints() && self.route.to == Destination::Quickest
    }

    /// Whether they stand for a reason of their own, and not in a queue.
    pub(super) fn is_pausing(&self) -> bool {
        matches!(self.phase, Phase::Premovement { .. } | Phase::Waiting { .. })
    }

    /// Whether they stand for any reason, including a turn at a stop that limits its flow.
    pub(super) fn is_standing(&self) -> bool {
        !matches!(self.phase, Phase::Travelling | Phase::Entering { .. })
    }

    /// Sends them to this target, if it is a goal and their next stop is a choice of goals.
    pub fn choose_goal(&mut self, target: TargetId) {
        if let TargetId::Goal(index) = target
            && self.has_passed_all_waypoints()
            && self.route.to != Destination::Nowhere
        {
            self.chosen_goal = Some(ChosenGoal { index, is_pending: true });
            if matches!(self.phase, Phase::Ready { .. }) {
                self.phase = Phase::Travelling;
            }
        }
    }

    /// Whether their next stop is the end of their route, and the goal of this name would serve for it.
    pub fn may_end_at(&self, goal: &str) -> bool {
        self.has_passed_all_waypoints() && self.route.to != Destination::Nowhere && self.route.to.accepts(goal)
    }

    /// Gives up the goal that they chose, and returns a route to whichever their own route leads to.
    pub fn drop_chosen_goal(
        &mut self,
        built: &BuiltScene,
        route_cache: &mut RouteCache,
        person: &Person,
        body: &Body,
    ) -> Navigation {
        self.chosen_goal = None;
        self.navigation_to_next_stop(built, route_cache, person, body)
    }

    /// Whether they have chosen a goal that their [`Navigation`] does not lead to yet.
    pub(super) fn has_pending_choice(&self) -> bool {
        self.chosen_goal.is_some_and(|goal| goal.is_pending)
    }

    /// Records that their [`Navigation`] now leads to the goal that they chose, if they chose one.
    pub(super) fn mark_choice_applied(&mut self) {
        if let Some(goal) = &mut self.chosen_goal {
            goal.is_pending = false;
        }
    }

    /// Gives up the goal that they were sent to, and from now on chooses for themselves.
    pub(super) fn part_from_group(&mut self) {
        self.has_parted = true;
        self.chosen_goal = None;
    }

    /// Whether they have left their group, because they were sent to a goal that they have no way to.
    pub fn has_parted(&self) -> bool {
        self.has_parted
    }

    /// Leaves the present waypoint for the stop after it.
    pub(super) fn advance(&mut self, built: &BuiltScene) {
        self.next_stop += 1;
        self.avoided.clear();
        self.phase = Phase::Travelling;
        self.skip_missing_waypoints(built);
    }

    /// Follows the waypoints and goals that an edit has renamed or reordered. The choice of a removed goal lapses.
    pub(super) fn follow_targets(&mut self, change: &SceneChange, built: &BuiltScene) {
        self.chosen_goal = self.chosen_goal.and_then(|goal| {
            Some(ChosenGoal { index: change.new_index(built, ObjectKind::Goal, goal.index)?, ..goal })
        });
        if change.renames_anything() {
            let Route { via, to, .. } = Arc::make_mut(&mut self.route);
            for kind in [ObjectKind::Waypoint, ObjectKind::Goal] {
                for name in references_in_route(via, to, kind) {
                    *name = change.new_name(kind, name).into();
                }
            }
        }
    }

    /// Gives up the goal that they have chosen, and returns whether there was one.
    pub(super) fn give_up_choice(&mut self) -> bool {
        self.chosen_goal.take().is_some()
    }

    /// Takes up a route after an edit. They go on to the same waypoint if the new route has it.
    pub(super) fn switch_route(&mut self, route: Arc<Route>, built: &BuiltScene) {
        let old_stop = Stop::of(&self.route, self.next_stop);
        if route.via != self.route.via || route.laps != self.route.laps {
            let same_stop = (0..route.via.len()).find(|&index| Stop::of(&route, index) == old_stop);
            self.next_stop = same_stop.unwrap_or(self.next_stop.min(route.stops()));
        }
        if route.to != self.route.to {
            self.chosen_goal = None;
        }
        self.route = route;
        self.skip_missing_waypoints(built);
        if Stop::of(&self.route, self.next_stop) != old_stop && !matches!(self.phase, Phase::Premovement { .. }) {
            self.phase = Phase::Travelling;
        }
    }

    /// Passes over the stops whose waypoints are not in the scene.
    fn skip_missing_waypoints(&mut self, built: &BuiltScene) {
        while !self.has_passed_all_waypoints() && Stop::of(&self.route, self.next_stop).targets(built).is_empty() {
            self.next_stop += 1;
        }
    }

    /// Returns a number that tells this person's visit to this stop from every other, to seed its random draws.
    pub(super) fn visit_key(&self, person: &Person) -> u64 {
        (self.next_stop as u64) << 32 | u64::from(person.id.0)
    }

    /// Returns the next stop, which is the goal that they have chosen if there is one.
    pub(super) fn next_stop(&self, built: &BuiltScene) -> Stop {
        match self.chosen_goal.map(|goal| &built.scene.goals[goal.index].name) {
            Some(name) if self.route.to.accepts(name) => Stop::at_goal(name),
            _ => Stop::of(&self.route, self.next_stop),
        }
    }

    /// Returns a new route to the next stop, or to the goal that they have chosen.
    pub(super) fn navigation_to_next_stop(
        &self,
        built: &BuiltScene,
        route_cache: &mut RouteCache,
        person: &Person,
        body: &Body,
    ) -> Navigation {
        let routes = route_cache.routes_avoiding(built, self.next_stop(built), body.radius_m, &self.avoided);
        let preferred_point = match routes.targets[..] {
            [TargetId::Waypoint(index)] => self.point_in_waypoint(built, index, person, body),
            _ => None,
        };
        // Only deadlines need this distance, and a long route makes it slow to find.
        let has_deadline = built.scene.stressors.iter().any(|stressor| stressor.centre().is_none());
        let after_stop_m = if has_deadline { self.distance_after_m(built, route_cache, &routes, body) } else { 0.0 };
        let passing = self.passing(built, route_cache, &routes, body);
        let mut navigation = Navigation::new(routes, preferred_point, after_stop_m);
        navigation.passing = passing;
        navigation
    }

    /// Returns the routes on through the next stop, which `routes` lead to, if it is a waypoint that holds nobody.
    fn passing(
        &self,
        built: &BuiltScene,
        route_cache: &mut RouteCache,
        routes: &Arc<GoalRoutes>,
        body: &Body,
    ) -> Option<Passing> {
        let [waypoint @ TargetId::Waypoint(_)] = routes.targets[..] else { return None };
        let later_stop = Stop::of(&self.route, self.next_stop + 1);
        if waypoint.holds_people(built) || later_stop == Stop::End(Destination::Nowhere) {
            return None;
        }
        let onward = route_cache.routes_avoiding(built, later_stop, body.radius_m, &self.avoided);
        Some(Passing { waypoint, to_waypoint: routes.clone(), onward, beyond_m: None })
    }

    /// Picks the point of a waypoint to walk to: the centre of a small one, or a random point to wait at.
    fn point_in_waypoint(&self, built: &BuiltScene, index: usize, person: &Person, body: &Body) -> Option<Vec2> {
        const MAX_TRIES: usize = 20;
        let waypoint = &built.scene.waypoints[index];
        let region = &built.waypoints[index];
        let body_fits = |&point: &Vec2| built.floor.clear_point_at(point, body.radius_m).is_some();
        if waypoint.wait_s == Distribution::default() {
            let is_small = (region.max - region.min).max_element() <= SMALL_WAYPOINT_M;
            Some(region.centroid()).filter(|&point| is_small && region.contains(point) && body_fits(&point))
        } else {
            let mut rng = built.rng_of(ObjectKind::Waypoint, "waiting place", &waypoint.name, self.visit_key(person));
            (0..MAX_TRIES).filter_map(|_| region.random_point(&mut rng)).find(body_fits)
        }
    }

    /// Estimates the walking distance from the next stop, which `routes` lead to, to the end of the itinerary.
    fn distance_after_m(
        &self,
        built: &BuiltScene,
        route_cache: &mut RouteCache,
        routes: &GoalRoutes,
        body: &Body,
    ) -> f32 {
        const MAX_STOPS: usize = 100;
        let mut distance_m = 0.0;
        let mut leg_start = routes.map.typical_arrival_point();
        for index in (self.next_stop + 1..=self.route.stops()).take(MAX_STOPS) {
            let map = &route_cache.routes_to(built, Stop::of(&self.route, index), body.radius_m).map;
            if let Some(start) = leg_start
                && let Some(node) = map.plan(&built.floor.mesh, start)
            {
                distance_m += map.remaining_m(start.at, node);
            }
            leg_start = map.typical_arrival_point();
        }
        distance_m
    }
}
