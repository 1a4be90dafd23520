//! Stressors: the dangers, discomforts and deadlines that raise people's stress.

use super::defaults::is_default;
use super::shape::Shape;
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// Something that stresses people and may drive them off, such as a fire or a train's departure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stressor {
    #[serde(default)]
    pub name: String,
    pub source: Source,
    /// The intensity at the source. 2 gives an average person full stress, and 0.5 is the most that they will walk into.
    #[serde(default = "default_factor")]
    pub magnitude: f64,
    /// Scales how strongly it drives people off. At 0 it only stresses them, like an alarm bell.
    #[serde(default = "default_factor")]
    pub repulsion: f64,
    /// When it starts to act.
    #[serde(default, skip_serializing_if = "is_default")]
    pub from_s: f64,
    /// When it stops acting, if it ever does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub until_s: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub growth: Option<Growth>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub path: Option<Path>,
}

fn default_factor() -> f64 {
    1.0
}

/// Where a stressor acts, and on whom.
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

/// How a point's radius or an area's edge moves outward, as a fire spreads.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Growth {
    /// The speed of the edge, in m/s.
    pub speed: f64,
    /// The distance at which the growth stops.
    pub by_m: f64,
}

/// How a stressor moves: its centre goes from where it starts through these points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Path {
    pub points: Vec<DVec2>,
    /// The speed along the path, in m/s.
    pub speed: f64,
    /// Whether it returns to the start and goes round again, instead of stopping at the last point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub looped: bool,
}

impl Stressor {
    /// Makes a stressor of magnitude 1 that acts throughout the run and stays as it is.
    #[cfg(feature = "gui")]
    pub fn new(name: &str, source: Source) -> Self {
        Self {
            name: name.into(),
            source,
            magnitude: default_factor(),
            repulsion: default_factor(),
            from_s: 0.0,
            until_s: None,
            growth: None,
            path: None,
        }
    }

    pub fn is_active(&self, time_s: f64) -> bool {
        time_s >= self.from_s - 1e-9 && self.until_s.is_none_or(|until_s| time_s < until_s - 1e-9)
    }

    /// Returns where its centre starts. A deadline has no position.
    pub fn centre(&self) -> Option<DVec2> {
        match &self.source {
            Source::Point { at, .. } => Some(*at),
            Source::Area(shape) => Some(shape.centre()),
            Source::Deadline { .. } => None,
        }
    }

    /// Returns how far its edge has moved outward by this time.
    pub fn grown_m(&self, time_s: f64) -> f64 {
        self.growth.map_or(0.0, |growth| (growth.speed * (time_s - self.from_s)).clamp(0.0, growth.by_m))
    }

    /// Returns the points that its centre passes through, from its start, and back there if the path is looped.
    pub fn path_points(&self) -> Vec<DVec2> {
        let mut points = Vec::from_iter(self.centre());
        if let Some(path) = &self.path {
            points.extend(&path.points);
            if path.looped {
                points.extend(self.centre());
            }
        }
        points
    }

    /// Returns how far it has moved from its start by this time.
    pub fn displacement(&self, time_s: f64) -> DVec2 {
        let Some(path) = &self.path else { return DVec2::ZERO };
        let points = self.path_points();
        let [start, .., end] = points[..] else { return DVec2::ZERO };
        let lap_m: f64 = points.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let mut remaining_m = path.speed * (time_s - self.from_s).max(0.0);
        if path.looped && lap_m > 0.0 {
            remaining_m %= lap_m;
        }
        for leg in points.windows(2) {
            let leg_m = leg[0].distance(leg[1]);
            if remaining_m < leg_m {
                return leg[0].move_towards(leg[1], remaining_m) - start;
            }
            remaining_m -= leg_m;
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
        let mut stressor = scene(
            "stressors: [(source: Point(at: (1, 1), radius_m: 2), from_s: 10, until_s: 99, growth: (speed: 0.5, by_m: 3),
                          path: (points: [(5, 1), (5, 4)], speed: 2))]",
        )
        .into_inner()
        .stressors
        .remove(0);
        assert_eq!([9.0, 10.0, 99.0].map(|time_s| stressor.is_active(time_s)), [false, true, false]);
        assert_eq!([0.0, 12.0, 50.0].map(|time_s| stressor.grown_m(time_s)), [0.0, 1.0, 3.0]);
        assert_eq!(
            [11.0, 13.0, 17.0].map(|time_s| stressor.displacement(time_s)),
            [(2.0, 0.0), (4.0, 2.0), (4.0, 3.0)].map(DVec2::from)
        );
        // One lap is 4 + 3 + 5 m, or 6 s.
        stressor.path.as_mut().unwrap().looped = true;
        assert_eq!(stressor.displacement(17.0), DVec2::new(2.0, 0.0));
    }
}
