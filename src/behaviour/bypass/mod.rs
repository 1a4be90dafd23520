//! Walking round people who stand. This is throng's own.
//!
//! The walking law takes someone past a single person who stands. Before a knot of them, or when it has failed, they
//! look for a way round to where their route is clear again, however far that is, and follow it until they are past.
//! Where going round is far longer or there is no way, the way found leads through the thinnest place, and those who
//! stand there are asked to step aside (`right_of_way.rs`).

mod search;

use crate::geometry::{Polyline, Segment};
use crate::routing::{Itinerary, Navigation};
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Person, Snapshots, VisibleState, par_for_each,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use search::Surroundings;

/// People look this often for someone who stands in their way.
const LOOK_PERIOD_S: f64 = 0.5;
/// They look this far ahead.
const LOOK_AHEAD_M: f32 = 4.0;
/// A way round is found again after this time, since people come and go.
const SEARCH_PERIOD_S: f64 = 4.0;
/// Someone who stands is part of a knot if a body would pass between them and the next with less than this to spare.
const KNOT_SPARE_M: f32 = 0.3;
/// Someone who has made no progress for this long looks for a way round even a single person.
const STALLED_S: f32 = 1.0;
/// Someone who has tried going round for this long without progress keeps to their route for a while, and asks those
/// on it to step aside.
const GOING_ROUND_S: f32 = 40.0;
const KEEPING_TO_ROUTE_S: f32 = 15.0;
/// A route is searched this far for the end of the crowd that stands on it.
const MAX_DEPTH_M: f32 = 40.0;
/// It is tested at points this far apart.
const PROBE_SPACING_M: f32 = 0.3;
/// The crowd ends where the route is clear for this far.
const CLEAR_M: f32 = 1.5;
/// People aim at the point of their way round that is this far ahead.
const AIM_M: f32 = 0.7;

/// The way that someone is taking round people who stand.
#[derive(Component, Clone, Default)]
pub(super) struct Bypass {
    /// The points still to pass, the next one last. It is empty while they follow their route.
    points: Vec<Vec2>,
    /// Their distance from their stop when they left their route. They take it up again only when they are nearer.
    left_at_m: f32,
    /// The number of waypoints that they had passed then.
    stops_passed: usize,
    next_search_s: f64,
}

/// Whether anyone stood in the last step. While nobody does, there is nothing to do.
#[derive(Resource, Clone, Default)]
pub(super) struct InUse(bool);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Bypass>().register_resource_snapshot::<InUse>();
}

/// The components of a person that walking round others uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct BypassQuery {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    itinerary: &'static Itinerary,
    navigation: &'static Navigation,
    bypass: &'static mut Bypass,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Turns each person who has people standing in their way along a way round them.
pub(super) fn walk_round_standing_people(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<BypassQuery>,
    mut in_use: ResMut<InUse>,
) {
    let was_in_use = std::mem::replace(&mut in_use.0, crowd.has_anyone_standing());
    if !in_use.0 && !was_in_use {
        return;
    }
    let look = clock.stagger(LOOK_PERIOD_S);
    let now_s = clock.time_s();
    par_for_each(&mut people, |item| {
        let BypassQueryItem { person, body, motion, itinerary, navigation, mut bypass, mut intent, mut visible } = item;
        let has_given_up = navigation.stalled_s() % (GOING_ROUND_S + KEEPING_TO_ROUTE_S) > GOING_ROUND_S;
        if !in_use.0 || has_given_up || !intent.is_on_route || bypass.stops_passed != itinerary.stops_passed() {
            bypass.points.clear();
            bypass.stops_passed = itinerary.stops_passed();
            return;
        }
        let surroundings = Surroundings { built: &built, crowd: &crowd, navigation, body, motion };
        if look.is_due(person.id) {
            bypass.review(&surroundings, intent.direction, visible.remaining_m, now_s);
        }
        if let Some(direction) = bypass.direction(&surroundings) {
            intent.turn_to(Cause::LookAhead, direction);
            intent.is_on_route = false;
            visible.route_direction = direction;
            visible.onward_direction = direction;
        }
    });
}

