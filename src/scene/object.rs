//! The named objects of a scene as one type, so that edits and the editor can handle them all alike.

use super::gauge::{Gauge, Underlay};
use super::people::{Goal, Spawn, Waypoint, Zone};
use super::population::Population;
use super::road::Road;
use super::storey::{Area, Door, Shadow, Wall};
use super::stressor::Stressor;
use serde::{Deserialize, Serialize};
use std::fmt;
#[cfg(feature = "gui")]
use {
    super::gauge::Extent,
    super::shape::{Shape, bounds},
    super::stressor::Source,
    glam::DVec2,
};

/// Declares [`SceneObject`] and [`ObjectKind`] from one list of `Kind(Type)`. Each type must have a `name` field.
macro_rules! object_kinds {
    ($($kind:ident($value:ty),)+) => {
        /// Anything in a scene that has a name. Its kind and its name together identify it.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum SceneObject {
            $($kind($value),)+
        }

        /// Which variant a [`SceneObject`] is. Its `Display` is the lower-case noun that messages use.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum ObjectKind {
            $($kind,)+
        }

        impl ObjectKind {
            /// Every kind, in the order of declaration.
            pub const ALL: &[Self] = &[$(Self::$kind,)+];
        }

        impl SceneObject {
            pub fn kind(&self) -> ObjectKind {
                match self { $(Self::$kind(_) => ObjectKind::$kind,)+ }
            }

            pub fn name(&self) -> &str {
                match self { $(Self::$kind(object) => &object.name,)+ }
            }

            pub fn name_mut(&mut self) -> &mut String {
                match self { $(Self::$kind(object) => &mut object.name,)+ }
            }
        }
    };
}

object_kinds! {
    Spawn(Spawn),
    Goal(Goal),
    Stressor(Stressor),
    Waypoint(Waypoint),
    Zone(Zone),
    Road(Road),
    Gauge(Gauge),
    Underlay(Underlay),
    Door(Door),
    Wall(Wall),
    Obstacle(Area),
    Area(Area),
    Shadow(Shadow),
    Population(Population),
}

impl fmt::Display for ObjectKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The geometry that the editor picks and drags.
#[cfg(feature = "gui")]
impl SceneObject {
    /// Returns the area that the object covers, if it is of a kind that has one.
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

    /// Returns the points that position the object. Moving them all moves the object.
    pub fn points_mut(&mut self) -> Vec<&mut DVec2> {
        match self {
            Self::Door(Door { at, .. }) | Self::Shadow(Shadow { at, .. }) | Self::Underlay(Underlay { at, .. }) => {
                vec![at]
            }
            Self::Gauge(Gauge { over: Extent::Line(from, to), .. }) => vec![from, to],
            Self::Wall(Wall { points, .. }) | Self::Road(Road { points, .. }) => points.iter_mut().collect(),
            Self::Waypoint(Waypoint { area, queue, .. }) => area.points_mut().into_iter().chain(queue).collect(),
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

    /// Returns the object translated by `offset`.
    pub fn moved(mut self, offset: DVec2) -> Self {
        for point in self.points_mut() {
            *point += offset;
        }
        self
    }

    /// Returns the middle of the box round its points. A population or a deadline has none.
    pub fn centre(&self) -> Option<DVec2> {
        bounds(self.clone().points_mut().into_iter().map(|point| *point)).map(|(min, max)| min.midpoint(max))
    }
}
