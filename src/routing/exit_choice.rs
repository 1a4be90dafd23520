//! Choosing the quickest goal, by weighing the queue on the way to each as well as its distance. This model is
//! throng's own.
//!
//! Each route has a bottleneck, the place on it with the least capacity. Someone expects to be through it once they
//! have walked there and everyone nearer to it has passed. They change their mind only for a clear gain, and not twice
//! in quick succession.

use super::cache::{GoalRoutes, RouteCache};
use super::itinerary::Itinerary;
use super::navigation::Navigation;
use super::stop::{Stop, TargetId};
use crate::scene::Destination;
use crate::sim::{Body, BuiltScene, Clock, Motion, Person, Snapshots};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;

/// Each person weighs the goals this often.
const RECONSIDER_PERIOD_S: f64 = 2.0;
/// The flow that people expect of a bottleneck, in persons a second for each metre of its width.
const SPECIFIC_FLOW: f32 = 1.5;
/// Another goal must save this fraction of the time, and [`MIN_GAIN_S`] besides.
const MIN_GAIN_FRACTION: f32 = 0.15;
const MIN_GAIN_S: f32 = 2.0;
/// Someone who has changed their goal keeps the new one for at least this long.
const COMMITMENT_S: f64 = 10.0;
/// People are reluctant to leave a queue that they have stood in, so this fraction of that time counts too.
const SUNK_COST_FRACTION: f32 = 0.5;
/// Someone who walks at less than this fraction of their free speed is queueing.
const QUEUEING_SPEED_FRACTION: f32 = 0.4;

/// A bottleneck's position in whole decimetres, by which people on different routes find that they share it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BottleneckKey([i32; 2]);

impl BottleneckKey {
    fn at(position: Vec2) -> Self {
        Self((position * 10.0).as_ivec2().into())
    }
}

/// What someone needs to know about one route to estimate the time that it takes.
#[derive(Clone, Copy)]
struct ExitEstimate {
    bottleneck: BottleneckKey,
    to_bottleneck_m: f32,
    /// The rest of the route's length, plus the cost of its hazards.
    beyond_bottleneck_m: f32,
    /// The bottleneck's capacity, in persons a second.
    capacity: f32,
}

impl ExitEstimate {
    /// Assesses the best of `routes` from where someone is. Returns `None` if they have no route.
    fn new(built: &BuiltScene, routes: &GoalRoutes, motion: &Motion) -> Option<Self> {
        let map = &routes.map;
        let mesh = &built.floor.mesh;
        let node = map.plan(mesh, motion.nav_point)?;
        let cost_m = map.cost_m(mesh, motion.position(), node);
        let limited_at = |position: Vec2, to_bottleneck_m: f32, capacity: f32| Self {
            bottleneck: BottleneckKey::at(position),
            to_bottleneck_m,
            beyond_bottleneck_m: cost_m - to_bottleneck_m,
            capacity,
        };
        // The bottleneck is the narrowest gap on the way, unless the target's own limit on flow is tighter.
        let target = routes.target_through(node);
        let target_capacity = target.max_per_s(built).map_or(f32::MAX, |rate| rate as f32);
        let at_gap = map.bottleneck(mesh, motion.nav_point, node).map(|narrowest| {
            limited_at(narrowest.gap.midpoint(), narrowest.distance_m, SPECIFIC_FLOW * narrowest.gap.length())
        });
        let at_target =
            limited_at(target.area(built).region.min, map.remaining_m(motion.position(), node), target_capacity);
        Some(at_gap.filter(|at_gap| at_gap.capacity < target_capacity).unwrap_or(at_target))
    }
}

/// For each bottleneck, the sorted distances to it of everyone who is bound through it.
struct Queues(BTreeMap<BottleneckKey, Vec<f32>>);

