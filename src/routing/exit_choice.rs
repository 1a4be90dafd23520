//! Choosing the quickest goal, by weighing the queue on the way to each as well as its distance. This is throng's own.
//!
//! Each route has a neck, the narrowest place on it. Someone expects to be through it once they have walked there and
//! everyone nearer to it has passed. They change their mind only for a clear gain, and not twice in quick succession.

use super::cache::{GoalRoutes, Place, RouteCache, Stop};
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use crate::scene::Destination;
use crate::sim::{Body, BuiltScene, Clock, Motion, Person, Snapshots};
use bevy::prelude::*;
use std::collections::BTreeMap;

const THINK_S: f64 = 2.0;
/// The flow that people expect of a neck, in persons a second for each metre of its width.
const SPECIFIC_FLOW: f32 = 1.5;
/// Another goal must save this share of the time, and this long besides.
const CLEAR_SHARE: f32 = 0.15;
const CLEAR_S: f32 = 2.0;
const RESOLVE_S: f64 = 10.0;
/// People are loath to leave a queue that they have stood in: this share of that time counts too.
const SUNK_SHARE: f32 = 0.5;

#[derive(Clone, Copy)]
struct ExitEstimate {
    /// Where the neck is, in decimetres.
    bottleneck: [i32; 2],
    to_bottleneck_m: f32,
    /// With the tolls of hazards.
    beyond_m: f32,
    /// In persons a second.
    capacity: f32,
}

#[derive(Component, Clone, Default)]
pub(super) struct ExitChoice {
    estimate: Option<ExitEstimate>,
    settled_until_s: f64,
    /// How long they have been held up on the way to their present goal.
    queued_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<ExitChoice>();
}

/// Whether any route in the scene ends at the quickest goal.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    let is_quickest = |to: &Destination| *to == Destination::Quickest;
    built
        .scene
        .spawns
        .iter()
        .any(|spawn| is_quickest(&spawn.to) || spawn.routes.iter().any(|route| is_quickest(&route.to)))
}

fn estimate(built: &BuiltScene, routes: &GoalRoutes, motion: &Motion) -> Option<ExitEstimate> {
    let (map, mesh) = (&routes.map, &built.floor.mesh);
    let aim = map.plan(mesh, motion.nav_point)?;
    let (cost_m, place) = (map.cost_m(mesh, motion.position(), aim), routes.places[map.target(aim)]);
    let at_the_end = (
        place.target(built).region.min,
        map.remaining_m(motion.position(), aim),
        place.max_per_s(built).map_or(f32::MAX, |rate| rate as f32),
    );
    let on_the_way = map
        .bottleneck(mesh, motion.nav_point, aim)
        .map(|(gap, to_m)| (gap.from.midpoint(gap.to), to_m, SPECIFIC_FLOW * gap.span().length()));
    let (at, to_bottleneck_m, capacity) =
        on_the_way.filter(|bottleneck| bottleneck.2 < at_the_end.2).unwrap_or(at_the_end);
    Some(ExitEstimate {
        bottleneck: (at * 10.0).as_ivec2().into(),
        to_bottleneck_m,
        beyond_m: cost_m - to_bottleneck_m,
        capacity,
    })
}

type Walker<'a> = (&'a Person, &'a Body, &'a Motion, &'a Navigation);

pub(super) fn reconsider(
    (built, clock, mut route_cache): (Res<BuiltScene>, Res<Clock>, ResMut<RouteCache>),
    mut people: Query<(Walker, &mut Itinerary, &mut ExitChoice)>,
) {
    // For each neck, how far from it everyone is who is bound through it.
    let mut queues = BTreeMap::<_, Vec<f32>>::new();
    for estimate in people.iter().filter_map(|(.., exit_choice)| exit_choice.estimate) {
        queues.entry(estimate.bottleneck).or_default().push(estimate.to_bottleneck_m);
    }
    queues.values_mut().for_each(|queue| queue.sort_unstable_by(f32::total_cmp));

    for ((person, body, motion, navigation), mut itinerary, mut exit_choice) in &mut people {
        if !clock.is_due(person.id, THINK_S) {
            continue;
        }
        exit_choice.estimate = estimate(&built, navigation.routes(), motion).filter(|_| !itinerary.is_lingering());
        let is_held_up = exit_choice.estimate.is_some() && motion.velocity.length() < 0.4 * body.free_speed;
        exit_choice.queued_s += THINK_S as f32 * f32::from(is_held_up);
        let leads = |spawn: usize| built.scene.spawns[spawn].first_of_group(person.number) == person.number;
        let is_free = itinerary.seeks_the_quickest() && clock.time_s() >= exit_choice.settled_until_s;
        let Some(present) = exit_choice.estimate.filter(|_| is_free && built.spawn_of(person).is_none_or(leads)) else {
            continue;
        };
        let time_s = |estimate: &ExitEstimate| {
            let ahead = queues
                .get(&estimate.bottleneck)
                .map_or(0, |queue| queue.partition_point(|&to_m| to_m < estimate.to_bottleneck_m));
            (estimate.to_bottleneck_m / body.free_speed).max(ahead as f32 / estimate.capacity)
                + estimate.beyond_m / body.free_speed
        };
        let others =
            built.scene.goals.iter().enumerate().filter(|&(index, _)| navigation.place() != Some(Place::Goal(index)));
        let others = others.filter_map(|(index, goal)| {
            let routes = route_cache.routes(&built, Stop::End(Destination::Goal(goal.name.clone())), body.radius_m);
            Some((index, estimate(&built, &routes, motion)?))
        });
        if let Some((goal, best)) = others.min_by(|a, b| time_s(&a.1).total_cmp(&time_s(&b.1)))
            && time_s(&present) - time_s(&best)
                > CLEAR_SHARE * (time_s(&present) + SUNK_SHARE * exit_choice.queued_s) + CLEAR_S
        {
            itinerary.choose(Place::Goal(goal));
            *exit_choice =
                ExitChoice { estimate: Some(best), settled_until_s: clock.time_s() + RESOLVE_S, queued_s: 0.0 };
        }
    }
}
