//! Following a route: which way each person's route goes from where they are now.
//!
//! A route is planned again whenever its next point is hidden, and once a second in any case, so someone pushed off
//! it simply takes the best way from where they land.

use super::atlas::{Course, Place};
use super::itinerary::Itinerary;
use super::spreading::HeldLane;
use super::{Bearing, Body, Clock, Intent, Motion, Neighbours, Person, SimStep, Stage, Status, StepSystems, each};
use crate::floor::{Aim, Berth, Navmesh, RouteMap, Spot};
use bevy::prelude::*;
use std::sync::Arc;

const REPLAN_S: f64 = 1.0;
/// On ground this far from walls and bends, the way is found only this often.
const OPEN_M: f32 = 4.0;
const OPEN_S: f64 = 0.2;
/// People start to lean into a corner this far from it.
const CORNERING_M: f32 = 3.0;
/// Others can tell where someone will be this far along their route.
const ONWARD_M: f32 = 3.0;

/// Someone who has not come [`PROGRESS_M`] nearer in this long is stuck.
const STUCK_S: f32 = 60.0;
const PROGRESS_M: f32 = 0.3;

/// Someone's way to their next stop.
#[derive(Component, Clone)]
pub struct Navigation {
    course: Arc<Course>,
    aim: Option<Aim>,
    /// The part of the stop's area to make for, where any part will not do.
    pub(super) preferred: Option<Vec2>,
    remaining_m: f32,
    /// The length of the legs after this one.
    later_m: f32,
    nearest_yet_m: f32,
    no_progress_s: f32,
    is_fresh: bool,
    /// The berth that they give a corner, over their distance from the inner wall.
    lane_share: f32,
    pub(super) lane: Option<HeldLane>,
    /// The last direction that was found.
    way: Option<Vec2>,
    /// Whether it goes straight to the nearest part of the stop, with no hazard on the way.
    is_straight: bool,
}

/// Where a route goes round a true corner, or round several that are close together and turn the same way.
#[derive(Clone, Copy)]
pub struct Bend {
    /// Among the navmesh's corners.
    pub corner: usize,
    pub first: Vec2,
    pub last: Vec2,
    /// Unit: the way the route goes on.
    pub exit: Vec2,
    /// 1 for a left turn, and −1 for a right one.
    pub side: f32,
}

impl Navigation {
    pub(super) fn new(course: Arc<Course>, preferred: Option<Vec2>, later_m: f32) -> Self {
        Self {
            course,
            aim: None,
            preferred,
            remaining_m: 0.0,
            later_m,
            nearest_yet_m: f32::MAX,
            no_progress_s: 0.0,
            is_fresh: true,
            lane_share: 0.0,
            lane: None,
            way: None,
            is_straight: false,
        }
    }

    /// The walking distance to the end of the whole route, if there is one.
    pub fn to_the_end_m(&self) -> Option<f32> {
        self.aim.filter(|_| !self.course.is_aimless).map(|_| self.remaining_m + self.later_m)
    }

    /// The points that the route bends at, and its end.
    pub fn points(&self) -> impl Iterator<Item = Vec2> {
        let map = &self.course.map;
        std::iter::successors(self.aim.filter(|_| !self.course.is_aimless), |&aim| map.next(aim))
            .map(|aim| map.position(aim))
    }

    pub(super) fn course(&self) -> &Course {
        &self.course
    }

    /// True the first time that it is asked of a route: after an edit, a new hazard or a stop.
    pub fn take_freshness(&mut self) -> bool {
        std::mem::take(&mut self.is_fresh)
    }

    pub fn is_there(&self, stage: &Stage, spot: Spot, body: &Body) -> bool {
        self.place().is_some_and(|place| place.target(stage).is_reached(&stage.floor.mesh, spot, body.radius_m))
    }

    /// The line that the route takes from here to a little way into its stop, with its berth at each corner.
    pub fn trace(&self, stage: &Stage, mut spot: Spot, body: &Body) -> Vec<Vec2> {
        const STRIDE_M: f32 = 0.15;
        const MOST_STRIDES: usize = 2000;
        let (mut route, mut points, mut last) =
            (Self { lane_share: 0.0, lane: None, ..self.clone() }, vec![spot.at], Vec2::ZERO);
        for _ in 0..MOST_STRIDES {
            let is_there = route.is_there(stage, spot, body);
            let direction = if is_there { Some(last) } else { route.direction(stage, spot, body, false) };
            let next = direction.and_then(|direction| stage.floor.mesh.walk(spot, spot.at + direction * STRIDE_M));
            let next = next.filter(|next| !is_there || stage.floor.standing_room(next.at, body.radius_m).is_some());
            let Some((next, direction)) = next.zip(direction) else { break };
            if direction.abs_diff_eq(last, 1e-3) {
                points.pop();
            } else {
                last = direction;
            }
            points.push(next.at);
            spot = next;
            if is_there {
                break;
            }
        }
        points
    }

