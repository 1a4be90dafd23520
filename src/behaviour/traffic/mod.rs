//! Crossing a road without a plan. This is throng's own: in Fu et al. (2014) only the urgent meet cars.
//!
//! People cross nearly at a right angle. They wait short of the kerb until even a slow walk would take them over
//! every adjoining lane between cars, and there is room for them beyond. Whoever is caught on the road all the same
//! runs on, stops or runs back, whichever keeps them clear for longest.

mod room;

use super::urgent::Runner;
use crate::geometry::{Crossing, Polyline, TrafficLane, crossings};
use crate::path_time::Blocked;
use crate::routing::Navigation;
use crate::sim::{Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbour, Neighbours, Status, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use room::FarSide;

/// People take notice of a lane within this distance.
const NOTICE_RANGE_M: f32 = 4.0;
/// Within this distance of a lane they turn to cross it nearly at a right angle.
const ALIGN_RANGE_M: f32 = 2.0;
/// The most that someone crosses off the right angle, in radians.
const MAX_SLANT: f32 = 25.0_f32.to_radians();
/// People wait this far short of where a car would come too near.
const KERB_SETBACK_M: f32 = 0.6;
/// Lanes must be this far apart for anyone to wait between them.
const MIN_REFUGE_M: f32 = 1.2;
/// How far ahead a crossing is looked for.
const LOOK_AHEAD_M: f32 = 30.0;
/// How far ahead in time cars are predicted.
const HORIZON_S: f64 = 120.0;
/// A gap between cars is accepted only if it would do at this share of the person's speed.
const CAUTIOUS_SPEED_SHARE: f32 = 0.8;
/// An accepted gap also leaves this much time to spare.
const SAFETY_MARGIN_S: f64 = 1.0;
/// Someone on the road flees from a car that would hit them within this time.
const ALARM_S: f64 = 3.0;
/// The speed at which they flee, in m/s.
const ESCAPE_SPEED: f32 = 2.5;
/// One way of escape is preferred to another only if it keeps them clear for this much longer.
const MIN_ESCAPE_GAIN_S: f64 = 0.05;
/// A way of escape is of no use unless it keeps them clear for this long.
const MIN_ESCAPE_S: f64 = 0.3;
/// The speed of someone who comes up to the kerb, in m/s for each metre that is left.
const APPROACH_RATE_PER_S: f32 = 1.5;
/// Someone who would come up to the kerb more slowly than this, in m/s, stands and waits.
const MIN_APPROACH_SPEED: f32 = 0.1;
/// The speed at which someone who waits too near the road steps back, in m/s.
const STEP_BACK_SPEED: f32 = 0.5;

/// A run condition that holds if the scene has roads, and people take notice of cars.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    !built.lanes.is_empty() && built.scene.model.traffic.enabled
}

/// The next lanes on a straight walk, which have no refuge between them and so must be crossed in one go.
struct RoadCrossing<'a> {
    lanes: Vec<(&'a TrafficLane, Crossing)>,
    /// The distance to the lane after those, if the walk has another.
    next_road_m: Option<f32>,
    now_s: f64,
}

impl RoadCrossing<'_> {
    /// Returns the distance to the first lane, which is negative for someone who is on it already.
    fn distance_m(&self) -> Option<f32> {
        self.lanes.first().map(|(_, crossing)| crossing.along_m[0])
    }

    /// Returns the time until a car could first hit someone whose speed is between these two, or infinity if none
    /// could. A car that would miss them by less than about `margin_s` counts as a hit.
    fn time_to_collision_s(&self, min_speed: f32, max_speed: f32, margin_s: f64) -> f64 {
        let collisions = self.lanes.iter().filter_map(|&(lane, crossing)| {
            let enters_s = f64::from(crossing.along_m[0].max(0.0) / max_speed.max(1e-6));
            let leaves_s = f64::from(crossing.along_m[1] / min_speed.max(1e-6)).min(HORIZON_S) + margin_s;
            let hits = |car: &Blocked| car.during_s[1] + margin_s / 2.0 > enters_s && enters_s < HORIZON_S;
            lane.blocked(crossing, self.now_s, leaves_s).find(hits).map(|car| car.during_s[0].max(enters_s))
        });
        collisions.fold(f64::INFINITY, f64::min)
    }
}

/// One person's view of the traffic, when they are near a lane.
struct Roadside<'a> {
    built: &'a BuiltScene,
    motion: &'a Motion,
    now_s: f64,
    /// The distance that they keep between their centre and a car.
    margin_m: f32,
    nearest_lane: &'a TrafficLane,
    /// The distance from their centre to that lane, which is negative on it.
    lane_distance_m: f32,
    /// The unit direction away from that lane.
    away: Vec2,
}

