//! Draws the simulation's cars, each as an entity that shares one mesh.

use super::frame::FrameSystems;
use super::matte::MatteMaterial;
use super::mesh_builder::{MeshBuilder, VertexStyle, cuboid, grey};
use crate::gui::state::{EditorState, ground_to_world};
use crate::gui::widgets::theme;
use crate::sim::Car;
use bevy::mesh::MeshBuilder as _;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use std::f32::consts::FRAC_PI_2;

/// Half the length and half the width of the mesh, which is scaled to each car's size.
const MESH_HALF_SIZE_M: Vec2 = Vec2::new(2.1, 0.9);

/// Marks an entity that shows a car.
#[derive(Component)]
struct CarModel;

#[derive(Resource)]
struct CarAssets {
    mesh: Handle<Mesh>,
    material: Handle<MatteMaterial>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, create_car_assets);
    app.add_systems(Update, sync_car_models.in_set(FrameSystems::Draw));
}

fn create_car_assets(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<MatteMaterial>>,
) {
    commands
        .insert_resource(CarAssets { mesh: meshes.add(car_mesh()), material: materials.add(MatteMaterial::default()) });
}

/// A car of 4.2 by 1.8 m that faces +x.
fn car_mesh() -> Mesh {
    let body = cuboid([4.2, 0.6, 1.76], [0.0, 0.58, 0.0]);
    let windows = cuboid([2.3, 0.46, 1.6], [-0.3, 1.11, 0.0]);
    let roof = cuboid([2.0, 0.07, 1.56], [-0.35, 1.37, 0.0]);

    let mut car = MeshBuilder::default();
    car.add_mesh(body, grey(1.0), VertexStyle::TINTED);
    car.add_mesh(windows, LinearRgba::rgb(0.04, 0.07, 0.11), VertexStyle::PLAIN);
    car.add_mesh(roof, grey(1.0), VertexStyle::TINTED);
    for side in [-1.0, 1.0] {
        for axle_m in [-1.35, 1.35] {
            let wheel = Cylinder::new(0.34, 0.24).mesh().resolution(14).build();
            let wheel = wheel.rotated_by(Quat::from_rotation_x(FRAC_PI_2));
            car.add_mesh(wheel.translated_by(Vec3::new(axle_m, 0.34, side * 0.8)), grey(0.01), VertexStyle::PLAIN);
        }
        let headlight = cuboid([0.12, 0.16, 0.4], [2.07, 0.76, side * 0.6]);
        let tail_light = cuboid([0.12, 0.16, 0.4], [-2.07, 0.76, side * 0.6]);
        car.add_mesh(headlight, LinearRgba::rgb(2.0, 1.9, 1.3), VertexStyle::PLAIN);
        car.add_mesh(tail_light, LinearRgba::rgb(1.5, 0.02, 0.02), VertexStyle::PLAIN);
    }
    car.build().expect("a car has parts")
}

/// Keeps one model for each car. The models are alike, so any of them can show any car.
fn sync_car_models(
    mut commands: Commands,
    editor: Res<EditorState>,
    assets: Res<CarAssets>,
    mut models: Query<(Entity, &mut Transform, &mut MeshTag), With<CarModel>>,
) {
    // The picture is interpolated, so it is this far behind the simulation.
    let lag_s = (1.0 - editor.session.playback.interpolation()) * editor.simulation().clock().dt();
    let mut cars = editor.simulation().components::<Car>().into_iter();
    for (entity, mut transform, mut tag) in &mut models {
        if let Some(car) = cars.next() {
            *transform = car_transform(car, lag_s);
            *tag = colour_tag(car);
        } else {
            commands.entity(entity).despawn();
        }
    }
    for car in cars {
        commands.spawn((
            CarModel,
            car_transform(car, lag_s),
            colour_tag(car),
            Mesh3d(assets.mesh.clone()),
            MeshMaterial3d(assets.material.clone()),
        ));
    }
}

fn car_transform(car: &Car, lag_s: f32) -> Transform {
    let scale = car.half_size / MESH_HALF_SIZE_M;
    Transform {
        translation: ground_to_world(car.earlier_by(lag_s).centre, 0.0),
        rotation: Quat::from_rotation_y(car.heading.to_angle()),
        scale: Vec3::new(scale.x, 1.0, scale.y),
    }
}

/// A car's sRGB colour, packed as the shader reads it. Cars that follow or pass one another differ.
fn colour_tag(car: &Car) -> MeshTag {
    let colour = theme::category_colour(1 + car.id.lane + 2 * car.id.number as usize);
    MeshTag(u32::from_le_bytes([colour.r(), colour.g(), colour.b(), 0]))
}