    /// The navmesh's corner that the route goes straight to.
    pub fn next_corner(&self) -> Option<usize> {
        self.course.map.corner(self.aim?)
    }

    pub(super) fn off_the_wall_m(&self, from: Vec2) -> f32 {
        self.aim.map_or(0.0, |aim| off_the_wall_m(&self.course.map, aim, from))
    }

    /// The bend that the route goes straight to, if that is within range.
    pub fn bend_within(&self, mesh: &Navmesh, from: Vec2, range_m: f32) -> Option<Bend> {
        const MERGE_M: f32 = 1.0;
        let (map, corner) = (&self.course.map, self.next_corner()?);
        let first = mesh.corners[corner].jut.filter(|jut| jut.at.distance_squared(from) < range_m * range_m)?.at;
        let leg = |aim: Aim| Some(map.position(map.next(aim)?) - map.position(aim));
        let side_at = |aim: Aim| Some(mesh.corners[map.corner(aim)?].outward.perp_dot(leg(aim)?).signum());
        let (mut aim, side) = (self.aim?, side_at(self.aim?)?);
        while let Some(next) =
            map.next(aim).filter(|&next| map.position(next).distance(first) < MERGE_M && side_at(next) == Some(side))
        {
            aim = next;
        }
        Some(Bend { corner, first, last: map.position(aim), exit: leg(aim)?.try_normalize()?, side })
    }

    /// Whether the route goes straight to the stop from here.
    pub fn is_on_last_leg(&self) -> bool {
        self.aim.is_some_and(|aim| self.course.map.next(aim).is_none())
    }

    /// The waypoint or goal that the present route ends at.
    pub fn place(&self) -> Option<Place> {
        match self.course.places[..] {
            [only] => Some(only),
            _ => Some(self.course.places[self.course.map.target(self.aim?)]),
        }
    }

    /// Unit, or zero for someone who is there already. Fails where there is no route.
    pub(super) fn direction(&mut self, stage: &Stage, spot: Spot, body: &Body, replan: bool) -> Option<Vec2> {
        let (mesh, berth) = (&stage.floor.mesh, Berth { wide: self.lane.map(|held| held.lane), ..stage.berth(body) });
        if let Some(direction) = self.aim.filter(|_| !replan).and_then(|aim| self.follow(stage, spot, aim, berth)) {
            return Some(direction);
        }
        self.aim = self.course.map.plan(mesh, spot);
        let Some(aim) = self.aim else {
            return Some((self.course.map.way_back(mesh, spot)? - spot.at).normalize_or_zero());
        };
        self.follow(stage, spot, aim, berth).or_else(|| {
            self.aim = Some(aim);
            Some((self.course.map.position(aim) - spot.at).normalize_or_zero())
        })
    }

    /// Fails if the way to `aim` has become blocked.
    fn follow(&mut self, stage: &Stage, spot: Spot, aim: Aim, berth: Berth) -> Option<Vec2> {
        let (map, mesh) = (&self.course.map, &stage.floor.mesh);
        let onward = map.advance(mesh, spot.at, aim);
        [onward, aim].into_iter().take(1 + usize::from(onward != aim)).find_map(|aim| {
            (self.aim, self.is_straight) = (Some(aim), false);
            self.remaining_m = map.remaining_m(spot.at, aim);
            let towards = |point| map.bearing(mesh, spot, point, None, berth);
            if map.next(aim).is_some() {
                let lane_m = self.lane_share * off_the_wall_m(map, aim, spot.at);
                return map.bearing(mesh, spot, map.position(aim), map.corner(aim), Berth { lane_m, ..berth });
            }
            // The last leg goes to the best part of the area itself, where the whole way there is clear.
            let nearest = || self.course.places[map.target(aim)].target(stage).region.nearest(spot.at);
            let is_safe = |point| map.toll_m(mesh, spot.at, point) <= map.toll_m(mesh, spot.at, map.position(aim));
            let if_clear = |point: Vec2| mesh.walk(spot, point).filter(|_| is_safe(point)).and_then(|_| towards(point));
            let straight = self.preferred.and_then(if_clear).or_else(|| if_clear(nearest()));
            self.is_straight = straight.is_some() && !map.has_hazards();
            straight.or_else(|| towards(map.position(aim)))
        })
    }

