//! The shapes that stand for people.

use super::sculpt::Sculpture;
use bevy::prelude::*;
use std::f32::consts::TAU;

/// An adult of 1.72 m who faces +x, with limbs of so many sides.
pub fn standing(sides: u32) -> Mesh {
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
pub fn seated() -> Mesh {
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
