//! The floor, its walls and doors, and the areas marked on it.

use super::matte::Matte;
use super::sculpt::{Sculpture, colour, paint};
use crate::geometry::{Floor, Region};
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench, theme};
use crate::scene::{Extent, Road, Scene, Shape, ValidScene};
use crate::sim::BuiltScene;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::orient::Direction;
use geo::{BooleanOps, Buffer, MultiPolygon, Orient, Polygon, unary_union};
use std::sync::Arc;

/// Walls are drawn cut off at hip height, so that nobody is hidden behind one.
pub const WALL_HEIGHT_M: f32 = 0.9;
const OUTER_WALL_M: f64 = 0.14;

#[derive(Component)]
struct Building;

#[derive(Component)]
pub(super) struct Ground;

#[derive(Component)]
struct Markings;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (build, mark).in_set(FrameSystems::Draw));
}

/// The name, shape and colour of each spawn, zone, waypoint, goal and gauge, from the lowest drawn to the highest.
pub fn marked_areas(scene: &Scene) -> impl Iterator<Item = (&str, Shape, Color32)> {
    let spawns = scene.spawns.iter().map(|thing| (thing.name.as_str(), &thing.area, theme::SPAWN));
    let gauges = scene.gauges.iter().map(|gauge| {
        let shape = match &gauge.over {
            Extent::Area(shape) => shape.clone(),
            &Extent::Line(from, to) => {
                let aside = (to - from).normalize_or_zero().perp() * 0.05;
                Shape::Polygon(vec![from - aside, to - aside, to + aside, from + aside])
            }
        };
        (gauge.name.as_str(), shape, theme::GAUGE)
    });
    let zones = scene.zones.iter().map(|thing| (thing.name.as_str(), &thing.area, theme::ZONE));
    let waypoints = scene.waypoints.iter().map(|thing| (thing.name.as_str(), &thing.area, theme::WAYPOINT));
    spawns
        .chain(zones)
        .chain(waypoints)
        .chain(scene.goals.iter().map(|thing| (thing.name.as_str(), &thing.area, theme::GOAL)))
        .map(|(name, shape, colour)| (name, shape.clone(), colour))
        .chain(gauges)
}

fn build(
    mut commands: Commands,
    bench: Res<Workbench>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<Matte>>),
    old: Query<Entity, With<Building>>,
    (mut drawn, mut roads): (Local<Option<Arc<Floor>>>, Local<Vec<Road>>),
) {
    let BuiltScene { floor, scene, lanes, .. } = bench.simulation().built();
    if drawn.replace(floor.clone()).is_some_and(|drawn| Arc::ptr_eq(&drawn, floor)) && *roads == scene.roads {
        return;
    }
    roads.clone_from(&scene.roads);
    let asphalt = super::street::asphalt(lanes);
    old.iter().for_each(|entity| commands.entity(entity).despawn());
    let mut ground = Sculpture::default();
    ground.flat(&floor.outline, 0.0, colour(theme::FLOOR));
    super::street::pave(&mut ground, lanes, &asphalt);
    let corner = (-floor.origin).rem_euclid(glam::DVec2::splat(scene.floor.tiles.size_m)).as_vec2();
    let grid = Vec4::new(scene.floor.tiles.size_m as f32, corner.x, corner.y, 0.0);
    if let Some(mesh) = ground.finish() {
        commands.spawn((
            Building,
            Ground,
            NotShadowCaster,
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(materials.add(Matte { grid, ..default() })),
        ));
    }
    if let Some(mesh) = walls(floor, scene, &asphalt).finish() {
        commands.spawn((Building, Mesh3d(meshes.add(mesh)), MeshMaterial3d(materials.add(Matte::default()))));
    }
}

