//! Whether each queue can work as it is drawn.

use super::layout::server_places;
use crate::scene::{DEFAULT_RADIUS_M, Distribution, Problem, Severity};
use crate::sim::BuiltScene;
use glam::DVec2;

/// Why a waypoint's queue will not work as it was meant to.
#[derive(Debug, thiserror::Error)]
enum QueueFault {
    #[error("its queue runs into a wall or off the floor on its way to ({:.1}, {:.1})", .0.x, .0.y)]
    Blocked(DVec2),
    #[error("it has room for {fitted} people to be served at once, not {servers}")]
    TooSmall { fitted: usize, servers: u32 },
    #[error("its servers take no time; give the service time as `wait_s`")]
    NoServiceTime,
    #[error("the last point of its queue is far nearer to it than the first, which is the head; is the line reversed?")]
    Reversed,
}

/// Returns the problems of every waypoint that has servers.
pub(in crate::routing) fn queue_problems(built: &BuiltScene) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (waypoint, region) in built.scene.waypoints.iter().zip(built.waypoints.iter()) {
        let Some(servers) = waypoint.servers else { continue };
        let mut report = |severity, fault: QueueFault, place| {
            let message = format!("waypoint \"{}\": {fault}", waypoint.name);
            problems.push(Problem { severity, message, place: Some(place) });
        };
        if let Some(point) = first_blocked_point(built, &waypoint.queue) {
            report(Severity::Error, QueueFault::Blocked(point), point);
        }
        if let [head, .., tail] = waypoint.queue[..]
            && waypoint.area.distance_to(head) > waypoint.area.distance_to(tail) + 2.0
        {
            report(Severity::Warning, QueueFault::Reversed, head);
        }
        let fitted = server_places(&built.floor, region, servers as usize).len().max(1);
        if fitted < servers as usize {
            report(Severity::Warning, QueueFault::TooSmall { fitted, servers }, waypoint.area.centre());
        }
        if waypoint.wait_s == Distribution::default() && waypoint.max_per_s.is_none() {
            report(Severity::Warning, QueueFault::NoServiceTime, waypoint.area.centre());
        }
    }
    problems
}

/// Returns the first point of a line that nobody can walk to straight from the one before.
fn first_blocked_point(built: &BuiltScene, points: &[DVec2]) -> Option<DVec2> {
    let floor = &built.floor;
    let mut previous = None;
    points.iter().copied().find(|&point| {
        previous = match previous {
            None => floor.mesh.locate(floor.local(point)),
            Some(from) => {
                floor.mesh.raycast_portals(from, floor.local(point), 2.0 * DEFAULT_RADIUS_M as f32, |_, _| ())
            }
        };
        previous.is_none()
    })
}
