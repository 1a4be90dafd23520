//! People as small figures. They share one mesh and one material, and a tag carries each one's colour and stride.

use super::matte::Matte;
use super::sculpt::Sculpture;
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench};
use crate::scene::DEFAULT_RADIUS_M;

use crate::simulation::Sighting;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use std::f32::consts::TAU;

/// Figures are coarser beyond this distance from the camera, or in a crowd of over [`LARGE_CROWD`] beyond half of it.
const DETAIL_M: f32 = 70.0;
const LARGE_CROWD: usize = 1500;
const WHEELCHAIR_RADIUS_M: f32 = 0.38;
/// Pairs of steps a second.
const CADENCE: f32 = 0.95;

#[derive(Component)]
struct Figure;

#[derive(Resource)]
struct Wardrobe {
    fine: Handle<Mesh>,
    coarse: Handle<Mesh>,
    seated: Handle<Mesh>,
    material: Handle<Matte>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, make_wardrobe).add_systems(Update, pose.in_set(FrameSystems::Draw));
}

fn make_wardrobe(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, mut materials: ResMut<Assets<Matte>>) {
    let [fine, coarse] = [10, 4].map(|sides| meshes.add(figure(sides)));
    commands.insert_resource(Wardrobe {
        fine,
        coarse,
        seated: meshes.add(wheelchair()),
        material: materials.add(Matte::default()),
    });
}

/// An adult of 1.72 m who faces +x, with limbs of so many sides.
fn figure(sides: u32) -> Mesh {
    let limb = |radius: f32, length: f32, at: Vec3| {
        Capsule3d::new(radius, length)
            .mesh()
            .longitudes(sides)
            .latitudes((sides / 2).max(4) & !1)
            .build()
            .translated_by(at)
    };
    let ball = |radius: f32, at: Vec3| Sphere::new(radius).mesh().uv(sides, (sides * 2 / 3).max(3)).translated_by(at);
    let shade = |level: f32| LinearRgba::rgb(level, level, level);
    let tinted = |_| Vec2::Y;
    let mut figure = Sculpture::default();
    figure.solid(limb(0.17, 0.36, Vec3::Y * 1.12).scaled_by(Vec3::new(0.7, 1.0, 1.0)), shade(1.0), tinted);
    figure.solid(ball(0.112, Vec3::new(0.02, 1.59, 0.0)), shade(1.0), |_| Vec2::Y * 0.55);
    // Hair on the back of the head shows from afar which way someone faces.
    figure.solid(ball(0.112, Vec3::new(-0.012, 1.612, 0.0)), shade(0.4), tinted);
    for side in [-1.0, 1.0] {
        let leg = limb(0.075, 0.75, Vec3::new(0.0, 0.45, side * 0.085));
        figure.solid(leg, shade(0.5), |point| Vec2::new(side * 0.36 * (0.9 - point.y), 1.0));
        let arm = limb(0.052, 0.5, Vec3::new(0.0, 1.1, side * 0.195));
        figure.solid(arm, shade(0.85), |point| Vec2::new(-side * 0.33 * (1.4 - point.y), 1.0));
    }
    figure.finish().expect("a figure has parts")
}

