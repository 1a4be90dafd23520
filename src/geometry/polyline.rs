//! A line of straight pieces, measured along its length.

use super::primitives::Segment;
use glam::Vec2;

/// Shorter pieces are dropped, because they have no reliable direction.
const MIN_PIECE_M: f32 = 1e-4;
/// A rounded corner turns by about this many radians from one piece to the next.
const TURN_PER_PIECE: f32 = 0.15;

/// A path of one or more straight pieces.
#[derive(Clone, Debug)]
pub struct Polyline {
    /// Each piece, with the distance along the line at which it starts.
    pieces: Vec<(f32, Segment)>,
}

impl Polyline {
    /// Joins the points in order. Returns `None` unless there are two different points.
    pub fn new(points: &[Vec2]) -> Option<Self> {
        let mut pieces = Vec::new();
        let mut along_m = 0.0;
        for ends in points.windows(2) {
            let piece = Segment { from: ends[0], to: ends[1] };
            if piece.length() > MIN_PIECE_M {
                pieces.push((along_m, piece));
                along_m += piece.length();
            }
        }
        if pieces.is_empty() { None } else { Some(Self { pieces }) }
    }

    /// Joins the points, replacing each corner by a quadratic Bézier curve that starts at most `setback_m` before it.
    pub fn rounded(points: &[Vec2], setback_m: f32) -> Option<Self> {
        let mut rounded = vec![*points.first()?];
        for &[before, corner, after] in points.array_windows() {
            let setback_m = setback_m.min(before.distance(corner) / 2.0).min(after.distance(corner) / 2.0);
            let from = corner.move_towards(before, setback_m);
            let to = corner.move_towards(after, setback_m);
            let piece_count = ((corner - from).angle_to(to - corner).abs() / TURN_PER_PIECE).ceil().max(1.0);
            for piece in 0..=piece_count as u8 {
                let fraction = f32::from(piece) / piece_count;
                rounded.push(from.lerp(corner, fraction).lerp(corner.lerp(to, fraction), fraction));
            }
        }
        rounded.push(*points.last()?);
        Self::new(&rounded)
    }

    /// Returns each piece, with the distance along the line at which it starts.
    pub fn pieces(&self) -> impl Iterator<Item = (f32, Segment)> + Clone {
        self.pieces.iter().copied()
    }

    pub fn length_m(&self) -> f32 {
        let (start_m, last) = self.pieces[self.pieces.len() - 1];
        start_m + last.length()
    }

    /// Returns the point and the unit direction at a distance along the line. Beyond its ends it goes straight on.
    pub fn at(&self, along_m: f32) -> (Vec2, Vec2) {
        let started = self.pieces.partition_point(|&(start_m, _)| start_m <= along_m);
        let (start_m, piece) = self.pieces[started.saturating_sub(1)];
        let direction = piece.span().normalize();
        (piece.from + direction * (along_m - start_m), direction)
    }

    /// Returns the distance along the line at which it comes nearest to `point`.
    pub fn along_m(&self, point: Vec2) -> f32 {
        let candidates = self.pieces().map(|(start_m, piece)| {
            let nearest = piece.nearest(point);
            (nearest.distance_squared(point), start_m + nearest.distance(piece.from))
        });
        candidates.min_by(|(a, _), (b, _)| a.total_cmp(b)).map_or(0.0, |(_, along_m)| along_m)
    }
}
