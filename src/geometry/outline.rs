//! From what was drawn to where one can walk: ground, less walls and obstacles, with the doors cut.

use crate::scene::{Door, Shape, Storey, WallPiece};
use geo::orient::Direction;
use geo::{Area, BooleanOps, LineString, MultiPolygon, Orient, Polygon};
use glam::DVec2;

/// A door finds a drawn wall within this distance.
const DOOR_SEARCH_M: f64 = 0.5;
/// A vertex this near the line between its neighbours is drawing debris.
const DEBRIS_M: f64 = 2e-4;
/// No body fits on a piece of floor smaller than this.
const SMALLEST_FLOOR_M2: f64 = 0.01;

/// A door set in its wall, in the scene's coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Doorway {
    pub centre: DVec2,
    /// Unit, from jamb to jamb.
    pub along: DVec2,
    pub width_m: f64,
    pub depth_m: f64,
    pub open: bool,
    /// It cuts through whatever is there, rather than through drawn walls alone.
    framed: bool,
}

impl Doorway {
    fn new(door: &Door, pieces: &[WallPiece]) -> Option<Self> {
        let doorway = |centre, along, depth_m| Self {
            centre,
            along,
            width_m: door.width_m,
            depth_m,
            open: door.open,
            framed: door.frame.is_some(),
        };
        if let Some(frame) = door.frame {
            return Some(doorway(door.at, DVec2::from_angle(frame.angle_deg.to_radians()), frame.depth_m));
        }
        let feet = pieces.iter().map(|piece| {
            let span = piece.to - piece.from;
            let share = ((door.at - piece.from).dot(span) / span.length_squared()).clamp(0.0, 1.0);
            let foot = piece.from + span * share;
            (foot.distance(door.at) - piece.thickness_m / 2.0, foot, piece)
        });
        let (_, foot, piece) = feet.filter(|found| found.0 <= DOOR_SEARCH_M).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(doorway(foot, (piece.to - piece.from).normalize(), piece.thickness_m))
    }

    pub fn shape(&self) -> Shape {
        self.grown_by(0.0)
    }

    fn grown_by(&self, depth_m: f64) -> Shape {
        let half = self.along * self.width_m / 2.0;
        strip(self.centre - half, self.centre + half, self.depth_m + depth_m)
    }
}

/// One for each door; none for a door that is on no wall.
pub fn doorways(storey: &Storey) -> Vec<Option<Doorway>> {
    let pieces: Vec<_> = storey.wall_pieces().collect();
    storey.doors.iter().map(|door| Doorway::new(door, &pieces)).collect()
}

pub(super) fn walkable(storey: &Storey, doorways: &[Option<Doorway>], origin: DVec2) -> MultiPolygon {
    let (open, shut): (Vec<Doorway>, Vec<_>) = doorways.iter().flatten().partition(|doorway| doorway.open);
    let solids = storey
        .wall_pieces()
        .flat_map(|piece| standing_parts(piece, &open))
        .chain(storey.obstacles.iter().map(|obstacle| obstacle.shape.clone()))
        .chain(shut.iter().map(Doorway::shape));
    let mut floor = Shape::union(storey.ground(), origin).difference(&Shape::union(solids, origin));
    // A little deeper than the wall, so that rounding leaves no film across the opening.
    let cuts = Shape::union(open.iter().filter(|doorway| doorway.framed).map(|doorway| doorway.grown_by(0.01)), origin);
    if !cuts.0.is_empty() {
        floor = floor.union(&cuts);
    }
    let pieces = floor.iter().filter(|piece| piece.unsigned_area() >= SMALLEST_FLOOR_M2).filter_map(|piece| {
        Some(Polygon::new(
            without_debris(piece.exterior())?,
            piece.interiors().iter().filter_map(without_debris).collect(),
        ))
    });
    pieces.collect::<MultiPolygon>().orient(Direction::Default)
}

/// What is left of a wall between the open doors that lie in it.
fn standing_parts(piece: WallPiece, open: &[Doorway]) -> Vec<Shape> {
    let (along, length_m) = (piece.to - piece.from).normalize_and_length();
    let lies_in = |door: &&Doorway| {
        let off_line_m = along.perp_dot(door.centre - piece.from).abs();
        along.dot(door.along).abs() > 0.8 && off_line_m < (piece.thickness_m + door.depth_m) / 2.0 + 0.1 * door.width_m
    };
    let mut gaps: Vec<_> = open
        .iter()
        .filter(lies_in)
        .map(|door| [-0.5, 0.5].map(|half| along.dot(door.centre + door.along * half * door.width_m - piece.from)))
        .map(|[a, b]| (a.min(b), a.max(b)))
        .collect();
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut start, end) = (-piece.overhang_m[0], length_m + piece.overhang_m[1]);
    let mut parts = Vec::new();
    for (gap_start, gap_end) in gaps.into_iter().chain([(end, end)]) {
        let stop = gap_start.min(end);
        if stop > start + DEBRIS_M {
            parts.push(strip(piece.from + along * start, piece.from + along * stop, piece.thickness_m));
        }
        start = start.max(gap_end);
    }
    parts
}

fn strip(from: DVec2, to: DVec2, thickness_m: f64) -> Shape {
    let half = (to - from).normalize().perp() * thickness_m / 2.0;
    Shape::Polygon(vec![from - half, to - half, to + half, from + half])
}

/// Nothing is left of a ring that is debris throughout.
fn without_debris(ring: &LineString) -> Option<LineString> {
    let points: Vec<_> = ring.coords().skip(1).map(|point| DVec2::new(point.x, point.y)).collect();
    let mut kept: Vec<DVec2> = Vec::new();
    for (i, &point) in points.iter().enumerate() {
        let before = *kept.last().unwrap_or(&points[points.len() - 1]);
        let after = *points.get(i + 1).or(kept.first())?;
        let along = (after - before).normalize_or_zero();
        let foot = before + along * along.dot(point - before).clamp(0.0, before.distance(after));
        if point.distance(foot) > DEBRIS_M {
            kept.push(point);
        }
    }
    (kept.len() >= 3).then(|| kept.iter().map(DVec2::to_array).collect())
}
