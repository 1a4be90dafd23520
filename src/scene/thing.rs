//! The named things of a scene, handled alike.

use super::*;
use glam::DVec2;

/// Declares each kind of thing with the list that holds it.
macro_rules! things {
    ($($kind:ident($value:ty) in $($list:ident).+;)+) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Thing {
            $($kind($value),)+
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Kind {
            $($kind,)+
        }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind,)+];
        }

        impl Thing {
            pub fn kind(&self) -> Kind {
                match self { $(Self::$kind(_) => Kind::$kind,)+ }
            }

            pub fn name(&self) -> &str {
                match self { $(Self::$kind(thing) => &thing.name,)+ }
            }

            pub fn name_mut(&mut self) -> &mut String {
                match self { $(Self::$kind(thing) => &mut thing.name,)+ }
            }
        }

        impl Scene {
            pub(crate) fn names(&self, kind: Kind) -> Vec<&str> {
                match kind { $(Kind::$kind => self.$($list).+.iter().map(|thing| thing.name.as_str()).collect(),)+ }
            }

            pub(super) fn names_mut(&mut self, kind: Kind) -> Vec<&mut String> {
                match kind { $(Kind::$kind => self.$($list).+.iter_mut().map(|thing| &mut thing.name).collect(),)+ }
            }

            pub(crate) fn things(&self, kind: Kind) -> Box<dyn DoubleEndedIterator<Item = Thing> + '_> {
                match kind { $(Kind::$kind => Box::new(self.$($list).+.iter().cloned().map(Thing::$kind)),)+ }
            }

            pub(crate) fn thing(&self, kind: Kind, name: &str) -> Option<Thing> {
                match kind { $(Kind::$kind => self.$($list).+.iter().find(|thing| thing.name == name).cloned().map(Thing::$kind),)+ }
            }

            /// Replaces the thing of that kind and name, or else adds it.
            pub(super) fn put(&mut self, thing: Thing) {
                match thing {
                    $(Thing::$kind(new) => match self.$($list).+.iter_mut().find(|old| old.name == new.name) {
                        Some(old) => *old = new,
                        None => self.$($list).+.push(new),
                    },)+
                }
            }

            pub(super) fn remove(&mut self, kind: Kind, name: &str) {
                match kind { $(Kind::$kind => self.$($list).+.retain(|thing| thing.name != name),)+ }
            }
        }
    };
}

things! {
    Spawn(Spawn) in spawns;
    Goal(Goal) in goals;
    Stressor(Stressor) in stressors;
    Waypoint(Waypoint) in waypoints;
    Zone(Zone) in zones;
    Road(Road) in roads;
    Gauge(Gauge) in gauges;
    Underlay(Underlay) in underlays;
    Door(Door) in floor.doors;
    Wall(Wall) in floor.walls;
    Obstacle(Area) in floor.obstacles;
    Area(Area) in floor.areas;
    Shadow(Shadow) in floor.shadows;
    Population(Population) in populations;
}

impl Kind {
    /// In lower case.
    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Thing {
    pub fn shape_mut(&mut self) -> Option<&mut Shape> {
        match self {
            Self::Spawn(Spawn { area, .. })
            | Self::Goal(Goal { area, .. })
            | Self::Waypoint(Waypoint { area, .. })
            | Self::Zone(Zone { area, .. })
            | Self::Obstacle(Area { shape: area, .. })
            | Self::Area(Area { shape: area, .. })
            | Self::Gauge(Gauge { over: Extent::Area(area), .. })
            | Self::Stressor(Stressor { source: Source::Area(area), .. }) => Some(area),
            _ => None,
        }
    }

    /// The points that place it. Moving them all moves the thing.
    pub fn points_mut(&mut self) -> Vec<&mut DVec2> {
        match self {
            Self::Door(Door { at, .. }) | Self::Shadow(Shadow { at, .. }) | Self::Underlay(Underlay { at, .. }) => {
                vec![at]
            }
            Self::Gauge(Gauge { over: Extent::Line(from, to), .. }) => vec![from, to],
            Self::Wall(Wall { points, .. }) | Self::Road(Road { points, .. }) => points.iter_mut().collect(),
            Self::Stressor(Stressor { source, path, .. }) => {
                let own = match source {
                    Source::Point { at, .. } => vec![at],
                    Source::Area(shape) => shape.points_mut(),
                    Source::Deadline { .. } => Vec::new(),
                };
                own.into_iter().chain(path.iter_mut().flat_map(|path| &mut path.points)).collect()
            }
            other => other.shape_mut().map(Shape::points_mut).unwrap_or_default(),
        }
    }

    pub fn moved(mut self, by: DVec2) -> Self {
        self.points_mut().into_iter().for_each(|point| *point += by);
        self
    }

    /// The middle of its points, if it has a place.
    pub fn centre(&self) -> Option<DVec2> {
        shape::bounds(self.clone().points_mut().into_iter().map(|point| *point)).map(|(min, max)| min.midpoint(max))
    }
}
