//! A road as geometry: where its cars are at any time, and which parts of a path they take, and when.

use super::{Floor, Polyline, Segment};
use crate::path_time::Blocked;
use crate::scene::Road;
use glam::Vec2;

/// A car starts to steer this far before a bend in its road.
const CURVE_M: f32 = 4.0;

pub struct TrafficLane {
    /// The way that a car's middle goes.
    pub line: Polyline,
    /// Half a car's length and width.
    pub half: Vec2,
    pub road: Road,
}

/// A stretch of a path that every car of one lane takes for a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub along_m: [f32; 2],
    /// From the car's departure.
    after_s: [f32; 2],
}

/// The shares of a segment between which it is inside a box about the origin.
fn clip(segment: Segment, half: Vec2) -> Option<[f32; 2]> {
    let (mut enters, mut leaves) = (0.0_f32, 1.0_f32);
    for axis in 0..2 {
        let (from, span) = (segment.from[axis], segment.span()[axis]);
        if span.abs() < 1e-6 {
            (from.abs() < half[axis]).then_some(())?;
        } else {
            let [a, b] = [-half[axis], half[axis]].map(|edge| (edge - from) / span);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        }
    }
    (enters < leaves).then_some([enters, leaves])
}

/// Where a path crosses any of these lanes, in order.
pub fn crossings<'a>(lanes: &'a [TrafficLane], path: &Polyline, margin_m: f32) -> Vec<(&'a TrafficLane, Crossing)> {
    let mut all: Vec<_> =
        lanes.iter().flat_map(|lane| lane.crossings(path, margin_m).into_iter().map(move |one| (lane, one))).collect();
    all.sort_by(|a, b| a.1.along_m[0].total_cmp(&b.1.along_m[0]));
    all
}

impl TrafficLane {
    pub fn new(road: &Road, floor: &Floor) -> Option<Self> {
        let points: Vec<_> = road.points.iter().map(|&point| floor.local(point)).collect();
        let half = glam::dvec2(road.car_length_m, road.car_width_m).as_vec2() / 2.0;
        Some(Self { line: Polyline::rounded(&points, CURVE_M)?, half, road: road.clone() })
    }

    /// The number of each car that is on the road, and how far it has come.
    pub fn cars_at(&self, time_s: f64) -> impl Iterator<Item = (u64, f32)> {
        let departed = self.road.departures(time_s - f64::from(self.line.length_m()) / self.road.speed, time_s);
        departed.map(move |(number, left_s)| (number, ((time_s - left_s) * self.road.speed) as f32))
    }

    /// How far a point is from the ground that cars sweep, which is negative on it; and the unit direction away.
    pub fn distance_to(&self, point: Vec2) -> (f32, Vec2) {
        let (foot, direction) = self.line.at(self.line.along_m(point));
        let beyond = Vec2::new(direction.dot(point - foot), direction.perp_dot(point - foot));
        let outside = beyond.abs() - self.half;
        (
            outside.max(Vec2::ZERO).length() + outside.y.min(0.0) * f32::from(outside.x < 0.0),
            direction.perp() * beyond.y.signum(),
        )
    }

    /// Where a path comes within `margin_m` of the cars, in order. A path that starts there has been there for ever.
    fn crossings(&self, path: &Polyline, margin_m: f32) -> Vec<Crossing> {
        let (grown, mut found) = (self.half + margin_m, Vec::<Crossing>::new());
        for (path_m, step) in path.pieces() {
            for (road_m, piece) in self.line.pieces() {
                let ((direction, length_m), middle) =
                    (piece.span().normalize_and_length(), piece.from.midpoint(piece.to));
                let local = |point: Vec2| Vec2::new(direction.dot(point - middle), direction.perp_dot(point - middle));
                let step_here = Segment { from: local(step.from), to: local(step.to) };
                let Some(shares) = clip(step_here, grown + Vec2::X * length_m / 2.0) else { continue };
                let [a, b] = shares.map(|share| step_here.from.x + step_here.span().x * share + length_m / 2.0);
                let covered_m = [a.min(b) - grown.x, a.max(b) + grown.x].map(|at_m| road_m + at_m.clamp(0.0, length_m));
                let along_m = shares.map(|share| path_m + share * step.span().length());
                let along_m = [if along_m[0] == 0.0 { -1.0 } else { along_m[0] }, along_m[1]];
                found.push(Crossing { along_m, after_s: covered_m.map(|at_m| at_m / self.road.speed as f32) });
            }
        }
        found.sort_by(|a, b| a.along_m[0].total_cmp(&b.along_m[0]));
        found.dedup_by(|next, kept| {
            let joins = next.along_m[0] <= kept.along_m[1] + 0.01;
            if joins {
                kept.along_m[1] = kept.along_m[1].max(next.along_m[1]);
                kept.after_s = [kept.after_s[0].min(next.after_s[0]), kept.after_s[1].max(next.after_s[1])];
            }
            joins
        });
        found
    }

    /// The rectangle of each car that takes a crossing within `horizon_s`, with times counted from `now_s`.
    pub fn blocked(&self, crossing: Crossing, now_s: f64, horizon_s: f64) -> impl Iterator<Item = Blocked> {
        let after_s = crossing.after_s.map(f64::from);
        self.road.departures(now_s - after_s[1], now_s + horizon_s - after_s[0]).map(move |(_, left_s)| Blocked {
            along_m: crossing.along_m.map(f64::from),
            during_s: after_s.map(|after_s| left_s + after_s - now_s),
        })
    }

    /// A place where cars would drive through a solid. A road may start and end off the floor.
    pub fn obstruction(&self, floor: &Floor) -> Option<Vec2> {
        const STRAND_M: f32 = 0.08;
        let strands = (self.half.y / STRAND_M).ceil();
        (-strands as i32..=strands as i32).find_map(|strand| {
            let aside_m = (self.half.y - 0.01) * strand as f32 / strands;
            let ends = self.line.pieces().flat_map(|(_, piece)| {
                [piece.from, piece.to].map(|end| end + piece.span().normalize().perp() * aside_m)
            });
            let strand = Polyline::new(&ends.collect::<Vec<_>>())?;
            // Each wall that the strand crosses: how far along, and whether that is onto the floor.
            let crossed = strand.pieces().flat_map(|(start_m, piece)| {
                floor.walls.all.iter().filter(move |wall| wall.line.crosses(piece)).map(move |wall| {
                    let (before, after) = (wall.line.side(piece.from), wall.line.side(piece.to));
                    (start_m + piece.span().length() * before / (before - after), after > 0.0)
                })
            });
            let (enters, leaves): (Vec<_>, Vec<_>) = crossed.partition(|crossing| crossing.1);
            let first_off_m = leaves.iter().map(|crossing| crossing.0).reduce(f32::min)?;
            enters.iter().any(|crossing| crossing.0 > first_off_m).then(|| strand.at(first_off_m).0)
        })
    }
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
