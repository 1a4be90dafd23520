//! The orbiting camera, and the sun whose shadows follow it.

use super::frame::FrameSystems;
use super::mesh_builder::to_linear;
use crate::geometry::Floor;
use crate::gui::state::{CameraMove, EditorState, ScreenProjection, ground_to_world};
use crate::gui::widgets::theme;
use bevy::camera::{CameraUpdateSystems, SubCameraView};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::CascadeShadowConfigBuilder;
use bevy::light::cluster::{ClusterConfig, GlobalClusterSettings};
use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;
use bevy_egui::EguiPostUpdateSet;
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin};
use glam::DVec2;
use std::f32::consts::FRAC_PI_2;

/// The vertical field of view in radians. It is narrow, so that perspective does not distort the plan.
const FIELD_OF_VIEW: f32 = 0.5;
const SLANTED: ViewAngles = ViewAngles { yaw: -0.2, pitch: 0.86 };
const FROM_ABOVE: ViewAngles = ViewAngles { yaw: 0.0, pitch: FRAC_PI_2 };

const MIN_DISTANCE_M: f32 = 3.0;
/// Showing the whole floor never brings the camera nearer than this.
const MIN_OVERVIEW_DISTANCE_M: f32 = 14.0;
const CLOSE_UP_DISTANCE_M: f32 = 35.0;

/// Beyond this head count or this distance, shadows cost more than they show.
const MAX_PEOPLE_WITH_SHADOWS: u64 = 3000;
const MAX_SHADOW_DISTANCE_M: f32 = 250.0;

/// The direction from the camera's focus to the camera, in radians.
#[derive(Clone, Copy)]
struct ViewAngles {
    yaw: f32,
    pitch: f32,
}

pub fn plugin(app: &mut App) {
    app.add_plugins(PanOrbitCameraPlugin);
    app.insert_resource(ClearColor(to_linear(theme::BACKDROP).into()));
    app.add_systems(Startup, spawn_camera_and_sun);
    app.add_systems(Update, (move_camera, fit_shadow_map).in_set(FrameSystems::Draw));
    app.add_systems(
        PostUpdate,
        publish_projection
            .after(TransformSystems::Propagate)
            .after(CameraUpdateSystems)
            .before(EguiPostUpdateSet::EndPass),
    );
}

fn spawn_camera_and_sun(
    mut commands: Commands,
    adapter: Res<RenderAdapterInfo>,
    mut clusters: ResMut<GlobalClusterSettings>,
) {
    // There is no light but the sun, so there are none to sort into clusters.
    clusters.gpu_clustering = None;
    let orbit = PanOrbitCamera {
        button_orbit: MouseButton::Right,
        button_pan: MouseButton::Middle,
        pitch_lower_limit: Some(0.08),
        pitch_upper_limit: Some(FRAC_PI_2),
        zoom_lower_limit: MIN_DISTANCE_M,
        zoom_upper_limit: Some(80_000.0),
        orbit_sensitivity: 0.6,
        ..default()
    };
    let projection = PerspectiveProjection { fov: FIELD_OF_VIEW, near: 0.5, far: 200_000.0, ..default() };
    // A software renderer is too slow for antialiasing, unless the picture is a still.
    let is_software_renderer = adapter.name.contains("llvmpipe");
    let is_still = std::env::args_os().any(|argument| argument == "--screenshot");
    let msaa = if is_software_renderer && !is_still { Msaa::Off } else { Msaa::Sample4 };
    commands.spawn((
        Camera3d::default(),
        Projection::from(projection),
        Tonemapping::None,
        ClusterConfig::Single,
        msaa,
        orbit,
        Transform::from_xyz(0.0, 30.0, 30.0),
    ));
    let sun_transform = Transform::from_xyz(-0.45, 1.0, 0.38).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((DirectionalLight::default(), sun_transform));
}

/// Follows the selected person, and carries out the [`CameraMove`]s that the tools and panels have asked for.
fn move_camera(
    mut editor: ResMut<EditorState>,
    camera: Single<(&mut PanOrbitCamera, &mut Camera)>,
    mut last_floor_origin: Local<DVec2>,
) {
    let (mut orbit, mut camera) = camera.into_inner();
    let projection = editor.projection;
    // The panels have not been laid out yet in the first frame.
    if !projection.viewport.is_positive() {
        return;
    }
    orbit.enabled = editor.pointer_in_viewport;
    camera.sub_camera_view = Some(centred_on_viewport(&projection));

    // The view stays on the same ground when a restart moves the floor's origin.
    let floor = editor.simulation().built().floor.clone();
    if floor.origin != *last_floor_origin {
        editor.camera_moves.insert(0, CameraMove::Pan((*last_floor_origin - floor.origin).as_vec2()));
        *last_floor_origin = floor.origin;
    }
    if editor.view_options.follow_person
        && let Some(person) = editor.selected_person()
    {
        orbit.target_focus = ground_to_world(editor.session.playback.drawn_position(&person), 0.0);
    }
    for request in editor.camera_moves.drain(..) {
        match request {
            CameraMove::SlantedView => zoom_to_fit(&mut orbit, &floor_corners(&floor), SLANTED, &projection),
            CameraMove::TopView => zoom_to_fit(&mut orbit, &floor_corners(&floor), FROM_ABOVE, &projection),
            CameraMove::Pan(offset) => orbit.target_focus += ground_to_world(offset, 0.0),
            CameraMove::Centre(point) => orbit.target_focus = ground_to_world(point, 0.0),
            CameraMove::CloseUp(point) => {
                orbit.target_focus = ground_to_world(point, 0.0);
                orbit.target_radius = orbit.target_radius.min(CLOSE_UP_DISTANCE_M);
            }
        }
        // The focus jumps to its target, where it would otherwise glide.
        orbit.focus = orbit.target_focus;
        orbit.force_update = true;
    }
}

