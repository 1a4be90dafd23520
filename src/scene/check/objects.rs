//! The range checks of stressors, roads, gauges and underlays.

use super::checker::{Checker, MAX_LENGTH_M, MAX_TIME_S, TIME_LIMITS_S};
use super::error::Fault;
use crate::scene::gauge::{Extent, Gauge, Underlay};
use crate::scene::object::ObjectKind;
use crate::scene::road::Road;
use crate::scene::stressor::{Source, Stressor};

pub fn check_stressor(check: &mut Checker, stressor: &Stressor) {
    match &stressor.source {
        Source::Area(shape) => check.begin_area(ObjectKind::Stressor, &stressor.name, shape),
        &Source::Point { at, radius_m } => {
            check.begin_point(ObjectKind::Stressor, &stressor.name, at);
            check.range("radius_m", radius_m, 0.01..=MAX_LENGTH_M);
        }
        &Source::Deadline { by_s, .. } => {
            check.begin_object(ObjectKind::Stressor, &stressor.name, None);
            check.range("by_s", by_s, TIME_LIMITS_S);
            if stressor.growth.is_some() || stressor.path.is_some() {
                check.report(Fault::MovingDeadline);
            }
        }
    }
    check.range("magnitude", stressor.magnitude, 0.0..=100.0);
    check.range("repulsion", stressor.repulsion, 0.0..=10.0);
    check.range("from_s", stressor.from_s, TIME_LIMITS_S);
    if let Some(until_s) = stressor.until_s {
        check.range("until_s", until_s, stressor.from_s..=MAX_TIME_S);
    }
    if let Some(growth) = stressor.growth {
        check.range("growth.speed", growth.speed, 0.0..=100.0);
        check.range("growth.by_m", growth.by_m, 0.0..=MAX_LENGTH_M);
    }
    if let Some(path) = &stressor.path {
        check.range("path.speed", path.speed, 0.0..=100.0);
        check.points(&path.points);
    }
}

pub fn check_road(check: &mut Checker, road: &Road) {
    check.begin_object(ObjectKind::Road, &road.name, road.points.first().copied());
    check.points(&road.points);
    let length_m: f64 = road.points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    check.range("the length", length_m, 0.5..=MAX_LENGTH_M);
    check.range("speed", road.speed, 0.1..=50.0);
    check.range("first_s", road.first_s, -MAX_TIME_S..=MAX_TIME_S);
    check.range("every_s", road.every_s, 0.5..=MAX_TIME_S);
    check.range("car_length_m", road.car_length_m, 0.5..=100.0);
    check.range("car_width_m", road.car_width_m, 0.3..=5.0);
    let car_spacing_m = road.speed * road.every_s;
    if check.is_clean() {
        let cars_at_once = (length_m / car_spacing_m).ceil().min(road.cars.map_or(f64::MAX, f64::from));
        check.range("the number of cars on it at once", cars_at_once, 0.0..=1000.0);
    }
    if road.cars.is_none_or(|cars| cars > 1) && car_spacing_m < road.car_length_m {
        check.report(Fault::OverlappingCars { every_s: road.every_s, speed: road.speed });
    }
}

pub fn check_gauge(check: &mut Checker, gauge: &Gauge) {
    match &gauge.over {
        Extent::Area(shape) => {
            check.begin_area(ObjectKind::Gauge, &gauge.name, shape);
            let (min, max) = shape.bounds();
            check.range("the narrower side", (max - min).min_element(), 0.01..=MAX_LENGTH_M);
        }
        &Extent::Line(from, to) => {
            check.begin_object(ObjectKind::Gauge, &gauge.name, Some(from));
            check.points(&[from, to]);
            check.range("the length", from.distance(to), 0.01..=MAX_LENGTH_M);
        }
    }
}

pub fn check_underlay(check: &mut Checker, underlay: &Underlay) {
    check.begin_point(ObjectKind::Underlay, &underlay.name, underlay.at);
    check.range("width_m", underlay.width_m, 0.1..=MAX_LENGTH_M);
    check.range("opacity", underlay.opacity, 0.0..=1.0);
}
