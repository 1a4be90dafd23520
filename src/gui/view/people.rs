//! Draws the crowd. One buffer holds everyone's pose, and `assets/crowd.wgsl` puts the figures there.
//!
//! An entity for each person would cost the renderer a transform, a visibility test and an upload each, every frame. So
//! a mesh holds a squad of figures, its entity never changes, and all squads of one mesh are one instanced draw.

use super::figure;
use super::matte::{Matte, add_shader};
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench};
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

const SHADER: Handle<Shader> = uuid_handle!("b2a97e04-51c3-4f6d-8e2b-7d40c6a1f593");
const SQUAD: usize = 32;
/// The buffer of poses is made anew only for a crowd larger than this.
const LEAST_CAPACITY: usize = 4096;
/// Figures are coarser beyond this distance from the camera, or in a crowd of over [`LARGE_CROWD`] beyond half of it.
const DETAIL_M: f32 = 70.0;
const LARGE_CROWD: usize = 1500;
const WHEELCHAIR_RADIUS_M: f32 = 0.38;
/// Pairs of steps a second.
const CADENCE: f32 = 0.95;

/// As the shader lays it out.
type Pose = [[u8; 4]; 6];

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct Posing {
    #[storage(100, read_only)]
    poses: Handle<ShaderBuffer>,
}

impl MaterialExtension for Posing {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        SHADER.into()
    }
}

type Posed = ExtendedMaterial<Matte, Posing>;

#[derive(Clone, Copy)]
enum Build {
    Fine,
    Coarse,
    Seated,
}

#[derive(Resource)]
struct Wardrobe {
    /// A squad of each [`Build`].
    meshes: [Handle<Mesh>; 3],
    material: Handle<Posed>,
    poses: Handle<ShaderBuffer>,
    /// How many poses that buffer holds. It is written in place for as long as its size stays the same.
    capacity: usize,
    /// In the order of their poses.
    squads: Vec<Entity>,
}

pub fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<Posed>::default());
    add_shader(app, &SHADER, include_str!("../../../assets/crowd.wgsl"), "crowd.wgsl");
    app.add_systems(Startup, make_wardrobe).add_systems(Update, draw.in_set(FrameSystems::Draw));
}

fn make_wardrobe(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, materials: Res<Assets<Posed>>) {
    commands.insert_resource(Wardrobe {
        meshes: [figure::standing(10), figure::standing(4), figure::seated()].map(|one| meshes.add(squad_of(&one))),
        material: materials.reserve_handle(),
        poses: default(),
        capacity: 0,
        squads: Vec::new(),
    });
}

fn squad_of(figure: &Mesh) -> Mesh {
    let member = |index: usize| {
        figure.clone().with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, vec![[index as f32, 0.0]; figure.count_vertices()])
    };
    let mut squad = member(0);
    (1..SQUAD).for_each(|index| squad.merge(&member(index)).expect("members are alike"));
    squad
}

fn draw(
    mut commands: Commands,
    (bench, mut wardrobe): (Res<Workbench>, ResMut<Wardrobe>),
    (mut buffers, mut materials): (ResMut<Assets<ShaderBuffer>>, ResMut<Assets<Posed>>),
    camera: Single<(&GlobalTransform, &Frustum), With<Camera3d>>,
    mut shapes: Query<&mut Mesh3d>,
) -> Result {
    let Wardrobe { meshes, material, poses, capacity, squads } = &mut *wardrobe;
    let by_build = poses_in_view(&bench, camera.0.translation(), camera.1);
    let mut all = by_build.concat();
    if *capacity < all.len().max(LEAST_CAPACITY) {
        (*capacity, *poses) = (all.len().max(LEAST_CAPACITY).next_power_of_two(), buffers.reserve_handle());
        materials.insert(&*material, Posed { base: default(), extension: Posing { poses: poses.clone() } })?;
    }
    squads.drain((all.len() / SQUAD).min(squads.len())..).for_each(|squad| commands.entity(squad).despawn());
    all.resize(*capacity, default());
    buffers.insert(&*poses, ShaderBuffer::new(all.as_flattened().as_flattened(), RenderAssetUsages::RENDER_WORLD))?;

    let wanted = by_build.iter().zip(&*meshes).flat_map(|(poses, mesh)| std::iter::repeat_n(mesh, poses.len() / SQUAD));
    for (index, mesh) in wanted.enumerate() {
        let shape = Mesh3d(mesh.clone());
        if let Some(&squad) = squads.get(index) {
            shapes.get_mut(squad)?.set_if_neq(shape);
        } else {
            let first = MeshTag((index * SQUAD) as u32);
            squads.push(commands.spawn((shape, first, MeshMaterial3d(material.clone()), NoFrustumCulling)).id());
        }
    }
    Ok(())
}

/// For each [`Build`], filled up to whole squads with poses of no size.
fn poses_in_view(bench: &Workbench, eye: Vec3, frustum: &Frustum) -> [Vec<Pose>; 3] {
    let (simulation, blend) = (bench.simulation(), bench.session.playback.blend());
    let time_s = simulation.time_s() - f64::from(1.0 - blend) * simulation.clock().step_s;
    let people = simulation.people();
    let detail_m = if people.len() > LARGE_CROWD { DETAIL_M / 2.0 } else { DETAIL_M };
    let mut by_build = [Vec::new(), Vec::new(), Vec::new()];
    for (person, colour) in people.iter().zip(bench.looks.colour_by.colours(simulation, &people)) {
        let at = lift(person.previous_position.lerp(person.position, blend), 0.0);
        let distance_m = at.distance(eye);
        // The margin is for shadows, and for the camera's move in this frame.
        if frustum.intersects_sphere(&Sphere { center: at.into(), radius: 3.0 + 0.15 * distance_m }, false) {
            let standing = if distance_m > detail_m { Build::Coarse } else { Build::Fine };
            let build = if person.has_wheelchair { Build::Seated } else { standing };
            by_build[build as usize].push(pose(person, at, colour, time_s as f32));
        }
    }
    by_build.iter_mut().for_each(|poses| poses.resize(poses.len().next_multiple_of(SQUAD), default()));
    by_build
}

fn pose(person: &PersonSnapshot, at: Vec3, colour: Color32, time_s: f32) -> Pose {
    // From 0 to 1, fixed for each person and well spread among them.
    let quirk = (person.id.0.wrapping_mul(0x9e37_79b9) >> 16) as f32 / 65536.0;
    let girth = person.radius_m / if person.has_wheelchair { WHEELCHAIR_RADIUS_M } else { DEFAULT_RADIUS_M as f32 };
    let facing = lift(person.heading * girth, 0.0);
    let phase = (time_s * CADENCE * (0.92 + 0.16 * quirk) + 7.0 * quirk).fract();
    let stride = (TAU * phase).sin() * (person.velocity.length() / 1.5).min(1.0);
    let [x, z, ahead_x, ahead_z, height] = [at.x, at.z, facing.x, facing.z, 0.93 + 0.12 * quirk].map(f32::to_le_bytes);
    [x, z, ahead_x, ahead_z, height, [colour.r(), colour.g(), colour.b(), (127.5 * (stride + 1.0)) as u8]]
}
