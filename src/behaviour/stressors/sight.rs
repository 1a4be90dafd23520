//! Where a point stressor is seen from when it is not on the floor itself, as a burning desk is not.

use crate::geometry::{NavPoint, Segment};
use crate::sim::BuiltScene;
use glam::Vec2;
use std::f32::consts::TAU;

/// The number of directions in which the surface of the solid is looked for.
const RAY_COUNT: u8 = 16;
/// A point on a surface is put this far out on the floor.
const OFF_SURFACE_M: f32 = 0.01;

/// Returns points on the surface of the solid that holds `at`, within `range_m` of it. Whoever sees one of them sees
/// the stressor. An obstacle that stands against a wall has no surface on the far side of that wall.
pub(super) fn surface_points(built: &BuiltScene, at: Vec2, range_m: f32) -> Vec<NavPoint> {
    let floor = &built.floor;
    let lines = floor.walls.all.iter().map(|wall| wall.line);
    let faces: Vec<_> = lines.filter(|line| line.side(at) <= 0.0 && line.nearest(at).distance(at) < range_m).collect();
    let nearer = |a: &(Vec2, Segment), b: &(Vec2, Segment)| a.0.distance(at).total_cmp(&b.0.distance(at));
    let first_hit = |index: u8| {
        let direction = Vec2::from_angle(TAU * (f32::from(index) + 0.5) / f32::from(RAY_COUNT));
        let ray = Segment { from: at, to: at + direction * range_m };
        let hit = |face: Segment| (ray.point_at(face.side(at) / (face.side(at) - face.side(ray.to))), face);
        faces.iter().copied().filter(|face| face.crosses(ray)).map(hit).min_by(nearer)
    };
    let nearest = faces.iter().map(|&face| (face.nearest(at), face)).min_by(nearer);
    let on_floor =
        |(point, face): (Vec2, Segment)| floor.mesh.locate(point + face.span().normalize().perp() * OFF_SURFACE_M);
    let mut points: Vec<_> = (0..RAY_COUNT).filter_map(first_hit).chain(nearest).filter_map(on_floor).collect();

    let shapes = built.scene.floor.obstacles.iter().map(|obstacle| &obstacle.shape);
    let holders: Vec<_> = shapes.filter(|shape| shape.contains(floor.global(at))).collect();
    let is_on_holder = |point: &NavPoint| {
        holders.iter().any(|shape| shape.distance_to(floor.global(point.at)) < f64::from(2.0 * OFF_SURFACE_M))
    };
    if points.iter().any(is_on_holder) {
        points.retain(is_on_holder);
    }
    points
}
