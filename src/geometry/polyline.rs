//! A line of straight pieces, measured along its length.

use super::Segment;
use glam::Vec2;

/// It has at least one piece.
#[derive(Clone, Debug)]
pub struct Polyline {
    /// Each with the distance at which it starts.
    pieces: Vec<(f32, Segment)>,
}

impl Polyline {
    /// Fails unless there are two different points.
    pub fn new(points: &[Vec2]) -> Option<Self> {
        let segments = points.windows(2).map(|ends| Segment { from: ends[0], to: ends[1] });
        let measured = segments.filter(|segment| segment.span().length() > 1e-4).scan(0.0, |along_m, segment| {
            Some((std::mem::replace(along_m, *along_m + segment.span().length()), segment))
        });
        Some(Self { pieces: measured.collect() }).filter(|line| !line.pieces.is_empty())
    }

    /// With each bend made a curve that starts at most `reach_m` before it.
    pub fn rounded(points: &[Vec2], reach_m: f32) -> Option<Self> {
        let curves = points.windows(3).flat_map(|bend| {
            let reach_m = reach_m.min(bend[0].distance(bend[1]) / 2.0).min(bend[2].distance(bend[1]) / 2.0);
            let [from, to] = [bend[0], bend[2]].map(|end| bend[1].move_towards(end, reach_m));
            let parts = ((bend[1] - from).angle_to(to - bend[1]).abs() / 0.15).ceil().max(1.0);
            let shares = (0..=parts as u8).map(move |part| f32::from(part) / parts);
            shares.map(move |share| from.lerp(bend[1], share).lerp(bend[1].lerp(to, share), share))
        });
        Self::new(&points.first().copied().into_iter().chain(curves).chain(points.last().copied()).collect::<Vec<_>>())
    }

    pub fn pieces(&self) -> impl Iterator<Item = (f32, Segment)> + Clone {
        self.pieces.iter().copied()
    }

    pub fn length_m(&self) -> f32 {
        let (along_m, last) = self.pieces[self.pieces.len() - 1];
        along_m + last.span().length()
    }

    /// The point and the unit direction at a distance. Beyond its ends it goes straight on.
    pub fn at(&self, along_m: f32) -> (Vec2, Vec2) {
        let (start_m, piece) = self.pieces[self.pieces.partition_point(|piece| piece.0 <= along_m).saturating_sub(1)];
        let direction = piece.span().normalize();
        (piece.from + direction * (along_m - start_m), direction)
    }

    /// The distance along it of its point that is nearest to another.
    pub fn along_m(&self, point: Vec2) -> f32 {
        let feet = self.pieces().map(|(start_m, piece)| {
            let foot = piece.nearest(point);
            (foot.distance_squared(point), start_m + foot.distance(piece.from))
        });
        feet.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |foot| foot.1)
    }
}
