//! Lines drawn on the floor with gizmos: trails, the navmesh, shadow obstacles and the members of groups.

use super::frame::FrameSystems;
use super::mesh_builder::to_linear;
use crate::behaviour::{self, GroupMember, ShadowObstacle, ShadowParams};
use crate::gui::state::{EditorState, circle_points, ground_to_world};
use crate::gui::widgets::colouring::person_colours;
use crate::gui::widgets::theme;
use crate::sim::Person;
use bevy::prelude::*;

/// A trail shows this much of a person's past.
pub const TRAIL_DURATION_S: f64 = 8.0;
/// In a larger crowd, only an even sample of the people have trails.
const MAX_TRAILS: usize = 3000;
/// With more shadow obstacles than this, their ranges are left out.
const MAX_SHADOWS_WITH_RANGES: usize = 300;
const LINE_HEIGHT_M: f32 = 0.03;

pub fn plugin(app: &mut App) {
    let overlays = (
        draw_trails.run_if(|editor: Res<EditorState>| editor.view_options.show_trails),
        draw_navmesh.run_if(|editor: Res<EditorState>| editor.view_options.show_navmesh),
        draw_shadow_obstacles.run_if(|editor: Res<EditorState>| editor.view_options.show_shadow_obstacles),
        draw_groups,
    );
    app.add_systems(Update, overlays.in_set(FrameSystems::Draw));
    let mut gizmo_configs = app.world_mut().resource_mut::<GizmoConfigStore>();
    let (config, _) = gizmo_configs.config_mut::<DefaultGizmoConfigGroup>();
    config.line.width = 1.4;
}

/// Raises a point of the ground just clear of the floor and its markings.
fn on_floor(point: Vec2) -> Vec3 {
    ground_to_world(point, LINE_HEIGHT_M)
}

/// Draws each person's recent path in their own colour, fading with age.
fn draw_trails(editor: Res<EditorState>, mut gizmos: Gizmos) {
    let simulation = editor.simulation();
    let people = simulation.people();
    let colours = person_colours(editor.view_options.colour_by, simulation, &people);
    let since_s = simulation.time_s() - TRAIL_DURATION_S;
    let id_stride = people.len() / MAX_TRAILS + 1;
    for (person, colour) in people.iter().zip(colours) {
        if !(person.id.0 as usize).is_multiple_of(id_stride) {
            continue;
        }
        let colour = to_linear(colour);
        let vertex = |position, recency: f32| (on_floor(position), colour.with_alpha(0.8 * recency));
        let samples = editor.session.playback.person_history.samples_of(person.id, since_s);
        let past = samples.map(|sample| vertex(sample.position, ((sample.time_s - since_s) / TRAIL_DURATION_S) as f32));
        gizmos.linestrip_gradient(past.chain([vertex(person.position, 1.0)]));
    }
}

/// Draws the navmesh's triangles, and a tick at each corner that routes bend round.
fn draw_navmesh(editor: Res<EditorState>, mut gizmos: Gizmos) {
    let navmesh = &editor.simulation().built().floor.mesh;
    for triangle in &navmesh.triangles {
        gizmos.lineloop(triangle.points.map(on_floor), to_linear(theme::PREVIEW).with_alpha(0.25));
    }
    for corner in &navmesh.corners {
        gizmos.line(on_floor(corner.at), on_floor(corner.at + corner.outward * 0.35), to_linear(theme::WARNING));
    }
}

/// Draws each shadow obstacle as a post with a line the way it faces, and arcs at its range for the least and the most
/// aware. An arc is drawn only where it can be seen from the post.
fn draw_shadow_obstacles(editor: Res<EditorState>, mut gizmos: Gizmos) {
    const POST_HEIGHT_M: f32 = 1.3;
    let built = editor.simulation().built();
    let model = &built.scene.model;
    let draws_awareness = behaviour::mechanisms(model).draws_awareness;
    let shadows = editor.simulation().components::<ShadowObstacle>();
    for shadow in &shadows {
        let corner = &shadow.convex_corner;
        let colour = to_linear(if shadow.is_user_placed { theme::SCHEDULED } else { theme::SHADOW_OBSTACLE });
        let post = corner.at + corner.outward * 0.05;
        let post_top = ground_to_world(post, POST_HEIGHT_M);
        gizmos.linestrip([post_top, on_floor(post), on_floor(corner.at + corner.outward * 0.7)], colour);
        gizmos.sphere(post_top, 0.1, colour).resolution(8);

        if shadows.len() > MAX_SHADOWS_WITH_RANGES {
            continue;
        }
        let Some(eye) = built.floor.mesh.locate(post) else { continue };
        for (awareness, alpha) in [(model.corners.least_awareness, 0.55), (model.corners.most_awareness, 0.12)] {
            let range_m = ShadowParams::new(&model.corners, draws_awareness.then_some(awareness), corner).range_m;
            let visible_rim: Vec<_> =
                circle_points(corner.at, range_m, 48).map(|point| built.floor.mesh.raycast(eye, point)).collect();
            for ends in visible_rim.windows(2) {
                if let [Some(from), Some(to)] = ends {
                    gizmos.line(on_floor(from.at), on_floor(to.at), colour.with_alpha(alpha));
                }
            }
        }
    }
}

/// Draws a ring in the group's own colour round each member's feet, and a line to their leader, who has a second ring.
fn draw_groups(editor: Res<EditorState>, mut gizmos: Gizmos) {
    /// These are the gaps from the body to each circle. Three circles close together look like one thick ring.
    const MEMBER_RINGS_M: &[f32] = &[0.1, 0.13, 0.16];
    const LEADER_RINGS_M: &[f32] = &[0.1, 0.13, 0.16, 0.26];

    let simulation = editor.simulation();
    if simulation.components::<GroupMember>().is_empty() {
        return;
    }
    let playback = &editor.session.playback;
    let people = simulation.people();
    for person in &people {
        let Some(member) = simulation.world().get::<GroupMember>(person.entity) else { continue };
        let identity = simulation.component::<Person>(person);
        let group_index = simulation.built().spawn_of(identity).unwrap_or(0) + member.group_index(identity) as usize;
        // The first and the last of the seven category colours are left out, as they are the blue of a calm person.
        let colour = to_linear(theme::category_colour(1 + group_index % 5));
        let leader =
            people.binary_search_by_key(&member.leader, |other| other.id).map_or(person, |index| &people[index]);
        let position = playback.drawn_position(person);
        for gap_m in if leader.id == person.id { LEADER_RINGS_M } else { MEMBER_RINGS_M } {
            gizmos.linestrip(circle_points(position, person.radius_m + gap_m, 16).map(on_floor), colour);
        }
        gizmos.line(on_floor(position), on_floor(playback.drawn_position(leader)), colour.with_alpha(0.35));
    }
}
