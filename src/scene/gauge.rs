//! Objects that change nobody's behaviour: measurement lines and areas, and pictures to trace.

use super::shape::Shape;
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// A place where flow or density is measured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gauge {
    #[serde(default)]
    pub name: String,
    pub over: Extent,
}

/// The line or area that a gauge measures over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Extent {
    /// Counts each person once, when they first cross it.
    Line(DVec2, DVec2),
    /// Counts the people whose centre is inside it.
    Area(Shape),
}

/// A PNG or JPEG picture that is shown on the floor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Underlay {
    pub name: String,
    /// The picture's path. A relative one starts from the scene's folder.
    pub file: String,
    /// The position of the picture's lower left corner.
    pub at: DVec2,
    pub width_m: f64,
    /// From 0, invisible, to 1, opaque.
    pub opacity: f64,
}

impl Default for Underlay {
    fn default() -> Self {
        Self { name: String::new(), file: String::new(), at: DVec2::ZERO, width_m: 24.0, opacity: 0.5 }
    }
}
