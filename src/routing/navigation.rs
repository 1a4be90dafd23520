//! Following a route: which way each person's route goes from where they are now.
//!
//! A route is planned again whenever its next point is hidden, and once a second in any case, so someone pushed off
//! it simply takes the best way from where they land.

use super::cache::{GoalRoutes, Place};
use super::funnel::Clearance;
use super::itinerary::Itinerary;
use super::lanes::HeldLane;
use super::route_map::{RouteMap, RouteNodeId};
use super::zones::apply_zones;
use crate::geometry::{NavPoint, Navmesh};
use crate::sim::{Body, BuiltScene, Clock, Intent, Motion, Neighbours, Person, Status, VisibleState, par_for_each};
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
    routes: Arc<GoalRoutes>,
    aim: Option<RouteNodeId>,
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
    pub(super) fn new(routes: Arc<GoalRoutes>, preferred: Option<Vec2>, later_m: f32) -> Self {
        Self {
            routes,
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
        self.aim.filter(|_| !self.routes.is_aimless).map(|_| self.remaining_m + self.later_m)
    }

    /// The points that the route bends at, and its end.
    pub fn points(&self) -> impl Iterator<Item = Vec2> {
        let map = &self.routes.map;
        std::iter::successors(self.aim.filter(|_| !self.routes.is_aimless), |&aim| map.next(aim))
            .map(|aim| map.position(aim))
    }

    pub(super) fn routes(&self) -> &GoalRoutes {
        &self.routes
    }

    /// True the first time that it is asked of a route: after an edit, a new hazard or a stop.
    pub fn take_freshness(&mut self) -> bool {
        std::mem::take(&mut self.is_fresh)
    }

    pub fn is_there(&self, built: &BuiltScene, nav_point: NavPoint, body: &Body) -> bool {
        self.place().is_some_and(|place| place.target(built).is_reached(&built.floor.mesh, nav_point, body.radius_m))
    }

    /// The line that the route takes from here to a little way into its stop, with its berth at each corner.
    pub fn trace(&self, built: &BuiltScene, mut nav_point: NavPoint, body: &Body) -> Vec<Vec2> {
        const STRIDE_M: f32 = 0.15;
        const MOST_STRIDES: usize = 2000;
        let (mut route, mut points, mut last) =
            (Self { lane_share: 0.0, lane: None, ..self.clone() }, vec![nav_point.at], Vec2::ZERO);
        for _ in 0..MOST_STRIDES {
            let is_there = route.is_there(built, nav_point, body);
            let direction = if is_there { Some(last) } else { route.direction(built, nav_point, body, false) };
            let next =
                direction.and_then(|direction| built.floor.mesh.walk(nav_point, nav_point.at + direction * STRIDE_M));
            let next = next.filter(|next| !is_there || built.floor.standing_room(next.at, body.radius_m).is_some());
            let Some((next, direction)) = next.zip(direction) else { break };
            if direction.abs_diff_eq(last, 1e-3) {
                points.pop();
            } else {
                last = direction;
            }
            points.push(next.at);
            nav_point = next;
            if is_there {
                break;
            }
        }
        points
    }

    /// The navmesh's corner that the route goes straight to.
    pub fn next_corner(&self) -> Option<usize> {
        self.routes.map.corner(self.aim?)
    }

    pub(super) fn off_the_wall_m(&self, from: Vec2) -> f32 {
        self.aim.map_or(0.0, |aim| off_the_wall_m(&self.routes.map, aim, from))
    }

    /// The bend that the route goes straight to, if that is within range.
    pub fn bend_within(&self, mesh: &Navmesh, from: Vec2, range_m: f32) -> Option<Bend> {
        const MERGE_M: f32 = 1.0;
        let (map, corner) = (&self.routes.map, self.next_corner()?);
        let first = mesh.corners[corner]
            .convex_corner
            .filter(|convex_corner| convex_corner.at.distance_squared(from) < range_m * range_m)?
            .at;
        let leg = |aim: RouteNodeId| Some(map.position(map.next(aim)?) - map.position(aim));
        let side_at = |aim: RouteNodeId| Some(mesh.corners[map.corner(aim)?].outward.perp_dot(leg(aim)?).signum());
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
        self.aim.is_some_and(|aim| self.routes.map.next(aim).is_none())
    }

    /// The waypoint or goal that the present route ends at.
    pub fn place(&self) -> Option<Place> {
        match self.routes.places[..] {
            [only] => Some(only),
            _ => Some(self.routes.places[self.routes.map.target(self.aim?)]),
        }
    }

    /// Unit, or zero for someone who is there already. Fails where there is no route.
    pub(super) fn direction(
        &mut self,
        built: &BuiltScene,
        nav_point: NavPoint,
        body: &Body,
        replan: bool,
    ) -> Option<Vec2> {
        let (mesh, clearance) = (
            &built.floor.mesh,
            Clearance { wide: self.lane.map(|held| held.lane), ..Clearance::new(&built.scene.model.routing, body) },
        );
        if let Some(direction) =
            self.aim.filter(|_| !replan).and_then(|aim| self.follow(built, nav_point, aim, clearance))
        {
            return Some(direction);
        }
        self.aim = self.routes.map.plan(mesh, nav_point);
        let Some(aim) = self.aim else {
            return Some((self.routes.map.way_back(mesh, nav_point)? - nav_point.at).normalize_or_zero());
        };
        self.follow(built, nav_point, aim, clearance).or_else(|| {
            self.aim = Some(aim);
            Some((self.routes.map.position(aim) - nav_point.at).normalize_or_zero())
        })
    }

    /// Fails if the way to `aim` has become blocked.
    fn follow(
        &mut self,
        built: &BuiltScene,
        nav_point: NavPoint,
        aim: RouteNodeId,
        clearance: Clearance,
    ) -> Option<Vec2> {
        let (map, mesh) = (&self.routes.map, &built.floor.mesh);
        let onward = map.advance(mesh, nav_point.at, aim);
        [onward, aim].into_iter().take(1 + usize::from(onward != aim)).find_map(|aim| {
            (self.aim, self.is_straight) = (Some(aim), false);
            self.remaining_m = map.remaining_m(nav_point.at, aim);
            let towards = |point| map.direction_to(mesh, nav_point, point, None, clearance);
            if map.next(aim).is_some() {
                let lane_m = self.lane_share * off_the_wall_m(map, aim, nav_point.at);
                return map.direction_to(
                    mesh,
                    nav_point,
                    map.position(aim),
                    map.corner(aim),
                    Clearance { lane_m, ..clearance },
                );
            }
            // The last leg goes to the best part of the area itself, where the whole way there is clear.
            let nearest = || self.routes.places[map.target(aim)].target(built).region.nearest(nav_point.at);
            let is_safe = |point| {
                map.hazard_cost_m(mesh, nav_point.at, point) <= map.hazard_cost_m(mesh, nav_point.at, map.position(aim))
            };
            let if_clear =
                |point: Vec2| mesh.walk(nav_point, point).filter(|_| is_safe(point)).and_then(|_| towards(point));
            let straight = self.preferred.and_then(if_clear).or_else(|| if_clear(nearest()));
            self.is_straight = straight.is_some() && !map.has_hazards();
            straight.or_else(|| towards(map.position(aim)))
        })
    }

    /// As [`Self::direction`], but on open ground, far from any bend, the last answer is kept unless `is_due`.
    fn way(
        &mut self,
        built: &BuiltScene,
        nav_point: NavPoint,
        body: &Body,
        [is_due, replans]: [bool; 2],
    ) -> Option<Vec2> {
        let map = &self.routes.map;
        let far_aim = self.aim.filter(|&aim| {
            map.position(aim).distance_squared(nav_point.at) > OPEN_M * OPEN_M && self.remaining_m > OPEN_M
        });
        if let Some(aim) = far_aim
            .filter(|_| self.way.is_some() && !is_due && !replans && !built.floor.walls.has_any_near(nav_point.at))
        {
            self.remaining_m = map.remaining_m(nav_point.at, aim);
            return self.way;
        }
        // Nothing is shorter than a straight way to the nearest part of the only stop.
        let is_best = self.is_straight && self.routes.places.len() == 1;
        self.way = self.direction(built, nav_point, body, replans && !is_best);
        self.way
    }

    /// For someone who now goes the way of `wish`; see [`VisibleState::onward`].
    fn onward(&self, from: Vec2, route_direction: Vec2) -> Vec2 {
        let mut points = self.points();
        let bend = points
            .next()
            .filter(|bend| route_direction != Vec2::ZERO && bend.distance_squared(from) < ONWARD_M * ONWARD_M);
        bend.and_then(|bend| {
            let (before_m, leg) = (bend.distance(from), (points.next()? - bend).try_normalize()?);
            (route_direction * before_m + leg * (ONWARD_M - before_m)).try_normalize()
        })
        .unwrap_or(route_direction)
    }

    /// How near the next point is, if it is a true corner: from 0 to 1, and negative for a right turn.
    fn cornering(&self, mesh: &Navmesh, from: Vec2) -> f32 {
        let convex_corner = self.next_corner().and_then(|corner| mesh.corners[corner].convex_corner);
        convex_corner.map_or(0.0, |convex_corner| {
            (2.0 - 2.0 * convex_corner.at.distance(from) / CORNERING_M)
                .clamp(0.0, 1.0)
                .copysign(convex_corner.outward.perp_dot(convex_corner.at - from))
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
fn off_the_wall_m(map: &RouteMap, aim: RouteNodeId, from: Vec2) -> f32 {
    let onward = map.next(aim).map_or(Vec2::ZERO, |next| (map.position(next) - map.position(aim)).normalize_or_zero());
    let offset = map.position(aim) - from;
    offset.dot(onward).clamp(0.0, offset.perp_dot(onward).abs())
}

type Walker<'a> = (&'a Person, &'a Body, &'a Motion, &'a Itinerary, &'a Neighbours);
type Decisions<'a> = (&'a mut Navigation, &'a mut Intent, &'a mut VisibleState, &'a mut Status);

pub(super) fn follow_routes(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<(Walker, Decisions)>) {
    let turns = [OPEN_S, REPLAN_S].map(|period_s| clock.stagger(period_s));
    par_for_each(
        &mut people,
        |((person, body, motion, itinerary, neighbours), (mut navigation, mut intent, mut visible, mut status))| {
            *intent = Intent { speed: body.free_speed, ..default() };
            navigation.lane_share = built.scene.model.routing.lane_keeping * neighbours.crowding();
            let direction = navigation.way(&built, motion.nav_point, body, turns.map(|turn| turn.is_due(person.id)));
            *status = match direction {
                _ if itinerary.is_standing() => Status::Waiting,
                _ if navigation.routes.is_aimless => Status::Wandering,
                Some(direction) => {
                    (intent.direction, intent.is_on_route) = (direction, true);
                    intent.cornering = navigation.cornering(&built.floor.mesh, motion.position());
                    if navigation.is_stuck(clock.dt()) { Status::Stuck } else { Status::Walking }
                }
                None => Status::NoRoute,
            };
            apply_zones(&built, motion.position(), body, &mut intent);
            (visible.route_direction, visible.remaining_m) = (intent.direction, navigation.remaining_m);
            visible.onward_direction = navigation.onward(motion.position(), intent.direction);
        },
    );
}
