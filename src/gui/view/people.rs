//! Draws the crowd. One buffer holds everyone's pose, and `assets/crowd.wgsl` puts the figures there.
//!
//! An entity for each person would cost the renderer a transform, a visibility test and an upload each, every frame.
//! So a mesh holds a batch of figures, its entity never moves, and all batches of one mesh are one instanced draw.

use super::frame::FrameSystems;
use super::matte::{MatteMaterial, embed_shader};
use super::person_meshes;
use crate::gui::state::{EditorState, ground_to_world};
use crate::gui::widgets::colouring::person_colours;
use crate::runner::PersonSnapshot;
use crate::scene::DEFAULT_RADIUS_M;
use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::camera::primitives::{Frustum, Sphere};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::mesh::MeshTag;
use bevy::pbr::{ExtendedMaterial, MaterialExtension};
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::render::storage::ShaderBuffer;
use bevy::shader::ShaderRef;
use bevy_egui::egui::Color32;
use std::f32::consts::TAU;

const CROWD_SHADER: Handle<Shader> = uuid_handle!("b2a97e04-51c3-4f6d-8e2b-7d40c6a1f593");
/// The number of figures in one mesh.
const BATCH_SIZE: usize = 32;
/// The buffer of poses is made anew only for a crowd larger than this.
const MIN_POSE_CAPACITY: usize = 4096;
/// Figures are coarser beyond this distance from the camera, or beyond half of it in a crowd of over [`LARGE_CROWD`].
const DETAIL_DISTANCE_M: f32 = 70.0;
const LARGE_CROWD: usize = 1500;
/// The body radius for which the wheelchair's mesh is the right size.
const WHEELCHAIR_RADIUS_M: f32 = 0.38;
/// The rate of the walking animation, in pairs of steps.
const STRIDES_PER_S: f32 = 0.95;

/// The `Pose` struct of `crowd.wgsl`, as six words of four bytes. All zeros is a figure of no size.
type PackedPose = [[u8; 4]; 6];

/// The matte material, with a vertex shader that reads each figure's pose from a buffer.
type CrowdMaterial = ExtendedMaterial<MatteMaterial, PoseExtension>;

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct PoseExtension {
    #[storage(100, read_only)]
    poses: Handle<ShaderBuffer>,
}

impl MaterialExtension for PoseExtension {
    fn vertex_shader() -> ShaderRef {
        CROWD_SHADER.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        CROWD_SHADER.into()
    }
}

/// The meshes that a person can be drawn with. As a number, it indexes the arrays below.
#[derive(Clone, Copy)]
enum FigureKind {
    Detailed,
    Coarse,
    Wheelchair,
}

#[derive(Resource)]
struct PersonAssets {
    /// A batch of figures for each [`FigureKind`].
    batch_meshes: [Handle<Mesh>; 3],
    material: Handle<CrowdMaterial>,
    pose_buffer: Handle<ShaderBuffer>,
    /// How many poses that buffer holds. It is written in place for as long as its size stays the same.
    pose_capacity: usize,
}

pub fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<CrowdMaterial>::default());
    embed_shader(app, &CROWD_SHADER, include_str!("../../../assets/crowd.wgsl"), "crowd.wgsl");
    app.add_systems(Startup, create_person_assets);
    app.add_systems(Update, draw_crowd.in_set(FrameSystems::Draw));
}

fn create_person_assets(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    materials: Res<Assets<CrowdMaterial>>,
) {
    let figures = [person_meshes::standing(10), person_meshes::standing(4), person_meshes::in_wheelchair()];
    commands.insert_resource(PersonAssets {
        batch_meshes: figures.map(|figure| meshes.add(batch_mesh(&figure))),
        material: materials.reserve_handle(),
        pose_buffer: default(),
        pose_capacity: 0,
    });
}

/// [`BATCH_SIZE`] copies of a figure in one mesh. Each has its index in the batch as its second UV coordinates.
fn batch_mesh(figure: &Mesh) -> Mesh {
    let numbered_copy = |index: usize| {
        figure.clone().with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, vec![[index as f32, 0.0]; figure.count_vertices()])
    };
    let mut batch = numbered_copy(0);
    for index in 1..BATCH_SIZE {
        batch.merge(&numbered_copy(index)).expect("the copies have the same attributes");
    }
    batch
}