impl<'a> Roadside<'a> {
    /// Returns `None` unless a lane is within [`NOTICE_RANGE_M`].
    fn new(built: &'a BuiltScene, body: &Body, motion: &'a Motion, now_s: f64) -> Option<Self> {
        let margin_m = body.radius_m + built.scene.model.traffic.margin_m;
        let views = built.lanes.iter().map(|lane| {
            let (lane_distance_m, away) = lane.distance_to(motion.position());
            Self { built, motion, now_s, margin_m, nearest_lane: lane, lane_distance_m, away }
        });
        let nearest = views.min_by(|a, b| a.lane_distance_m.total_cmp(&b.lane_distance_m));
        nearest.filter(|nearest| nearest.lane_distance_m < NOTICE_RANGE_M)
    }

    /// Returns the unit direction at a right angle to the nearest lane that agrees better with `direction`.
    fn perpendicular_along(&self, direction: Vec2) -> Vec2 {
        self.away * self.away.dot(direction).signum()
    }

    /// Returns the direction in which to cross the nearest lane, within [`MAX_SLANT`] of a right angle. It is `None`
    /// unless the lane is close, the route's next point is beyond it, and no wall is in the way.
    fn crossing_direction(&self, direction: Vec2, route_point: Vec2) -> Option<Vec2> {
        let lane = self.nearest_lane;
        let position = self.motion.position();
        let across = self.perpendicular_along(direction);
        let to_centre_line_m = self.lane_distance_m + lane.half_size.y;
        let to_far_side_m = lane.half_size.y + self.margin_m - across.dot(self.away) * to_centre_line_m;
        let route_goes_beyond = to_far_side_m > 0.0 && across.dot(route_point - position) > to_far_side_m;
        // This is false for someone who is off the end of the lane.
        let is_alongside = lane.distance_to(position - self.away * to_centre_line_m).0 < 0.0;
        if !(self.lane_distance_m < ALIGN_RANGE_M && route_goes_beyond && is_alongside) {
            return None;
        }
        let slant = across.angle_to(direction).clamp(-MAX_SLANT, MAX_SLANT);
        let slanted = Vec2::from_angle(slant).rotate(across);
        let is_clear =
            self.built.floor.mesh.raycast(self.motion.nav_point, position + slanted * to_far_side_m).is_some();
        is_clear.then_some(slanted)
    }

    /// Returns the next crossing on a straight walk of this length.
    fn crossing_ahead(&self, direction: Vec2, length_m: f32) -> RoadCrossing<'a> {
        let position = self.motion.position();
        let path = Polyline::new(&[position, position + direction * length_m]);
        let mut lanes = path.map(|path| crossings(&self.built.lanes, &path, self.margin_m)).unwrap_or_default();
        let mut end_m = lanes.first().map_or(0.0, |(_, crossing)| crossing.along_m[0]);
        let adjoining = lanes.iter().take_while(|(_, crossing)| {
            let adjoins = crossing.along_m[0] < end_m + MIN_REFUGE_M;
            end_m = end_m.max(crossing.along_m[1]);
            adjoins
        });
        let count = adjoining.count();
        let next_road_m = lanes.get(count).map(|(_, crossing)| crossing.along_m[0] - KERB_SETBACK_M);
        lanes.truncate(count);
        RoadCrossing { lanes, next_road_m, now_s: self.now_s }
    }

    /// Whether a car is about to hit someone who is on the road, if they go on as they are.
    fn is_in_danger(&self, crossing: &RoadCrossing, direction: Vec2, speed: f32) -> bool {
        let min_speed = (self.motion.velocity.dot(direction) + 0.2).min(speed).max(0.0);
        crossing.time_to_collision_s(min_speed, speed, SAFETY_MARGIN_S / 2.0) < ALARM_S
    }

    /// Returns the velocity that keeps someone on the road clear for longest: running on, stopping or running back.
    fn escape_velocity(&self, direction: Vec2) -> Vec2 {
        let clear_for_s = |direction: Vec2, speed: f32| {
            let min_speed = speed.min(self.motion.velocity.dot(direction).midpoint(speed).max(0.5));
            let crossing = self.crossing_ahead(direction, LOOK_AHEAD_M);
            crossing.time_to_collision_s(min_speed, speed, 0.0).min(ALARM_S + SAFETY_MARGIN_S)
        };
        let onward = self.perpendicular_along(direction);
        let mut best_velocity = onward * ESCAPE_SPEED;
        let mut best_s = clear_for_s(onward, ESCAPE_SPEED);
        for (direction, speed) in [(onward, 0.0), (-onward, ESCAPE_SPEED)] {
            let clear_s = clear_for_s(direction, speed);
            if clear_s > best_s + MIN_ESCAPE_GAIN_S {
                best_velocity = direction * speed;
                best_s = clear_s;
            }
        }
        // Where nothing will do, the nearer edge is the best hope.
        if best_s > MIN_ESCAPE_S { best_velocity } else { self.away * ESCAPE_SPEED }
    }

    /// Whether someone `distance_m` short of a crossing must wait for a car. Once they have set off, less will do.
    fn must_wait(&self, crossing: &RoadCrossing, distance_m: f32, direction: Vec2, speed: f32) -> bool {
        let collision_s = if self.has_set_off(distance_m, direction, speed) {
            crossing.time_to_collision_s(speed, speed, SAFETY_MARGIN_S / 2.0)
        } else {
            crossing.time_to_collision_s(CAUTIOUS_SPEED_SHARE * speed, speed, SAFETY_MARGIN_S)
        };
        collision_s.is_finite()
    }

    /// Whether someone `distance_m` short of a crossing is already stepping off the kerb.
    fn has_set_off(&self, distance_m: f32, direction: Vec2, speed: f32) -> bool {
        distance_m < KERB_SETBACK_M / 2.0 && self.motion.velocity.dot(direction) > speed / 2.0
    }

    /// Whether a queue beyond the road would leave someone standing on it when the next car comes.
    fn lacks_room(
        &self,
        crowd: &Crowd,
        navigation: &Navigation,
        crossing: &RoadCrossing,
        direction: Vec2,
        speed: f32,
    ) -> bool {
        let Some(&(lane, last)) = crossing.lanes.last() else { return false };
        let next_car_s = crossing.time_to_collision_s(0.0, speed, 0.0) as f32;
        let distance_m = last.along_m[1];
        let &Self { built, motion, margin_m, .. } = self;
        let next_road_m = crossing.next_road_m;
        let far_side = FarSide { built, crowd, navigation, motion, direction, lane, margin_m, distance_m, next_road_m };
        next_car_s.is_finite() && !far_side.has_room((next_car_s - distance_m / speed).max(0.0))
    }

    /// Slows someone to a stand within `room_m`, and steps them back if they are too near the road.
    fn wait_at_kerb(&self, room_m: f32, intent: &mut Intent, status: &mut Status, dt: f32) {
        intent.speed = intent.speed.min(room_m.max(0.0) * APPROACH_RATE_PER_S);
        intent.seek_override = None;
        if intent.speed < MIN_APPROACH_SPEED {
            intent.speed = 0.0;
            *status = Status::Waiting;
        }
        if self.lane_distance_m - self.margin_m < KERB_SETBACK_M / 2.0 {
            intent.dodge(Cause::Traffic, self.away * STEP_BACK_SPEED, self.motion.velocity, dt);
        }
    }
}

