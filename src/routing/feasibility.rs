//! Whether a scene can work: everything on the floor, room for everyone, and a route for each of them.

use super::cache::{Place, RouteCache};
use crate::scene::{Extent, Problem, RADIUS_LIMITS, SHADOW_REACH_M, Severity};
use crate::sim::{BuiltScene, Entrant, OccupancyGrid, Roster, place_together};

/// Errors first. What an event puts right is no error: people wait for it.
pub fn problems(built: &BuiltScene) -> Vec<Problem> {
    let (mut problems, mut later) = (problems_now(built), built.clone());
    for event in built.scene.timeline() {
        if !problems.iter().any(Problem::is_error) {
            break;
        }
        let Ok(scene) = later.scene.edited(&event.edits) else { break };
        later = later.changed_to(scene);
        let remaining = problems_now(&later);
        for problem in problems.iter_mut().filter(|problem| problem.is_error()) {
            if remaining.iter().all(|other| other.message != problem.message) {
                (problem.severity, problem.message) = (Severity::Warning, format!("until {} s, {problem}", event.at_s));
            }
        }
    }
    problems.extend(built.scene.event_edit_errors().into_iter().map(Problem::from));
    problems.sort_by_key(|problem| problem.severity);
    problems
}

fn problems_now(built: &BuiltScene) -> Vec<Problem> {
    let scene = &built.scene;
    if built.floor.mesh.triangles.is_empty() {
        return vec![Problem::error("there is no floor to walk on")];
    }
    let mut problems: Vec<_> = scene.broken_references().into_iter().map(Problem::from).collect();
    for (door, _) in scene.floor.doors.iter().zip(&built.floor.doorways).filter(|(_, doorway)| doorway.is_none()) {
        let message = format!("door \"{}\" is not on a wall; move it onto one, or give it a `frame`", door.name);
        problems.push(Problem::error(message).at(door.at));
    }
    problems.extend(places_off_the_floor(built));
    for gauge in &scene.gauges {
        let message = match &gauge.over {
            Extent::Area(shape) if built.floor.region(shape).area_m2() < 1e-4 => {
                Problem::error(format!("gauge \"{}\" has no area", gauge.name))
            }
            &Extent::Line(from, to)
                if let Some(goal) = scene.goals.iter().find(|goal| goal.area.distance_to(from.midpoint(to)) < 0.45) =>
            {
                Problem::warning(format!(
                    "gauge \"{}\" is so near goal \"{}\" that people may leave before they cross it",
                    gauge.name, goal.name
                ))
            }
            _ => continue,
        };
        problems.push(message);
    }
    for lane in built.lanes.iter() {
        if let Some(at) = lane.obstruction(&built.floor).map(|at| built.floor.global(at)) {
            let message = format!("road \"{}\" runs through a wall at ({:.1}, {:.1})", lane.road.name, at.x, at.y);
            problems.push(Problem::error(message).at(at));
        }
    }
    for shadow in &scene.floor.shadows {
        let at = built.floor.local(shadow.at);
        if built.floor.mesh.corners.iter().all(|corner| corner.at.distance(at) > SHADOW_REACH_M) {
            let message =
                format!("shadow \"{}\" is not within {SHADOW_REACH_M} m of a corner, so it does nothing", shadow.name);
            problems.push(Problem::warning(message).at(shadow.at));
        }
    }
    for zone in scene.zones.iter().filter(|zone| zone.speed_factor == 0.0) {
        let message = format!("zone \"{}\" has a speed factor of 0, and will hold whoever steps in", zone.name);
        problems.push(Problem::warning(message).at(zone.area.centre()));
    }
    if scene.run.step_s > 0.1 {
        problems.push(Problem::warning("a step above 0.1 s is too coarse for a crowd: bodies will overlap"));
    }
    let mut route_cache = RouteCache::default();
    for spawn in (0..scene.spawns.len()).filter(|&spawn| scene.spawns[spawn].head_count() > 0) {
        problems.extend(spawn_problems(built, &mut route_cache, spawn));
    }
    problems.dedup();
    problems
}

fn places_off_the_floor(built: &BuiltScene) -> impl Iterator<Item = Problem> {
    let scene = &built.scene;
    let places = (0..scene.goals.len()).map(Place::Goal).chain((0..scene.waypoints.len()).map(Place::Waypoint));
    let smallest_m = *RADIUS_LIMITS.start() as f32;
    places.filter(move |place| place.target(built).landings(&built.floor, smallest_m).is_empty()).map(|place| {
        let (area, is_used) = match place {
            Place::Goal(index) => (&scene.goals[index].area, true),
            Place::Waypoint(index) => {
                let waypoint = &scene.waypoints[index];
                let mut routes = scene.spawns.iter().flat_map(|spawn| spawn.routes_in_use());
                (&waypoint.area, routes.any(|route| route.via.contains(&waypoint.name)))
            }
        };
        let message = format!("{} is inside a wall or off the floor", place.title(built));
        Problem {
            severity: if is_used { Severity::Error } else { Severity::Warning },
            message,
            place: Some(area.centre()),
        }
    })
}

fn spawn_problems(built: &BuiltScene, route_cache: &mut RouteCache, index: usize) -> Vec<Problem> {
    let (spawn, roster) = (&built.scene.spawns[index], Roster::new(built, index));
    let (title, area) = (format!("spawn \"{}\"", spawn.name), built.spawn_area(index));
    if area.edges.is_empty() {
        return vec![Problem::error(format!("{title} is inside a wall or off the floor")).at(spawn.area.centre())];
    }
    let mut problems = Vec::new();
    let mut widest_m = vec![*RADIUS_LIMITS.start() as f32; roster.routes.len()];
    for entrant in (0..spawn.head_count()).map(|number| roster.entrant(number)) {
        widest_m[entrant.route] = widest_m[entrant.route].max(entrant.body.radius_m);
    }
    for (route, &radius_m) in widest_m.iter().enumerate() {
        let way = route_cache.way(built, index, route, radius_m);
        match &way.blocked_at {
            // A stop that names nothing has been reported as such.
            Some(routes) if routes.places.is_empty() => {}
            Some(routes) => {
                let places: Vec<_> = routes.places.iter().map(|place| place.title(built)).collect();
                let (places, width_m) = (places.join(" or "), 2.0 * radius_m);
                problems
                    .push(Problem::error(format!("{title} has no route to {places} for a body {width_m:.2} m wide")));
            }
            None if way.open_share > 0.0 && way.open_share < 1.0 => {
                problems.push(Problem::warning(format!(
                    "part of {title} is cut off from its route, and nobody is placed there"
                )));
            }
            None => {}
        }
    }
    let wanted = u64::from(spawn.count).max(1);
    let start_area = |entrant: &Entrant| route_cache.start_area(built, index, entrant);
    let fitted = place_together(built, &roster, 0..wanted, 0, &mut OccupancyGrid::default(), start_area).len() as u64;
    if fitted < wanted {
        let area_m2 = area.area_m2();
        problems
            .push(Problem::error(format!("{title} has room for {fitted} people on its {area_m2:.2} m², not {wanted}")));
    }
    problems.into_iter().map(|problem| problem.at(spawn.area.centre())).collect()
}
