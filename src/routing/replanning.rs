//! The systems that give people new routes when the scene, the hazards or their choice of goal has changed.

use super::cache::RouteCache;
use super::gates::head_for_gate;
use super::hazard::Hazards;
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use super::rerouting::Rerouting;
use super::stop::Stop;
use super::zones::SpeedZones;
use crate::geometry::{NavPoint, Segment};
use crate::scene::Route;
use crate::sim::{Body, BuiltScene, Clock, Motion, Person, Roster, SceneChange};
use bevy::prelude::*;

/// Lets people take up their spawn's new routes and speeds from where they are, after an edit. Those whose spawn has
/// been deleted keep what they had.
pub(super) fn adapt_to_edited_scene(
    change: Res<SceneChange>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    hazards: Res<Hazards>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Person, &Motion, &mut Body, &mut Itinerary, &mut Navigation)>,
) {
    *route_cache = RouteCache::avoiding(&hazards);
    let Some(before) = &change.before else { return };
    let mut rerouting = Rerouting::new(before, &built);
    let rosters: Vec<_> = (0..built.scene.spawns.len()).map(|spawn| Roster::new(&built, spawn)).collect();
    for (person, motion, mut body, mut itinerary, mut navigation) in &mut people {
        itinerary.follow_targets(&change, &built);
        let mut route = itinerary.route.clone();
        if let Some(roster) = built.spawn_of(person).map(|spawn| &rosters[spawn]) {
            let entrant = roster.entrant(person.number);
            *body = Body { radius_m: body.radius_m, has_wheelchair: body.has_wheelchair, ..entrant.body };
            // New weights or a new head count deal the routes out differently, but nobody leaves one that still exists.
            let same = roster.routes.iter().find(|other| leads_the_same_way(other, &route));
            route = same.unwrap_or_else(|| &roster.routes[roster.entrant(person.first_of_group).route]).clone();
        }
        itinerary.switch_route(route, &built);
        let mut fresh = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, &body);
        if !fresh.routes.map.has_route_from(motion.nav_point) && itinerary.give_up_choice() {
            fresh = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, &body);
        }
        resume(&built, &clock, &mut route_cache, &itinerary, &body, motion.nav_point, &navigation, &mut fresh);
        rerouting.switch(&mut navigation, fresh, motion.nav_point);
    }
}

/// Makes a `fresh` navigation follow the kind of route that the `old` one had come to: to a gate, on through a waypoint,
/// or to the nearest goal by time. Then the two are alike wherever the change has not touched the way.
fn resume(
    built: &BuiltScene,
    clock: &Clock,
    route_cache: &mut RouteCache,
    itinerary: &Itinerary,
    body: &Body,
    here: NavPoint,
    old: &Navigation,
    fresh: &mut Navigation,
) {
    head_for_gate(built, clock, route_cache, itinerary, body, here, fresh);
    fresh.keep_passing_route_of(old);
    if old.is_settled_on_nearest {
        settle_on_nearest(built, route_cache, body, here, fresh);
    }
}

fn leads_the_same_way(a: &Route, b: &Route) -> bool {
    (&a.via, a.laps, &a.to) == (&b.via, b.laps, &b.to)
}

/// Gives a new route to everyone if the hazards have changed, and otherwise to those who have chosen another goal.
/// Someone who has no route to the goal that they chose gives it up, for any that their own route accepts.
pub(super) fn replan_changed_routes(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    hazards: Res<Hazards>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Person, &Body, &Motion, &mut Itinerary, &mut Navigation)>,
) {
    let hazards_changed = !route_cache.is_current_for(&hazards);
    if hazards_changed {
        *route_cache = RouteCache::avoiding(&hazards);
    }
    let mut rerouting = Rerouting::new(&built, &built);
    for (person, body, motion, mut itinerary, mut navigation) in &mut people {
        if itinerary.has_pending_choice() {
            let routes = route_cache.routes_to(&built, itinerary.next_stop(&built), body.radius_m);
            if !routes.map.has_route_from(motion.nav_point) {
                itinerary.part_from_group();
            }
            itinerary.mark_choice_applied();
            *navigation = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, body);
        } else if hazards_changed {
            let mut fresh = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, body);
            resume(&built, &clock, &mut route_cache, &itinerary, body, motion.nav_point, &navigation, &mut fresh);
            rerouting.switch(&mut navigation, fresh, motion.nav_point);
        }
    }
}

/// Whether the scene has zones, without which the nearest goal's route is the quickest way to it too.
pub(super) fn has_zones(built: Res<BuiltScene>) -> bool {
    !built.zones.is_empty()
}

/// Gives those who are bound for the nearest of several goals the quickest route to that one, once a zone matters.
pub(super) fn settle_nearest_goals(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Person, &Body, &Motion, &mut Navigation)>,
) {
    const PERIOD_S: f64 = 0.5;
    let zones = SpeedZones::of(&built);
    let has_fast_zone = zones.max_factor() > 1.0;
    for (person, body, motion, mut navigation) in &mut people {
        let meets_zone = || {
            let mut from = motion.position();
            let mut legs = navigation.points().map(|to| Segment { from: std::mem::replace(&mut from, to), to });
            legs.any(|leg| zones.level_equivalent_m(leg) > leg.length() + 0.01)
        };
        if navigation.routes.ignores_zones && clock.is_due(person.id, PERIOD_S) && (has_fast_zone || meets_zone()) {
            settle_on_nearest(&built, &mut route_cache, body, motion.nav_point, &mut navigation);
        }
    }
}

/// Replaces routes that only tell which goal is the nearest by the quickest routes to that goal.
fn settle_on_nearest(
    built: &BuiltScene,
    route_cache: &mut RouteCache,
    body: &Body,
    here: NavPoint,
    navigation: &mut Navigation,
) {
    let routes = &navigation.routes;
    if routes.ignores_zones
        && !routes.is_for_wanderers
        && navigation.passing.is_none()
        && let Some(node) = routes.map.plan(&built.floor.mesh, here)
    {
        let stop = Stop::at_goal(routes.target_through(node).name(built));
        navigation.routes = route_cache.routes_to(built, stop, body.radius_m);
        navigation.next_node = None;
        navigation.is_settled_on_nearest = true;
    }
}
