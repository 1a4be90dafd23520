//! Form rows for the scene's own kinds of value, shared by the tools' options and the inspector.

use super::fields::{choice, drag_value, number, optional, point, row};
use crate::scene::{Destination, Distribution, ObjectKind, Road, Scene, Shape, Slope};
use bevy_egui::egui::Ui;
use glam::DVec2;
use std::mem::discriminant;
use std::ops::RangeInclusive;

const MIN_RECTANGLE_SIDE_M: f64 = 0.05;

/// The place and size of a rectangle or a circle. A polygon is changed only by its handles in the view.
pub fn shape(ui: &mut Ui, shape: &mut Shape) {
    match shape {
        Shape::Rect(a, b) => {
            let old_corner = a.min(*b);
            let old_size = (*b - *a).abs();
            let mut corner = old_corner;
            let mut size = old_size;
            point(ui, "Corner", &mut corner);
            point(ui, "Size", &mut size);
            if corner != old_corner || size != old_size {
                *a = corner;
                *b = corner + size.max(DVec2::splat(MIN_RECTANGLE_SIDE_M));
            }
        }
        Shape::Circle(centre, radius_m) => {
            point(ui, "Centre", centre);
            number(ui, "Radius", radius_m, 0.01..=1000.0, " m");
        }
        polygon => row(ui, "Shape", |ui| ui.label(format!("{} points", polygon.points_mut().len()))),
    }
}

/// Two rows for a probability distribution: one for its family, and one for its parameters.
pub fn distribution(ui: &mut Ui, label: &str, value: &mut Distribution, range: RangeInclusive<f64>, unit: &str) {
    let families = distribution_families(*value, &range);
    choice(ui, label, value, families);
    ui.label("");
    ui.push_id((label, "values"), |ui| ui.horizontal(|ui| distribution_parameters(ui, value, range, unit)));
    ui.end_row();
}

/// `current`, and a distribution of each other family with about the same typical value.
fn distribution_families(current: Distribution, range: &RangeInclusive<f64>) -> [(Distribution, &'static str); 6] {
    let typical = current.typical().clamp(range.start().max(0.01), *range.end());
    let min = (0.8 * typical).max(*range.start());
    let max = (1.2 * typical).min(*range.end());
    let mut families = [
        (Distribution::Fixed(typical), "Fixed"),
        (Distribution::Uniform { min, max }, "Uniform"),
        (Distribution::Normal { mean: typical, sd: typical / 8.0 }, "Normal"),
        (Distribution::LogNormal { mu: typical.ln(), sigma: 0.2 }, "Log-normal"),
        (Distribution::Gamma { shape: 4.0, scale: typical / 4.0 }, "Gamma"),
        (Distribution::Weibull { shape: 4.0, scale: typical }, "Weibull"),
    ];
    for (family, _) in &mut families {
        if discriminant(family) == discriminant(&current) {
            *family = current;
        }
    }
    families
}

fn distribution_parameters(ui: &mut Ui, value: &mut Distribution, range: RangeInclusive<f64>, unit: &str) {
    match value {
        Distribution::Fixed(value) => drag_value(ui, value, range, unit),
        Distribution::Uniform { min, max } => {
            drag_value(ui, min, *range.start()..=*max, "");
            ui.weak("to");
            drag_value(ui, max, *min..=*range.end(), unit);
        }
        Distribution::Normal { mean, sd } => {
            drag_value(ui, mean, range, "");
            ui.weak("±");
            drag_value(ui, sd, 0.0..=1000.0, unit);
        }
        Distribution::LogNormal { mu, sigma } => {
            ui.weak("μ");
            drag_value(ui, mu, -10.0..=10.0, "");
            ui.weak("σ");
            drag_value(ui, sigma, 0.0..=10.0, "");
        }
        Distribution::Gamma { shape, scale } | Distribution::Weibull { shape, scale } => {
            ui.weak("shape");
            drag_value(ui, shape, 0.01..=100.0, "");
            ui.weak("×");
            drag_value(ui, scale, 0.001..=10_000.0, unit);
        }
    }
}

/// The factors on walking speed up and down a stair or a ramp.
pub fn slope_speeds(ui: &mut Ui, slope: &mut Slope) {
    number(ui, "Speed up", &mut slope.up, 0.05..=3.0, " ×");
    number(ui, "Speed down", &mut slope.down, 0.05..=3.0, " ×");
}

/// The speed, number and spacing of a road's cars.
pub fn traffic(ui: &mut Ui, road: &mut Road) {
    number(ui, "Speed", &mut road.speed, 0.1..=50.0, " m/s");
    if let Some(cars) = optional(ui, "Limit cars", &mut road.cars, 1) {
        number(ui, "Cars", cars, 0..=100_000, "");
    }
    if road.cars != Some(1) {
        number(ui, "One every", &mut road.every_s, 0.5..=3600.0, " s");
    }
}

/// A choice among the built-in populations and the scene's own.
pub fn population(ui: &mut Ui, name: &mut String, scene: &Scene) {
    let choices = scene.all_populations().into_iter().map(|population| (population.name.clone(), population.name));
    choice(ui, "Population", name, choices);
}

/// A choice of where people go: a rule, or one of the scene's goals.
pub fn destination(ui: &mut Ui, destination: &mut Destination, scene: &Scene) {
    let mut choices = vec![(Destination::Nearest, "Nearest".to_owned()), (Destination::Quickest, "Quickest".into())];
    // A set of goals can be written only in a file, but the form must be able to show it.
    if matches!(destination, Destination::NearestOf(_)) {
        choices.push((destination.clone(), destination.names().join(" or ")));
    }
    for name in scene.names(ObjectKind::Goal) {
        choices.push((Destination::Goal(name.into()), name.into()));
    }
    choices.push((Destination::Nowhere, "None: drift".into()));
    choice(ui, "Goal", destination, choices);
}