/// Whatever is not floor, within the ground's outer edge and a little beyond.
fn walls(floor: &Floor, scene: &Scene, asphalt: &MultiPolygon) -> Sculpture {
    let ground = Shape::union(scene.floor.ground(), floor.origin).union(&floor.outline);
    let filled: Vec<_> = ground
        .orient(Direction::Default)
        .iter()
        .map(|piece| Polygon::new(piece.exterior().clone(), Vec::new()))
        .collect();
    let footprint =
        unary_union(&filled).buffer_with_style(BufferStyle::new(OUTER_WALL_M).line_join(LineJoin::Miter(0.8)));
    // A road that leaves the floor goes through a gap in the outer wall.
    let footprint = footprint.difference(asphalt).union(&unary_union(&filled));
    let doors = |open: bool| {
        let doorways = floor.doorways.iter().flatten().filter(|doorway| doorway.open == open);
        Shape::union(doorways.map(|doorway| doorway.shape()), floor.origin)
    };
    let solid: MultiPolygon = footprint.difference(&floor.outline).difference(&doors(false));
    let mut walls = Sculpture::default();
    walls.prism(&solid.orient(Direction::Default), [-0.15, WALL_HEIGHT_M], colour(theme::WALL));
    walls.prism(&doors(false), [0.0, WALL_HEIGHT_M + 0.05], colour(theme::DOOR));
    walls.flat(&doors(true), 0.004, colour(theme::DOOR.lerp_to_gamma(theme::FLOOR, 0.35)));
    walls
}

fn mark(
    mut commands: Commands,
    bench: Res<Workbench>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<StandardMaterial>>),
    old: Query<Entity, With<Markings>>,
    mut drawn: Local<Option<Arc<ValidScene>>>,
) {
    let BuiltScene { floor, scene, .. } = bench.simulation().built();
    if drawn.replace(scene.clone()).is_some_and(|drawn| Arc::ptr_eq(&drawn, scene)) {
        return;
    }
    old.iter().for_each(|entity| commands.entity(entity).despawn());
    let mut markings = Sculpture::default();
    for (_, shape, tint) in marked_areas(scene) {
        let polygons = Shape::union([shape], floor.origin);
        // Spawns are often most of the floor, and stay in the background.
        let (fill, edge) = if tint == theme::SPAWN {
            (0.025, 0.3)
        } else if tint == theme::GAUGE {
            (0.04, 0.9)
        } else {
            (0.28, 0.9)
        };
        markings.flat(&polygons, 0.01, colour(tint).with_alpha(fill));
        markings.border(&Region::new(&polygons), 0.05, 0.01, colour(tint).with_alpha(edge));
    }
    for (zone, slope) in scene.zones.iter().filter_map(|zone| Some((zone, zone.slope?))) {
        treads(&mut markings, &floor.region(&zone.area), Vec2::from_angle(slope.rises_deg.to_radians() as f32));
    }
    if let Some(mesh) = markings.finish() {
        commands.spawn((Markings, NotShadowCaster, Mesh3d(meshes.add(mesh)), MeshMaterial3d(materials.add(paint()))));
    }
}

/// Bands across a stair or a ramp that lighten towards its top, and an arrow that points up it.
fn treads(markings: &mut Sculpture, region: &Region, up: Vec2) {
    const TREAD_M: f32 = 0.3;
    let heights = || region.edges.iter().map(|edge| edge.from.dot(up));
    let (foot, top) = (heights().fold(f32::MAX, f32::min), heights().fold(f32::MIN, f32::max));
    let steps = ((top - foot) / TREAD_M).clamp(0.0, 2000.0) as u16;
    for share in (0..steps).map(|step| (f32::from(step) + 0.3) / f32::from(steps)) {
        let level = foot.lerp(top, share);
        let crossings = region.edges.iter().filter_map(|edge| {
            let (from, to) = (edge.from.dot(up) - level, edge.to.dot(up) - level);
            ((from > 0.0) != (to > 0.0)).then(|| edge.from.lerp(edge.to, from / (from - to)))
        });
        let mut crossings: Vec<_> = crossings.collect();
        crossings.sort_by(|a, b| up.perp_dot(*b).total_cmp(&up.perp_dot(*a)));
        for ends in crossings.chunks_exact(2) {
            let corners = [ends[0], ends[1], ends[1] + up * 0.12, ends[0] + up * 0.12].map(|point| lift(point, 0.012));
            markings.face(&corners, Vec3::Y, LinearRgba::WHITE.with_alpha(0.05 + 0.4 * share));
        }
    }
    let arrow =
        [(0.5, 0.0), (-0.3, 0.35), (-0.3, -0.35)].map(|point| lift(region.centroid() + up.rotate(point.into()), 0.014));
    markings.face(&arrow, Vec3::Y, colour(theme::BACKDROP));
}