/// Uploads the poses of everyone in view, and keeps an entity for each batch of them, in the order of the poses.
fn draw_crowd(
    mut commands: Commands,
    editor: Res<EditorState>,
    mut assets: ResMut<PersonAssets>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut materials: ResMut<Assets<CrowdMaterial>>,
    camera: Single<(&GlobalTransform, &Frustum), With<Camera3d>>,
    mut mesh_handles: Query<&mut Mesh3d>,
    mut batch_entities: Local<Vec<Entity>>,
) -> Result {
    let (camera_transform, frustum) = camera.into_inner();
    let poses_by_kind = visible_poses(&editor, camera_transform.translation(), frustum);
    assets.upload_poses(poses_by_kind.concat(), &mut buffers, &mut materials)?;

    let mut batch_count = 0;
    for (poses, mesh) in poses_by_kind.iter().zip(&assets.batch_meshes) {
        for _ in 0..poses.len() / BATCH_SIZE {
            let mesh = Mesh3d(mesh.clone());
            if let Some(&entity) = batch_entities.get(batch_count) {
                mesh_handles.get_mut(entity)?.set_if_neq(mesh);
            } else {
                let first_pose = MeshTag((batch_count * BATCH_SIZE) as u32);
                let material = MeshMaterial3d(assets.material.clone());
                batch_entities.push(commands.spawn((mesh, first_pose, material, NoFrustumCulling)).id());
            }
            batch_count += 1;
        }
    }
    for unused in batch_entities.drain(batch_count..) {
        commands.entity(unused).despawn();
    }
    Ok(())
}

impl PersonAssets {
    /// Writes the poses to the buffer, after replacing it and the material that binds it if it is too small.
    fn upload_poses(
        &mut self,
        mut poses: Vec<PackedPose>,
        buffers: &mut Assets<ShaderBuffer>,
        materials: &mut Assets<CrowdMaterial>,
    ) -> Result {
        let needed = poses.len().max(MIN_POSE_CAPACITY);
        if self.pose_capacity < needed {
            self.pose_capacity = needed.next_power_of_two();
            self.pose_buffer = buffers.reserve_handle();
            let extension = PoseExtension { poses: self.pose_buffer.clone() };
            materials.insert(&self.material, CrowdMaterial { base: default(), extension })?;
        }
        poses.resize(self.pose_capacity, PackedPose::default());
        let bytes = poses.as_flattened().as_flattened();
        buffers.insert(&self.pose_buffer, ShaderBuffer::new(bytes, RenderAssetUsages::RENDER_WORLD))?;
        Ok(())
    }
}

/// The poses of the people in view for each [`FigureKind`], padded to whole batches with figures of no size.
fn visible_poses(editor: &EditorState, eye: Vec3, frustum: &Frustum) -> [Vec<PackedPose>; 3] {
    let simulation = editor.simulation();
    let playback = &editor.session.playback;
    let drawn_time_s = simulation.time_s() - f64::from(1.0 - playback.interpolation()) * simulation.clock().step_s;
    let people = simulation.people();
    let colours = person_colours(editor.view_options.colour_by, simulation, &people);
    let detail_distance_m = if people.len() > LARGE_CROWD { DETAIL_DISTANCE_M / 2.0 } else { DETAIL_DISTANCE_M };

    let mut poses_by_kind = [Vec::new(), Vec::new(), Vec::new()];
    for (person, colour) in people.iter().zip(colours) {
        let position = ground_to_world(playback.drawn_position(person), 0.0);
        let distance_m = position.distance(eye);
        // The margin is for shadows, and for the camera's move in this frame.
        let bounds = Sphere { center: position.into(), radius: 3.0 + 0.15 * distance_m };
        if !frustum.intersects_sphere(&bounds, false) {
            continue;
        }
        let kind = if person.has_wheelchair {
            FigureKind::Wheelchair
        } else if distance_m > detail_distance_m {
            FigureKind::Coarse
        } else {
            FigureKind::Detailed
        };
        poses_by_kind[kind as usize].push(pack_pose(person, position, colour, drawn_time_s as f32));
    }
    for poses in &mut poses_by_kind {
        poses.resize(poses.len().next_multiple_of(BATCH_SIZE), PackedPose::default());
    }
    poses_by_kind
}

fn pack_pose(person: &PersonSnapshot, position: Vec3, colour: Color32, time_s: f32) -> PackedPose {
    // A hash of the id, from 0 to 1, so that people differ in height and do not walk in step.
    let variation = (person.id.0.wrapping_mul(0x9e37_79b9) >> 16) as f32 / 65536.0;
    let mesh_radius_m = if person.has_wheelchair { WHEELCHAIR_RADIUS_M } else { DEFAULT_RADIUS_M as f32 };
    let facing = ground_to_world(person.heading * (person.radius_m / mesh_radius_m), 0.0);
    let height_scale = 0.93 + 0.12 * variation;
    let gait_phase = (time_s * STRIDES_PER_S * (0.92 + 0.16 * variation) + 7.0 * variation).fract();
    // This runs from -1 to 1. The limbs swing in full at 1.5 m/s, and not at all at rest.
    let stride = (TAU * gait_phase).sin() * (person.velocity.length() / 1.5).min(1.0);
    [
        position.x.to_le_bytes(),
        position.z.to_le_bytes(),
        facing.x.to_le_bytes(),
        facing.z.to_le_bytes(),
        height_scale.to_le_bytes(),
        [colour.r(), colour.g(), colour.b(), (127.5 * (stride + 1.0)) as u8],
    ]
}
