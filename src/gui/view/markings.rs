//! The translucent areas that mark spawns, zones, stairs, waypoints, queues, goals and gauges on the floor.

use super::frame::FrameSystems;
use super::mesh_builder::{MeshBuilder, decal_material, to_linear};
use crate::geometry::{Polyline, Region};
use crate::gui::state::EditorState;
use crate::gui::widgets::theme;
use crate::scene::{Extent, ObjectKind, Scene, Shape, ValidScene};
use crate::sim::BuiltScene;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use std::sync::Arc;

const MARKING_HEIGHT_M: f32 = 0.01;
const BORDER_WIDTH_M: f32 = 0.05;

/// Marks the entity that holds all the markings.
#[derive(Component)]
struct MarkingsMesh;

/// An object of the scene that is shown as a coloured area.
pub struct MarkedArea<'a> {
    pub kind: ObjectKind,
    pub name: &'a str,
    pub shape: Shape,
    pub colour: Color32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, rebuild_markings.in_set(FrameSystems::Draw));
}

/// Each spawn, zone, waypoint, goal and gauge, from the lowest drawn to the highest.
pub fn marked_areas(scene: &Scene) -> Vec<MarkedArea<'_>> {
    let mut areas = Vec::new();
    let mut add = |kind, name, shape, colour| areas.push(MarkedArea { kind, name, shape, colour });
    for spawn in &scene.spawns {
        add(ObjectKind::Spawn, &spawn.name, spawn.area.clone(), theme::SPAWN);
    }
    for zone in &scene.zones {
        add(ObjectKind::Zone, &zone.name, zone.area.clone(), theme::ZONE);
    }
    for waypoint in &scene.waypoints {
        add(ObjectKind::Waypoint, &waypoint.name, waypoint.area.clone(), theme::WAYPOINT);
    }
    for goal in &scene.goals {
        add(ObjectKind::Goal, &goal.name, goal.area.clone(), theme::GOAL);
    }
    for gauge in &scene.gauges {
        add(ObjectKind::Gauge, &gauge.name, gauge_shape(&gauge.over), theme::GAUGE);
    }
    areas
}

/// A gauge's area, or a thin strip along its line.
fn gauge_shape(extent: &Extent) -> Shape {
    match extent {
        Extent::Area(shape) => shape.clone(),
        &Extent::Line(from, to) => {
            let sideways = (to - from).normalize_or_zero().perp() * 0.05;
            Shape::Polygon(vec![from - sideways, to - sideways, to + sideways, from + sideways])
        }
    }
}

fn rebuild_markings(
    mut commands: Commands,
    editor: Res<EditorState>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    old_meshes: Query<Entity, With<MarkingsMesh>>,
    mut drawn_scene: Local<Option<Arc<ValidScene>>>,
) {
    let BuiltScene { floor, scene, .. } = editor.simulation().built();
    if drawn_scene.as_ref().is_some_and(|drawn| Arc::ptr_eq(drawn, scene)) {
        return;
    }
    *drawn_scene = Some(scene.clone());
    for entity in &old_meshes {
        commands.entity(entity).despawn();
    }

    let mut markings = MeshBuilder::default();
    for area in marked_areas(scene) {
        let (fill_alpha, border_alpha) = match area.kind {
            // Spawns are often most of the floor, and stay in the background.
            ObjectKind::Spawn => (0.025, 0.3),
            ObjectKind::Gauge => (0.04, 0.9),
            _ => (0.28, 0.9),
        };
        let polygons = Shape::union([area.shape], floor.origin);
        let colour = to_linear(area.colour);
        markings.add_polygons(&polygons, MARKING_HEIGHT_M, colour.with_alpha(fill_alpha));
        markings.add_border(&polygons, BORDER_WIDTH_M, MARKING_HEIGHT_M, colour.with_alpha(border_alpha));
    }
    for zone in &scene.zones {
        if let Some(slope) = zone.slope {
            let uphill = Vec2::from_angle(slope.rises_deg.to_radians() as f32);
            add_treads(&mut markings, &floor.region(&zone.area), uphill);
        }
    }
    for waypoint in &scene.waypoints {
        let points: Vec<_> = waypoint.queue.iter().map(|&point| floor.local(point)).collect();
        if let Some(line) = Polyline::new(&points) {
            add_queue(&mut markings, &line);
        }
    }
    if let Some(mesh) = markings.build() {
        let material = materials.add(decal_material());
        commands.spawn((MarkingsMesh, NotShadowCaster, Mesh3d(meshes.add(mesh)), MeshMaterial3d(material)));
    }
}

/// Adds a row of arrows along a queue's line, which point to its head.
fn add_queue(markings: &mut MeshBuilder, line: &Polyline) {
    const SPACING_M: f32 = 0.5;
    const ARROW: [Vec2; 3] = [Vec2::new(0.14, 0.0), Vec2::new(-0.1, 0.13), Vec2::new(-0.1, -0.13)];
    for index in 0..=(line.length_m() / SPACING_M) as u16 {
        let (at, backward) = line.at(f32::from(index) * SPACING_M);
        let arrow = ARROW.map(|corner| at - backward.rotate(corner));
        markings.add_level_face(arrow, 0.012, to_linear(theme::WAYPOINT).with_alpha(0.8));
    }
}

/// Adds bands across a stair or a ramp that lighten towards its top, and an arrow that points up it.
fn add_treads(markings: &mut MeshBuilder, region: &Region, uphill: Vec2) {
    const TREAD_SPACING_M: f32 = 0.3;
    const BAND_WIDTH_M: f32 = 0.12;
    const MAX_TREADS: f32 = 2000.0;
    const ARROW: [Vec2; 3] = [Vec2::new(0.5, 0.0), Vec2::new(-0.3, 0.35), Vec2::new(-0.3, -0.35)];

    let distances_uphill = || region.edges.iter().map(|edge| edge.from.dot(uphill));
    let foot_m = distances_uphill().fold(f32::MAX, f32::min);
    let top_m = distances_uphill().fold(f32::MIN, f32::max);
    let tread_count = ((top_m - foot_m) / TREAD_SPACING_M).clamp(0.0, MAX_TREADS) as u16;
    let across_band = uphill * BAND_WIDTH_M;
    for tread in 0..tread_count {
        let fraction = (f32::from(tread) + 0.3) / f32::from(tread_count);
        let colour = LinearRgba::WHITE.with_alpha(0.05 + 0.4 * fraction);
        for ends in contour_crossings(region, uphill, foot_m.lerp(top_m, fraction)).chunks_exact(2) {
            markings.add_level_face([ends[0], ends[1], ends[1] + across_band, ends[0] + across_band], 0.012, colour);
        }
    }
    let arrow = ARROW.map(|corner| region.centroid() + uphill.rotate(corner));
    markings.add_level_face(arrow, 0.014, to_linear(theme::BACKDROP));
}

/// Where the line across a slope at `uphill_m` meets the region's edges, from left to right as seen from below.
/// Each pair of points bounds a stretch that is inside the region.
fn contour_crossings(region: &Region, uphill: Vec2, uphill_m: f32) -> Vec<Vec2> {
    let mut crossings = Vec::new();
    for edge in &region.edges {
        let from_m = edge.from.dot(uphill) - uphill_m;
        let to_m = edge.to.dot(uphill) - uphill_m;
        if (from_m > 0.0) != (to_m > 0.0) {
            crossings.push(edge.from.lerp(edge.to, from_m / (from_m - to_m)));
        }
    }
    crossings.sort_by(|a, b| uphill.perp_dot(*b).total_cmp(&uphill.perp_dot(*a)));
    crossings
}
