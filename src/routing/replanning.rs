//! The systems that give people new routes when the scene, the hazards or their choice of goal has changed.

use super::cache::RouteCache;
use super::hazard::Hazards;
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use crate::sim::{Body, BuiltScene, Person, Roster};
use bevy::prelude::*;

/// Lets people take up their spawn's new routes and speeds from where they are, after an edit. Those whose spawn has
/// been deleted keep what they had.
pub(super) fn adapt_to_edited_scene(
    built: Res<BuiltScene>,
    hazards: Res<Hazards>,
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
            // A new head count deals the routes out differently, but nobody leaves a route that still exists.
            if !roster.routes.contains(&route) {
                route = roster.routes[entrant.route].clone();
            }
        }
        itinerary.switch_route(route, &built);
        *navigation = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, &body);
    }
}

/// Gives a new route to everyone if the hazards have changed, and otherwise to those who have chosen another goal.
pub(super) fn replan_changed_routes(
    built: Res<BuiltScene>,
    hazards: Res<Hazards>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<(&Person, &Body, &mut Itinerary, &mut Navigation)>,
) {
    let hazards_changed = !route_cache.is_current_for(&hazards);
    if hazards_changed {
        *route_cache = RouteCache::avoiding(&hazards);
    }
    for (person, body, mut itinerary, mut navigation) in &mut people {
        if hazards_changed || itinerary.has_pending_choice() {
            itinerary.mark_choice_applied();
            *navigation = itinerary.navigation_to_next_stop(&built, &mut route_cache, person, body);
        }
    }
}
