//! The range checks of a storey's geometry.

use super::checker::{ANGLE_LIMITS_DEG, Checker, MAX_LENGTH_M};
use super::error::{Fault, Subject};
use crate::scene::object::ObjectKind;
use crate::scene::storey::Storey;
use crate::scene::tiles::Tiles;
use std::ops::RangeInclusive;

/// The limit on the points of all the outlines and walls of a floor together.
const MAX_POINTS: u64 = 1_000_000;
const THICKNESS_LIMITS_M: RangeInclusive<f64> = 0.002..=10.0;

/// Checks every object of a storey, and then the size of the whole.
pub fn check_storey(check: &mut Checker, storey: &Storey) {
    check_tiles(check, &storey.tiles);
    for area in &storey.areas {
        check.begin_area(ObjectKind::Area, &area.name, &area.shape);
    }
    for obstacle in &storey.obstacles {
        check.begin_area(ObjectKind::Obstacle, &obstacle.name, &obstacle.shape);
    }
    for wall in &storey.walls {
        check.begin_object(ObjectKind::Wall, &wall.name, wall.points.first().copied());
        check.points(&wall.points);
        check.range("thickness_m", wall.thickness_m, THICKNESS_LIMITS_M);
        if wall.points.len() < 2 {
            check.report(Fault::WallTooShort);
        }
    }
    for door in &storey.doors {
        check.begin_point(ObjectKind::Door, &door.name, door.at);
        check.range("width_m", door.width_m, 0.1..=100.0);
        if let Some(frame) = door.frame {
            check.range("angle_deg", frame.angle_deg, ANGLE_LIMITS_DEG);
            check.range("depth_m", frame.depth_m, THICKNESS_LIMITS_M);
        }
    }
    for shadow in &storey.shadows {
        check.begin_point(ObjectKind::Shadow, &shadow.name, shadow.at);
        check.range("inner_deg", shadow.inner_deg, 0.0..=179.0);
        check.range("facing_deg", shadow.facing_deg, ANGLE_LIMITS_DEG);
    }
    check.begin(Subject::Section("floor"));
    check.range("the number of points", point_count(storey) as u64, 0..=MAX_POINTS);
    let width_m = storey.bounds().map_or(0.0, |(min, max)| (max - min).max_element());
    if width_m > MAX_LENGTH_M && check.is_clean() {
        check.report(Fault::FloorTooWide { width_m, max_m: MAX_LENGTH_M });
    }
}

fn check_tiles(check: &mut Checker, tiles: &Tiles) {
    check.begin(Subject::Section("tiles"));
    check.range("size_m", tiles.size_m, 0.1..=100.0);
    check.range("wall_thickness_m", tiles.wall_thickness_m, THICKNESS_LIMITS_M);
    for &(from, to) in &tiles.walls {
        if from.x != to.x && from.y != to.y {
            check.report(Fault::DiagonalTileWall { from, to });
        }
    }
    for &(from, to) in &tiles.floor {
        if from.x == to.x || from.y == to.y {
            check.report(Fault::EmptyTileBlock { from, to });
        }
    }
}

/// Counts the points of every outline and wall, which is what building the floor costs.
fn point_count(storey: &Storey) -> usize {
    let shapes = storey.areas.iter().chain(&storey.obstacles).map(|area| &area.shape);
    let in_shapes: usize = shapes.map(|shape| shape.outline().len() + shape.holes().concat().len()).sum();
    let in_walls: usize = storey.walls.iter().map(|wall| wall.points.len()).sum();
    let in_tiles = 4 * storey.tiles.floor.len() + 2 * storey.tiles.walls.len();
    in_shapes + in_walls + in_tiles
}
