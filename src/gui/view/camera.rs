//! The camera and the sun.

use super::sculpt::colour;
use crate::gui::lens::{CameraMove, lift};
use crate::gui::{FrameSystems, Workbench, theme};
use bevy::camera::{CameraUpdateSystems, SubCameraView};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::CascadeShadowConfigBuilder;
use bevy::light::cluster::{ClusterConfig, GlobalClusterSettings};
use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;
use bevy_egui::EguiPostUpdateSet;
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin};
use std::f32::consts::FRAC_PI_2;

/// A long lens keeps the plan readable.
const FIELD_OF_VIEW: f32 = 0.5;
/// Yaw and pitch.
const SLANT: Vec2 = Vec2::new(-0.2, 0.86);
const ABOVE: Vec2 = Vec2::new(0.0, FRAC_PI_2);
/// Beyond this head count, shadows cost more than they show.
const MOST_WITH_SHADOWS: u64 = 3000;

pub fn plugin(app: &mut App) {
    app.add_plugins(PanOrbitCameraPlugin).insert_resource(ClearColor(colour(theme::BACKDROP).into()));
    app.add_systems(Startup, spawn).add_systems(Update, (steer, fit_shadows).in_set(FrameSystems::Draw));
    let settled = share_lens.after(TransformSystems::Propagate).after(CameraUpdateSystems);
    app.add_systems(PostUpdate, settled.before(EguiPostUpdateSet::EndPass));
}

fn spawn(mut commands: Commands, adapter: Res<RenderAdapterInfo>, mut clusters: ResMut<GlobalClusterSettings>) {
    // There is no light but the sun, so there are none to sort into clusters.
    clusters.gpu_clustering = None;
    let orbit = PanOrbitCamera {
        button_orbit: MouseButton::Right,
        button_pan: MouseButton::Middle,
        pitch_lower_limit: Some(0.08),
        pitch_upper_limit: Some(FRAC_PI_2),
        zoom_lower_limit: 3.0,
        zoom_upper_limit: Some(80_000.0),
        orbit_sensitivity: 0.6,
        ..default()
    };
    let projection =
        Projection::from(PerspectiveProjection { fov: FIELD_OF_VIEW, near: 0.5, far: 200_000.0, ..default() });
    // A software renderer needs its time for frames, unless the picture is a still.
    let is_slow = adapter.name.contains("llvmpipe") && !std::env::args_os().any(|argument| argument == "--screenshot");
    let msaa = if is_slow { Msaa::Off } else { Msaa::Sample4 };
    commands.spawn((
        Camera3d::default(),
        projection,
        Tonemapping::None,
        ClusterConfig::Single,
        msaa,
        orbit,
        Transform::from_xyz(0.0, 30.0, 30.0),
    ));
    commands
        .spawn((DirectionalLight::default(), Transform::from_xyz(-0.45, 1.0, 0.38).looking_at(Vec3::ZERO, Vec3::Y)));
}

fn steer(
    mut bench: ResMut<Workbench>,
    camera: Single<(&mut PanOrbitCamera, &mut Camera)>,
    mut origin: Local<glam::DVec2>,
) {
    let (mut orbit, mut camera) = camera.into_inner();
    let (window, view) = (bench.lens.window, bench.lens.view);
    if !view.is_positive() {
        return;
    }
    orbit.enabled = bench.pointer_in_view;
    // The picture fills the window, but is centred on the part that the panels leave free.
    let (size, shift) = (UVec2::new(window.width() as u32, window.height() as u32), window.center() - view.center());
    camera.sub_camera_view = Some(SubCameraView { full_size: size, offset: Vec2::new(shift.x, shift.y), size });
    // The view stays on the same ground when a restart moves the origin.
    let shift = std::mem::replace(&mut *origin, bench.simulation().built().floor.origin) - *origin;
    bench.camera_moves.splice(..0, (shift != glam::DVec2::ZERO).then(|| CameraMove::Pan(shift.as_vec2())));
    if let Some(person) = bench.selected_person().filter(|_| bench.looks.follow) {
        orbit.target_focus = lift(person.previous_position.lerp(person.position, bench.session.playback.blend()), 0.0);
    }
    let walls = &bench.simulation().built().floor.walls.all;
    let mut corners: Vec<_> =
        walls.iter().filter(|_| !bench.camera_moves.is_empty()).map(|wall| wall.line.from).collect();
    if walls.is_empty() {
        corners = vec![Vec2::ZERO, Vec2::new(24.0, 16.0)];
    }
    let half_view = Vec2::new(view.width(), view.height()) / window.height() * (FIELD_OF_VIEW / 2.0).tan();
    for request in bench.camera_moves.drain(..) {
        match request {
            CameraMove::Frame => frame(&mut orbit, &corners, SLANT, half_view),
            CameraMove::Top => frame(&mut orbit, &corners, ABOVE, half_view),
            CameraMove::Pan(by) => orbit.target_focus += lift(by, 0.0),
            CameraMove::Centre(point) => orbit.target_focus = lift(point, 0.0),
            CameraMove::CloseUp(point) => {
                (orbit.target_focus, orbit.target_radius) = (lift(point, 0.0), orbit.target_radius.min(35.0))
            }
        }
        (orbit.focus, orbit.force_update) = (orbit.target_focus, true);
    }
}

/// Centres the points and backs away until all are in view. `half_view` is the tangent of half the angle seen, across
/// and up.
fn frame(orbit: &mut PanOrbitCamera, points: &[Vec2], angles: Vec2, half_view: Vec2) {
    const MARGIN: f32 = 1.1;
    let turn = Quat::from_rotation_y(angles.x) * Quat::from_rotation_x(-angles.y);
    let seen = || points.iter().map(|&point| turn.inverse() * lift(point, 0.0));
    // Along each axis of the picture, how far each side of the view's pyramid must be pushed out to clear every point.
    let slope = half_view / MARGIN;
    let [high, low] = [1.0, -1.0]
        .map(|sign| seen().map(|point| sign * point.truncate() + slope * point.z).fold(Vec2::MIN, Vec2::max));
    let eye = turn * ((high - low) / 2.0).extend(((high + low) / (2.0 * slope)).max_element());
    let distance_m = eye.y / angles.y.sin();
    orbit.target_focus = eye - turn * Vec3::Z * distance_m;
    (orbit.target_yaw, orbit.target_pitch, orbit.target_radius) = (angles.x, angles.y, distance_m.max(14.0));
    (orbit.yaw, orbit.pitch, orbit.radius) = (Some(angles.x), Some(angles.y), Some(orbit.target_radius));
}

/// One shadow map, spent on the ground round the camera's focus.
fn fit_shadows(
    mut commands: Commands,
    bench: Res<Workbench>,
    orbit: Single<&PanOrbitCamera>,
    sun: Single<(Entity, &mut DirectionalLight)>,
) {
    let (distance_m, (entity, mut light)) = (orbit.target_radius.max(3.0), sun.into_inner());
    light.shadow_maps_enabled = distance_m < 250.0 && bench.simulation().head_count().present <= MOST_WITH_SHADOWS;
    let (minimum_distance, maximum_distance) = (0.4 * distance_m, 1.5 * distance_m + 10.0);
    commands.entity(entity).insert(
        CascadeShadowConfigBuilder { num_cascades: 1, minimum_distance, maximum_distance, ..default() }.build(),
    );
}

fn share_lens(mut bench: ResMut<Workbench>, camera: Single<(&Camera, &GlobalTransform)>) {
    bench.lens.clip_from_world = camera.0.clip_from_view() * camera.1.to_matrix().inverse();
}
