//! Steering people to their places: the tail of a line, a place in it, or a server.

use super::layout::Layout;
use super::queue::{Member, Queues};
use crate::routing::clearance::Clearance;
use crate::routing::navigation::Navigation;
use crate::routing::route_map::RouteMap;
use crate::routing::target::TargetArea;
use crate::routing::zones::apply_zones;
use crate::scene::{DEFAULT_SPEED, Shape};
use crate::sim::{
    Body, BuiltScene, Clock, Crowd, Intent, Motion, Neighbour, Person, PersonId, SceneChange, Status, VisibleState,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Someone this near their place stands.
const IN_PLACE_M: f32 = 0.15;
/// They slow down on the way there, so as to need this long for what is left.
const BRAKING_S: f32 = 0.4;
/// Someone farther than this from their place is held up if they near it at less than [`HELD_UP_SPEED`], in m/s.
const NEAR_PLACE_M: f32 = 0.5;
const HELD_UP_SPEED: f32 = 0.15;
/// Someone who has been held up for this long is reported as stuck.
const STUCK_AFTER_S: f32 = 60.0;
/// Someone in line makes way for whoever heads across it within this distance of their place, by this much more than
/// the two bodies need.
const MAKING_WAY_M: f32 = 1.0;
const PASSING_GAP_M: f32 = 0.25;
/// Places that are in one square of this side share their routes, which only have to bring them into sight.
const SHARED_ROUTES_M: f32 = 0.1;

/// The routes to the places that somebody has been unable to see, by square and by radius of body in centimetres.
/// They follow from the floor alone, so no checkpoint needs them.
#[derive(Resource, Default)]
pub(in crate::routing) struct PlaceRoutes(BTreeMap<([i32; 2], u32), RouteMap>);

/// Drops the routes if the floor may have changed.
pub(super) fn forget_routes(change: Res<SceneChange>, mut routes: ResMut<PlaceRoutes>) {
    if !change.keeps_floor {
        routes.0.clear();
    }
}

/// The parts of a person that walking to a place reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::routing) struct Walker {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
    status: &'static mut Status,
}

/// Where one member of a queue should be.
struct Assignment<'a> {
    member: &'a mut Member,
    /// This is `None` for someone who waits where they are, because the line has no room for them yet, and
    /// for someone who has yet to join.
    place: Option<Vec2>,
    /// For someone who has yet to join, the line and how far along it its tail is.
    tail: Option<(Arc<Layout>, f32)>,
    /// The direction of the line at their place, if they are in it.
    line_direction: Option<Vec2>,
}

/// Replaces the intent that their route gave, for everyone in or near a queue.
pub(in crate::routing) fn walk_to_places(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut queues: ResMut<Queues>,
    mut routes: ResMut<PlaceRoutes>,
    mut people: Query<Walker>,
) {
    let mut assignments = assign_places(&mut queues);
    if assignments.is_empty() {
        return;
    }
    let is_moving_up = |(_, assignment): &(_, &Assignment)| assignment.member.to_place_m < MAKING_WAY_M;
    let moving_up: BTreeSet<_> = assignments.iter().filter(is_moving_up).map(|(&id, _)| id).collect();
    for mut walker in &mut people {
        let Some(assignment) = assignments.remove(&walker.person.id) else { continue };
        let Assignment { member, place, tail, line_direction } = assignment;
        let has_joined = tail.is_none();
        let way_to_tail =
            tail.map(|(layout, tail_m)| layout.way_to_tail(&built.floor, walker.motion.nav_point, tail_m));
        let mut place = place.or(way_to_tail);
        let position = walker.motion.position();
        if let Some((on_line, along)) = place.zip(line_direction).filter(|_| moving_up.contains(&member.id)) {
            let passers = crowd.within(on_line, MAKING_WAY_M).filter(|other| !moving_up.contains(&other.id));
            let aside = on_line + step_aside(on_line, along, member.radius_m, passers);
            place = built.floor.mesh.raycast(walker.motion.nav_point, aside).map(|aside| aside.at).or(place);
        }
        let place = place.map(|place| fit_body(&built, place, walker.body.radius_m));
        let to_place_m = place.map_or(0.0, |place| place.distance(position));
        member.to_place_m = to_place_m;
        let direction = match place.filter(|_| to_place_m > IN_PLACE_M) {
            Some(place) => direction_to(&built, &mut routes, &walker, place).unwrap_or(Vec2::ZERO),
            None => Vec2::ZERO,
        };
        let is_held_up = to_place_m > NEAR_PLACE_M && walker.motion.velocity.dot(direction) < HELD_UP_SPEED;
        member.held_up_s =
            if is_held_up { member.held_up_s + clock.dt() } else { (member.held_up_s - clock.dt()).max(0.0) };

        let intent = &mut *walker.intent;
        *intent = Intent { direction, speed: walker.body.free_speed, ..default() };
        apply_zones(&built, position, walker.body, intent);
        // A runner walks here, as everyone does.
        let top_speed = if direction == Vec2::ZERO { 0.0 } else { 1.5 * DEFAULT_SPEED as f32 };
        intent.speed = intent.speed.min(to_place_m / BRAKING_S).min(top_speed);
        intent.is_queueing = true;
        walker.visible.route_direction = direction;
        walker.visible.onward_direction = direction;
        *walker.status = match has_joined {
            _ if member.held_up_s > STUCK_AFTER_S => Status::Stuck,
            true => Status::Waiting,
            false => Status::Walking,
        };
    }
}

