//! Whether a scene can work: everything on the floor, room for everyone, and a route for each of them.

use super::cache::RouteCache;
use super::event_checks::problems_from_events;
use super::gauge_checks::gauge_problems;
use super::infeasibility::{Infeasibility, MAX_STEP_S};
use super::queues::queue_problems;
use super::stop::TargetId;
use crate::scene::{Problem, RADIUS_LIMITS, SHADOW_REACH_M, Severity};
use crate::sim::{BuiltScene, Entrant, OccupancyGrid, Roster, place_together};

const MIN_RADIUS_M: f32 = *RADIUS_LIMITS.start() as f32;

/// Returns everything that is wrong with a scene, errors first. An error that a timed event puts right is only a
/// warning, because people wait for the event.
pub fn problems(built: &BuiltScene) -> Vec<Problem> {
    let mut problems = problems_ignoring_events(built);
    let mut later = built.clone();
    for event in built.scene.timeline() {
        if !problems.iter().any(Problem::is_error) {
            break;
        }
        let Ok(edited) = later.edited(&event.edits) else { break };
        later = edited;
        let remaining = problems_ignoring_events(&later);
        for problem in problems.iter_mut().filter(|problem| problem.is_error()) {
            if remaining.iter().all(|other| other.message != problem.message) {
                problem.severity = Severity::Warning;
                problem.message = format!("until {} s, {problem}", event.at_s);
            }
        }
    }
    problems.extend(built.scene.event_edit_errors().into_iter().map(Problem::from));
    problems.extend(problems_from_events(built, problems_ignoring_events));
    problems.sort_by_key(|problem| problem.severity);
    problems
}

/// Returns the problems of a scene as it stands, before any of its events.
fn problems_ignoring_events(built: &BuiltScene) -> Vec<Problem> {
    let scene = &built.scene;
    if built.floor.mesh.triangles.is_empty() {
        return vec![Infeasibility::NoFloor.into()];
    }
    let mut faults = Vec::new();
    check_doors(built, &mut faults);
    check_targets(built, &mut faults);
    check_roads(built, &mut faults);
    check_shadows(built, &mut faults);
    check_zones(built, &mut faults);
    if scene.run.step_s > MAX_STEP_S {
        faults.push(Infeasibility::StepTooLong);
    }
    let mut route_cache = RouteCache::default();
    for index in (0..scene.spawns.len()).filter(|&index| scene.spawns[index].head_count() > 0) {
        check_spawn(built, &mut route_cache, index, &mut faults);
    }
    let mut problems: Vec<_> = scene.broken_references().into_iter().map(Problem::from).collect();
    problems.extend(faults.into_iter().map(Problem::from));
    problems.extend(scene.model.retired_parameters().map(Problem::from));
    problems.extend(gauge_problems(built));
    problems.extend(queue_problems(built));
    problems.dedup();
    problems
}

fn check_doors(built: &BuiltScene, faults: &mut Vec<Infeasibility>) {
    for (door, doorway) in built.scene.floor.doors.iter().zip(&built.floor.doorways) {
        if doorway.is_none() {
            faults.push(Infeasibility::DoorOffWall { door: door.name.clone(), at: door.at });
        }
    }
}

/// Checks that the smallest body can reach each goal and waypoint from somewhere.
fn check_targets(built: &BuiltScene, faults: &mut Vec<Infeasibility>) {
    let scene = &built.scene;
    let goals = (0..scene.goals.len()).map(TargetId::Goal);
    let waypoints = (0..scene.waypoints.len()).map(TargetId::Waypoint);
    for target in goals.chain(waypoints) {
        if !target.area(built).arrival_points(&built.floor, MIN_RADIUS_M).is_empty() {
            continue;
        }
        let (shape, is_used) = match target {
            TargetId::Goal(index) => (&scene.goals[index].area, true),
            TargetId::Waypoint(index) => {
                let waypoint = &scene.waypoints[index];
                let mut routes = scene.spawns.iter().flat_map(|spawn| spawn.routes_in_use());
                (&waypoint.area, routes.any(|route| route.via.contains(&waypoint.name)))
            }
        };
        faults.push(Infeasibility::TargetOffFloor { target: target.label(built), is_used, at: shape.centre() });
    }
}

fn check_roads(built: &BuiltScene, faults: &mut Vec<Infeasibility>) {
    for lane in built.lanes.iter() {
        if let Some(at) = lane.obstruction(&built.floor) {
            faults.push(Infeasibility::RoadThroughWall { road: lane.road.name.clone(), at: built.floor.global(at) });
        }
    }
}

fn check_shadows(built: &BuiltScene, faults: &mut Vec<Infeasibility>) {
    for shadow in &built.scene.floor.shadows {
        let position = built.floor.local(shadow.at);
        if built.floor.mesh.corners.iter().all(|corner| corner.at.distance(position) > SHADOW_REACH_M) {
            faults.push(Infeasibility::ShadowOffCorner { shadow: shadow.name.clone(), at: shadow.at });
        }
    }
}

fn check_zones(built: &BuiltScene, faults: &mut Vec<Infeasibility>) {
    for zone in built.scene.zones.iter().filter(|zone| zone.speed_factor == 0.0) {
        faults.push(Infeasibility::ZoneStopsPeople { zone: zone.name.clone(), at: zone.area.centre() });
    }
}

/// Checks that the spawn with this index is on the floor, that the widest body on each of its routes can walk that
/// route, and that its people fit in it.
fn check_spawn(built: &BuiltScene, route_cache: &mut RouteCache, index: usize, faults: &mut Vec<Infeasibility>) {
    let spawn = &built.scene.spawns[index];
    let name = || spawn.name.clone();
    let at = spawn.area.centre();
    let area = built.spawn_area(index);
    if area.edges.is_empty() {
        faults.push(Infeasibility::SpawnOffFloor { spawn: name(), at });
        return;
    }

    let roster = Roster::new(built, index);
    let mut max_radii_m = vec![MIN_RADIUS_M; roster.routes.len()];
    for entrant in (0..spawn.head_count()).map(|number| roster.entrant(number)) {
        max_radii_m[entrant.route] = max_radii_m[entrant.route].max(entrant.body.radius_m);
    }
    for (route, &radius_m) in max_radii_m.iter().enumerate() {
        let access = route_cache.spawn_access(built, index, route, radius_m);
        match &access.unreachable_stop {
            // A stop that names nothing has already been reported as a broken reference.
            Some(stop) if stop.targets.is_empty() => {}
            Some(stop) => {
                let targets = stop.targets.iter().map(|target| target.label(built)).collect();
                faults.push(Infeasibility::NoRoute { spawn: name(), targets, body_width_m: 2.0 * radius_m, at });
            }
            None if access.connected_fraction > 0.0 && access.connected_fraction < 1.0 => {
                faults.push(Infeasibility::SpawnPartlyCutOff { spawn: name(), at });
            }
            None => {}
        }
    }

    let wanted = u64::from(spawn.count).max(1);
    let start_area = |entrant: &Entrant| route_cache.start_area(built, index, entrant);
    let fitted = place_together(built, &roster, 0..wanted, 0, &mut OccupancyGrid::default(), start_area).len() as u64;
    if fitted < wanted {
        faults.push(Infeasibility::SpawnTooSmall { spawn: name(), fitted, wanted, area_m2: area.area_m2(), at });
    }
}