impl Bypass {
    /// Starts, renews or ends the way round, for someone whose route leads in `direction`.
    fn review(&mut self, surroundings: &Surroundings, direction: Vec2, remaining_m: f32, now_s: f64) {
        let is_blocked = is_blocked(surroundings, direction, remaining_m);
        let is_under_way = !self.points.is_empty();
        if is_under_way && !is_blocked && remaining_m < self.left_at_m - CLEAR_M {
            self.points.clear();
        } else if (is_blocked || is_under_way) && now_s >= self.next_search_s {
            if !is_under_way {
                self.left_at_m = remaining_m;
            }
            let depth_m = LOOK_AHEAD_M + 1.0 + (remaining_m - self.left_at_m).max(0.0);
            let end = end_of_crowd(surroundings, remaining_m, depth_m);
            self.points = end.map(|end| surroundings.find_way_to(end)).unwrap_or_default();
            self.next_search_s = now_s + SEARCH_PERIOD_S;
            return;
        }
        if self.points.is_empty() {
            // Someone who has got past one knot may look at the next one soon.
            self.next_search_s = self.next_search_s.min(now_s + LOOK_PERIOD_S);
        }
    }

    /// Drops the points that have been passed, and returns the direction to the next, if any is left and in sight.
    fn direction(&mut self, surroundings: &Surroundings) -> Option<Vec2> {
        if self.points.is_empty() {
            return None;
        }
        let here = surroundings.motion.nav_point;
        let is_visible = |point: Vec2| surroundings.built.floor.mesh.raycast(here, point).is_some();
        while let [.., after, next] = self.points[..]
            && (next.distance(here.at) < AIM_M || after.distance(here.at) < next.distance(here.at))
            && is_visible(after)
        {
            self.points.pop();
        }
        let next = *self.points.last()?;
        if !is_visible(next) || self.points.len() == 1 && next.distance(here.at) < AIM_M / 2.0 {
            self.points.clear();
            return None;
        }
        (next - here.at).try_normalize()
    }
}

/// Whether someone who would need going round stands on the straight line ahead.
fn is_blocked(surroundings: &Surroundings, direction: Vec2, remaining_m: f32) -> bool {
    let Surroundings { built, navigation, body, motion, .. } = surroundings;
    let line = Segment { from: motion.position(), to: motion.position() + direction * LOOK_AHEAD_M.min(remaining_m) };
    let is_in_the_way = |other: &&Neighbour| {
        (other.position - line.from).dot(direction) > 0.0
            && line.nearest(other.position).distance(other.position) < body.radius_m + other.radius_m
            && built.floor.mesh.raycast(motion.nav_point, other.position).is_some()
    };
    let is_in_a_knot = |other: &Neighbour| {
        let reach_m = other.radius_m + 2.0 * body.radius_m + KNOT_SPARE_M;
        surroundings.standing_within(other.position, reach_m).any(|next| next.id != other.id)
            || built.floor.walls.touching(other.position, reach_m).next().is_some()
    };
    let mut in_the_way =
        surroundings.standing_within(line.midpoint(), line.length() / 2.0 + body.radius_m).filter(is_in_the_way);
    in_the_way.any(|other| navigation.stalled_s() > STALLED_S || is_in_a_knot(other))
}

/// Returns the point of the route that is clear of the people who stand on its first `depth_m`, or else its end.
/// Returns `None` if nobody stands there.
fn end_of_crowd(surroundings: &Surroundings, remaining_m: f32, depth_m: f32) -> Option<Vec2> {
    let points: Vec<_> = [surroundings.motion.position()].into_iter().chain(surroundings.navigation.points()).collect();
    let route = Polyline::new(&points)?;
    let length_m = route.length_m().min(remaining_m).min(depth_m + MAX_DEPTH_M);
    let mut last_blocked_m = None;
    let mut along_m = 0.0;
    while along_m < length_m && along_m < last_blocked_m.map_or(depth_m, |blocked_m| blocked_m + CLEAR_M) {
        along_m = (along_m + PROBE_SPACING_M).min(length_m);
        // The route touches each corner, and the person passes farther out.
        let reach_m = 2.0 * surroundings.body.radius_m;
        if surroundings.standing_within(route.at(along_m).0, reach_m).next().is_some() {
            last_blocked_m = Some(along_m);
        }
    }
    last_blocked_m.map(|_| route.at(along_m).0)
}