fn assign_places<'a>(queues: &'a mut Queues) -> BTreeMap<PersonId, Assignment<'a>> {
    let mut assignments = BTreeMap::new();
    for queue in queues.0.values_mut() {
        let Some(layout) = queue.layout.clone() else { continue };
        let place_at = |along_m: f32| (along_m <= layout.line.length_m()).then(|| layout.line.at(along_m));
        let tail_m = queue.tail_m(&layout);
        let places: Vec<_> = queue.places_m(0.0).map(place_at).collect();
        let mut assign = |member: &'a mut Member, place, tail, line_direction| {
            assignments.insert(member.id, Assignment { member, place, tail, line_direction });
        };
        for member in &mut queue.approaching {
            assign(member, None, Some((layout.clone(), tail_m)), None);
        }
        for (member, place) in queue.line.iter_mut().zip(places) {
            let (place, line_direction) = place.unzip();
            assign(member, place, None, line_direction);
        }
        for called in &mut queue.called {
            // An edit may have taken away the server that somebody is at, and they finish at another's place.
            assign(&mut called.member, Some(layout.servers[called.server % layout.servers.len()]), None, None);
        }
    }
    assignments
}

/// Returns how far someone steps from their place in a line to let the first of these through who wants to cross it.
/// They go along the line, and a little out of it, since the next in line stands close.
fn step_aside<'a>(place: Vec2, along: Vec2, radius_m: f32, mut passers: impl Iterator<Item = &'a Neighbour>) -> Vec2 {
    /// Someone whose direction has a greater cosine with the line's than this walks along it, and does not cross.
    const ALONG_COSINE: f32 = 0.9;
    let step_for = |passer: &Neighbour| {
        let heading = passer.visible.route_direction;
        let offset = place - passer.position;
        let left_m = heading.perp_dot(offset);
        let lacking_m = radius_m + passer.radius_m + PASSING_GAP_M - left_m.abs();
        let is_crossing = heading != Vec2::ZERO && heading.dot(along).abs() < ALONG_COSINE;
        let is_in_the_way = is_crossing && heading.dot(offset) > -radius_m && lacking_m > 0.0;
        is_in_the_way.then(|| (heading.perp() * left_m.signum() + 0.5 * heading) * lacking_m)
    };
    passers.find_map(step_for).unwrap_or(Vec2::ZERO)
}

/// Returns the point nearest to a place at which a body is clear of the walls.
fn fit_body(built: &BuiltScene, place: Vec2, radius_m: f32) -> Vec2 {
    let floor = &built.floor;
    let pushed_out = floor.mesh.locate(place).and_then(|centre| floor.push_out_of_walls(centre, radius_m));
    pushed_out.or_else(|| floor.nearest_clear_point(place, radius_m)).map_or(place, |point| point.at)
}

/// Returns the direction in which to walk to a place, round the walls if need be.
fn direction_to(built: &BuiltScene, routes: &mut PlaceRoutes, walker: &WalkerItem, place: Vec2) -> Option<Vec2> {
    let mesh = &built.floor.mesh;
    let here = walker.motion.nav_point;
    let clearance = Clearance::new(&built.scene.model.routing, walker.body);
    let straight = || walker.navigation.routes.map.direction_to(mesh, here, place, None, clearance);
    mesh.raycast(here, place).and_then(|_| straight()).or_else(|| {
        let square = (place / SHARED_ROUTES_M).round();
        let radius_cm = (walker.body.radius_m * 100.0 - 0.01).ceil();
        let map = routes.0.entry((square.as_ivec2().into(), radius_cm as u32)).or_insert_with(|| {
            // A body is clear of the walls at its place, so a disc this small lies on the same side of all of them.
            let disc = Shape::Circle(built.floor.global(square * SHARED_ROUTES_M), 0.02);
            let target = TargetArea { region: &built.floor.region(&disc), reach_m: SHARED_ROUTES_M };
            RouteMap::new(&built.floor, &[target], radius_cm / 100.0, default())
        });
        let node = map.plan(mesh, here)?;
        let towards = |node| map.direction_to(mesh, here, map.position(node), map.corner(node), clearance);
        towards(map.skip_passed(mesh, here.at, node))
            .or_else(|| towards(node))
            .or_else(|| (map.position(node) - here.at).try_normalize())
    })
}
