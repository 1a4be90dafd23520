//! Crossing a road without a plan. This is throng's own: in Fu et al. (2014) only the urgent meet cars.
//!
//! People cross nearly at a right angle. They wait short of the kerb until even a slow walk would take them over
//! every adjoining lane between cars. Whoever is caught on the road all the same runs on, stops or runs back,
//! whichever keeps them clear for longest.

use super::Runner;
use crate::geometry::{Crossing, Polyline, TrafficLane, crossings};
use crate::path_time::Blocked;
use crate::routing::Navigation;
use crate::sim::{Body, BuiltScene, Cause, Clock, Crowd, Intent, Motion, Neighbours, Status, par_for_each};
use bevy::prelude::*;

/// People heed a lane from this far off, and square up to it from this far.
const HEED_M: f32 = 4.0;
const SQUARE_M: f32 = 2.0;
/// The most that someone crosses off the right angle, in radians.
const MOST_SLANT: f32 = 25.0_f32.to_radians();
/// They wait this far short of where a car would come too near.
const KERB_M: f32 = 0.6;
/// There is no waiting between lanes that are less than this far apart.
const REFUGE_M: f32 = 1.2;
/// How far ahead a crossing is looked for.
const SIGHT_M: f32 = 30.0;
/// A gap must do at this share of their speed, with this much time to spare.
const SLOWEST: f32 = 0.8;
const SPARE_S: f64 = 1.0;
/// Someone on the road takes flight from a car that is this near in time, at this speed in m/s.
const ALARM_S: f64 = 3.0;
const FLIGHT_SPEED: f32 = 2.5;

/// Whether the scene has roads, and people heed them.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    !built.lanes.is_empty() && built.scene.model.traffic.enabled
}

/// The lanes that a straight walk crosses with no refuge between them.
struct Span<'a> {
    crossings: Vec<(&'a TrafficLane, Crossing)>,
    now_s: f64,
}

impl<'a> Span<'a> {
    fn new(built: &'a BuiltScene, now_s: f64, [from, to]: [Vec2; 2], margin_m: f32) -> Self {
        let mut crossings =
            Polyline::new(&[from, to]).map(|path| crossings(&built.lanes, &path, margin_m)).unwrap_or_default();

        let mut end_m = crossings.first().map_or(0.0, |first| first.1.along_m[0]);
        crossings.retain(|(_, crossing)| {
            let adjoins = crossing.along_m[0] < end_m + REFUGE_M;
            end_m = if adjoins { end_m.max(crossing.along_m[1]) } else { f32::MIN };
            adjoins
        });
        Self { crossings, now_s }
    }

    /// Negative for someone who is on the road already.
    fn starts_m(&self) -> Option<f32> {
        self.crossings.first().map(|first| first.1.along_m[0])
    }

    /// When a car could first meet someone who goes at a speed between these two, with `spare_s` on either side.
    fn first_meeting_s(&self, [slow, fast]: [f32; 2], spare_s: f64) -> f64 {
        const FARTHEST_S: f64 = 120.0;
        let meetings = self.crossings.iter().filter_map(|&(lane, crossing)| {
            let enters_s = f64::from(crossing.along_m[0].max(0.0) / fast.max(1e-6));
            let leaves_s = f64::from(crossing.along_m[1] / slow.max(1e-6)).min(FARTHEST_S) + spare_s;
            let meets = |car: &Blocked| car.during_s[1] + spare_s / 2.0 > enters_s && enters_s < FARTHEST_S;
            lane.blocked(crossing, self.now_s, leaves_s).find(meets).map(|car| car.during_s[0].max(enters_s))
        });
        meetings.fold(f64::INFINITY, f64::min)
    }
}

/// The way across the nearest lane, where the route goes on beyond it and no wall is in the way.
fn squared(
    built: &BuiltScene,
    motion: &Motion,
    lane: &TrafficLane,
    way: Vec2,
    aim: Vec2,
    margin_m: f32,
) -> Option<Vec2> {
    let (here, (gap_m, away)) = (motion.position(), lane.distance_to(motion.position()));
    let across = away * away.dot(way).signum();
    let to_far_side_m = lane.half.y + margin_m - across.dot(away) * (gap_m + lane.half.y);
    let slant = across.angle_to(way).clamp(-MOST_SLANT, MOST_SLANT);
    let squared = Vec2::from_angle(slant).rotate(across);
    let goes_beyond = to_far_side_m > 0.0 && across.dot(aim - here) > to_far_side_m;
    let is_beside = lane.distance_to(here - away * (gap_m + lane.half.y)).0 < 0.0;
    (gap_m < SQUARE_M && goes_beyond && is_beside)
        .then(|| built.floor.mesh.walk(motion.nav_point, here + squared * to_far_side_m).map(|_| squared))?
}