/// Someone in a wheelchair, who faces +x.
fn wheelchair() -> Mesh {
    let (mut figure, tinted, plain) = (Sculpture::default(), |_| Vec2::Y, |_| Vec2::ZERO);
    let shade = |level: f32| LinearRgba::rgb(level, level, level);
    let block = |size: [f32; 3], at: [f32; 3]| Cuboid::from_size(size.into()).mesh().build().translated_by(at.into());
    figure.solid(
        Capsule3d::new(0.18, 0.3).mesh().build().translated_by(Vec3::new(-0.1, 0.82, 0.0)),
        shade(1.0),
        tinted,
    );
    figure.solid(Sphere::new(0.112).mesh().uv(10, 6).translated_by(Vec3::new(-0.07, 1.26, 0.0)), shade(1.0), |_| {
        Vec2::Y * 0.55
    });
    figure.solid(block([0.45, 0.14, 0.34], [0.1, 0.56, 0.0]), shade(0.5), tinted);
    figure.solid(block([0.13, 0.45, 0.3], [0.3, 0.32, 0.0]), shade(0.5), tinted);
    figure.solid(block([0.05, 0.55, 0.46], [-0.29, 0.68, 0.0]), shade(0.03), plain);
    for side in [-0.29, 0.29] {
        let wheel = Torus::new(0.26, 0.32)
            .mesh()
            .major_resolution(16)
            .minor_resolution(5)
            .build()
            .rotated_by(Quat::from_rotation_x(TAU / 4.0));
        figure.solid(wheel.translated_by(Vec3::new(-0.08, 0.32, side)), shade(0.7), plain);
    }
    figure.finish().expect("a figure has parts")
}

fn pose(
    mut commands: Commands,
    (bench, wardrobe): (Res<Workbench>, Res<Wardrobe>),
    camera: Single<&GlobalTransform, With<Camera3d>>,
    mut figures: Query<(Entity, &mut Transform, &mut MeshTag, &mut Mesh3d), With<Figure>>,
) {
    let (simulation, blend) = (bench.simulation(), bench.session.playback.blend());
    let time_s = simulation.time_s() - f64::from(1.0 - blend) * simulation.clock().step_s;
    let people = simulation.people();
    let detail_m = if people.len() > LARGE_CROWD { DETAIL_M / 2.0 } else { DETAIL_M };
    let mesh = |person: &Sighting| match lift(person.position, 0.0).distance(camera.translation()) {
        _ if person.has_wheelchair => &wardrobe.seated,
        distance_m if distance_m > detail_m => &wardrobe.coarse,
        _ => &wardrobe.fine,
    };
    let colours = bench.looks.colour_by.colours(simulation, &people);
    let mut poses = people
        .iter()
        .zip(colours)
        .map(|(person, colour)| (stance(person, blend), tag(person, colour, time_s as f32), mesh(person)));
    // Figures are alike but for their pose, so any figure can stand for anyone.
    for (entity, mut transform, mut tag, mut shape) in &mut figures {
        match poses.next() {
            Some((stance, look, mesh)) => {
                (*transform, *tag) = (stance, look);
                if shape.0 != *mesh {
                    shape.0 = mesh.clone();
                }
            }
            None => commands.entity(entity).despawn(),
        }
    }
    let new = poses.map(|(stance, look, mesh)| {
        (Figure, stance, look, Mesh3d(mesh.clone()), MeshMaterial3d(wardrobe.material.clone()))
    });
    commands.spawn_batch(new.collect::<Vec<_>>());
}

/// From 0 to 1, fixed for each person and well spread among them.
fn quirk(person: &Sighting) -> f32 {
    (person.id.wrapping_mul(0x9e37_79b9) >> 16) as f32 / 65536.0
}

fn stance(person: &Sighting, blend: f32) -> Transform {
    let girth = person.radius_m / if person.has_wheelchair { WHEELCHAIR_RADIUS_M } else { DEFAULT_RADIUS_M as f32 };
    Transform {
        translation: lift(person.previous.lerp(person.position, blend), 0.0),
        rotation: Quat::from_rotation_y(person.heading.to_angle()),
        scale: Vec3::new(girth, 0.93 + 0.12 * quirk(person), girth),
    }
}

fn tag(person: &Sighting, colour: Color32, time_s: f32) -> MeshTag {
    let phase = time_s * CADENCE * (0.92 + 0.16 * quirk(person)) + 7.0 * quirk(person);
    let stride = (TAU * phase).sin() * (person.velocity.length() / 1.5).min(1.0);
    MeshTag(u32::from_le_bytes([colour.r(), colour.g(), colour.b(), (127.5 * (stride + 1.0)) as u8]))
}
