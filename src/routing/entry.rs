//! Letting people in where they have a route, and giving each newcomer that route.

use super::cache::RouteCache;
use super::itinerary::Itinerary;
use crate::sim::{Admission, BuiltScene, Clock, Motion, Newcomer};
use bevy::prelude::*;

/// The height of the strips of floor by which newcomers are ordered in memory.
const STRIP_M: f32 = 3.0;

/// Creates the entity of each person who enters in this step, facing along their route.
pub(super) fn spawn_newcomers(
    mut commands: Commands,
    mut admission: Admission,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut route_cache: ResMut<RouteCache>,
) {
    let mut newcomers = admission.admit(|spawn, entrant| route_cache.start_area(&built, spawn, entrant));
    if newcomers.is_empty() {
        return;
    }
    // Neighbours on the floor should be near each other in memory too. No trajectory depends on this order.
    newcomers
        .sort_by_cached_key(|newcomer| ((newcomer.nav_point.at.y / STRIP_M) as i32, newcomer.nav_point.at.x as i32));
    let people = newcomers.into_iter().map(|Newcomer { person, body, nav_point, route, premovement_s }| {
        let itinerary = Itinerary::new(&built, route, clock.time_s(), premovement_s);
        let mut navigation = itinerary.navigation_to_next_stop(&built, &mut route_cache, &person, &body);
        let direction = navigation.find_direction(&built, nav_point, &body);
        let heading = direction.and_then(Vec2::try_normalize).unwrap_or(Vec2::X);
        let motion = Motion { nav_point, previous_position: nav_point.at, velocity: Vec2::ZERO, heading };
        (person, body, motion, itinerary, navigation)
    });
    commands.spawn_batch(people.collect::<Vec<_>>());
}
