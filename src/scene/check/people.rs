//! The range checks of spawns, goals, waypoints, zones and populations.

use super::checker::{ANGLE_LIMITS_DEG, Checker, MAX_TIME_S, TIME_LIMITS_S};
use super::error::{Fault, Subject};
use crate::scene::document::Scene;
use crate::scene::object::ObjectKind;
use crate::scene::people::{Destination, RADIUS_LIMITS, SPEED_LIMITS, Spawn, Urgent, Waypoint};
use crate::scene::population::{NEIGHBOUR_LIMITS, Population, TRAIT_LIMITS, TRAIT_NAMES};

/// The limit on the head count of one spawn, and of the whole scene.
const MAX_PEOPLE: u64 = 5_000_000;
/// The limit on a pre-movement time. It is far beyond any run's end, so that someone can be held still for good.
const MAX_PREMOVEMENT_S: f64 = 1e12;

/// Checks the spawns, goals, waypoints and zones, and then the total head count.
pub fn check_people(check: &mut Checker, scene: &Scene) {
    for spawn in &scene.spawns {
        check_spawn(check, spawn);
    }
    for goal in &scene.goals {
        check.begin_area(ObjectKind::Goal, &goal.name, &goal.area);
        check_flow_limit(check, goal.max_per_s);
    }
    for waypoint in &scene.waypoints {
        check.begin_area(ObjectKind::Waypoint, &waypoint.name, &waypoint.area);
        check.distribution("wait_s", waypoint.wait_s, TIME_LIMITS_S);
        check_flow_limit(check, waypoint.max_per_s);
        check_service(check, waypoint);
    }
    for zone in &scene.zones {
        check.begin_area(ObjectKind::Zone, &zone.name, &zone.area);
        check.range("speed_factor", zone.speed_factor, 0.0..=3.0);
        if let Some(slope) = zone.slope {
            check.range("slope.rises_deg", slope.rises_deg, ANGLE_LIMITS_DEG);
            check.range("slope.up", slope.up, 0.05..=3.0);
            check.range("slope.down", slope.down, 0.05..=3.0);
        }
    }
    if check.is_clean() {
        check.begin(Subject::Section("spawns"));
        check.range("the head count", scene.head_count(), 0..=MAX_PEOPLE);
    }
}

fn check_flow_limit(check: &mut Checker, max_per_s: Option<f64>) {
    if let Some(max_per_s) = max_per_s {
        check.range("max_per_s", max_per_s, 0.0001..=1e6);
    }
}

fn check_service(check: &mut Checker, waypoint: &Waypoint) {
    const MAX_SERVERS: u32 = 1000;
    const MAX_QUEUE_M: f64 = 2000.0;
    match waypoint.servers {
        Some(servers) => {
            check.range("servers", servers, 1..=MAX_SERVERS);
        }
        None if !waypoint.queue.is_empty() => check.report(Fault::QueueWithoutServers),
        None => {}
    }
    check.points(&waypoint.queue);
    let length_m: f64 = waypoint.queue.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    check.range("the length of the queue", length_m, 0.0..=MAX_QUEUE_M);
}

fn check_spawn(check: &mut Checker, spawn: &Spawn) {
    check.begin_area(ObjectKind::Spawn, &spawn.name, &spawn.area);
    check.range("the head count", spawn.head_count(), 0..=MAX_PEOPLE);
    if let Some(speed) = spawn.speed {
        check.distribution("speed", speed, SPEED_LIMITS);
    }
    if let Some(awareness) = spawn.awareness {
        check.distribution("awareness", awareness, 0.0..=1.0);
    }
    if let Some(radius_m) = spawn.radius_m {
        check.distribution("radius_m", radius_m, RADIUS_LIMITS);
    }
    for laps in spawn.routes.iter().map(|route| route.laps).chain([spawn.laps]) {
        check.range("laps", laps, 1..=100_000);
    }
    check.distribution("premovement_s", spawn.premovement_s, 0.0..=MAX_PREMOVEMENT_S);
    if let Some(urgent) = spawn.urgent {
        check_urgent(check, urgent);
    }
    match spawn.group_size {
        Some(0) => check.report(Fault::EmptyGroup),
        Some(_) if spawn.urgent.is_some() => check.report(Fault::UrgentGroup),
        Some(size) => {
            check.range("group_size", size, 1..=200);
        }
        None => {}
    }
    for flow in &spawn.flows {
        check.range("a flow's from_s", flow.from_s, TIME_LIMITS_S);
        check.range("a flow's to_s", flow.to_s, flow.from_s..=MAX_TIME_S);
    }
    for individual in &spawn.individuals {
        for (name, value) in TRAIT_NAMES.into_iter().zip(individual.traits) {
            check.range(&format!("the {name} of individual {}", individual.number), value, TRAIT_LIMITS);
        }
    }
    check_routes(check, spawn);
}

fn check_urgent(check: &mut Checker, urgent: Urgent) {
    let Urgent { top_speed, acceleration, braking, end_speed } = urgent;
    check.range("urgent.top_speed", top_speed, 0.1..=10.0);
    check.range("urgent.acceleration", acceleration, 0.1..=10.0);
    check.range("urgent.braking", braking, 0.1..=10.0);
    if !(0.0..=top_speed).contains(&end_speed) {
        check.report(Fault::BadEndSpeed { end_speed, top_speed });
    }
}

fn check_routes(check: &mut Checker, spawn: &Spawn) {
    for route in &spawn.routes {
        check.range("a route's weight", route.weight, 0.0..=1e9);
    }
    if spawn.routes_in_use().is_empty() {
        check.report(Fault::NoWeightedRoute);
    }
    let has_single_route = !spawn.via.is_empty() || spawn.to != Destination::Nearest;
    if has_single_route && !spawn.routes.is_empty() {
        check.report(Fault::RoutesGivenTwice);
    }
}

/// Checks a population's body types and traits.
pub fn check_population(check: &mut Checker, population: &Population) {
    check.begin_object(ObjectKind::Population, &population.name, None);
    for body_type in &population.sorts {
        check.range("a sort's share", body_type.share, 1e-6..=1e9);
        check.distribution("speed", body_type.speed, SPEED_LIMITS);
        check.distribution("radius_m", body_type.radius_m, RADIUS_LIMITS);
        if let Some(slope_speed) = body_type.slope_speed {
            check.range("slope_speed", slope_speed, SPEED_LIMITS);
        }
    }
    for (name, distribution) in TRAIT_NAMES.into_iter().zip(population.traits()) {
        check.distribution(name, distribution, TRAIT_LIMITS);
    }
    if let Some(preferred_neighbours) = population.preferred_neighbours {
        check.distribution("preferred_neighbours", preferred_neighbours, NEIGHBOUR_LIMITS);
    }
}
