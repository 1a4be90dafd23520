//! Draws stressors: a glow on the floor as far as they can be felt, and flames on those that drive people away.

use super::frame::FrameSystems;
use super::mesh_builder::{MeshBuilder, decal_material, to_linear};
use crate::behaviour::{Stressor, StressorShape};
use crate::geometry::{Floor, NavPoint};
use crate::gui::state::{EditorState, ground_to_world};
use crate::gui::widgets::theme;
use crate::scene;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use std::f32::consts::TAU;

/// The glow of a point stressor is a fan of this many triangles, each cut short by any wall in its way.
const RAY_COUNT: u16 = 180;
const GLOW_HEIGHT_M: f32 = 0.02;
const RIM_WIDTH_M: f32 = 0.07;

/// Marks the entity that holds the mesh of all stressors. They move and flicker, so it is rebuilt in every frame.
#[derive(Component)]
struct StressorMesh;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_stressor_mesh);
    app.add_systems(Update, rebuild_stressor_mesh.in_set(FrameSystems::Draw));
}

/// The colour that tells a stressor which drives people away from one which only adds stress.
pub fn stressor_colour(settings: &scene::Stressor) -> Color32 {
    if settings.repulsion > 0.0 { theme::DANGER } else { theme::NUISANCE }
}

fn spawn_stressor_mesh(mut commands: Commands, mut materials: ResMut<Assets<StandardMaterial>>) {
    // The bias has it drawn after the floor's other markings.
    let material = materials.add(StandardMaterial { depth_bias: 1000.0, ..decal_material() });
    commands.spawn((StressorMesh, NotShadowCaster, Mesh3d::default(), MeshMaterial3d(material)));
}

fn rebuild_stressor_mesh(
    editor: Res<EditorState>,
    mut meshes: ResMut<Assets<Mesh>>,
    entity: Single<(&mut Mesh3d, &mut Visibility), With<StressorMesh>>,
) {
    let simulation = editor.simulation();
    let built = simulation.built();
    let stressors = simulation.stressors();
    let mut builder = MeshBuilder::default();
    for stressor in &stressors {
        add_glow(&mut builder, &built.floor, stressor, &built.scene.stressors[stressor.index]);
    }
    // Translucent triangles are blended in the order of the mesh, so all flames come after all glows.
    for stressor in &stressors {
        let settings = &built.scene.stressors[stressor.index];
        if stressor.is_active && settings.repulsion > 0.0 {
            add_flames(&mut builder, &built.floor, stressor, settings, simulation.time_s() as f32);
        }
    }
    let (mut mesh_handle, mut visibility) = entity.into_inner();
    if let Some(mesh) = builder.build() {
        *mesh_handle = Mesh3d(meshes.add(mesh));
        visibility.set_if_neq(Visibility::Visible);
    } else {
        visibility.set_if_neq(Visibility::Hidden);
    }
}

/// Adds the area in which a stressor is felt. One that is not active at this time is only a faint outline.
fn add_glow(builder: &mut MeshBuilder, floor: &Floor, stressor: &Stressor, settings: &scene::Stressor) {
    let colour = to_linear(stressor_colour(settings));
    let full_alpha = if settings.repulsion > 0.0 { 0.75 } else { 0.16 };
    let active_alpha = (settings.magnitude as f32 / 2.0).clamp(0.3, 1.0) * full_alpha;
    let fill_alpha = if stressor.is_active { active_alpha } else { 0.0 };
    let rim_colour = colour.with_alpha(if stressor.is_active { 0.75 } else { 0.14 });

    let StressorShape::Point { at: centre, radius_m } = stressor.shape else {
        let outline = stressor.outline(floor, settings, 0.0);
        builder.add_polygons(&outline, GLOW_HEIGHT_M, colour.with_alpha(fill_alpha / 2.0));
        builder.add_border(&outline, RIM_WIDTH_M, GLOW_HEIGHT_M, rim_colour);
        return;
    };
    let cast_ray = |index: u16| {
        let direction = Vec2::from_angle(TAU * f32::from(index) / f32::from(RAY_COUNT));
        // A stressor on an obstacle shines from the point of its surface that faces this way.
        let alignment = |eye: &&NavPoint| (eye.at - centre).normalize_or_zero().dot(direction);
        let eye = stressor.seen_at.iter().max_by(|a, b| alignment(a).total_cmp(&alignment(b)));
        let length_m = eye.map_or(0.0, |&eye| {
            let start_m = eye.at.distance(centre);
            let seen_m = sight_distance_m(floor, eye, direction, radius_m - start_m);
            if seen_m == radius_m - start_m { radius_m } else { start_m + seen_m }
        });
        GlowRay { direction, length_m }
    };
    // The glow fades to nothing at the stressor's full radius.
    let vertex = |direction: Vec2, distance_m: f32| {
        let alpha = fill_alpha * (1.0 - distance_m / radius_m);
        (ground_to_world(centre + direction * distance_m, GLOW_HEIGHT_M), colour.with_alpha(alpha))
    };
    let rays: Vec<_> = (0..=RAY_COUNT).map(cast_ray).collect();
    for (a, b) in rays.iter().zip(&rays[1..]) {
        builder.add_gradient_triangle([
            vertex(Vec2::ZERO, 0.0),
            vertex(a.direction, a.length_m),
            vertex(b.direction, b.length_m),
        ]);
        // The rim is left out where a wall cuts the glow short.
        if a.length_m == radius_m && b.length_m == radius_m {
            let inner_m = radius_m - RIM_WIDTH_M;
            let rim = [a.direction * radius_m, b.direction * radius_m, b.direction * inner_m, a.direction * inner_m];
            builder.add_level_face(rim.map(|offset| centre + offset), GLOW_HEIGHT_M, rim_colour);
        }
    }
}

