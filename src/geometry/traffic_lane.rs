//! A road as geometry: where its cars are at any time, and which parts of a pedestrian's path they block, and when.

use super::floor::Floor;
use super::polyline::Polyline;
use super::primitives::Segment;
use crate::path_time::Blocked;
use crate::scene::Road;
use glam::Vec2;

/// A car starts to steer this far before a corner in its road.
const STEERING_SETBACK_M: f32 = 4.0;
/// Crossings of one lane that are at most this far apart are one crossing.
const MERGE_M: f32 = 0.01;

/// The strip of ground that one road's cars drive along.
pub struct TrafficLane {
    /// The line that a car's centre follows.
    pub line: Polyline,
    /// Half a car's length (x) and width (y).
    pub half_size: Vec2,
    pub road: Road,
}

/// A stretch of a pedestrian's path that every car of one lane blocks for a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    /// The distances along the path at which the stretch starts and ends.
    pub along_m: [f32; 2],
    /// The times after a car's departure at which it starts and stops blocking the stretch.
    after_departure_s: [f32; 2],
}

/// Returns where a path comes within `margin_m` of the cars of any of these lanes, in order along the path.
pub fn crossings<'a>(lanes: &'a [TrafficLane], path: &Polyline, margin_m: f32) -> Vec<(&'a TrafficLane, Crossing)> {
    let mut all = Vec::new();
    for lane in lanes {
        all.extend(lane.crossings(path, margin_m).into_iter().map(|crossing| (lane, crossing)));
    }
    all.sort_by(|(_, a), (_, b)| a.along_m[0].total_cmp(&b.along_m[0]));
    all
}

impl TrafficLane {
    /// Lays a road out in the floor's coordinates. Returns `None` if the road has no length.
    pub fn new(road: &Road, floor: &Floor) -> Option<Self> {
        let points: Vec<_> = road.points.iter().map(|&point| floor.local(point)).collect();
        let half_size = glam::dvec2(road.car_length_m, road.car_width_m).as_vec2() / 2.0;
        Some(Self { line: Polyline::rounded(&points, STEERING_SETBACK_M)?, half_size, road: road.clone() })
    }

    /// Returns the serial number of each car that is on the road, and how far it has driven in metres.
    pub fn cars_at(&self, time_s: f64) -> impl Iterator<Item = (u64, f32)> {
        let departures = self.road.departures(time_s - f64::from(self.line.length_m()) / self.road.speed, time_s);
        departures.map(move |(number, departure_s)| (number, ((time_s - departure_s) * self.road.speed) as f32))
    }

    /// Returns the distance from a point to the ground that cars sweep, which is negative on that ground, and the
    /// unit direction away from the lane's centre line.
    pub fn distance_to(&self, point: Vec2) -> (f32, Vec2) {
        let (nearest, direction) = self.line.at(self.line.along_m(point));
        let offset = along_and_left(point - nearest, direction);
        let outside = offset.abs() - self.half_size;
        let depth_inside = if outside.x < 0.0 { outside.y.min(0.0) } else { 0.0 };
        (outside.max(Vec2::ZERO).length() + depth_inside, direction.perp() * offset.y.signum())
    }

    /// Returns where a path comes within `margin_m` of the cars, in order along the path.
    fn crossings(&self, path: &Polyline, margin_m: f32) -> Vec<Crossing> {
        let padded = self.half_size + margin_m;
        let mut found = Vec::new();
        for (path_m, path_piece) in path.pieces() {
            for (road_m, road_piece) in self.line.pieces() {
                // In the frame of this piece of road, its cars sweep a box about the origin.
                let (direction, length_m) = road_piece.span().normalize_and_length();
                let to_local = |point: Vec2| along_and_left(point - road_piece.midpoint(), direction);
                let local = Segment { from: to_local(path_piece.from), to: to_local(path_piece.to) };
                let Some(fractions) = clip_to_box(local, padded + Vec2::X * length_m / 2.0) else { continue };
                let [a, b] = fractions.map(|fraction| local.point_at(fraction).x + length_m / 2.0);
                let driven_m =
                    [a.min(b) - padded.x, a.max(b) + padded.x].map(|at_m| road_m + at_m.clamp(0.0, length_m));
                let mut along_m = fractions.map(|fraction| path_m + fraction * path_piece.length());
                // A path that starts in the lane starts inside the crossing, and not at a kerb where one could wait.
                if along_m[0] == 0.0 {
                    along_m[0] = -1.0;
                }
                found.push(Crossing { along_m, after_departure_s: driven_m.map(|at_m| at_m / self.road.speed as f32) });
            }
        }
        merge_adjoining(&mut found);
        found
    }

    /// Returns the rectangle in path-time space of each car that blocks a crossing within `horizon_s`. Its times are
    /// counted from `now_s`.
    pub fn blocked(&self, crossing: Crossing, now_s: f64, horizon_s: f64) -> impl Iterator<Item = Blocked> {
        let [arrives_s, clears_s] = crossing.after_departure_s.map(f64::from);
        self.road.departures(now_s - clears_s, now_s + horizon_s - arrives_s).map(move |(_, departure_s)| Blocked {
            along_m: crossing.along_m.map(f64::from),
            during_s: [departure_s + arrives_s - now_s, departure_s + clears_s - now_s],
        })
    }

