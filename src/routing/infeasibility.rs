//! The reasons why a scene with valid values may still not work as it was meant to.

use crate::scene::{Problem, SHADOW_REACH_M, Severity};
use glam::DVec2;

/// A longer step than this lets bodies overlap.
pub(super) const MAX_STEP_S: f64 = 0.1;

/// A fault that shows once a scene's floor and routes are built.
///
/// Each `at` is where on the plan to look, in the scene's coordinates. A `target` is a label such as `goal "Exit"`.
#[derive(Debug, thiserror::Error)]
pub(super) enum Infeasibility {
    #[error("there is no floor to walk on")]
    NoFloor,
    #[error("door \"{door}\" is not on a wall; move it onto one, or give it a `frame`")]
    DoorOffWall { door: String, at: DVec2 },
    #[error("{target} is inside a wall or off the floor")]
    TargetOffFloor { target: String, is_used: bool, at: DVec2 },
    #[error("road \"{road}\" runs through a wall at ({:.1}, {:.1})", .at.x, .at.y)]
    RoadThroughWall { road: String, at: DVec2 },
    #[error("shadow \"{shadow}\" is not within {SHADOW_REACH_M} m of a corner, so it does nothing")]
    ShadowOffCorner { shadow: String, at: DVec2 },
    #[error("zone \"{zone}\" has a speed factor of 0, and will hold whoever steps in")]
    ZoneStopsPeople { zone: String, at: DVec2 },
    #[error("a step above {MAX_STEP_S} s is too coarse for a crowd: bodies will overlap")]
    StepTooLong,
    #[error("spawn \"{spawn}\" is inside a wall or off the floor")]
    SpawnOffFloor { spawn: String, at: DVec2 },
    #[error("spawn \"{spawn}\" has no route to {} for a body {body_width_m:.2} m wide", .targets.join(" or "))]
    NoRoute { spawn: String, targets: Vec<String>, body_width_m: f32, at: DVec2 },
    #[error("part of spawn \"{spawn}\" is cut off from its route, and nobody is placed there")]
    SpawnPartlyCutOff { spawn: String, at: DVec2 },
    #[error("spawn \"{spawn}\" has room for {fitted} people on its {area_m2:.2} m², not {wanted}")]
    SpawnTooSmall { spawn: String, fitted: u64, wanted: u64, area_m2: f32, at: DVec2 },
}

impl From<Infeasibility> for Problem {
    fn from(fault: Infeasibility) -> Self {
        use Infeasibility as Fault;
        let (severity, place) = match fault {
            Fault::NoFloor => (Severity::Error, None),
            Fault::StepTooLong => (Severity::Warning, None),
            Fault::DoorOffWall { at, .. }
            | Fault::TargetOffFloor { is_used: true, at, .. }
            | Fault::RoadThroughWall { at, .. }
            | Fault::SpawnOffFloor { at, .. }
            | Fault::NoRoute { at, .. }
            | Fault::SpawnTooSmall { at, .. } => (Severity::Error, Some(at)),
            Fault::TargetOffFloor { is_used: false, at, .. }
            | Fault::ShadowOffCorner { at, .. }
            | Fault::ZoneStopsPeople { at, .. }
            | Fault::SpawnPartlyCutOff { at, .. } => (Severity::Warning, Some(at)),
        };
        Self { severity, message: fault.to_string(), place }
    }
}
