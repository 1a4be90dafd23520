//! Fruin's (1971) levels of service, A to F, by the area of floor that each person has.
//!
//! That area is their Voronoi cell, cut off by walls and at [`MAX_REACH_M`], as in Steffen and Seyfried (2010). It is
//! summed over a fan of rays. Fruin gives a scale each for walkways, stairs and queues, and everyone is judged on the
//! one for what they are doing.

use crate::geometry::{Floor, Segment};
use crate::sim::{BuiltScene, Clock, Crowd, Motion, SimStep, Snapshots, Status, StepPhase, par_for_each};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

/// Everyone's level is found this often, in simulated time.
pub(super) const SAMPLE_INTERVAL_S: f64 = 0.5;
/// Floor farther than this from someone is not theirs. One person alone in a passage 1 m wide is still at level A.
const MAX_REACH_M: f32 = 2.0;
const RAY_COUNT: usize = 24;
const M2_PER_FT2: f32 = 0.092_903;

/// A level of service, from free movement at A to a crush at F.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Level {
    #[default]
    A,
    B,
    C,
    D,
    E,
    F,
}

impl Level {
    pub const ALL: [Self; 6] = [Self::A, Self::B, Self::C, Self::D, Self::E, Self::F];

    /// Returns its customary colour, from blue to red.
    pub fn rgb(self) -> [u8; 3] {
        [[69, 117, 210], [116, 200, 226], [110, 190, 100], [250, 222, 80], [245, 140, 50], [200, 30, 40]][self as usize]
    }
}

/// One of Fruin's three scales.
#[derive(Clone, Copy)]
pub(super) enum Scale {
    Walkway,
    Stair,
    Queue,
}

impl Scale {
    /// Returns the least area a person of each level from A to E. Fruin gives them in square feet.
    pub fn min_areas_m2(self) -> [f32; 5] {
        let square_feet = match self {
            Self::Walkway => [35.0, 25.0, 15.0, 10.0, 5.0],
            Self::Stair => [20.0, 15.0, 10.0, 7.0, 4.0],
            Self::Queue => [13.0, 10.0, 7.0, 3.0, 2.0],
        };
        square_feet.map(|area| area * M2_PER_FT2)
    }

    fn level(self, area_m2: f32) -> Level {
        Level::ALL[self.min_areas_m2().iter().filter(|&&min_m2| area_m2 < min_m2).count()]
    }
}

/// Someone's level of service when it was last sampled.
#[derive(Component, Clone, Copy, Default)]
pub struct LevelOfService(pub Level);

/// The time that people have spent at each level so far, added up over everyone, from A to F.
#[derive(Resource, Clone, Default)]
pub struct TimeAtLevels(pub [f64; 6]);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<LevelOfService>().register_resource_snapshot::<TimeAtLevels>();
    let is_due = |clock: Res<Clock>| clock.is_multiple_of(SAMPLE_INTERVAL_S);
    app.add_systems(SimStep, sample_levels.run_if(is_due).in_set(StepPhase::Measure));
}

/// Returns the time that one sample stands for, which is a whole number of steps.
pub(super) fn sample_duration_s(clock: &Clock) -> f64 {
    (SAMPLE_INTERVAL_S / clock.step_s).round().max(1.0) * clock.step_s
}

fn sample_levels(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut time_at_levels: ResMut<TimeAtLevels>,
    mut people: Query<(&Motion, &Status, &mut LevelOfService)>,
) {
    par_for_each(&mut people, |(motion, status, mut level)| {
        // The crowd is as it was before this step's move.
        let position = motion.previous_position;
        let mut zones = built.scene.zones.iter().zip(built.zones.iter());
        let scale = if *status == Status::Waiting {
            Scale::Queue
        } else if zones.any(|(zone, region)| zone.slope.is_some() && region.contains(position)) {
            Scale::Stair
        } else {
            Scale::Walkway
        };
        let others_within = |range_m| crowd.within(position, range_m).map(|other| other.position);
        level.0 = scale.level(own_area_m2(&built.floor, position, others_within));
    });
    let mut counts = [0_u32; 6];
    for (_, _, level) in &people {
        counts[level.0 as usize] += 1;
    }
    for (time_s, count) in time_at_levels.0.iter_mut().zip(counts) {
        *time_s += f64::from(count) * sample_duration_s(&clock);
    }
}

/// How far a cell reaches along each ray, kept as the inverse so that cutting it takes no division.
struct Cell([f32; RAY_COUNT]);

/// The x and the y of each ray's unit direction. None lies along an axis, where walls often do.
static RAYS: LazyLock<[[f32; RAY_COUNT]; 2]> = LazyLock::new(|| {
    let angle = |index: usize| TAU * (index as f32 + 0.5) / RAY_COUNT as f32;
    [f32::cos, f32::sin].map(|part| std::array::from_fn(|index| part(angle(index))))
});

impl Cell {
    /// Cuts off what lies beyond the line that passes through `foot`, at right angles to the way there.
    fn cut(&mut self, foot: Vec2) {
        let [xs, ys] = &*RAYS;
        let inverse = foot / foot.length_squared();
        for ((reach, x), y) in self.0.iter_mut().zip(xs).zip(ys) {
            *reach = reach.max(inverse.x * x + inverse.y * y);
        }
    }

