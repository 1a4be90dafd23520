//! The meshes that stand for people. Each faces +x, with its feet at the origin.

use super::mesh_builder::{MeshBuilder, VertexStyle, cuboid, grey};
use bevy::mesh::MeshBuilder as _;
use bevy::prelude::*;
use std::f32::consts::FRAC_PI_2;

/// A face takes only part of the person's colour, so that it is paler than their body.
const FACE: VertexStyle = VertexStyle { swing_m: 0.0, tint: 0.55 };
const HEAD_RADIUS_M: f32 = 0.112;
/// The heights from which the legs and the arms swing.
const HIP_HEIGHT_M: f32 = 0.9;
const SHOULDER_HEIGHT_M: f32 = 1.4;

/// An adult of 1.72 m. `sides` is the number of faces round each limb, and sets the level of detail.
pub fn standing(sides: u32) -> Mesh {
    // Bevy's capsule needs an even number of latitudes, and at least four.
    let latitudes = (sides / 4).max(2) * 2;
    let capsule = |radius: f32, length: f32, centre: Vec3| {
        Capsule3d::new(radius, length).mesh().longitudes(sides).latitudes(latitudes).build().translated_by(centre)
    };
    let head = |centre: Vec3| Sphere::new(HEAD_RADIUS_M).mesh().uv(sides, (sides * 2 / 3).max(3)).translated_by(centre);

    let mut figure = MeshBuilder::default();
    let torso = capsule(0.17, 0.36, Vec3::Y * 1.12).scaled_by(Vec3::new(0.7, 1.0, 1.0));
    figure.add_mesh(torso, grey(1.0), VertexStyle::TINTED);
    figure.add_mesh(head(Vec3::new(0.02, 1.59, 0.0)), grey(1.0), FACE);
    // Hair on the back of the head shows from afar which way someone faces.
    let hair = head(Vec3::new(-0.012, 1.612, 0.0));
    figure.add_mesh(hair, grey(0.4), VertexStyle::TINTED);
    for side in [-1.0, 1.0] {
        let leg = capsule(0.075, 0.75, Vec3::new(0.0, 0.45, side * 0.085));
        figure.add_mesh_with(leg, grey(0.5), |point| swinging(side * 0.36 * (HIP_HEIGHT_M - point.y)));
        // Each arm swings against the leg on its side.
        let arm = capsule(0.052, 0.5, Vec3::new(0.0, 1.1, side * 0.195));
        figure.add_mesh_with(arm, grey(0.85), |point| swinging(-side * 0.33 * (SHOULDER_HEIGHT_M - point.y)));
    }
    figure.build().expect("a figure has parts")
}

fn swinging(swing_m: f32) -> VertexStyle {
    VertexStyle { swing_m, ..VertexStyle::TINTED }
}

/// Someone in a wheelchair.
pub fn in_wheelchair() -> Mesh {
    let torso = Capsule3d::new(0.18, 0.3).mesh().build().translated_by(Vec3::new(-0.1, 0.82, 0.0));
    let head = Sphere::new(HEAD_RADIUS_M).mesh().uv(10, 6).translated_by(Vec3::new(-0.07, 1.26, 0.0));
    let thighs = cuboid([0.45, 0.14, 0.34], [0.1, 0.56, 0.0]);
    let shins = cuboid([0.13, 0.45, 0.3], [0.3, 0.32, 0.0]);
    let backrest = cuboid([0.05, 0.55, 0.46], [-0.29, 0.68, 0.0]);

    let mut figure = MeshBuilder::default();
    figure.add_mesh(torso, grey(1.0), VertexStyle::TINTED);
    figure.add_mesh(head, grey(1.0), FACE);
    figure.add_mesh(thighs, grey(0.5), VertexStyle::TINTED);
    figure.add_mesh(shins, grey(0.5), VertexStyle::TINTED);
    figure.add_mesh(backrest, grey(0.03), VertexStyle::PLAIN);
    for side_m in [-0.29, 0.29] {
        let wheel = Torus::new(0.26, 0.32).mesh().major_resolution(16).minor_resolution(5).build();
        let wheel = wheel.rotated_by(Quat::from_rotation_x(FRAC_PI_2)).translated_by(Vec3::new(-0.08, 0.32, side_m));
        figure.add_mesh(wheel, grey(0.7), VertexStyle::PLAIN);
    }
    figure.build().expect("a figure has parts")
}
