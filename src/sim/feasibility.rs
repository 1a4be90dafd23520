//! Whether a scene can work: everything on the floor, room for everyone, and a route for each of them.

use super::Stage;
use super::atlas::{Atlas, Place};
use super::placement::Taken;
use super::roster::Roster;
use super::spawning::place;
use crate::scene::{Extent, Problem, RADIUS_LIMITS, SHADOW_REACH_M, Severity};

/// Errors first. The scene's values must be in range. What an event puts right is no error: people wait for it.
pub fn problems(stage: &Stage) -> Vec<Problem> {
    let (mut problems, mut later) = (problems_now(stage), stage.clone());
    for event in stage.scene.timeline() {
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
    problems.extend(stage.scene.loose_events());
    problems.sort_by_key(|problem| problem.severity);
    problems
}

fn problems_now(stage: &Stage) -> Vec<Problem> {
    let scene = &stage.scene;
    if stage.floor.mesh.triangles.is_empty() {
        return vec![Problem::error("there is no floor to walk on")];
    }
    let mut problems = scene.loose_ends();
    for (door, _) in scene.floor.doors.iter().zip(&stage.floor.doorways).filter(|(_, doorway)| doorway.is_none()) {
        let message = format!("door \"{}\" is not on a wall; move it onto one, or give it a `frame`", door.name);
        problems.push(Problem::error(message).at(door.at));
    }
    problems.extend(places_off_the_floor(stage));
    for gauge in &scene.gauges {
        let message = match &gauge.over {
            Extent::Area(shape) if stage.floor.region(shape).area_m2() < 1e-4 => {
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
    for lane in stage.lanes.iter() {
        if let Some(at) = lane.obstruction(&stage.floor).map(|at| stage.floor.global(at)) {
            let message = format!("road \"{}\" runs through a wall at ({:.1}, {:.1})", lane.road.name, at.x, at.y);
            problems.push(Problem::error(message).at(at));
        }
    }
    for shadow in &scene.floor.shadows {
        let at = stage.floor.local(shadow.at);
        if stage.floor.mesh.corners.iter().all(|corner| corner.at.distance(at) > SHADOW_REACH_M) {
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
    let mut atlas = Atlas::default();
    for spawn in (0..scene.spawns.len()).filter(|&spawn| scene.spawns[spawn].head_count() > 0) {
        problems.extend(spawn_problems(stage, &mut atlas, spawn));
    }
    problems.dedup();
    problems
}

fn places_off_the_floor(stage: &Stage) -> impl Iterator<Item = Problem> {
    let scene = &stage.scene;
    let places = (0..scene.goals.len()).map(Place::Goal).chain((0..scene.waypoints.len()).map(Place::Waypoint));
    let smallest_m = *RADIUS_LIMITS.start() as f32;
    places.filter(move |place| place.target(stage).landings(&stage.floor, smallest_m).is_empty()).map(|place| {
        let (area, is_used) = match place {
            Place::Goal(index) => (&scene.goals[index].area, true),
            Place::Waypoint(index) => {
                let waypoint = &scene.waypoints[index];
                let mut routes = scene.spawns.iter().flat_map(|spawn| spawn.routes_in_use());
                (&waypoint.area, routes.any(|route| route.via.contains(&waypoint.name)))
            }
        };
        let message = format!("{} is inside a wall or off the floor", place.title(stage));
        Problem {
            severity: if is_used { Severity::Error } else { Severity::Warning },
            message,
            place: Some(area.centre()),
        }
    })
}

fn spawn_problems(stage: &Stage, atlas: &mut Atlas, index: usize) -> Vec<Problem> {
    let (spawn, roster) = (&stage.scene.spawns[index], Roster::new(stage, index));
    let (title, area) = (format!("spawn \"{}\"", spawn.name), stage.spawn_area(index));
    if area.edges.is_empty() {
        return vec![Problem::error(format!("{title} is inside a wall or off the floor")).at(spawn.area.centre())];
    }
    let mut problems = Vec::new();
    let mut widest_m = vec![*RADIUS_LIMITS.start() as f32; roster.routes.len()];
    for entrant in (0..spawn.head_count()).map(|number| roster.entrant(number)) {
        widest_m[entrant.route] = widest_m[entrant.route].max(entrant.body.radius_m);
    }
    for (route, &radius_m) in widest_m.iter().enumerate() {
        let way = atlas.way(stage, index, route, radius_m);
        match &way.blocked_at {
            // A stop that names nothing has been reported as such.
            Some(course) if course.places.is_empty() => {}
            Some(course) => {
                let places: Vec<_> = course.places.iter().map(|place| place.title(stage)).collect();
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
    let fitted = place(stage, atlas, &roster, (0..wanted, true), &mut Taken::default(), 0).len() as u64;
    if fitted < wanted {
        let area_m2 = area.area_m2();
        problems
            .push(Problem::error(format!("{title} has room for {fitted} people on its {area_m2:.2} m², not {wanted}")));
    }
    problems.into_iter().map(|problem| problem.at(spawn.area.centre())).collect()
}
