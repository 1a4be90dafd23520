//! The systems that give people new routes when the scene, the hazards or their choice of goal has changed.

use super::cache::RouteCache;
use super::hazard::Hazards;
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use super::rerouting::Rerouting;
use crate::scene::Route;
use crate::sim::{Body, BuiltScene, Motion, Person, Roster, SceneChange};
use bevy::prelude::*;

/// Lets people take up their spawn's new routes and speeds from where they are, after an edit. Those whose spawn has
/// been deleted keep what they had.
pub(super) fn adapt_to_edited_scene(
    change: Res<SceneChange>,
    built: Res<BuiltScene>,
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
        rerouting.switch(&mut navigation, fresh, motion.nav_point);
    }
}

fn leads_the_same_way(a: &Route, b: &Route) -> bool {
    (&a.via, a.laps, &a.to) == (&b.via, b.laps, &b.to)
}

/// Gives a new route to everyone if the hazards have changed, and otherwise to those who have chosen another goal.
pub(super) fn replan_changed_routes(
    built: Res<BuiltScene>,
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
            itinerary.mark_choice_applied();
            *navigation = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, body);
        } else if hazards_changed {
            let fresh = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, body);
            rerouting.switch(&mut navigation, fresh, motion.nav_point);
        }
    }
}
