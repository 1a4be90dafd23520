//! Flattening arcs, bulged polylines and splines into points that lie close enough together to stand for them.
//!
//! Every function takes a `tolerance`: how far its points' chords may stray from the curve, in the curve's own units.

use glam::{DVec3, DVec4};
use std::f64::consts::TAU;

/// However small or large a circle is, it gets from this many sides to that many.
const SIDES_PER_TURN: (f64, f64) = (24.0, 2048.0);
/// A segment with no more bulge than this is straight.
const MIN_BULGE: f64 = 1e-6;
/// A piece of a spline, between two knots, is halved from this many times to that many.
const HALVINGS: (u32, u32) = (2, 8);
/// A spline of a higher degree than this is taken to be malformed.
const MAX_SPLINE_DEGREE: usize = 11;

/// Flattens an arc of the ellipse with these two semi-axes. Angles are in radians, and both ends are included.
pub fn arc(centre: DVec3, semi_axes: [DVec3; 2], start_angle: f64, sweep: f64, tolerance: f64) -> Vec<DVec3> {
    let radius = semi_axes[0].length().max(semi_axes[1].length());
    // A chord across an angle a strays r a² / 8 from its arc.
    let sides_per_turn = (TAU * (radius / (8.0 * tolerance)).sqrt()).clamp(SIDES_PER_TURN.0, SIDES_PER_TURN.1);
    let segments = ((sweep.abs() / TAU).min(1.0) * sides_per_turn).ceil().max(1.0);
    let point = |index: u32| {
        let (sin, cos) = (start_angle + sweep * f64::from(index) / segments).sin_cos();
        centre + semi_axes[0] * cos + semi_axes[1] * sin
    };
    (0..=segments as u32).map(point).collect()
}

/// Returns the angle from one direction anticlockwise to another.
///
/// It is a whole turn if they are that far apart within `rounding`, as 0 and 6.2832 are.
pub fn anticlockwise_sweep(start_angle: f64, end_angle: f64, rounding: f64) -> f64 {
    let difference = end_angle - start_angle;
    if (difference.abs() - TAU).abs() <= rounding { TAU } else { difference.rem_euclid(TAU) }
}

/// Flattens one segment of a polyline, with both its ends. Its `bulge` is the tangent of a quarter of its arc's angle.
pub fn bulged_segment(start: DVec3, end: DVec3, bulge: f64, tolerance: f64) -> Vec<DVec3> {
    if bulge.abs() <= MIN_BULGE {
        return vec![start, end];
    }
    let centre = start.midpoint(end) + DVec3::Z.cross(end - start) * (1.0 - bulge * bulge) / (4.0 * bulge);
    let radius = start - centre;
    let mut points = arc(centre, [radius, DVec3::Z.cross(radius)], 0.0, 4.0 * bulge.atan(), tolerance);
    // The ends are the vertices themselves, which are exact.
    let last = points.len() - 1;
    (points[0], points[last]) = (start, end);
    points
}

/// A spline as a drawing states it: by control points and knots, by fit points, or by both.
pub struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub control_points: Vec<DVec3>,
    pub weights: Vec<f64>,
    pub fit_points: Vec<DVec3>,
    /// The directions at the first and the last fit point, where they are given.
    pub end_tangents: [Option<DVec3>; 2],
    pub is_closed: bool,
}

impl Spline {
    /// Flattens the curve into at most about `max_points`. Returns `None` if its data make none, or make a longer one.
    pub fn flatten(&self, tolerance: f64, max_points: usize) -> Option<Vec<DVec3>> {
        self.by_control_points(tolerance, max_points).or_else(|| self.by_fit_points(tolerance, max_points))
    }

    fn by_control_points(&self, tolerance: f64, max_points: usize) -> Option<Vec<DVec3>> {
        let Self { degree, ref knots, .. } = *self;
        let count = self.control_points.len();
        if !(1..=MAX_SPLINE_DEGREE).contains(&degree) || knots.len() != count + degree + 1 || !knots.is_sorted() {
            return None;
        }
        let weights = self.weights.iter().copied().chain(std::iter::repeat(1.0));
        let weighted: Vec<_> =
            self.control_points.iter().zip(weights).map(|(point, weight)| point.extend(1.0) * weight).collect();
        let pieces = (degree..count).filter(|&span| knots[span + 1] > knots[span]).map(|span| {
            let weighted = &weighted;
            move |t: f64| de_boor(weighted, knots, degree, span, knots[span] + (knots[span + 1] - knots[span]) * t)
        });
        sample(pieces, tolerance, max_points)
    }