impl Queues {
    fn new(estimates: impl Iterator<Item = ExitEstimate>) -> Self {
        let mut queues = BTreeMap::<_, Vec<f32>>::new();
        for estimate in estimates {
            queues.entry(estimate.bottleneck).or_default().push(estimate.to_bottleneck_m);
        }
        for queue in queues.values_mut() {
            queue.sort_unstable_by(f32::total_cmp);
        }
        Self(queues)
    }

    /// Returns the time that a route is expected to take at a walking speed, with its queue.
    fn travel_time_s(&self, route: &ExitEstimate, speed: f32) -> f32 {
        let queue = self.0.get(&route.bottleneck);
        let people_ahead = queue.map_or(0, |queue| queue.partition_point(|&to_m| to_m < route.to_bottleneck_m));
        (route.to_bottleneck_m / speed).max(people_ahead as f32 / route.capacity) + route.beyond_bottleneck_m / speed
    }
}

/// What someone remembers between one weighing of the goals and the next.
#[derive(Component, Clone, Default)]
pub(super) struct ExitChoice {
    /// Their present route, by which they count in its queue. It is `None` while they pause or have no route.
    estimate: Option<ExitEstimate>,
    committed_until_s: f64,
    /// How long they have queued on the way to their present goal.
    queued_s: f32,
}

/// The parts of a person that choosing a goal reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Chooser {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    itinerary: &'static mut Itinerary,
    choice: &'static mut ExitChoice,
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<ExitChoice>();
}

/// Whether any route in the scene ends at the quickest goal.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    let mut spawns = built.scene.spawns.iter();
    spawns.any(|spawn| {
        spawn.to == Destination::Quickest || spawn.routes.iter().any(|route| route.to == Destination::Quickest)
    })
}

/// Updates the estimate of everyone whose turn it is, and sends those who may choose to a clearly quicker goal.
pub(super) fn reconsider_exits(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut route_cache: ResMut<RouteCache>,
    mut people: Query<Chooser>,
) {
    let queues = Queues::new(people.iter().filter_map(|chooser| chooser.choice.estimate));
    for ChooserItem { person, body, motion, navigation, mut itinerary, mut choice } in &mut people {
        if !clock.is_due(person.id, RECONSIDER_PERIOD_S) {
            continue;
        }
        choice.estimate =
            if itinerary.is_pausing() { None } else { ExitEstimate::new(&built, &navigation.routes, motion) };
        let Some(present) = choice.estimate else { continue };
        if motion.velocity.length() < QUEUEING_SPEED_FRACTION * body.free_speed {
            choice.queued_s += RECONSIDER_PERIOD_S as f32;
        }
        let may_choose =
            itinerary.seeks_quickest_goal() && clock.time_s() >= choice.committed_until_s && is_alone_or_leader(person);
        if !may_choose {
            continue;
        }

        let time_s = |route: &ExitEstimate| queues.travel_time_s(route, body.free_speed);
        let goals = (0..built.scene.goals.len()).map(TargetId::Goal);
        let alternatives = goals.filter(|&goal| navigation.target() != Some(goal)).filter_map(|goal| {
            let routes = route_cache.routes_to(&built, Stop::at_goal(goal.name(&built)), body.radius_m);
            Some((goal, ExitEstimate::new(&built, &routes, motion)?))
        });
        let Some((goal, best)) = alternatives.min_by(|(_, a), (_, b)| time_s(a).total_cmp(&time_s(b))) else {
            continue;
        };
        let min_gain_s = MIN_GAIN_FRACTION * (time_s(&present) + SUNK_COST_FRACTION * choice.queued_s) + MIN_GAIN_S;
        if time_s(&present) - time_s(&best) > min_gain_s {
            itinerary.choose_goal(goal);
            let committed_until_s = clock.time_s() + COMMITMENT_S;
            *choice = ExitChoice { estimate: Some(best), committed_until_s, queued_s: 0.0 };
        }
    }
}

/// Whether someone chooses for themselves. The other members of a group go where its leader goes.
fn is_alone_or_leader(person: &Person) -> bool {
    person.first_of_group == person.number
}
