//! The system that turns each person's route into their intent for the step.

use super::itinerary::Itinerary;
use super::navigation::{DueWork, Navigation};
use super::zones::apply_zones;
use crate::sim::{Body, BuiltScene, Clock, Intent, Motion, Neighbours, Person, Status, VisibleState, par_for_each};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// Each route is planned again this often, even if nothing blocks it.
const REPLAN_PERIOD_S: f64 = 1.0;
/// On open ground, the direction is found only this often.
const REFRESH_PERIOD_S: f64 = 0.2;

/// The parts of a person that following a route reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct RouteFollower {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    itinerary: &'static Itinerary,
    neighbours: &'static Neighbours,
    navigation: &'static mut Navigation,
    intent: &'static mut Intent,
    visible: &'static mut VisibleState,
    status: &'static mut Status,
}

/// Starts everyone's intent afresh from their route, sets their status, and shows others where they are going.
pub(super) fn follow_routes(built: Res<BuiltScene>, clock: Res<Clock>, mut people: Query<RouteFollower>) {
    let refresh = clock.stagger(REFRESH_PERIOD_S);
    let replan = clock.stagger(REPLAN_PERIOD_S);
    par_for_each(&mut people, |mut follower| {
        let RouteFollowerItem { person, body, motion, itinerary, neighbours, .. } = follower;
        let navigation = &mut *follower.navigation;
        let intent = &mut *follower.intent;
        let position = motion.position();

        navigation.lane_keeping = built.scene.model.routing.lane_keeping * neighbours.crowding();
        let due = DueWork { refresh: refresh.is_due(person.id), replan: replan.is_due(person.id) };
        let direction = navigation.update_direction(&built, motion.nav_point, body, due);

        *intent = Intent { speed: body.free_speed, ..default() };
        *follower.status = if itinerary.is_standing() {
            navigation.forget_stall();
            Status::Waiting
        } else if navigation.routes.is_for_wanderers {
            Status::Wandering
        } else if let Some(direction) = direction {
            intent.direction = direction;
            intent.is_on_route = true;
            navigation.track_progress(clock.dt());
            if navigation.is_stuck() { Status::Stuck } else { Status::Walking }
        } else {
            Status::NoRoute
        };
        apply_zones(&built, position, body, intent);

        let visible = &mut *follower.visible;
        visible.route_direction = intent.direction;
        visible.remaining_m = navigation.remaining_m;
        visible.onward_direction = navigation.onward(position, intent.direction);
    });
}
