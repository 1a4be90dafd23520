//! The meshes of the floor, its walls and its doors, which are rebuilt when the floor or the roads change.

use super::frame::FrameSystems;
use super::matte::MatteMaterial;
use super::mesh_builder::{MeshBuilder, to_linear};
use super::roads::{add_roads, asphalt_outline};
use crate::geometry::Floor;
use crate::gui::state::EditorState;
use crate::gui::widgets::theme;
use crate::scene::{Road, Scene, Shape};
use crate::sim::BuiltScene;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::orient::Direction;
use geo::{BooleanOps, Buffer, MultiPolygon, Orient, Polygon, unary_union};
use glam::DVec2;
use std::sync::Arc;

/// Walls are drawn cut off at hip height, so that nobody is hidden behind one.
pub const WALL_HEIGHT_M: f32 = 0.9;
/// The thickness of the wall that is drawn round the outside of the floor.
const OUTER_WALL_THICKNESS_M: f64 = 0.14;

/// Marks the entities that are replaced when the building changes.
#[derive(Component)]
struct BuildingMesh;

/// Marks the floor's entity, whose material holds the heat map.
#[derive(Component)]
pub struct FloorMesh;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, rebuild_building.in_set(FrameSystems::Draw));
}

fn rebuild_building(
    mut commands: Commands,
    editor: Res<EditorState>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<MatteMaterial>>,
    old_meshes: Query<Entity, With<BuildingMesh>>,
    mut drawn_floor: Local<Option<Arc<Floor>>>,
    mut drawn_roads: Local<Vec<Road>>,
) {
    let BuiltScene { floor, scene, lanes, .. } = editor.simulation().built();
    if drawn_floor.as_ref().is_some_and(|drawn| Arc::ptr_eq(drawn, floor)) && *drawn_roads == scene.roads {
        return;
    }
    *drawn_floor = Some(floor.clone());
    drawn_roads.clone_from(&scene.roads);
    for entity in &old_meshes {
        commands.entity(entity).despawn();
    }

    let asphalt = asphalt_outline(lanes);
    let mut ground = MeshBuilder::default();
    ground.add_polygons(&floor.outline, 0.0, to_linear(theme::FLOOR));
    add_roads(&mut ground, lanes, &asphalt);
    if let Some(mesh) = ground.build() {
        let material = materials.add(floor_material(floor, scene));
        commands.spawn((BuildingMesh, FloorMesh, NotShadowCaster, Mesh3d(meshes.add(mesh)), MeshMaterial3d(material)));
    }
    if let Some(mesh) = walls_and_doors(floor, scene, &asphalt) {
        let material = materials.add(MatteMaterial::default());
        commands.spawn((BuildingMesh, Mesh3d(meshes.add(mesh)), MeshMaterial3d(material)));
    }
}

/// A material whose grid lines up with the scene's tiles, wherever the floor's origin is.
fn floor_material(floor: &Floor, scene: &Scene) -> MatteMaterial {
    let tile_m = scene.floor.tiles.size_m;
    let corner = (-floor.origin).rem_euclid(DVec2::splat(tile_m)).as_vec2();
    MatteMaterial { grid: Vec4::new(tile_m as f32, corner.x, corner.y, 0.0), ..default() }
}

/// The walls, which are whatever in the building's footprint is not walkable, and the doors in them.
fn walls_and_doors(floor: &Floor, scene: &Scene, asphalt: &MultiPolygon) -> Option<Mesh> {
    let doors = |open: bool| {
        let doorways = floor.doorways.iter().flatten().filter(|doorway| doorway.open == open);
        Shape::union(doorways.map(|doorway| doorway.shape()), floor.origin)
    };
    let open_doors = doors(true);
    let closed_doors = doors(false);
    let walls = footprint(floor, scene, asphalt).difference(&floor.outline).difference(&closed_doors);

    let mut mesh = MeshBuilder::default();
    mesh.add_prism(&walls.orient(Direction::Default), -0.15, WALL_HEIGHT_M, to_linear(theme::WALL));
    mesh.add_prism(&closed_doors, 0.0, WALL_HEIGHT_M + 0.05, to_linear(theme::DOOR));
    mesh.add_polygons(&open_doors, 0.004, to_linear(theme::DOOR.lerp_to_gamma(theme::FLOOR, 0.35)));
    mesh.build()
}

/// Everything within the ground's outer edge, holes included, and the outer wall round it.
fn footprint(floor: &Floor, scene: &Scene, asphalt: &MultiPolygon) -> MultiPolygon {
    let ground = Shape::union(scene.floor.ground(), floor.origin).union(&floor.outline).orient(Direction::Default);
    let without_holes: Vec<_> = ground.iter().map(|piece| Polygon::new(piece.exterior().clone(), Vec::new())).collect();
    let inside = unary_union(&without_holes);
    let with_outer_wall =
        inside.buffer_with_style(BufferStyle::new(OUTER_WALL_THICKNESS_M).line_join(LineJoin::Miter(0.8)));
    // A road that leaves the floor goes through a gap in the outer wall.
    with_outer_wall.difference(asphalt).union(&inside)
}
