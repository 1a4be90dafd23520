//! The curves of a drawing, as points close enough together to stand for them.

use dxf::entities::Spline;
use glam::{DVec2, DVec3};
use std::f64::consts::TAU;

/// The most that one piece of a curve turns through, in radians. It strays by 0.1 % of the radius.
const STEP: f64 = TAU / 72.0;

/// From one angle through a sweep, on the ellipse with these two half axes. Both ends are included.
pub fn arc(centre: DVec2, axes: [DVec2; 2], from: f64, sweep: f64) -> impl Iterator<Item = DVec2> {
    let parts = (sweep.abs() / STEP).ceil().clamp(1.0, 144.0);
    let angles = (0..=parts as u8).map(move |part| DVec2::from_angle(from + sweep * f64::from(part) / parts));
    angles.map(move |turn| centre + axes[0] * turn.x + axes[1] * turn.y)
}

/// Anticlockwise from one angle to another; a whole turn where they are the same.
pub fn sweep(from: f64, to: f64) -> f64 {
    Some((to - from).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-9).unwrap_or(TAU)
}

/// A polyline whose vertices each carry the bulge of the piece after them: the tangent of a quarter of its arc.
pub fn bulged(mut vertices: Vec<(DVec2, f64)>, is_closed: bool) -> Vec<DVec2> {
    vertices.extend(vertices.first().copied().filter(|_| is_closed));
    let mut points = Vec::new();
    for (index, &(from, bulge)) in vertices.iter().enumerate() {
        points.push(from);
        if let Some(&(to, _)) = vertices.get(index + 1).filter(|_| bulge.abs() > 1e-6) {
            let centre = from.midpoint(to) + (to - from).perp() * (1.0 - bulge * bulge) / (4.0 * bulge);
            points.extend(arc(centre, [from - centre, (from - centre).perp()], 0.0, 4.0 * bulge.atan()).skip(1));
            points.pop();
        }
    }
    points
}

/// By de Boor's algorithm, or through its fit points where it has no sound control points.
pub fn spline(spline: &Spline) -> Vec<DVec2> {
    const PARTS_A_SPAN: usize = 8;
    let (degree, knots) = (spline.degree_of_curve as usize, &spline.knot_values);
    let weighted = spline.control_points.iter().enumerate().map(|(index, point)| {
        DVec3::new(point.x, point.y, 1.0) * spline.weight_values.get(index).copied().unwrap_or(1.0)
    });
    let controls: Vec<_> = weighted.collect();
    if !(1..=11).contains(&degree) || controls.len() <= degree || knots.len() != controls.len() + degree + 1 {
        return spline.fit_points.iter().map(|point| DVec2::new(point.x, point.y)).collect();
    }
    let at = |span: usize, part: usize| {
        let t = knots[span] + (knots[span + 1] - knots[span]) * part as f64 / PARTS_A_SPAN as f64;
        let mut points = controls[span - degree..=span].to_vec();
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let (low, high) = (knots[j + span - degree], knots[j + 1 + span - round]);
                points[j] = points[j - 1].lerp(points[j], (t - low) / (high - low));
            }
        }
        points[degree].truncate() / points[degree].z
    };
    let spans = (degree..controls.len()).filter(|&span| knots[span + 1] > knots[span]);
    spans.flat_map(|span| (0..=PARTS_A_SPAN).map(move |part| at(span, part))).collect()
}
