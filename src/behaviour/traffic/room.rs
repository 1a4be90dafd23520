//! Whether there is room beyond a road for someone who crosses it.
//!
//! A queue forms at the first thing that holds people up on the far side: a narrow gap, a stop that limits its flow, or
//! the next road. The ground round it holds only so many before the queue reaches back to the road. Those who are
//! nearest to it may cross, as many as fit there and as will have passed it when the next car comes.

use crate::geometry::TrafficLane;
use crate::routing::Navigation;
use crate::sim::{BuiltScene, Crowd, Motion, Neighbour};
use bevy::prelude::*;

/// A queue that starts farther than this beyond the road is left to [`FarSide::is_landing_jammed`].
const RANGE_M: f32 = 10.0;
/// The density that people allow for in a queue, in persons a square metre.
const QUEUE_DENSITY: f32 = 2.0;
/// They count on this share of a bottleneck's capacity.
const CAUTIOUS_CAPACITY_SHARE: f32 = 0.5;
/// The ground round a bottleneck is measured along so many rays.
const RAY_COUNT: u8 = 8;
/// The landing is the ground this far round the point at which someone would leave the road.
const LANDING_M: f32 = 1.0;
/// It is jammed if so many people on it are going on at less than [`JAMMED_SPEED`], in m/s.
const JAMMED_PEOPLE: usize = 3;
const JAMMED_SPEED: f32 = 0.3;

/// What someone at the kerb knows of the far side.
pub(super) struct FarSide<'a> {
    pub built: &'a BuiltScene,
    pub crowd: &'a Crowd,
    pub navigation: &'a Navigation,
    pub motion: &'a Motion,
    /// The unit direction in which they would cross.
    pub direction: Vec2,
    /// The last lane of the crossing.
    pub lane: &'a TrafficLane,
    /// The distance that they keep between their centre and a car.
    pub margin_m: f32,
    /// The distance to where they would be off the road.
    pub distance_m: f32,
    /// The distance to the next road that they would have to wait for, if there is one.
    pub next_road_m: Option<f32>,
}

impl FarSide<'_> {
    /// Whether they would be off the road when the next car comes, in `time_s` from when they get there.
    pub fn has_room(&self, time_s: f32) -> bool {
        let range_m = self.distance_m + RANGE_M;
        let bottlenecks = self.navigation.bottlenecks(self.built, self.motion.nav_point, range_m);
        let beyond = bottlenecks.iter().filter(|bottleneck| bottleneck.distance_m > self.distance_m);
        let next_kerb =
            self.next_road_m.filter(|&distance_m| distance_m < range_m).map(|distance_m| self.point_at(distance_m));
        let mut queues =
            beyond.map(|bottleneck| (bottleneck.at, bottleneck.capacity)).chain(next_kerb.map(|at| (at, 0.0)));
        !self.is_landing_jammed() && queues.all(|(at, capacity)| self.fits_in_queue(at, capacity * time_s))
    }

    fn point_at(&self, distance_m: f32) -> Vec2 {
        self.motion.position() + self.direction * distance_m
    }

    /// Whether they would fit off the road in the queue at `head`, which could pass `throughput` people by then.
    fn fits_in_queue(&self, head: Vec2, throughput: f32) -> bool {
        let (to_lane_m, onward) = self.lane.distance_to(head);
        let depth_m = to_lane_m - self.margin_m;
        let places = QUEUE_DENSITY * self.area_before_m2(head, -onward, depth_m) + CAUTIOUS_CAPACITY_SHARE * throughput;
        let is_ahead = |other: &&Neighbour| {
            let to_head = head - other.position;
            let is_in_queue =
                other.visible.route_direction.dot(to_head) > 0.0 || other.is_standing() && to_head.length() < depth_m;
            is_in_queue && to_head.dot(onward) > 0.0 && other.position != self.motion.position()
        };
        self.crowd.within(head, head.distance(self.motion.position())).filter(is_ahead).nth(places as usize).is_none()
    }

    /// Returns the area of the floor in the half disc of this radius that lies from `head` in the direction `back`.
    fn area_before_m2(&self, head: Vec2, back: Vec2, radius_m: f32) -> f32 {
        /// The rays start this far before the head, which may be on a line of the navmesh.
        const SETBACK_M: f32 = 0.05;
        /// Each is tried at so many lengths.
        const LENGTHS: u8 = 4;
        let mesh = &self.built.floor.mesh;
        let Some(start) = mesh.locate(head + back * SETBACK_M) else { return 0.0 };
        let angle = std::f32::consts::PI / f32::from(RAY_COUNT);
        let sector_m2 = |ray: u8| {
            let direction = Vec2::from_angle(angle * (f32::from(ray) + 0.5)).rotate(-back.perp());
            let mut lengths_m =
                (1..=LENGTHS).rev().map(|count| radius_m.max(0.0) * f32::from(count) / f32::from(LENGTHS));
            let clear_m = lengths_m.find(|&length_m| mesh.raycast(start, head + direction * length_m).is_some());
            clear_m.map_or(0.0, |length_m| angle / 2.0 * length_m * length_m)
        };
        (0..RAY_COUNT).map(sector_m2).sum()
    }

    /// Whether a queue, wherever it starts, has reached back to where they would leave the road.
    fn is_landing_jammed(&self) -> bool {
        let is_jammed = |other: &&Neighbour| {
            other.visible.route_direction.dot(self.direction) > 0.0 && other.velocity.length() < JAMMED_SPEED
        };
        self.crowd.within(self.point_at(self.distance_m), LANDING_M).filter(is_jammed).count() >= JAMMED_PEOPLE
    }
}
