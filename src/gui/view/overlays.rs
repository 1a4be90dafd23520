//! Lines on the floor: trails, and the navmesh.

use super::sculpt::colour;
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench, theme};
use bevy::prelude::*;

pub const TRAIL_S: f64 = 8.0;
const MOST_TRAILS: usize = 3000;
const HEIGHT_M: f32 = 0.03;

pub fn plugin(app: &mut App) {
    let trails = trails.run_if(|bench: Res<Workbench>| bench.looks.trails);
    let navmesh = navmesh.run_if(|bench: Res<Workbench>| bench.looks.navmesh);
    app.add_systems(Update, (trails, navmesh).in_set(FrameSystems::Draw));
    app.world_mut().resource_mut::<GizmoConfigStore>().config_mut::<DefaultGizmoConfigGroup>().0.line.width = 1.4;
}

/// In each person's own colour, fading with age.
fn trails(bench: Res<Workbench>, mut gizmos: Gizmos) {
    let (simulation, people) = (bench.simulation(), bench.simulation().people());
    let since_s = simulation.time_s() - TRAIL_S;
    let every = people.len() / MOST_TRAILS + 1;
    for (person, tint) in people
        .iter()
        .zip(bench.looks.colour_by.colours(simulation, &people))
        .filter(|(person, _)| (person.id as usize).is_multiple_of(every))
    {
        let past = bench
            .session
            .playback
            .diary
            .of(person.id, since_s)
            .map(|(time_s, note)| (note.position, ((time_s - since_s) / TRAIL_S) as f32));
        let points = past.chain([(person.position, 1.0)]);
        gizmos.linestrip_gradient(
            points.map(|(point, freshness)| (lift(point, HEIGHT_M), colour(tint).with_alpha(0.8 * freshness))),
        );
    }
}

fn navmesh(bench: Res<Workbench>, mut gizmos: Gizmos) {
    let mesh = &bench.simulation().stage().floor.mesh;
    for triangle in &mesh.triangles {
        gizmos.lineloop(triangle.points.map(|point| lift(point, HEIGHT_M)), colour(theme::PREVIEW).with_alpha(0.25));
    }
    for corner in &mesh.corners {
        gizmos.line(
            lift(corner.at, HEIGHT_M),
            lift(corner.at + corner.outward * 0.35, HEIGHT_M),
            colour(theme::WARNING),
        );
    }
}
