//! The errors of a scene whose values are out of range.

use crate::scene::object::ObjectKind;
use crate::scene::problem::Problem;
use glam::{DVec2, IVec2};
use std::fmt;

/// Why a scene is not valid: one or more values that no simulation could be built on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.0.iter().map(InvalidValue::to_string).collect::<Vec<_>>().join("\n"))]
pub struct InvalidScene(Vec<InvalidValue>);

impl InvalidScene {
    /// Passes if there are no errors, so an `InvalidScene` is never empty.
    pub(super) fn unless_empty(errors: Vec<InvalidValue>) -> Result<(), Self> {
        if errors.is_empty() { Ok(()) } else { Err(Self(errors)) }
    }

    pub(super) fn into_first(mut self) -> InvalidValue {
        self.0.swap_remove(0)
    }

    /// Returns a line of a report for each invalid value.
    pub fn problems(self) -> Vec<Problem> {
        self.0.into_iter().map(Problem::from).collect()
    }
}

/// Keeps only the first invalid value, for where there is room for one line.
impl From<InvalidScene> for Problem {
    fn from(error: InvalidScene) -> Self {
        error.into_first().into()
    }
}

/// One value that is out of range, and where in the scene it is.
#[derive(Clone, Debug, PartialEq)]
pub struct InvalidValue {
    pub subject: Subject,
    pub fault: Fault,
    /// Where on the plan the subject is, if it has a position.
    pub place: Option<DVec2>,
    /// The time of the event that brings the value in, unless the scene starts with it.
    pub event_at_s: Option<f64>,
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(at_s) = self.event_at_s {
            write!(f, "event at {at_s} s: ")?;
        }
        write!(f, "{}: {}", self.subject, self.fault)
    }
}

impl std::error::Error for InvalidValue {}

impl From<InvalidValue> for Problem {
    fn from(error: InvalidValue) -> Self {
        Self { place: error.place, ..Self::error(error.to_string()) }
    }
}

/// The part of a scene that an error is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    /// An object, by its kind and name.
    Object(ObjectKind, String),
    /// A part that has no name of its own, such as `tiles` or `run`.
    Section(&'static str),
    /// A group of model parameters, such as `walking`.
    ParameterGroup(&'static str),
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Object(kind, name) if name.is_empty() => write!(f, "{kind}"),
            Self::Object(kind, name) => write!(f, "{kind} \"{name}\""),
            Self::Section(section) => f.write_str(section),
            Self::ParameterGroup(group) => write!(f, "model.{group}"),
        }
    }
}

/// What is wrong with a value, and what is allowed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("{field} {value} must be from {min} to {max}")]
    OutOfRange { field: String, value: Number, min: Number, max: Number },
    #[error("another {0} has the same name")]
    DuplicateName(ObjectKind),
    #[error("({:e}, {:e}) is no place within {max_m} m of the origin", point.x, point.y)]
    PointTooFar { point: DVec2, max_m: f64 },
    #[error("a polygon needs at least 3 points")]
    PolygonTooShort,
    #[error("a wall needs at least 2 points")]
    WallTooShort,
    #[error("the wall from {from} to {to} does not follow tile edges; make it one of floor.walls")]
    DiagonalTileWall { from: IVec2, to: IVec2 },
    #[error("the block from {from} to {to} holds no tile; give two opposite corners")]
    EmptyTileBlock { from: IVec2, to: IVec2 },
    #[error("it is {width_m:.0} m across, and the limit is {max_m} m; is it drawn in metres?")]
    FloorTooWide { width_m: f64, max_m: f64 },
    #[error("{field} min {min} must not be above max {max}")]
    MinAboveMax { field: &'static str, min: f64, max: f64 },
    #[error("{field} spread {spread} must be a number, 0 or more")]
    BadSpread { field: &'static str, spread: f64 },
    #[error("{field} shape {shape} and scale {scale} must both be positive")]
    BadShapeOrScale { field: &'static str, shape: f64, scale: f64 },
    #[error("urgent.end_speed {end_speed} must be from 0 to the top speed, {top_speed}")]
    BadEndSpeed { end_speed: f64, top_speed: f64 },
    #[error("group_size 0 is an empty group")]
    EmptyGroup,
    #[error("urgent people run alone; give `urgent` or `group_size`, not both")]
    UrgentGroup,
    #[error("at least one route needs a weight above 0")]
    NoWeightedRoute,
    #[error("give either `routes`, or `via` and `to`, not both")]
    RoutesGivenTwice,
    #[error("a `queue` needs `servers` to wait for")]
    QueueWithoutServers,
    #[error("a deadline has no place, so it cannot grow or move")]
    MovingDeadline,
    #[error("cars every {every_s} s at {speed} m/s would overlap")]
    OverlappingCars { every_s: f64, speed: f64 },
    #[error("at_s {0} must be a time, 0 or more")]
    BadEventTime(f64),
}

/// A number that keeps its own type, so that it prints as it was written: `0.1_f32` as an `f64` would not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(u64),
    F32(f32),
    F64(f64),
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            Self::F32(value) => value.fmt(f),
            Self::F64(value) => value.fmt(f),
        }
    }
}

impl From<u32> for Number {
    fn from(value: u32) -> Self {
        Self::Integer(value.into())
    }
}

impl From<u64> for Number {
    fn from(value: u64) -> Self {
        Self::Integer(value)
    }
}

impl From<f32> for Number {
    fn from(value: f32) -> Self {
        Self::F32(value)
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::F64(value)
    }
}
