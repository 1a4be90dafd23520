//! Finding the floor of a drawing that has only walls.
//!
//! The building's footprint is a morphological closing of the wall lines: they are grown until the doorways shut, what
//! they then surround is filled, and the result is shrunk back by the same distance.

use super::plane::{has_area, line_from};
use crate::scene::{Shape, Wall};
use geo::algorithm::buffer::{BufferStyle, LineCap, LineJoin};
use geo::orient::Direction;
use geo::{
    Area, BooleanOps, Buffer, ConvexHull, Euclidean, Length, MultiLineString, MultiPolygon, Orient, Polygon, Translate,
    unary_union,
};
use std::f64::consts::PI;

/// Gaps in the outer wall of up to twice this are doorways, and do not let the outside in.
const CLOSING_RADIUS_M: f64 = 1.6;
/// A sealed space with no room for a disc of this radius is the inside of a wall or a column.
const MIN_ROOM_RADIUS_M: f64 = 0.35;
/// A piece of the footprint must be larger than this to be kept.
const MIN_PIECE_AREA_M2: f64 = 1.0;
/// A wall within this distance of the footprint belongs to it.
const WALL_TOLERANCE_M: f64 = 0.1;

/// What a drawing's walls enclose.
pub struct Enclosure {
    /// The building's footprint.
    pub areas: Vec<Shape>,
    /// The parts of the footprint that are the insides of walls and columns.
    pub solids: Vec<Shape>,
    /// Whether the walls have a gap too wide to close, so that the footprint is their convex hull.
    pub is_hull: bool,
}

/// Finds what walls enclose that are drawn as lines of this thickness, or as filled shapes. There must be at least one.
///
/// `drawn_areas` is any floor that is drawn outright. A doorway that opens onto it is not sealed.
pub fn find_enclosure(walls: &[Wall], filled_walls: &[Shape], drawn_areas: &[Shape], thickness_m: f64) -> Enclosure {
    let origin = walls.first().map_or_else(|| filled_walls[0].centre(), |wall| wall.points[0]);
    let filled = Shape::union(filled_walls.iter().cloned(), origin);
    let lines: MultiLineString = walls.iter().map(|wall| line_from(origin, &wall.points)).collect();
    let edges: MultiLineString = lines.iter().chain(filled.iter().map(Polygon::exterior)).cloned().collect();

    // A closed line is grown as the area that it surrounds. Growing a column's line inwards too, by more than its
    // radius, would make each of its sides cross all the others.
    let is_ring = |wall: &&Wall| wall.points.first() == wall.points.last() && has_area(&wall.points);
    let (rings, open): (Vec<_>, Vec<_>) = walls.iter().partition(is_ring);
    let rings = rings.into_iter().map(|wall| Shape::Polygon(wall.points.clone()));
    let surrounded = without_holes(&Shape::union(rings.chain(filled_walls.iter().cloned()), origin));
    let open: MultiLineString = open.into_iter().map(|wall| line_from(origin, &wall.points)).collect();
    let grow = || square_buffer(CLOSING_RADIUS_M);
    let grown = surrounded.buffer_with_style(grow()).union(&open.buffer_with_style(grow()));
    let enclosed = without_holes(&grown).buffer_with_style(square_buffer(-CLOSING_RADIUS_M));

    let hull = edges.convex_hull();
    let is_hull = enclosed.unsigned_area() < hull.unsigned_area() / 10.0 || many_walls_lie_outside(&enclosed, &edges);
    let mut footprint = if is_hull { hull.into() } else { enclosed };
    footprint.0.retain(|piece| piece.unsigned_area() > MIN_PIECE_AREA_M2);
    let ground = footprint.union(&Shape::union(drawn_areas.iter().cloned(), origin));
    let solids = solids(&ground.difference(&filled), &lines, thickness_m);
    let to_shapes =
        |polygons: MultiPolygon| polygons.translate(origin.x, origin.y).iter().map(Shape::from_polygon).collect();
    Enclosure { areas: to_shapes(footprint), solids: to_shapes(solids), is_hull }
}

fn without_holes(polygons: &MultiPolygon) -> MultiPolygon {
    let filled = |piece: &Polygon| Polygon::new(piece.exterior().clone(), Vec::new()).orient(Direction::Default);
    unary_union(&polygons.iter().map(filled).collect::<Vec<_>>())
}

/// Whether over a fifth of the walls' length stands free of the enclosed area. Such walls belong to a part of the
/// building that has a wider gap.
fn many_walls_lie_outside(enclosed: &MultiPolygon, lines: &MultiLineString) -> bool {
    let outside = enclosed.buffer_with_style(square_buffer(WALL_TOLERANCE_M)).clip(lines, true);
    Euclidean.length(&outside) > Euclidean.length(lines) / 5.0
}

/// Returns the spaces between the lines that are too narrow to be rooms, grown to meet the lines.
fn solids(ground: &MultiPolygon, lines: &MultiLineString, thickness_m: f64) -> MultiPolygon {
    let spaces = ground.difference(&lines.buffer_with_style(square_buffer(thickness_m / 2.0)));
    spaces
        .into_iter()
        .filter(|space| !is_room(space))
        .flat_map(|space| space.buffer_with_style(square_buffer(thickness_m / 2.0)))
        .collect()
}

/// Whether a disc of [`MIN_ROOM_RADIUS_M`] fits into a space. Its area settles that for all but a few.
fn is_room(space: &Polygon) -> bool {
    let disc_m2 = PI * MIN_ROOM_RADIUS_M.powi(2);
    let rings = || space.interiors().iter().chain([space.exterior()]);
    let most_near_edges_m2: f64 = rings().map(|ring| Euclidean.length(ring) * MIN_ROOM_RADIUS_M + disc_m2).sum();
    let area_m2 = space.unsigned_area();
    area_m2 > most_near_edges_m2 || (area_m2 > disc_m2 && !space.buffer(-MIN_ROOM_RADIUS_M).0.is_empty())
}

/// Describes a buffer with mitred corners and square ends, which keeps a building's right angles.
fn square_buffer(distance_m: f64) -> BufferStyle<f64> {
    BufferStyle::new(distance_m).line_join(LineJoin::Miter(0.5)).line_cap(LineCap::Square)
}