    /// Cuts off what a wall hides. Its ends are measured from the cell's centre, which is on its left.
    fn cut_by_wall(&mut self, wall: Segment) {
        let [xs, ys] = &*RAYS;
        let inverse = -wall.span().perp() / wall.from.perp_dot(wall.to);
        for ((reach, &x), &y) in self.0.iter_mut().zip(xs).zip(ys) {
            let ray = Vec2::new(x, y);
            if wall.from.perp_dot(ray) >= 0.0 && ray.perp_dot(wall.to) >= 0.0 {
                *reach = reach.max(inverse.dot(ray));
            }
        }
    }

    fn max_reach_m(&self) -> f32 {
        self.0.into_iter().fold(f32::MAX, f32::min).recip()
    }

    fn area_m2(&self) -> f32 {
        self.0.iter().map(|inverse| (inverse * inverse).recip()).sum::<f32>() * PI / RAY_COUNT as f32
    }
}

/// Returns the area of the floor that is in sight of `centre` and nearer to it than to anyone else.
fn own_area_m2<I: Iterator<Item = Vec2>>(floor: &Floor, centre: Vec2, others_within: impl Fn(f32) -> I) -> f32 {
    /// In a crowd, those within this range are all that bound a cell.
    const FIRST_RANGE_M: f32 = 1.5;
    let walls = floor.walls.near(centre).map(|(_, wall)| wall.line).filter(|wall| wall.side(centre) > 0.0);
    let mut cell = Cell([MAX_REACH_M.recip(); RAY_COUNT]);
    for wall in walls.clone() {
        cell.cut_by_wall(Segment { from: wall.from - centre, to: wall.to - centre });
    }
    let cut_by_others = |cell: &mut Cell, from_m: f32, to_m: f32| {
        for other in others_within(to_m).filter(|other| other.distance_squared(centre) > from_m * from_m) {
            if !walls.clone().any(|wall| wall.crosses(Segment { from: centre, to: other })) {
                cell.cut((other - centre) / 2.0);
            }
        }
    };
    cut_by_others(&mut cell, 0.0, FIRST_RANGE_M);
    let range_m = 2.0 * cell.max_reach_m();
    if range_m > FIRST_RANGE_M {
        cut_by_others(&mut cell, 0.999 * FIRST_RANGE_M, range_m);
    }
    cell.area_m2()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulate;
    use crate::testing::{scene, take_steps};

    fn area_among(storey: &str, centre: Vec2, others: &[Vec2]) -> f32 {
        let built = BuiltScene::new(scene(&format!("floor: ({storey})")));
        own_area_m2(&built.floor, centre, |range_m| {
            others.iter().copied().filter(move |it| it.distance(centre) < range_m)
        })
    }

    #[test]
    fn people_on_a_lattice_each_have_one_square_of_it() {
        let levels = [Level::F, Level::E, Level::D, Level::C, Level::B, Level::A];
        for (pitch_m, level) in [0.5_f32, 0.8, 1.1, 1.3, 1.7, 2.0].into_iter().zip(levels) {
            let offsets = (0..81).map(|index| IVec2::new(index % 9 - 4, index / 9 - 4).as_vec2() * pitch_m);
            let others: Vec<_> = offsets.map(|offset| Vec2::from_angle(0.3).rotate(offset) + 10.0).collect();
            let area_m2 = area_among("tiles: (floor: [((0, 0), (20, 20))])", Vec2::splat(10.0), &others);
            assert!((area_m2 / pitch_m.powi(2) - 1.0).abs() < 0.03, "{area_m2} m² at {pitch_m} m");
            assert_eq!(Scale::Walkway.level(area_m2), level);
        }
    }

    #[test]
    fn walls_bound_the_area_and_those_behind_them_take_none_of_it() {
        let cubicle = "areas: [(shape: Rect((0, 0), (1, 1.5))), (shape: Rect((1.05, 0), (5, 1.5)))]";
        let area_m2 = area_among(cubicle, Vec2::new(0.4, 0.7), &[Vec2::new(1.25, 0.7)]);
        assert!((area_m2 / 1.5 - 1.0).abs() < 0.03, "got {area_m2}");
    }

    #[test]
    fn the_same_room_is_judged_by_the_scale_for_what_people_do_in_it() {
        // One person has 1.1 m² for 2 s.
        let stair = "zones: [(area: Rect((0, 0), (2, 2)), slope: ())]";
        for (spawn, zones, level) in
            [("", "", Level::D), ("", stair, Level::C), ("premovement_s: Fixed(9)", "", Level::B)]
        {
            let mut simulation = simulate(BuiltScene::new(scene(&format!(
                "floor: (areas: [(shape: Rect((0, 0), (1, 1.1)))]),
                 spawns: [(area: Circle((0.5, 0.55), 0.01), count: 1, to: Nowhere, {spawn})], {zones}"
            ))));
            take_steps(&mut simulation, 40);
            let expected = Level::ALL.map(|other| if other == level { 2.0 } else { 0.0 });
            assert_eq!(simulation.world().resource::<TimeAtLevels>().0, expected);
        }
    }
}