type Walker<'a> = (&'a Body, &'a Motion, &'a Navigation, &'a Neighbours, Option<&'a Runner>);

pub(super) fn cross_roads(
    (built, clock, crowd): (Res<BuiltScene>, Res<Clock>, Res<Crowd>),
    mut people: Query<(Walker, &mut Intent, &mut Status)>,
) {
    let now_s = clock.time_s() - clock.step_s;
    par_for_each(&mut people, |((body, motion, navigation, neighbours, runner), mut intent, mut status)| {
        let (here, margin_m) = (motion.position(), body.radius_m + built.scene.model.traffic.margin_m);
        let lanes = built.lanes.iter().map(|lane| (lane.distance_to(here), lane));
        let nearest = lanes.min_by(|a, b| a.0.0.total_cmp(&b.0.0)).filter(|found| found.0.0 < HEED_M);
        let Some(((gap_m, away), lane)) = nearest.filter(|_| runner.is_none_or(|runner| runner.trajectory.is_none()))
        else {
            return;
        };
        let aim = navigation.points().next().filter(|_| intent.direction != Vec2::ZERO);
        let across = aim.and_then(|aim| squared(&built, motion, lane, intent.direction, aim, margin_m));
        if let Some(across) = across {
            intent.turn_to(Cause::Traffic, across);
            intent.seek_override = None;
        }
        let way = intent.direction.try_normalize().or(intent.deflection.try_normalize()).unwrap_or(away);
        let reach_m = aim.filter(|_| across.is_none()).map_or(SIGHT_M, |aim| aim.distance(here).clamp(1.0, SIGHT_M));
        let span = |way: Vec2, length_m: f32| Span::new(&built, now_s, [here, here + way * length_m], margin_m);
        let (ahead, speed) = (span(way, reach_m), if intent.is_still() { 0.0 } else { intent.speed });

        match ahead.starts_m() {
            Some(starts_m) if starts_m < 0.0 => {
                let slow = (motion.velocity.dot(way) + 0.2).min(speed).max(0.0);
                if ahead.first_meeting_s([slow, speed], SPARE_S / 2.0) < ALARM_S {
                    let out = away * away.dot(way).signum();
                    let choices = [(out, FLIGHT_SPEED), (out, 0.0), (-out, FLIGHT_SPEED)].map(|(way, speed)| {
                        let slow = speed.min(motion.velocity.dot(way).midpoint(speed).max(0.5));
                        (span(way, SIGHT_M).first_meeting_s([slow, speed], 0.0).min(ALARM_S + SPARE_S), way * speed)
                    });
                    let best =
                        choices.into_iter().reduce(|best, next| if next.0 > best.0 + 0.05 { next } else { best });
                    // Where nothing will do, the nearer edge is the best hope.
                    let flight = best.filter(|best| best.0 > 0.3).map_or(away * FLIGHT_SPEED, |best| best.1);
                    intent.dodge(Cause::Traffic, flight, motion.velocity, clock.dt());
                }
            }
            Some(starts_m) if starts_m < HEED_M && speed > 0.0 => {
                let has_set_off = starts_m < KERB_M / 2.0 && motion.velocity.dot(way) > speed / 2.0;
                let (slow, spare_s) = if has_set_off { (speed, SPARE_S / 2.0) } else { (SLOWEST * speed, SPARE_S) };
                if ahead.first_meeting_s([slow, speed], spare_s).is_finite() {
                    let is_in_front = |offset: Vec2| offset.length() < 0.9 && offset.dot(way) > 0.7 * offset.length();
                    let mut fellows =
                        crowd.around(neighbours).filter(|other| other.visible.route_direction.dot(way) > 0.0);
                    let room_m =
                        if fellows.any(|other| is_in_front(other.position - here)) { 0.0 } else { starts_m - KERB_M };
                    (intent.speed, intent.seek_override) = (intent.speed.min(room_m.max(0.0) * 1.5), None);
                    if intent.speed < 0.1 {
                        (intent.speed, *status) = (0.0, Status::Waiting);
                    }
                    if gap_m - margin_m < KERB_M / 2.0 {
                        intent.dodge(Cause::Traffic, away * 0.5, motion.velocity, clock.dt());
                    }
                }
            }
            _ => {}
        }
    });
}