/// Whether a neighbour is just ahead and going the same way, so that one queues behind them and not at the kerb.
fn is_ahead_in_queue(position: Vec2, direction: Vec2, other: &Neighbour) -> bool {
    let offset = other.position - position;
    other.visible.route_direction.dot(direction) > 0.0
        && offset.length() < 0.9
        && offset.dot(direction) > 0.7 * offset.length()
}

/// The components of a person that crossing roads uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct TrafficQuery {
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    neighbours: &'static Neighbours,
    runner: Option<&'static Runner>,
    intent: &'static mut Intent,
    status: &'static mut Status,
}

/// Makes people near a road cross it squarely, wait for a gap, and flee from a car. Runners keep to their plans.
pub(super) fn cross_roads(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<TrafficQuery>,
) {
    let now_s = clock.time_s() - clock.step_s;
    par_for_each(&mut people, |item| {
        let TrafficQueryItem { body, motion, navigation, neighbours, runner, mut intent, mut status } = item;
        if runner.is_some_and(|runner| runner.trajectory.is_some()) {
            return;
        }
        let Some(roadside) = Roadside::new(&built, body, motion, now_s) else { return };
        let position = motion.position();

        let mut look_ahead_m = LOOK_AHEAD_M;
        if let Some(route_point) = navigation.points().next().filter(|_| intent.direction != Vec2::ZERO) {
            if let Some(across) = roadside.crossing_direction(intent.direction, route_point) {
                intent.turn_to(Cause::Traffic, across);
                intent.seek_override = None;
            } else {
                look_ahead_m = route_point.distance(position).clamp(1.0, LOOK_AHEAD_M);
            }
        }

        let direction = intent.direction.try_normalize().or(intent.deflection.try_normalize()).unwrap_or(roadside.away);
        let speed = if intent.is_still() { 0.0 } else { intent.speed };
        let crossing = roadside.crossing_ahead(direction, look_ahead_m);
        let Some(distance_m) = crossing.distance_m() else { return };
        if distance_m < 0.0 {
            if roadside.is_in_danger(&crossing, direction, speed) {
                intent.dodge(Cause::Traffic, roadside.escape_velocity(direction), motion.velocity, clock.dt());
            }
        } else if distance_m < NOTICE_RANGE_M
            && speed > 0.0
            && (roadside.must_wait(&crossing, distance_m, direction, speed)
                || distance_m < ALIGN_RANGE_M
                    && !roadside.has_set_off(distance_m, direction, speed)
                    && roadside.lacks_room(&crowd, navigation, &crossing, direction, speed))
        {
            let is_queueing = crowd.around(neighbours).any(|other| is_ahead_in_queue(position, direction, other));
            let room_m = if is_queueing { 0.0 } else { distance_m - KERB_SETBACK_M };
            roadside.wait_at_kerb(room_m, &mut intent, &mut status, clock.dt());
        }
    });
}