    /// As [`Self::direction`], but on open ground, far from any bend, the last answer is kept unless `is_due`.
    fn way(&mut self, stage: &Stage, spot: Spot, body: &Body, [is_due, replans]: [bool; 2]) -> Option<Vec2> {
        let map = &self.course.map;
        let far_aim = self
            .aim
            .filter(|&aim| map.position(aim).distance_squared(spot.at) > OPEN_M * OPEN_M && self.remaining_m > OPEN_M);
        if let Some(aim) =
            far_aim.filter(|_| self.way.is_some() && !is_due && !replans && !stage.floor.walls.has_any_near(spot.at))
        {
            self.remaining_m = map.remaining_m(spot.at, aim);
            return self.way;
        }
        // Nothing is shorter than a straight way to the nearest part of the only stop.
        let is_best = self.is_straight && self.course.places.len() == 1;
        self.way = self.direction(stage, spot, body, replans && !is_best);
        self.way
    }

    /// For someone who now goes the way of `wish`; see [`Bearing::onward`].
    fn onward(&self, from: Vec2, wish: Vec2) -> Vec2 {
        let mut points = self.points();
        let bend = points.next().filter(|bend| wish != Vec2::ZERO && bend.distance_squared(from) < ONWARD_M * ONWARD_M);
        bend.and_then(|bend| {
            let (before_m, leg) = (bend.distance(from), (points.next()? - bend).try_normalize()?);
            (wish * before_m + leg * (ONWARD_M - before_m)).try_normalize()
        })
        .unwrap_or(wish)
    }

    /// How near the next point is, if it is a true corner: from 0 to 1, and negative for a right turn.
    fn cornering(&self, mesh: &Navmesh, from: Vec2) -> f32 {
        let jut = self.next_corner().and_then(|corner| mesh.corners[corner].jut);
        jut.map_or(0.0, |jut| {
            (2.0 - 2.0 * jut.at.distance(from) / CORNERING_M)
                .clamp(0.0, 1.0)
                .copysign(jut.outward.perp_dot(jut.at - from))
        })
    }

    fn is_stuck(&mut self, dt: f32) -> bool {
        self.no_progress_s += dt;
        if self.remaining_m < self.nearest_yet_m - PROGRESS_M {
            (self.nearest_yet_m, self.no_progress_s) = (self.remaining_m, 0.0);
        }
        self.no_progress_s > STUCK_S
    }
}

/// How far someone is from the line of the leg after `aim`, or from the line across it there, whichever is less. In a
/// corridor that is their distance from the inner wall, and it is next to nothing at a slight bend.
fn off_the_wall_m(map: &RouteMap, aim: Aim, from: Vec2) -> f32 {
    let onward = map.next(aim).map_or(Vec2::ZERO, |next| (map.position(next) - map.position(aim)).normalize_or_zero());
    let offset = map.position(aim) - from;
    offset.dot(onward).clamp(0.0, offset.perp_dot(onward).abs())
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, follow_routes.in_set(StepSystems::Navigate));
}

type Walker<'a> = (&'a Person, &'a Body, &'a Motion, &'a Itinerary, &'a Neighbours);
type Decisions<'a> = (&'a mut Navigation, &'a mut Intent, &'a mut Bearing, &'a mut Status);

fn follow_routes(stage: Res<Stage>, clock: Res<Clock>, mut people: Query<(Walker, Decisions)>) {
    let turns = [OPEN_S, REPLAN_S].map(|period_s| clock.turns(period_s));
    each(
        &mut people,
        |((person, body, motion, itinerary, neighbours), (mut navigation, mut intent, mut bearing, mut status))| {
            *intent = Intent { speed: body.free_speed, ..default() };
            navigation.lane_share = stage.scene.model.routing.lane_keeping * neighbours.crowding();
            let direction = navigation.way(&stage, motion.spot, body, turns.map(|turn| turn.is_of(person.id)));
            *status = match direction {
                _ if itinerary.is_standing() => Status::Waiting,
                _ if navigation.course.is_aimless => Status::Wandering,
                Some(direction) => {
                    (intent.direction, intent.is_on_route) = (direction, true);
                    intent.cornering = navigation.cornering(&stage.floor.mesh, motion.position());
                    if navigation.is_stuck(clock.dt()) { Status::Stuck } else { Status::Walking }
                }
                None => Status::NoRoute,
            };
            stage.footing(motion.position(), body, &mut intent);
            (bearing.wish, bearing.remaining_m) = (intent.direction, navigation.remaining_m);
            bearing.onward = navigation.onward(motion.position(), intent.direction);
        },
    );
}
