//! Finding the floor of a drawing that has only walls.
//!
//! The building's footprint is a morphological closing of the wall lines: they are grown until the doorways shut, what
//! they then surround is filled, and the result is shrunk back by the same distance.

use crate::scene::{Shape, Wall};
use geo::algorithm::buffer::{BufferStyle, LineCap, LineJoin};
use geo::orient::Direction;
use geo::{
    Area, BooleanOps, Buffer, Contains, ConvexHull, LineString, MultiLineString, MultiPolygon, Orient, Polygon,
    Translate, unary_union,
};
use glam::DVec2;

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
}

/// Finds what one or more walls of this thickness enclose.
pub fn find_enclosure(walls: &[Wall], thickness_m: f64) -> Enclosure {
    // Working near the origin keeps the precision of a drawing in survey coordinates.
    let origin = walls[0].points[0];
    let to_line = |points: &[DVec2]| points.iter().map(|&point| (point - origin).to_array()).collect::<LineString>();
    let lines: MultiLineString = walls.iter().map(|wall| to_line(&wall.points)).collect();
    let footprint = footprint(&lines);
    let solids = solids(&footprint, &lines, thickness_m);
    let to_shapes =
        |polygons: MultiPolygon| polygons.translate(origin.x, origin.y).iter().map(Shape::from_polygon).collect();
    Enclosure { areas: to_shapes(footprint), solids: to_shapes(solids) }
}

/// Returns what the lines enclose, or their convex hull if the building has a gap too wide to close.
fn footprint(lines: &MultiLineString) -> MultiPolygon {
    let grown = lines.buffer_with_style(square_buffer(CLOSING_RADIUS_M));
    let without_holes = |piece: &Polygon| Polygon::new(piece.exterior().clone(), Vec::new()).orient(Direction::Default);
    let filled: Vec<_> = grown.iter().map(without_holes).collect();
    let enclosed = unary_union(&filled).buffer_with_style(square_buffer(-CLOSING_RADIUS_M));

    let hull = lines.convex_hull();
    let encloses_little = enclosed.unsigned_area() < hull.unsigned_area() / 10.0;
    let mut footprint =
        if encloses_little || many_walls_lie_outside(&enclosed, lines) { hull.into() } else { enclosed };
    footprint.0.retain(|piece| piece.unsigned_area() > MIN_PIECE_AREA_M2);
    footprint
}

/// Whether over a fifth of the walls' length stands free of the enclosed area. Such walls belong to a part of the
/// building that has a wider gap.
fn many_walls_lie_outside(enclosed: &MultiPolygon, lines: &MultiLineString) -> bool {
    let with_margin = enclosed.buffer(WALL_TOLERANCE_M);
    let mut inside_m = 0.0;
    let mut outside_m = 0.0;
    for segment in lines.iter().flat_map(LineString::lines) {
        let midpoint = (segment.start + segment.end) / 2.0;
        let length_m = segment.dx().hypot(segment.dy());
        if with_margin.contains(&midpoint) {
            inside_m += length_m;
        } else {
            outside_m += length_m;
        }
    }
    outside_m > inside_m / 4.0
}

/// Returns the spaces between the lines that are too narrow to be rooms, grown to meet the lines.
fn solids(footprint: &MultiPolygon, lines: &MultiLineString, thickness_m: f64) -> MultiPolygon {
    let spaces = footprint.difference(&lines.buffer_with_style(square_buffer(thickness_m / 2.0)));
    spaces
        .into_iter()
        .filter(|space| space.buffer(-MIN_ROOM_RADIUS_M).0.is_empty())
        .flat_map(|space| space.buffer_with_style(square_buffer(thickness_m / 2.0)))
        .collect()
}

/// Describes a buffer with mitred corners and square ends, which keeps a building's right angles.
fn square_buffer(distance_m: f64) -> BufferStyle<f64> {
    BufferStyle::new(distance_m).line_join(LineJoin::Miter(0.5)).line_cap(LineCap::Square)
}