    /// Returns a point where cars would drive through a solid, if there is one. A road may start and end off the floor.
    pub fn obstruction(&self, floor: &Floor) -> Option<Vec2> {
        /// The lane is probed along parallel lines at most this far apart.
        const PROBE_SPACING_M: f32 = 0.08;
        let probes_per_side = (self.half_size.y / PROBE_SPACING_M).ceil();
        (-probes_per_side as i32..=probes_per_side as i32).find_map(|probe| {
            let left_m = (self.half_size.y - 0.01) * probe as f32 / probes_per_side;
            let ends = self.line.pieces().flat_map(|(_, piece)| {
                [piece.from, piece.to].map(|end| end + piece.span().normalize().perp() * left_m)
            });
            first_solid_crossed(&Polyline::new(&ends.collect::<Vec<_>>())?, floor)
        })
    }
}

/// Returns an offset's components along a unit direction (x) and to the left of it (y).
fn along_and_left(offset: Vec2, direction: Vec2) -> Vec2 {
    Vec2::new(direction.dot(offset), direction.perp_dot(offset))
}

/// Returns the fractions of a segment's length between which it is inside a box about the origin.
fn clip_to_box(segment: Segment, half_size: Vec2) -> Option<[f32; 2]> {
    let mut enters = 0.0_f32;
    let mut leaves = 1.0_f32;
    for axis in 0..2 {
        let from = segment.from[axis];
        let span = segment.span()[axis];
        if span.abs() >= 1e-6 {
            let [a, b] = [-half_size[axis], half_size[axis]].map(|edge| (edge - from) / span);
            enters = enters.max(a.min(b));
            leaves = leaves.min(a.max(b));
        } else if from.abs() >= half_size[axis] {
            return None;
        }
    }
    (enters < leaves).then_some([enters, leaves])
}

/// Sorts crossings along their path, and joins those that touch or overlap.
fn merge_adjoining(crossings: &mut Vec<Crossing>) {
    crossings.sort_by(|a, b| a.along_m[0].total_cmp(&b.along_m[0]));
    crossings.dedup_by(|next, kept| {
        let adjoins = next.along_m[0] <= kept.along_m[1] + MERGE_M;
        if adjoins {
            kept.along_m[1] = kept.along_m[1].max(next.along_m[1]);
            kept.after_departure_s[0] = kept.after_departure_s[0].min(next.after_departure_s[0]);
            kept.after_departure_s[1] = kept.after_departure_s[1].max(next.after_departure_s[1]);
        }
        adjoins
    });
}

/// Returns the point where a line first leaves the floor, if it comes back onto the floor later.
fn first_solid_crossed(line: &Polyline, floor: &Floor) -> Option<Vec2> {
    let mut first_leaves_m = f32::INFINITY;
    let mut last_enters_m = f32::NEG_INFINITY;
    for (start_m, piece) in line.pieces() {
        for wall in floor.walls.all.iter().filter(|wall| wall.line.crosses(piece)) {
            let before = wall.line.side(piece.from);
            let after = wall.line.side(piece.to);
            let along_m = start_m + piece.length() * before / (before - after);
            if after > 0.0 {
                last_enters_m = last_enters_m.max(along_m);
            } else {
                first_leaves_m = first_leaves_m.min(along_m);
            }
        }
    }
    (last_enters_m > first_leaves_m).then(|| line.at(first_leaves_m).0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::scene;

    #[test]
    fn a_car_blocks_a_rectangle_of_its_size_and_its_margin() {
        let scene = scene(
            "floor: (tiles: (floor: [((0, 0), (40, 20))])),
             roads: [(points: [(0, 10), (40, 10)], speed: 5, car_length_m: 4, car_width_m: 2, first_s: 1, every_s: 10, cars: 2)]",
        );
        let lane = TrafficLane::new(&scene.roads[0], &Floor::new(&scene.floor, glam::DVec2::ZERO)).unwrap();
        let path = Polyline::new(&[(20.0, 0.0), (20.0, 10.0), (20.0, 20.0)].map(Vec2::from)).unwrap();
        let [crossing] = lane.crossings(&path, 0.5)[..] else { panic!("there is one crossing") };
        // The car's middle is from 17.5 to 22.5 m along, 3.5 to 4.5 s after it leaves.
        let expected = [4.5, 14.5].map(|from_s| Blocked { along_m: [8.5, 11.5], during_s: [from_s, from_s + 1.0] });
        assert_eq!(lane.blocked(crossing, 0.0, 99.0).collect::<Vec<_>>(), expected);
        assert_eq!(lane.cars_at(12.0).collect::<Vec<_>>(), [(1, 5.0)]);
    }
}
