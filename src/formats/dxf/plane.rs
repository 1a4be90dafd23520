//! The plane geometry that figures need on their way into a plan: filling loops, and clipping. Lengths are in metres.

use super::figure::Islands;
use crate::geometry::BoxIndex;
use crate::scene::{Shape, bounds};
use geo::{BooleanOps, InteriorPoint, LineString, MultiLineString, MultiPolygon, Polygon, Translate};
use glam::{DVec2, DVec3};

/// Points that all lie within this distance of one straight line enclose nothing.
const MIN_BREADTH_M: f64 = 1e-4;

/// Whether the points do not all lie on one straight line.
pub fn has_area(points: &[DVec2]) -> bool {
    let [from, to] = longest_chord(points)[..] else { return false };
    let along = (to - from).normalize();
    points.iter().any(|&point| along.perp_dot(point - from).abs() > MIN_BREADTH_M)
}

/// Returns the two outermost of some points that lie along a line, or nothing if they are all at one place.
pub fn longest_chord(points: &[DVec2]) -> Vec<DVec2> {
    let farthest_from =
        |from: DVec2| points.iter().copied().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
    let Some(from) = points.first().copied().and_then(farthest_from) else { return Vec::new() };
    farthest_from(from).filter(|to| to.distance(from) > MIN_BREADTH_M).map_or(Vec::new(), |to| vec![from, to])
}

/// Returns the areas that a hatch with these loops covers.
pub fn filled_shapes(loops: &[Vec<DVec2>], islands: Islands) -> Vec<Shape> {
    let loops: Vec<_> = loops.iter().filter(|points| has_area(points)).collect();
    let origin = match loops[..] {
        [] => return Vec::new(),
        [only] => return vec![Shape::Polygon(only.clone())],
        [first, ..] => first[0],
    };
    let rings = loops.iter().map(|points| Polygon::new(line_from(origin, points), Vec::new()));
    // The union applies the even-odd rule, so each loop changes between filled and empty.
    let pieces = rings.collect::<MultiPolygon>().union(&MultiPolygon::empty()).translate(origin.x, origin.y);
    let shapes: Vec<_> = pieces.iter().map(Shape::from_polygon).collect();
    if islands == Islands::Alternate {
        return shapes;
    }
    let outlines: Vec<_> = shapes.iter().map(|shape| Shape::Polygon(shape.outline())).collect();
    let index = BoxIndex::new(outlines.iter().map(Shape::bounds));
    let is_outermost = |&piece: &usize| {
        let Some(point) = pieces.0[piece].interior_point() else { return false };
        let point = DVec2::new(point.x(), point.y());
        let mut round_it = index.overlapping((point, point)).into_iter().filter(|&other| other != piece);
        !round_it.any(|other| outlines[other].contains(point))
    };
    let kept = if islands == Islands::Filled { &outlines } else { &shapes };
    (0..shapes.len()).filter(is_outermost).map(|piece| kept[piece].clone()).collect()
}

/// Returns the parts of a line that are inside all of the boundaries.
pub fn clipped_lines(points: Vec<DVec2>, boundaries: &[Shape]) -> Vec<Vec<DVec2>> {
    let Some((min, max)) = bounds(points.iter().copied()).filter(|_| !boundaries.is_empty()) else {
        return vec![points];
    };
    let whole = MultiLineString(vec![line_from(min, &points)]);
    let window = |boundary: &Shape| Shape::union_near([boundary.clone()], (min, max), min);
    let shown = boundaries.iter().fold(whole, |lines, boundary| window(boundary).clip(&lines, false));
    shown.iter().map(|line| line.coords().map(|point| min + DVec2::new(point.x, point.y)).collect()).collect()
}

/// Returns the parts of some shapes that are inside all of the boundaries.
pub fn clipped_shapes(shapes: Vec<Shape>, boundaries: &[Shape]) -> Vec<Shape> {
    if boundaries.is_empty() {
        return shapes;
    }
    let (min, max) = bounds(shapes.iter().flat_map(Shape::outline)).unwrap_or_default();
    let window = |boundary: &Shape| Shape::union_near([boundary.clone()], (min, max), min);
    let shown =
        boundaries.iter().fold(Shape::union(shapes, min), |area, boundary| area.intersection(&window(boundary)));
    shown.translate(min.x, min.y).iter().map(Shape::from_polygon).collect()
}

/// Returns the part of a face that is below a height.
pub fn below(corners: &[DVec3], height: f64) -> Vec<DVec3> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        if from.z < height {
            kept.push(from);
        }
        if (from.z < height) != (to.z < height) {
            kept.push(from.lerp(to, (height - from.z) / (to.z - from.z)));
        }
    }
    kept
}

/// Measures a line from an origin near it, which keeps the precision of a drawing in map coordinates.
pub fn line_from(origin: DVec2, points: &[DVec2]) -> LineString {
    points.iter().map(|&point| (point - origin).to_array()).collect()
}
