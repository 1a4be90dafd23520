//! From what was drawn to where one can walk: the ground, less walls and obstacles, with the doors cut out.

use super::box_index::BoxIndex;
use crate::scene::{Bounds, Door, Shape, Storey, WallPiece};
use geo::orient::Direction;
use geo::{Area, BooleanOps, LineString, MultiPolygon, Orient, Polygon};
use glam::DVec2;

/// A door snaps to a drawn wall within this distance.
const DOOR_SNAP_M: f64 = 0.5;
/// Detail smaller than this is noise from drawing or rounding, and is dropped.
const TOLERANCE_M: f64 = 2e-4;
/// No body fits on a piece of floor smaller than this.
const MIN_FLOOR_M2: f64 = 0.01;
/// A framed door cuts this much deeper than its frame, so that rounding leaves no sliver of wall across the opening.
const EXTRA_CUT_M: f64 = 0.01;
/// A door is parallel to a wall if the cosine of the angle between them is above this.
const MIN_PARALLEL_COSINE: f64 = 0.8;

/// The opening that a door makes in its wall, in the scene's coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Doorway {
    pub centre: DVec2,
    /// The unit direction from jamb to jamb.
    pub along: DVec2,
    pub width_m: f64,
    /// The thickness of the wall that it passes through.
    pub depth_m: f64,
    pub open: bool,
    /// Whether the door has its own frame, and so cuts through whatever is there rather than drawn walls alone.
    is_framed: bool,
}

impl Doorway {
    /// Places a door by its frame, or else on the nearest wall. Returns `None` if it has neither.
    fn new(door: &Door, walls: &[WallPiece], wall_index: &BoxIndex) -> Option<Self> {
        let doorway = |centre, along, depth_m| Self {
            centre,
            along,
            width_m: door.width_m,
            depth_m,
            open: door.open,
            is_framed: door.frame.is_some(),
        };
        if let Some(frame) = door.frame {
            return Some(doorway(door.at, DVec2::from_angle(frame.angle_deg.to_radians()), frame.depth_m));
        }
        let centre_on = |wall: &WallPiece| {
            let span = wall.to - wall.from;
            let fraction = ((door.at - wall.from).dot(span) / span.length_squared()).clamp(0.0, 1.0);
            wall.from + span * fraction
        };
        let (_, wall) = wall_index
            .overlapping((door.at - DOOR_SNAP_M, door.at + DOOR_SNAP_M))
            .into_iter()
            .map(|index| &walls[index])
            .map(|wall| (centre_on(wall).distance(door.at) - wall.thickness_m / 2.0, wall))
            .filter(|&(distance_m, _)| distance_m <= DOOR_SNAP_M)
            .min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        Some(doorway(centre_on(wall), (wall.to - wall.from).normalize(), wall.thickness_m))
    }

    /// Returns the rectangle that the door fills when it is shut.
    pub fn shape(&self) -> Shape {
        self.shape_deepened_by(0.0)
    }

    fn shape_deepened_by(&self, extra_m: f64) -> Shape {
        let to_jamb = self.along * self.width_m / 2.0;
        thick_line(self.centre - to_jamb, self.centre + to_jamb, self.depth_m + extra_m)
    }
}

/// Returns the opening of each of a storey's doors, or `None` for a door that is on no wall.
pub fn doorways(storey: &Storey) -> Vec<Option<Doorway>> {
    let walls: Vec<_> = storey.wall_pieces().collect();
    let wall_index = BoxIndex::new(walls.iter().filter(|_| !storey.doors.is_empty()).map(wall_bounds));
    storey.doors.iter().map(|door| Doorway::new(door, &walls, &wall_index)).collect()
}

/// Returns a box that a wall lies within, with its joints.
fn wall_bounds(wall: &WallPiece) -> Bounds {
    (wall.from.min(wall.to) - wall.thickness_m, wall.from.max(wall.to) + wall.thickness_m)
}