/// The picture fills the window, but this shifts its centre to that of the part that the panels leave free.
fn centred_on_viewport(projection: &ScreenProjection) -> SubCameraView {
    let size = UVec2::new(projection.window.width() as u32, projection.window.height() as u32);
    let shift = projection.window.center() - projection.viewport.center();
    SubCameraView { full_size: size, offset: Vec2::new(shift.x, shift.y), size }
}

/// The points that must be in view to show the whole floor. With no floor, they span room to draw one in.
fn floor_corners(floor: &Floor) -> Vec<Vec2> {
    if floor.walls.all.is_empty() {
        return vec![Vec2::ZERO, Vec2::new(24.0, 16.0)];
    }
    floor.walls.all.iter().map(|wall| wall.line.from).collect()
}

/// Turns the camera to `angles`, centres it on some points of the ground, and backs it away until all are in view.
fn zoom_to_fit(orbit: &mut PanOrbitCamera, points: &[Vec2], angles: ViewAngles, projection: &ScreenProjection) {
    const MARGIN: f32 = 1.1;
    let rotation = Quat::from_rotation_y(angles.yaw) * Quat::from_rotation_x(-angles.pitch);
    // The slopes of the sides of the view's pyramid: the tangents of half the angle seen, across and up.
    let viewport_size = Vec2::new(projection.viewport.width(), projection.viewport.height());
    let slope = viewport_size / projection.window.height() * (FIELD_OF_VIEW / 2.0).tan() / MARGIN;

    // In the camera's axes, how far each side of the pyramid must be pushed out to clear every point.
    let mut right_and_top = Vec2::MIN;
    let mut left_and_bottom = Vec2::MIN;
    for &point in points {
        let local = rotation.inverse() * ground_to_world(point, 0.0);
        right_and_top = right_and_top.max(slope * local.z + local.truncate());
        left_and_bottom = left_and_bottom.max(slope * local.z - local.truncate());
    }
    // The eye goes where opposite sides meet. Of the two pairs of sides, the one that meets farther back decides.
    let centre = (right_and_top - left_and_bottom) / 2.0;
    let depth = ((right_and_top + left_and_bottom) / (2.0 * slope)).max_element();
    let eye = rotation * centre.extend(depth);

    // The focus is where the line of sight meets the ground.
    let distance_m = eye.y / angles.pitch.sin();
    orbit.target_focus = eye - rotation * Vec3::Z * distance_m;
    orbit.target_yaw = angles.yaw;
    orbit.target_pitch = angles.pitch;
    orbit.target_radius = distance_m.max(MIN_OVERVIEW_DISTANCE_M);
    orbit.yaw = Some(orbit.target_yaw);
    orbit.pitch = Some(orbit.target_pitch);
    orbit.radius = Some(orbit.target_radius);
}

/// Spends the sun's one shadow map on the ground round the camera's focus.
fn fit_shadow_map(
    mut commands: Commands,
    editor: Res<EditorState>,
    orbit: Single<&PanOrbitCamera>,
    sun: Single<(Entity, &mut DirectionalLight)>,
) {
    let (sun_entity, mut light) = sun.into_inner();
    let distance_m = orbit.target_radius.max(MIN_DISTANCE_M);
    light.shadow_maps_enabled =
        distance_m < MAX_SHADOW_DISTANCE_M && editor.simulation().head_count().present <= MAX_PEOPLE_WITH_SHADOWS;
    let cascades = CascadeShadowConfigBuilder {
        num_cascades: 1,
        minimum_distance: 0.4 * distance_m,
        maximum_distance: 1.5 * distance_m + 10.0,
        ..default()
    };
    commands.entity(sun_entity).insert(cascades.build());
}

/// Tells the tools and panels where the camera has ended up in this frame, before they draw over the view.
fn publish_projection(mut editor: ResMut<EditorState>, camera: Single<(&Camera, &GlobalTransform)>) {
    let (camera, transform) = camera.into_inner();
    editor.projection.clip_from_world = camera.clip_from_view() * transform.to_matrix().inverse();
}
