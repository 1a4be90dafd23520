//! Flattening arcs, bulged polylines and splines into points that lie close enough together to stand for them.

use dxf::entities::Spline;
use glam::{DVec2, DVec3};
use std::f64::consts::TAU;

/// The largest angle that one segment of an arc spans, in radians. Its chord is then within 0.1 % of the radius.
const MAX_SEGMENT_ANGLE: f64 = TAU / 72.0;
/// This bounds the work on an absurd sweep. It is enough for two whole turns.
const MAX_ARC_SEGMENTS: f64 = 144.0;
/// A segment with no more bulge than this is straight.
const MIN_BULGE: f64 = 1e-6;
/// A spline is cut into this many segments between each two knots.
const SEGMENTS_PER_KNOT_SPAN: usize = 8;
/// A spline of a higher degree than this is taken to be malformed.
const MAX_SPLINE_DEGREE: usize = 11;

/// A vertex of a DXF polyline.
#[derive(Clone, Copy)]
pub struct BulgeVertex {
    pub position: DVec2,
    /// The curvature of the segment after this vertex: the tangent of a quarter of its arc's angle, or 0 if straight.
    pub bulge: f64,
}

/// Flattens an arc of the ellipse with these two semi-axes. Angles are in radians, and both ends are included.
pub fn arc(centre: DVec2, semi_axes: [DVec2; 2], start_angle: f64, sweep: f64) -> Vec<DVec2> {
    let segments = (sweep.abs() / MAX_SEGMENT_ANGLE).ceil().clamp(1.0, MAX_ARC_SEGMENTS);
    let point = |index: u8| {
        let direction = DVec2::from_angle(start_angle + sweep * f64::from(index) / segments);
        centre + semi_axes[0] * direction.x + semi_axes[1] * direction.y
    };
    (0..=segments as u8).map(point).collect()
}

/// Returns the angle from one direction anticlockwise to another, which is a whole turn where they are the same.
pub fn anticlockwise_sweep(start_angle: f64, end_angle: f64) -> f64 {
    let sweep = (end_angle - start_angle).rem_euclid(TAU);
    if sweep > 1e-9 { sweep } else { TAU }
}

/// Flattens a polyline whose segments may be arcs. A closed one ends with its first point again.
pub fn bulged_polyline(mut vertices: Vec<BulgeVertex>, is_closed: bool) -> Vec<DVec2> {
    if is_closed && let Some(&first) = vertices.first() {
        vertices.push(first);
    }
    let mut points = Vec::new();
    for (index, &BulgeVertex { position: start, bulge }) in vertices.iter().enumerate() {
        points.push(start);
        if bulge.abs() > MIN_BULGE
            && let Some(&BulgeVertex { position: end, .. }) = vertices.get(index + 1)
        {
            let centre = start.midpoint(end) + (end - start).perp() * (1.0 - bulge * bulge) / (4.0 * bulge);
            let radius = start - centre;
            let arc = arc(centre, [radius, radius.perp()], 0.0, 4.0 * bulge.atan());
            // The arc's two ends are the vertices themselves, which are exact.
            points.extend(&arc[1..arc.len() - 1]);
        }
    }
    points
}

/// Flattens a NURBS curve. If its degree, knots and control points do not agree, its fit points are joined instead.
pub fn spline(spline: &Spline) -> Vec<DVec2> {
    let degree = spline.degree_of_curve as usize;
    let knots = &spline.knot_values;
    let mut control_points = Vec::new();
    for (index, point) in spline.control_points.iter().enumerate() {
        let weight = spline.weight_values.get(index).copied().unwrap_or(1.0);
        control_points.push(DVec3::new(point.x, point.y, 1.0) * weight);
    }
    let is_well_formed = (1..=MAX_SPLINE_DEGREE).contains(&degree)
        && control_points.len() > degree
        && knots.len() == control_points.len() + degree + 1;
    if !is_well_formed {
        return spline.fit_points.iter().map(|point| DVec2::new(point.x, point.y)).collect();
    }
    let mut points = Vec::new();
    for span in (degree..control_points.len()).filter(|&span| knots[span + 1] > knots[span]) {
        for index in 0..=SEGMENTS_PER_KNOT_SPAN {
            let t = knots[span] + (knots[span + 1] - knots[span]) * index as f64 / SEGMENTS_PER_KNOT_SPAN as f64;
            points.push(de_boor(&control_points, knots, degree, span, t));
        }
    }
    points
}

/// Evaluates a spline by de Boor's algorithm, at a parameter `t` between `knots[span]` and the next knot. The control
/// points are homogeneous: (x, y, 1) times their weight.
fn de_boor(control_points: &[DVec3], knots: &[f64], degree: usize, span: usize, t: f64) -> DVec2 {
    let mut points = control_points[span - degree..=span].to_vec();
    for round in 1..=degree {
        for index in (round..=degree).rev() {
            let low = knots[index + span - degree];
            let high = knots[index + 1 + span - round];
            points[index] = points[index - 1].lerp(points[index], (t - low) / (high - low));
        }
    }
    points[degree].truncate() / points[degree].z
}