/// Returns the walkable area, measured from `origin`, with the floor on the left of every ring.
pub(super) fn walkable_area(storey: &Storey, doorways: &[Option<Doorway>], origin: DVec2) -> MultiPolygon {
    let (open, shut): (Vec<Doorway>, Vec<_>) = doorways.iter().flatten().partition(|doorway| doorway.open);
    let reach = |door: &Doorway| (door.centre - door.width_m - door.depth_m, door.centre + door.width_m + door.depth_m);
    let door_index = BoxIndex::new(open.iter().map(reach));
    let doors_near = |wall: &WallPiece| door_index.overlapping(wall_bounds(wall)).into_iter().map(|index| &open[index]);
    let ground_bounds = storey.bounds().unwrap_or_default();
    let solids = storey
        .wall_pieces()
        .flat_map(|wall| wall_between_doors(wall, doors_near(&wall)))
        .chain(storey.obstacles.iter().map(|obstacle| obstacle.shape.clone()))
        .chain(shut.iter().map(Doorway::shape));
    let mut floor = Shape::union(storey.ground(), origin).difference(&Shape::union_near(solids, ground_bounds, origin));
    let framed = open.iter().filter(|doorway| doorway.is_framed);
    let cuts = Shape::union_near(framed.map(|doorway| doorway.shape_deepened_by(EXTRA_CUT_M)), ground_bounds, origin);
    if !cuts.0.is_empty() {
        floor = floor.union(&cuts);
    }
    let pieces = floor.iter().filter(|piece| piece.unsigned_area() >= MIN_FLOOR_M2).filter_map(|piece| {
        let holes = piece.interiors().iter().filter_map(simplified);
        Some(Polygon::new(simplified(piece.exterior())?, holes.collect()))
    });
    pieces.collect::<MultiPolygon>().orient(Direction::Default)
}

/// Returns the rectangles that are left of a wall once the open doors in it are cut out.
fn wall_between_doors<'a>(wall: WallPiece, open: impl Iterator<Item = &'a Doorway>) -> Vec<Shape> {
    let (along, length_m) = (wall.to - wall.from).normalize_and_length();
    let is_in_wall = |door: &&Doorway| {
        let off_line_m = along.perp_dot(door.centre - wall.from).abs();
        along.dot(door.along).abs() > MIN_PARALLEL_COSINE
            && off_line_m < (wall.thickness_m + door.depth_m) / 2.0 + 0.1 * door.width_m
    };
    // Each gap is a range of distances along the wall.
    let mut gaps: Vec<_> = open
        .filter(is_in_wall)
        .map(|door| [-0.5, 0.5].map(|half| along.dot(door.centre + door.along * half * door.width_m - wall.from)))
        .map(|[a, b]| a.min(b)..a.max(b))
        .collect();
    gaps.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut start_m = -wall.overhang_m[0];
    let wall_end_m = length_m + wall.overhang_m[1];
    // An empty gap at the end closes the last part.
    gaps.push(wall_end_m..wall_end_m);
    let mut parts = Vec::new();
    for gap in gaps {
        let end_m = gap.start.min(wall_end_m);
        if end_m > start_m + TOLERANCE_M {
            parts.push(thick_line(wall.from + along * start_m, wall.from + along * end_m, wall.thickness_m));
        }
        start_m = start_m.max(gap.end);
    }
    parts
}

/// Returns the rectangle of a given thickness that is centred on a line.
fn thick_line(from: DVec2, to: DVec2, thickness_m: f64) -> Shape {
    let to_face = (to - from).normalize().perp() * thickness_m / 2.0;
    Shape::Polygon(vec![from - to_face, to - to_face, to + to_face, from + to_face])
}

/// Drops the vertices that lie on the line between their neighbours. Returns `None` if no polygon is left.
fn simplified(ring: &LineString) -> Option<LineString> {
    let points: Vec<_> = ring.coords().skip(1).map(|point| DVec2::new(point.x, point.y)).collect();
    let mut kept: Vec<DVec2> = Vec::new();
    for (i, &point) in points.iter().enumerate() {
        let before = *kept.last().unwrap_or(&points[points.len() - 1]);
        let after = *points.get(i + 1).or(kept.first())?;
        let along = (after - before).normalize_or_zero();
        let nearest = before + along * along.dot(point - before).clamp(0.0, before.distance(after));
        if point.distance(nearest) > TOLERANCE_M {
            kept.push(point);
        }
    }
    (kept.len() >= 3).then(|| kept.iter().map(DVec2::to_array).collect())
}
