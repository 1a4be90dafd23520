//! Things that change nobody's behaviour: places that are measured, and pictures to trace.

use super::Shape;
use glam::DVec2;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gauge {
    #[serde(default)]
    pub name: String,
    pub over: Extent,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Extent {
    /// Counts each person once, when they first cross it.
    Line(DVec2, DVec2),
    /// Counts those whose middle is in it.
    Area(Shape),
}

/// A PNG or JPEG picture that is shown on the floor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Underlay {
    pub name: String,
    /// A relative path starts from the scene's folder.
    pub file: String,
    /// Its lower left corner.
    pub at: DVec2,
    pub width_m: f64,
    pub opacity: f64,
}

impl Default for Underlay {
    fn default() -> Self {
        Self { name: String::new(), file: String::new(), at: DVec2::ZERO, width_m: 24.0, opacity: 0.5 }
    }
}