    /// Draws the curve that CAD programs draw: the cubic spline through the points, with chord length as its parameter.
    fn by_fit_points(&self, tolerance: f64, max_points: usize) -> Option<Vec<DVec3>> {
        let mut points = self.fit_points.clone();
        if self.is_closed {
            points.push(*points.first()?);
        }
        points.dedup();
        if points.len() < 2 {
            return None;
        }
        let tangents = self.fitted_tangents(&points);
        let pieces = points.array_windows().zip(tangents.array_windows()).map(|(&[from, to], &[leaving, arriving])| {
            let third = from.distance(to) / 3.0;
            let bezier = [from, from + leaving * third, to - arriving * third, to];
            move |t: f64| {
                let u = 1.0 - t;
                bezier[0] * (u * u * u) + (bezier[1] * u + bezier[2] * t) * (3.0 * u * t) + bezier[3] * (t * t * t)
            }
        });
        sample(pieces, tolerance, max_points)
    }

    /// Finds the tangent at each point that makes the curvature continuous. An end with no given tangent is straight.
    fn fitted_tangents(&self, points: &[DVec3]) -> Vec<DVec3> {
        /// Each equation's own unknown weighs twice its neighbours, so every round at least halves the error.
        const ROUNDS: usize = 32;
        let chords: Vec<_> = points.array_windows().map(|&[from, to]| (to - from).normalize_and_length()).collect();
        let last = chords.len();
        let mut tangents = vec![DVec3::ZERO; last + 1];
        for index in (0..ROUNDS).flat_map(|_| 0..=last) {
            let at_end = |end: usize, chord: usize, neighbour: usize| {
                let given = self.end_tangents[end].and_then(DVec3::try_normalize);
                given.unwrap_or((3.0 * chords[chord].0 - tangents[neighbour]) / 2.0)
            };
            tangents[index] = if !self.is_closed && index == 0 {
                at_end(0, 0, 1)
            } else if !self.is_closed && index == last {
                at_end(1, last - 1, last - 1)
            } else {
                let (before, after) = ((index + last - 1) % last, index % last);
                let from_before = (3.0 * chords[before].0 - tangents[before]) * chords[after].1;
                let from_after = (3.0 * chords[after].0 - tangents[after + 1]) * chords[before].1;
                (from_before + from_after) / (2.0 * (chords[before].1 + chords[after].1))
            };
        }
        tangents
    }
}

/// Flattens the pieces of a curve in turn, each a function of a parameter from 0 to 1.
fn sample(
    pieces: impl Iterator<Item = impl Fn(f64) -> DVec3>,
    tolerance: f64,
    max_points: usize,
) -> Option<Vec<DVec3>> {
    let mut points = Vec::new();
    for piece in pieces {
        if points.is_empty() {
            points.push(piece(0.0));
        }
        let mut stack = vec![(0.0, 1.0, 0)];
        while let Some((from, to, halvings)) = stack.pop() {
            let (start, middle, end) = (points[points.len() - 1], f64::midpoint(from, to), piece(to));
            let strays = || (piece(middle) - start).cross(end - start).length() > tolerance * start.distance(end);
            if halvings < HALVINGS.0 || (halvings < HALVINGS.1 && strays()) {
                stack.extend([(middle, to, halvings + 1), (from, middle, halvings + 1)]);
            } else {
                points.push(end);
            }
        }
        if points.len() > max_points {
            return None;
        }
    }
    (points.len() > 1).then_some(points)
}

/// Evaluates a spline by de Boor's algorithm, at a parameter `t` between `knots[span]` and the next knot. The control
/// points are homogeneous: (x, y, z, 1) times their weight.
fn de_boor(control_points: &[DVec4], knots: &[f64], degree: usize, span: usize, t: f64) -> DVec3 {
    let mut points = control_points[span - degree..=span].to_vec();
    for round in 1..=degree {
        for index in (round..=degree).rev() {
            let low = knots[index + span - degree];
            let high = knots[index + 1 + span - round];
            points[index] = points[index - 1].lerp(points[index], (t - low) / (high - low));
        }
    }
    points[degree].truncate() / points[degree].w
}
