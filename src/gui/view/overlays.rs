//! Lines on the floor: trails, the navmesh, shadow obstacles and the ties of groups.

use super::sculpt::colour;
use crate::behaviour::{Member, Shadow, ShadowParams};
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench, theme};
use crate::sim::Person;
use bevy::prelude::*;
use std::f32::consts::TAU;

pub const TRAIL_S: f64 = 8.0;
const MOST_TRAILS: usize = 3000;
const HEIGHT_M: f32 = 0.03;

pub fn plugin(app: &mut App) {
    let trails = trails.run_if(|bench: Res<Workbench>| bench.looks.trails);
    let navmesh = navmesh.run_if(|bench: Res<Workbench>| bench.looks.navmesh);
    let shadows = shadows.run_if(|bench: Res<Workbench>| bench.looks.shadows);
    app.add_systems(Update, (trails, navmesh, shadows, groups).in_set(FrameSystems::Draw));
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
        .filter(|(person, _)| (person.id.0 as usize).is_multiple_of(every))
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
    let mesh = &bench.simulation().built().floor.mesh;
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

/// Each as a post with its facing, and its range for the least and the most aware, as far as it can be seen from.
fn shadows(bench: Res<Workbench>, mut gizmos: Gizmos) {
    const MOST_WITH_RANGES: usize = 300;
    let (built, shadows) = (bench.simulation().built(), bench.simulation().components::<Shadow>());
    let model = &built.scene.model;
    for Shadow { convex_corner, is_by_hand } in &shadows {
        let tint = colour(if *is_by_hand { theme::SCHEDULED } else { theme::SHADOW });
        let post = convex_corner.at + convex_corner.outward * 0.05;
        gizmos.linestrip(
            [lift(post, 1.3), lift(post, HEIGHT_M), lift(convex_corner.at + convex_corner.outward * 0.7, HEIGHT_M)],
            tint,
        );
        gizmos.sphere(lift(post, 1.3), 0.1, tint).resolution(8);
        let eye = built.floor.mesh.locate(post).filter(|_| shadows.len() <= MOST_WITH_RANGES);
        for (awareness, alpha) in [(model.corners.least_awareness, 0.55), (model.corners.most_awareness, 0.12)] {
            let awareness = crate::behaviour::mechanisms(model).draws_awareness.then_some(awareness);
            let range_m = ShadowParams::new(&model.corners, awareness, convex_corner).range_m;
            let rim =
                (0..=48_u8).map(|part| convex_corner.at + Vec2::from_angle(f32::from(part) * TAU / 48.0) * range_m);
            let rim: Vec<_> = rim.map(|point| built.floor.mesh.walk(eye?, point)).collect();
            for (from, to) in rim.windows(2).filter_map(|pair| pair[0].zip(pair[1])) {
                gizmos.line(lift(from.at, HEIGHT_M), lift(to.at, HEIGHT_M), tint.with_alpha(alpha));
            }
        }
    }
}

/// A ring in the group's own colour round each member's feet, and a line to their leader.
fn groups(bench: Res<Workbench>, mut gizmos: Gizmos) {
    let (simulation, blend) = (bench.simulation(), bench.session.playback.blend());
    if simulation.components::<Member>().is_empty() {
        return;
    }
    let people = simulation.people();
    let place = |index: usize| people[index].previous_position.lerp(people[index].position, blend);
    for (index, person) in people.iter().enumerate() {
        let Some(member) = simulation.world().get::<Member>(person.entity) else { continue };
        let who = simulation.component::<Person>(person);
        // The first and the last category are the blue of a calm person.
        let tint = colour(theme::category(
            1 + (simulation.built().spawn_of(who).unwrap_or(0) + member.group(who) as usize) % 5,
        ));
        let leader = people.binary_search_by_key(&member.leader, |other| other.id).unwrap_or(index);
        for gap_m in [0.1, 0.13, 0.16, 0.26].into_iter().take(3 + usize::from(leader == index)) {
            let rim = (0..16_u8).map(|part| Vec2::from_angle(f32::from(part) * TAU / 16.0) * (person.radius_m + gap_m));
            gizmos.lineloop(rim.map(|offset| lift(place(index) + offset, HEIGHT_M)), tint);
        }
        gizmos.line(lift(place(index), HEIGHT_M), lift(place(leader), HEIGHT_M), tint.with_alpha(0.35));
    }
}
