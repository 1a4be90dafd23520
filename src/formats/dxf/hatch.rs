//! The area that a `HATCH` fills. Its pattern plays no part.

use super::curves::{self, Spline};
use super::entities::{ANGLE_ROUNDING, Vertex, polyline};
use super::figure::{Figure, Islands, MAX_POINTS};
use super::groups::{Fields, Group};
use glam::DVec3;
use std::f64::consts::TAU;

/// The flag of a loop that is a polyline. Any other loop is a list of edges.
const POLYLINE_LOOP: i64 = 2;
/// The flag of a loop that only keeps the pattern away from a label.
const TEXT_BOX_LOOP: i64 = 8;

/// Reads a hatch in its object coordinates. Returns `None` if it has no loops, or a malformed one.
pub fn fill(groups: &[Group], tolerance: f64) -> Option<Figure> {
    // The loops end at the style. The pattern and the seed points after it reuse their codes.
    let style_index = groups.iter().position(|group| group.code == 75).unwrap_or(groups.len());
    let mut loops = Vec::new();
    let mut point_count = 0;
    for boundary in groups[..style_index].parts(92).into_iter().filter(|part| !part.has_flag(92, TEXT_BOX_LOOP)) {
        let points = if boundary.has_flag(92, POLYLINE_LOOP) {
            let vertices: Vec<_> = boundary.parts(10).into_iter().map(|part| Vertex::read(part, [0.0; 2])).collect();
            polyline(&vertices, true, tolerance)?[0].paths()[0].clone()
        } else {
            edge_loop(boundary, tolerance)?
        };
        point_count += points.len();
        if point_count > MAX_POINTS {
            return None;
        }
        loops.push(points);
    }
    let islands = match groups.integer(75) {
        1 => Islands::Empty,
        2 => Islands::Filled,
        _ => Islands::Alternate,
    };
    (!loops.is_empty()).then_some(Figure::Fill { loops, islands })
}

/// Joins a loop's edges. They come in order, but some programs write an edge backwards.
fn edge_loop(boundary: &[Group], tolerance: f64) -> Option<Vec<DVec3>> {
    let mut points: Vec<DVec3> = Vec::new();
    for (index, groups) in boundary.parts(72).into_iter().enumerate() {
        let mut edge = edge(groups, tolerance)?;
        let ends = [edge[0], edge[edge.len() - 1]];
        let gap_to = |point: DVec3| point.distance(ends[0]).min(point.distance(ends[1]));
        // Only the second edge shows which way the first must go.
        if index == 1 && gap_to(points[0]) < gap_to(points[points.len() - 1]) / 2.0 - 1e-9 {
            points.reverse();
        }
        if points.last().is_some_and(|last| last.distance(ends[1]) < last.distance(ends[0]) / 2.0) {
            edge.reverse();
        }
        points.extend(edge);
        if points.len() > MAX_POINTS {
            return None;
        }
    }
    Some(points)
}

/// Flattens one edge into two or more points.
fn edge(groups: &[Group], tolerance: f64) -> Option<Vec<DVec3>> {
    match groups.integer(72) {
        1 => Some(vec![groups.point(10), groups.point(11)]),
        2 => Some(arc_edge(groups, DVec3::X * groups.number_or(40, 0.0), 1.0, tolerance)),
        3 => Some(arc_edge(groups, groups.point(11), groups.number_or(40, 1.0), tolerance)),
        4 => {
            let spline = Spline {
                degree: groups.integer(94) as usize,
                knots: groups.numbers(40),
                control_points: groups.points(10),
                weights: groups.numbers(42),
                fit_points: groups.points(11),
                end_tangents: [12, 13].map(|code| groups.points(code).pop()),
                is_closed: groups.integer(74) != 0,
            };
            spline.flatten(tolerance, MAX_POINTS)
        }
        _ => None,
    }
}

/// Flattens an arc of a circle or an ellipse, whose minor axis is `ratio` of its major one.
fn arc_edge(groups: &[Group], major_axis: DVec3, ratio: f64, tolerance: f64) -> Vec<DVec3> {
    // The angles of a clockwise edge are measured clockwise too.
    let turn = if groups.number_or(73, 1.0) == 0.0 { -1.0 } else { 1.0 };
    let minor_axis = DVec3::Z.cross(major_axis) * ratio * turn;
    let [start, end] = [50, 51].map(|code| groups.number_or(code, 0.0).to_radians());
    // Unlike those of an `ELLIPSE`, these are true angles and not the ellipse's parameter.
    let parameter = |angle: f64| angle.sin().atan2(angle.cos() * ratio);
    let is_whole = curves::anticlockwise_sweep(start, end, ANGLE_ROUNDING) == TAU;
    let sweep = if is_whole { TAU } else { (parameter(end) - parameter(start)).rem_euclid(TAU) };
    curves::arc(groups.point(10), [major_axis, minor_axis], parameter(start), sweep, tolerance)
}
