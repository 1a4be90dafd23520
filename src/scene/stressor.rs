//! Dangers, discomforts and deadlines.

use super::{Shape, is_default};
use glam::DVec2;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stressor {
    #[serde(default)]
    pub name: String,
    pub source: Source,
    /// An intensity of 2 gives an average person full stress, and one of 0.5 is as much as they will walk into.
    #[serde(default = "one")]
    pub magnitude: f64,
    /// Scales how strongly it drives people off. At 0 it only stresses them, like an alarm bell.
    #[serde(default = "one")]
    pub repulsion: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub from_s: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub until_s: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub growth: Option<Growth>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub path: Option<Path>,
}

fn one() -> f64 {
    1.0
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Source {
    /// Strongest at a point and nothing at its radius, for those who can see the point.
    Point { at: DVec2, radius_m: f64 },
    /// The same throughout an area, walls or no walls.
    Area(Shape),
    /// Felt by whoever expects to arrive after `by_s`: the people of these spawns, or everyone.
    Deadline {
        by_s: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        spawns: Vec<String>,
    },
}

/// A point's radius or an area's edge moves outward, as a fire spreads.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Growth {
    /// In m/s.
    pub speed: f64,
    /// How far in all.
    pub by_m: f64,
}

/// A point, or the middle of an area, moves from where it is through these points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Path {
    pub points: Vec<DVec2>,
    /// In m/s.
    pub speed: f64,
    /// Returns to the start and goes round again, instead of stopping at the last point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub looped: bool,
}

impl Stressor {
    pub fn new(name: &str, source: Source) -> Self {
        Self {
            name: name.into(),
            source,
            magnitude: one(),
            repulsion: one(),
            from_s: 0.0,
            until_s: None,
            growth: None,
            path: None,
        }
    }

    pub fn is_active(&self, time_s: f64) -> bool {
        time_s >= self.from_s - 1e-9 && self.until_s.is_none_or(|until_s| time_s < until_s - 1e-9)
    }

    /// Where it starts. A deadline is nowhere.
    pub fn centre(&self) -> Option<DVec2> {
        match &self.source {
            Source::Point { at, .. } => Some(*at),
            Source::Area(shape) => Some(shape.centre()),
            Source::Deadline { .. } => None,
        }
    }

    pub fn grown_m(&self, time_s: f64) -> f64 {
        self.growth.map_or(0.0, |growth| (growth.speed * (time_s - self.from_s)).clamp(0.0, growth.by_m))
    }

    /// The points that its centre passes, from its start.
    pub fn track(&self) -> Vec<DVec2> {
        let onward =
            self.path.iter().flat_map(|path| path.points.iter().copied().chain(self.centre().filter(|_| path.looped)));
        self.centre().into_iter().chain(onward).collect()
    }

    /// How far it has moved from its start.
    pub fn shift(&self, time_s: f64) -> DVec2 {
        let (Some(path), track @ [start, .., end]) = (&self.path, &self.track()[..]) else { return DVec2::ZERO };
        let lap_m: f64 = track.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let mut left_m = path.speed * (time_s - self.from_s).max(0.0);
        if path.looped && lap_m > 0.0 {
            left_m %= lap_m;
        }
        for leg in track.windows(2) {
            if left_m < leg[0].distance(leg[1]) {
                return leg[0].move_towards(leg[1], left_m) - start;
            }
            left_m -= leg[0].distance(leg[1]);
        }
        end - start
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::scene;
    use glam::DVec2;

    #[test]
    fn a_stressor_grows_and_moves_from_the_time_it_starts() {
        let mut threat = scene(
            "stressors: [(source: Point(at: (1, 1), radius_m: 2), from_s: 10, until_s: 99, growth: (speed: 0.5, by_m: 3),
                          path: (points: [(5, 1), (5, 4)], speed: 2))]",
        )
        .stressors
        .remove(0);
        assert_eq!([9.0, 10.0, 99.0].map(|time_s| threat.is_active(time_s)), [false, true, false]);
        assert_eq!([0.0, 12.0, 50.0].map(|time_s| threat.grown_m(time_s)), [0.0, 1.0, 3.0]);
        assert_eq!(
            [11.0, 13.0, 17.0].map(|time_s| threat.shift(time_s)),
            [(2.0, 0.0), (4.0, 2.0), (4.0, 3.0)].map(DVec2::from)
        );
        // One lap is 4 + 3 + 5 m, or 6 s.
        threat.path.as_mut().unwrap().looped = true;
        assert_eq!(threat.shift(17.0), DVec2::new(2.0, 0.0));
    }
}