/// A line from a stressor's centre to its rim, or to the first wall on the way.
struct GlowRay {
    direction: Vec2,
    length_m: f32,
}

/// How far one can see in a direction, up to `max_m`. It is found by bisection.
fn sight_distance_m(floor: &Floor, eye: NavPoint, direction: Vec2, max_m: f32) -> f32 {
    let can_see = |distance_m: f32| floor.mesh.raycast(eye, eye.at + direction * distance_m).is_some();
    if can_see(max_m) {
        return max_m;
    }
    let mut visible_m = 0.0;
    for halvings in 1..10 {
        let farther_m = visible_m + max_m / 2.0_f32.powi(halvings);
        if can_see(farther_m) {
            visible_m = farther_m;
        }
    }
    visible_m
}

/// Adds flickering cones over the middle of a point stressor, spread evenly along a sunflower spiral.
fn add_flames(builder: &mut MeshBuilder, floor: &Floor, stressor: &Stressor, settings: &scene::Stressor, time_s: f32) {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    const MAX_FLAMES: f32 = 120.0;
    const CONE_SIDES: u8 = 7;
    const CONE_RADIUS_M: f32 = 0.36;

    let StressorShape::Point { at: centre, radius_m } = stressor.shape else { return };
    // Only a stressor that grows is drawn spread out. Any other is a single flame.
    let spread_m = if settings.growth.is_some() { 0.4 * radius_m } else { 0.0 };
    let nav_point = floor.mesh.locate(centre);
    let count = (1.0 + 7.0 * spread_m * spread_m).min(MAX_FLAMES);
    for index in (0..count as u16).map(f32::from).rev() {
        // This runs from 0 at the centre to 1 at the edge, where the flames are lower and redder.
        let outwardness = (index / count).sqrt();
        let foot = centre + Vec2::from_angle(index * GOLDEN_ANGLE) * outwardness * spread_m;
        let is_behind_wall = nav_point.is_some_and(|eye| floor.mesh.raycast(eye, foot).is_none());
        if is_behind_wall {
            continue;
        }
        let flicker = (time_s * 7.0 + index * 1.7).sin();
        let height_m = (2.5 - 1.6 * outwardness) * (1.0 + 0.18 * flicker);
        let sway = Vec2::from_angle(index + time_s * 3.0) * 0.1;
        let tip = (ground_to_world(foot + sway, height_m), LinearRgba::new(1.0, 0.07, 0.01, 0.75));
        let base_colour = LinearRgba::new(1.0, 0.62 - 0.3 * outwardness, 0.04, 0.9);
        let base = |side: u8| {
            let offset = Vec2::from_angle(TAU * f32::from(side) / f32::from(CONE_SIDES)) * CONE_RADIUS_M;
            (ground_to_world(foot + offset, 0.03), base_colour)
        };
        for side in 0..CONE_SIDES {
            builder.add_gradient_triangle([base(side), base(side + 1), tip]);
        }
    }
}
