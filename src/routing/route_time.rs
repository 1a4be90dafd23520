//! How long a route is expected to take, with the queues on it. This model is throng's own.
//!
//! ```text
//! time = the greatest, over the route's bottlenecks, of  max(walk to it, wait at it) + walk from it
//! wait = people nearer to it / capacity
//! ```
//!
//! People who come the other way count in the wait too. At a narrow gap the two streams must take turns, which
//! halves its capacity.

use super::cache::GoalRoutes;
use super::gap::{Bottleneck, Gap, Limit};
use crate::geometry::NavPoint;
use crate::sim::BuiltScene;
use std::collections::BTreeMap;

/// Of a route's bottlenecks, only so many of the tightest are weighed.
const MAX_BOTTLENECKS: usize = 12;
/// Two streams cannot pass each other freely in a gap that is narrower than this.
const TWO_WAY_WIDTH_M: f32 = 2.0;
/// The share of its capacity that such a gap keeps while two streams take turns at it.
const CONTESTED_CAPACITY_SHARE: f32 = 0.5;
/// Someone who comes the other way is met at a gap if they are at most this much farther from it.
const MEETING_RANGE_M: f32 = 4.0;
/// A gap is blocked if those at the front of its queue are within [`FRONT_RANGE_M`] and have stood for this long.
const BLOCKED_AFTER_S: f32 = 15.0;
const FRONT_RANGE_M: f32 = 5.0;
/// So many people make up the front of a queue.
const FRONT_PEOPLE: usize = 3;

/// What someone needs to know about one route to estimate the time that it takes.
#[derive(Clone)]
pub(super) struct RouteEstimate {
    /// The length of level floor that takes as long to walk, with the cost of hazards.
    pub cost_m: f32,
    pub bottlenecks: Vec<Bottleneck>,
}

impl RouteEstimate {
    /// Assesses the best of `routes` from a point. Returns `None` if there is no route.
    pub fn new(built: &BuiltScene, routes: &GoalRoutes, from: NavPoint) -> Option<Self> {
        let node = routes.map.plan(&built.floor.mesh, from)?;
        let mut bottlenecks = routes.bottlenecks(built, from, node, f32::INFINITY);
        bottlenecks.sort_by(|a, b| a.capacity.total_cmp(&b.capacity));
        bottlenecks.truncate(MAX_BOTTLENECKS);
        Some(Self { cost_m: routes.map.cost_m(&built.floor.mesh, from.at, node), bottlenecks })
    }

    /// Returns each gap on the route with the distance to it.
    pub fn gaps(&self) -> impl Iterator<Item = (Gap, &Bottleneck)> {
        self.bottlenecks.iter().filter_map(|bottleneck| match bottleneck.limit {
            Limit::Gap(gap, _) => Some((gap, bottleneck)),
            Limit::Target(_) => None,
        })
    }
}

/// Someone who is bound through a bottleneck.
#[derive(Clone, Copy)]
struct Queuer {
    distance_m: f32,
    /// For how long they have made no progress.
    stalled_s: f32,
}

/// For each bottleneck, everyone who is bound through it, nearest first.
#[derive(Default)]
pub(super) struct Queues(BTreeMap<Limit, Vec<Queuer>>);

impl Queues {
    /// Gathers the queues from each person's route, and the time for which they have made no progress.
    pub fn new<'a>(routes: impl Iterator<Item = (&'a RouteEstimate, f32)>) -> Self {
        let mut queues = BTreeMap::<_, Vec<Queuer>>::new();
        for (route, stalled_s) in routes {
            for &Bottleneck { limit, distance_m, .. } in &route.bottlenecks {
                queues.entry(limit).or_default().push(Queuer { distance_m, stalled_s });
            }
        }
        for queue in queues.values_mut() {
            queue.sort_unstable_by_key(|queuer| (queuer.distance_m.to_bits(), queuer.stalled_s.to_bits()));
        }
        Self(queues)
    }

    /// Adds someone who has just taken this route.
    pub fn join(&mut self, route: &RouteEstimate) {
        for &Bottleneck { limit, distance_m, .. } in &route.bottlenecks {
            let place = self.count_within(limit, distance_m);
            self.0.entry(limit).or_default().insert(place, Queuer { distance_m, stalled_s: 0.0 });
        }
    }

    /// Takes out someone who was counted with this route.
    pub fn leave(&mut self, route: &RouteEstimate) {
        for &Bottleneck { limit, distance_m, .. } in &route.bottlenecks {
            let place = self.count_within(limit, distance_m);
            if let Some(queue) = self.0.get_mut(&limit).filter(|queue| place < queue.len()) {
                queue.remove(place);
            }
        }
    }

    fn count_within(&self, limit: Limit, distance_m: f32) -> usize {
        self.0.get(&limit).map_or(0, |queue| queue.partition_point(|queuer| queuer.distance_m < distance_m))
    }

    /// Counts the people whom someone would meet at a bottleneck, coming the other way.
    fn oncoming(&self, bottleneck: &Bottleneck) -> usize {
        let Limit::Gap(gap, sense) = bottleneck.limit else { return 0 };
        self.count_within(Limit::Gap(gap, sense.opposite()), bottleneck.distance_m + MEETING_RANGE_M)
    }

    /// Whether someone would have to take turns at a bottleneck with people who come the other way.
    pub fn is_contested(&self, bottleneck: &Bottleneck) -> bool {
        let is_narrow = matches!(bottleneck.limit, Limit::Gap(gap, _) if gap.segment().length() < TWO_WAY_WIDTH_M);
        is_narrow && self.oncoming(bottleneck) > 0
    }

    /// Whether nobody has got through a bottleneck for a long time, although some are trying to.
    pub fn is_blocked(&self, bottleneck: &Bottleneck) -> bool {
        let queue = self.0.get(&bottleneck.limit).map_or(&[][..], Vec::as_slice);
        let mut front = queue.iter().take(FRONT_PEOPLE).filter(|queuer| queuer.distance_m < FRONT_RANGE_M).peekable();
        front.peek().is_some() && front.all(|queuer| queuer.stalled_s > BLOCKED_AFTER_S)
    }

    /// Returns the time that someone of this speed would lose at a bottleneck.
    pub fn delay_s(&self, bottleneck: &Bottleneck, speed: f32) -> f32 {
        let people = self.count_within(bottleneck.limit, bottleneck.distance_m) + self.oncoming(bottleneck);
        let share = if self.is_contested(bottleneck) { CONTESTED_CAPACITY_SHARE } else { 1.0 };
        (people as f32 / (share * bottleneck.capacity) - bottleneck.distance_m / speed).max(0.0)
    }
}
