//! The collector of invalid values, with the checks and limits that several kinds of object share.

use super::error::{Fault, InvalidScene, InvalidValue, Number, Subject};
use crate::scene::distribution::Distribution;
use crate::scene::object::ObjectKind;
use crate::scene::shape::Shape;
use glam::DVec2;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// The limit on every length. At this width of floor, `f32` still resolves a millimetre.
pub const MAX_LENGTH_M: f64 = 20_000.0;
/// The limit on every time and duration.
pub const MAX_TIME_S: f64 = 1e7;
pub const TIME_LIMITS_S: RangeInclusive<f64> = 0.0..=MAX_TIME_S;
pub const ANGLE_LIMITS_DEG: RangeInclusive<f64> = -360.0..=360.0;
/// The limit on every coordinate, which leaves room for any map projection.
const MAX_COORDINATE_M: f64 = 1e8;

/// Collects invalid values. Each is put down to the subject that the latest `begin` call named.
pub struct Checker {
    subject: Subject,
    place: Option<DVec2>,
    names_seen: BTreeSet<(ObjectKind, String)>,
    errors: Vec<InvalidValue>,
}

impl Checker {
    pub fn new() -> Self {
        Self { subject: Subject::Section("scene"), place: None, names_seen: BTreeSet::new(), errors: Vec::new() }
    }

    /// Whether all has been well so far. Totals are checked only then, as a bad part would spoil its total too.
    pub fn is_clean(&self) -> bool {
        self.errors.is_empty()
    }

    pub fn finish(self) -> Result<(), InvalidScene> {
        InvalidScene::unless_empty(self.errors)
    }

    /// Moves on to a subject that has no position.
    pub fn begin(&mut self, subject: Subject) {
        self.subject = subject;
        self.place = None;
    }

    /// Moves on to an object, and checks that no other of its kind has had its name.
    pub fn begin_object(&mut self, kind: ObjectKind, name: &str, place: Option<DVec2>) {
        self.subject = Subject::Object(kind, name.into());
        self.place = place;
        if !self.names_seen.insert((kind, name.into())) {
            self.report(Fault::DuplicateName(kind));
        }
    }

    /// Moves on to an object that is at a point, and checks its name and that point.
    pub fn begin_point(&mut self, kind: ObjectKind, name: &str, point: DVec2) {
        self.begin_object(kind, name, Some(point));
        self.points(&[point]);
    }

    /// Moves on to an object that covers an area, and checks its name and its shape.
    pub fn begin_area(&mut self, kind: ObjectKind, name: &str, shape: &Shape) {
        self.begin_object(kind, name, Some(shape.centre()));
        match shape {
            &Shape::Circle(centre, radius) => {
                self.points(&[centre]);
                self.range("radius", radius, 0.001..=MAX_LENGTH_M);
            }
            _ if shape.outline().len() < 3 => self.report(Fault::PolygonTooShort),
            _ => self.points(&[shape.outline(), shape.holes().concat()].concat()),
        }
    }

    /// Records a fault of the current subject.
    pub fn report(&mut self, fault: Fault) {
        self.errors.push(InvalidValue { subject: self.subject.clone(), fault, place: self.place, event_at_s: None });
    }

    /// Checks that a value is within its limits, and returns whether it is. NaN never is.
    pub fn range<T: PartialOrd + Into<Number>>(&mut self, field: &str, value: T, limits: RangeInclusive<T>) -> bool {
        if limits.contains(&value) {
            return true;
        }
        let (min, max) = limits.into_inner();
        self.report(Fault::OutOfRange { field: field.into(), value: value.into(), min: min.into(), max: max.into() });
        false
    }

    /// Checks that points are finite and not absurdly far away. Only the first bad one is reported.
    pub fn points(&mut self, points: &[DVec2]) {
        let is_bad = |point: &DVec2| !point.is_finite() || point.abs().max_element() > MAX_COORDINATE_M;
        if let Some(point) = points.iter().copied().find(is_bad) {
            self.report(Fault::PointTooFar { point, max_m: MAX_COORDINATE_M });
        }
    }

    /// Checks that a distribution can be drawn from, and that it is centred within `limits`.
    pub fn distribution(&mut self, field: &'static str, distribution: Distribution, limits: RangeInclusive<f64>) {
        let is_positive = |value: f64| (1e-9..1e9).contains(&value);
        match distribution {
            Distribution::Uniform { min, max } if min > max => self.report(Fault::MinAboveMax { field, min, max }),
            Distribution::Uniform { min, max } => {
                if self.range(field, min, limits.clone()) {
                    self.range(field, max, limits);
                }
            }
            Distribution::Normal { sd: spread, .. } | Distribution::LogNormal { sigma: spread, .. }
                if !(0.0..1e9).contains(&spread) =>
            {
                self.report(Fault::BadSpread { field, spread });
            }
            Distribution::Gamma { shape, scale } | Distribution::Weibull { shape, scale }
                if !is_positive(shape) || !is_positive(scale) =>
            {
                self.report(Fault::BadShapeOrScale { field, shape, scale });
            }
            _ => {
                self.range(field, distribution.typical(), limits);
            }
        }
    }
}
