//! Leaving a repelling area from within, for people who have no route to take them out. This is throng's own.
//!
//! A push towards the nearest edge could pin someone to a wall, so they walk the shortest way to safe ground.

use super::settled::RoundedStressor;
use super::stressor::{ActiveStressors, Stressor};
use crate::geometry::Region;
use crate::routing::{Hazards, RefugeRoutes};
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbours, Status, VisibleState};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use geo::{BooleanOps, MultiPolygon, Rect};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Routes are made again when an area has moved or grown by about this much.
const REROUTE_DISTANCE_M: f32 = 0.2;
/// Safe ground starts this far outside an area, which is more than it can advance before routes are made again.
const SAFE_MARGIN_M: f32 = 0.5;
/// Those who have escaped make room for the rest within this distance of the area.
const MAKING_ROOM_M: f32 = 15.0;
/// They do so while their fear, which they catch from those still inside, is above this.
const MAKING_ROOM_FEAR: f32 = 0.1;
/// They move away from anyone whose body is this near their own.
const ROOM_M: f32 = 0.6;

/// What a set of routes to safe ground depends on, besides the floor and the stressors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct EscapeKey {
    /// The index of the stressor to escape. Ground in a weaker one counts as safe.
    stressor: usize,
    radius_cm: u32,
    /// Whether a goal is as good as safe ground, which it is for those who leave by any that they come upon.
    leaves_by_goals: bool,
}

/// The routes to safe ground that have been needed since the stressors last changed.
#[derive(Resource, Clone, Default)]
pub struct EscapeRoutes {
    areas: Vec<RoundedStressor>,
    routes: BTreeMap<EscapeKey, Arc<RefugeRoutes>>,
}

/// Forgets the routes after an edit, which may have changed the stressors or the floor.
pub(super) fn forget_routes(mut routes: ResMut<EscapeRoutes>) {
    *routes = EscapeRoutes::default();
}

/// Returns the ground that is clear of every area that pushes at least as hard as `danger`.
fn safe_ground(built: &BuiltScene, stressors: &ActiveStressors, danger: &Stressor) -> Region {
    let (min, max) = built.floor.walls.bounds().unwrap_or_default();
    let bounds = Rect::new((min - 1.0).as_dvec2().to_array(), (max + 1.0).as_dvec2().to_array());
    let dangers = stressors.repelling_areas().filter(|area| area.max_push() >= danger.max_push());
    let outlines = dangers.map(|area| area.outline(&built.floor, &built.scene.stressors[area.index], SAFE_MARGIN_M));
    Region::new(&outlines.fold(MultiPolygon::from(bounds.to_polygon()), |safe, outline| safe.difference(&outline)))
}

/// The components of a person that escaping uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub struct EscapeQuery {
    body: &'static Body,
    motion: &'static Motion,
    neighbours: &'static Neighbours,
    status: &'static Status,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
}

/// Returns the push on someone from those who stand close to them, where a length of 1 is their full speed.
fn crowding_push(crowd: &Crowd, item: &EscapeQueryItem) -> Vec2 {
    let pushes = crowd.around(item.neighbours).map(|other| {
        let (away, distance_m) = (item.motion.position() - other.position).normalize_and_length();
        away * (1.0 - (distance_m - item.body.radius_m - other.radius_m) / ROOM_M).max(0.0)
    });
    pushes.sum()
}

/// Sends those who stand in a repelling area out of it, and has those who are out make room for them.
pub fn escape(
    built: Res<BuiltScene>,
    crowd: Res<Crowd>,
    stressors: Res<ActiveStressors>,
    hazards: Res<Hazards>,
    mut known: ResMut<EscapeRoutes>,
    mut people: Query<EscapeQuery>,
) {
    let areas: Vec<_> =
        stressors.repelling_areas().map(|area| RoundedStressor::in_steps_of(area, REROUTE_DISTANCE_M)).collect();
    if areas != known.areas {
        *known = EscapeRoutes { areas, ..default() };
    }
    if known.areas.is_empty() {
        return;
    }
    for mut item in people.iter_mut().filter(|item| item.intent.direction == Vec2::ZERO) {
        let position = item.motion.position();
        let push = if let Some(danger) = stressors.strongest_area_at(position) {
            let key = EscapeKey {
                stressor: danger.index,
                radius_cm: (item.body.radius_m * 100.0 - 0.01).ceil() as u32,
                leaves_by_goals: *item.status == Status::Wandering,
            };
            let routes = known.routes.entry(key).or_insert_with(|| {
                let safe = safe_ground(&built, &stressors, danger);
                let refuges = built.goals.iter().filter(|_| key.leaves_by_goals).chain([&safe]);
                Arc::new(RefugeRoutes::new(&built, refuges, key.radius_cm as f32 / 100.0, &hazards))
            });
            routes.direction(&built, item.motion.nav_point, item.body).unwrap_or_default() * danger.max_push()
        } else if item.visible.fear > MAKING_ROOM_FEAR
            && stressors.repelling_areas().any(|area| area.is_area_within(position, MAKING_ROOM_M))
        {
            crowding_push(&crowd, &item)
        } else {
            continue;
        };
        if let Some(direction) = push.try_normalize() {
            item.intent.turn_to(Cause::Danger, direction);
            item.intent.speed *= push.length().min(1.0);
            item.visible.route_direction = direction;
            item.visible.onward_direction = direction;
        }
    }
}
