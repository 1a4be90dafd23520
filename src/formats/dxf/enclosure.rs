//! The floor of a drawing that has only walls.

use crate::scene::{Shape, Storey};
use geo::algorithm::buffer::{BufferStyle, LineCap, LineJoin};
use geo::orient::Direction;
use geo::{
    Area, BooleanOps, Buffer, Contains, ConvexHull, LineString, MultiLineString, MultiPolygon, Orient, Polygon,
    Translate, unary_union,
};
use glam::DVec2;

/// Gaps in the outer wall of up to twice this are doors, and do not let the outside in.
const BRIDGE_M: f64 = 1.6;
/// Sealed ground with no room for a disc of this radius is the inside of a wall or a column.
const SOLID_M: f64 = 0.35;

fn square(distance_m: f64) -> BufferStyle<f64> {
    BufferStyle::new(distance_m).line_join(LineJoin::Miter(0.5)).line_cap(LineCap::Square)
}

/// What the storey's walls enclose, or else all the ground between them; and the parts of that which are solid.
pub fn ground_and_solids(storey: &Storey, origin: DVec2) -> [Vec<Shape>; 2] {
    let line = |points: &[DVec2]| points.iter().map(|&point| (point - origin).to_array()).collect::<LineString>();
    let lines: MultiLineString = storey.walls.iter().map(|wall| line(&wall.points)).collect();
    let grown = lines.buffer_with_style(square(BRIDGE_M));
    let filled: Vec<_> = grown
        .iter()
        .map(|piece| Polygon::new(piece.exterior().clone(), Vec::new()).orient(Direction::Default))
        .collect();
    let (enclosed, hull) = (unary_union(&filled).buffer_with_style(square(-BRIDGE_M)), lines.convex_hull());
    // Walls that stand free of what is enclosed belong to a building with a wider gap.
    let (near, mut lengths_m) = (enclosed.buffer(0.1), [0.0, 0.0]);
    for line in lines.iter().flat_map(LineString::lines) {
        lengths_m[usize::from(near.contains(&((line.start + line.end) / 2.0)))] += line.dx().hypot(line.dy());
    }
    let mut ground = if enclosed.unsigned_area() < hull.unsigned_area() / 10.0 || lengths_m[0] > lengths_m[1] / 4.0 {
        hull.into()
    } else {
        enclosed
    };
    ground.0.retain(|piece| piece.unsigned_area() > 1.0);

    let thickness_m = storey.walls.first().map_or(0.0, |wall| wall.thickness_m);
    let rooms = ground.difference(&lines.buffer_with_style(square(thickness_m / 2.0)));
    let solids = rooms.into_iter().filter(|room| room.buffer(-SOLID_M).0.is_empty());
    let solids: MultiPolygon = solids.flat_map(|room| room.buffer_with_style(square(thickness_m / 2.0))).collect();
    [ground, solids].map(|polygons| polygons.translate(origin.x, origin.y).iter().map(Shape::from_polygon).collect())
}
