//! The form for a selected thing.

use super::fields::{self, choice, distribution, number, optional, point, switch};
use crate::gui::Workbench;
use crate::gui::editor::{delete_selected, duplicate_selected};
use crate::gui::workbench::Selection;
use crate::scene::{
    Culture, Door, Edit, Extent, Gauge, Growth, ObjectKind, Path, Population, RADIUS_LIMITS, SPEED_LIMITS, Scene,
    SceneObject, Source, Stressor, TRAIT_LIMITS,
};
use bevy_egui::egui::Ui;
use glam::DVec2;

const TIMES_S: std::ops::RangeInclusive<f64> = 0.0..=86_400.0;

pub fn show(ui: &mut Ui, bench: &mut Workbench, was: &SceneObject) {
    let (scene, mut thing, mut name) = (bench.session.scene(), was.clone(), was.name().to_owned());
    ui.heading(format!("{:?}", was.kind()));
    fields::form(ui, (was.kind().to_string(), was.name()), |ui| {
        fields::text(ui, "Name", &mut name);
        rows(ui, &mut thing, &scene);
        thing.shape_mut().into_iter().for_each(|shape| fields::shape(ui, shape));
    });
    if thing != *was {
        bench.edit(vec![Edit::Put(thing)]);
    }
    if name != was.name() && bench.edit(vec![Edit::Rename(was.kind(), was.name().into(), name.clone())]) {
        bench.selection = Some(Selection::SceneObject(was.kind(), name));
    }
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        if ui.button("Duplicate").on_hover_text("Ctrl+D").clicked() {
            duplicate_selected(bench);
        }
        if ui.button("Delete").on_hover_text("Del").clicked() {
            delete_selected(bench);
        }
    });
    if was.kind() == ObjectKind::Gauge {
        super::gauge::plots(ui, bench.simulation(), was.name());
    }
}

fn rows(ui: &mut Ui, thing: &mut SceneObject, scene: &Scene) {
    match thing {
        SceneObject::Spawn(spawn) => super::spawn::rows(ui, spawn, scene),
        SceneObject::Goal(goal) => flow_limit(ui, &mut goal.max_per_s),
        SceneObject::Waypoint(waypoint) => {
            distribution(ui, "Wait", &mut waypoint.wait_s, TIMES_S, " s");
            flow_limit(ui, &mut waypoint.max_per_s);
        }
        SceneObject::Zone(zone) => {
            number(ui, "Speed", &mut zone.speed_factor, 0.0..=3.0, " ×");
            if let Some(slope) = optional(ui, "Stair or ramp", &mut zone.slope, Default::default()) {
                number(ui, "Rises towards", &mut slope.rises_deg, -360.0..=360.0, "°");
                fields::slope(ui, slope);
            }
        }
        SceneObject::Stressor(stressor) => stressor_rows(ui, stressor, scene),
        SceneObject::Door(door) => door_rows(ui, door),
        SceneObject::Wall(wall) => {
            number(ui, "Thickness", &mut wall.thickness_m, 0.002..=10.0, " m");
            let length_m: f64 = wall.points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
            fields::row(ui, "Length", |ui| drop(ui.label(format!("{length_m:.2} m"))));
        }
        SceneObject::Gauge(Gauge { over: Extent::Line(from, to), .. }) => {
            point(ui, "From", from);
            point(ui, "To", to);
        }
        SceneObject::Underlay(underlay) => {
            fields::text(ui, "File", &mut underlay.file);
            point(ui, "Corner", &mut underlay.at);
            number(ui, "Width", &mut underlay.width_m, 0.1..=20_000.0, " m");
            number(ui, "Opacity", &mut underlay.opacity, 0.0..=1.0, "");
        }
        SceneObject::Road(road) => {
            fields::traffic(ui, road);
            number(ui, "First leaves", &mut road.first_s, -3600.0..=86_400.0, " s");
            number(ui, "Car length", &mut road.car_length_m, 0.5..=100.0, " m");
            number(ui, "Car width", &mut road.car_width_m, 0.3..=5.0, " m");
        }
        SceneObject::Shadow(shadow) => {
            switch(ui, "Acts", &mut shadow.enabled);
            number(ui, "Solid's angle", &mut shadow.inner_deg, 0.0..=179.0, "°");
            number(ui, "Facing", &mut shadow.facing_deg, -360.0..=360.0, "°");
            point(ui, "Corner", &mut shadow.at);
        }
        SceneObject::Population(population) => population_rows(ui, population),
        SceneObject::Obstacle(_) | SceneObject::Area(_) | SceneObject::Gauge(_) => {}
    }
}

fn flow_limit(ui: &mut Ui, max_per_s: &mut Option<f64>) {
    if let Some(rate) = optional(ui, "Limit the flow", max_per_s, 1.0) {
        number(ui, "At most", rate, 0.01..=100.0, " /s");
    }
}

fn door_rows(ui: &mut Ui, door: &mut Door) {
    switch(ui, "Open", &mut door.open);
    number(ui, "Width", &mut door.width_m, 0.1..=100.0, " m");
    point(ui, "Middle", &mut door.at);
    if let Some(frame) = &mut door.frame {
        number(ui, "Angle", &mut frame.angle_deg, -360.0..=360.0, "°");
        number(ui, "Depth", &mut frame.depth_m, 0.002..=10.0, " m");
    }
}

fn stressor_rows(ui: &mut Ui, stressor: &mut Stressor, scene: &Scene) {
    number(ui, "Strength", &mut stressor.magnitude, 0.0..=20.0, "");
    match &mut stressor.source {
        Source::Point { at, radius_m } => {
            number(ui, "Reach", radius_m, 0.1..=1000.0, " m");
            point(ui, "Centre", at);
        }
        Source::Deadline { by_s, spawns } => {
            number(ui, "Arrive by", by_s, TIMES_S, " s");
            fields::names(
                ui,
                if spawns.is_empty() { "For everyone" } else { "Only for" },
                spawns,
                &scene.names(ObjectKind::Spawn),
            );
        }
        Source::Area(_) => {}
    }
    number(ui, "Starts at", &mut stressor.from_s, 0.0..=stressor.until_s.unwrap_or(*TIMES_S.end()), " s");
    if let Some(until_s) = optional(ui, "Stops", &mut stressor.until_s, stressor.from_s + 30.0) {
        number(ui, "Stops at", until_s, stressor.from_s..=*TIMES_S.end(), " s");
    }
    let Some(centre) = stressor.centre() else { return };
    number(ui, "Drives off", &mut stressor.repulsion, 0.0..=10.0, " ×");
    if let Some(growth) = optional(ui, "Grows", &mut stressor.growth, Growth { speed: 0.1, by_m: 2.0 }) {
        number(ui, "Grows at", &mut growth.speed, 0.0..=10.0, " m/s");
        number(ui, "Grows by", &mut growth.by_m, 0.0..=1000.0, " m");
    }
    let stride = DVec2::X * 4.0;
    if let Some(path) =
        optional(ui, "Moves", &mut stressor.path, Path { points: vec![centre + stride], speed: 1.0, looped: true })
    {
        number(ui, "Moves at", &mut path.speed, 0.0..=30.0, " m/s");
        switch(ui, "Goes round", &mut path.looped);
        let mut count = path.points.len();
        number(ui, "Path points", &mut count, 1..=100, "");
        let mut next = *path.points.last().unwrap_or(&centre);
        path.points.resize_with(count, || {
            next += stride.perp();
            next
        });
    }
}

fn population_rows(ui: &mut Ui, population: &mut Population) {
    let cultures = [
        (Culture::LinearActive, "Linear-active"),
        (Culture::Reactive, "Reactive"),
        (Culture::MultiActive, "Multi-active"),
    ];
    choice(ui, "Culture", &mut population.culture, cultures);
    let mut count = population.sorts.len();
    number(ui, "Sorts of body", &mut count, 0..=20, "");
    population.sorts.resize_with(count, Default::default);
    for (sort, place) in population.sorts.iter_mut().zip(1..) {
        number(ui, &format!("{place}: share"), &mut sort.share, 0.001..=1000.0, "");
        distribution(ui, &format!("{place}: speed"), &mut sort.speed, SPEED_LIMITS, " m/s");
        distribution(ui, &format!("{place}: radius"), &mut sort.radius_m, RADIUS_LIMITS, " m");
        switch(ui, &format!("{place}: wheelchair"), &mut sort.wheelchair);
        if let Some(speed) = optional(ui, &format!("{place}: slow on slopes"), &mut sort.slope_speed, 0.4) {
            number(ui, &format!("{place}: at most"), speed, SPEED_LIMITS, " m/s");
        }
    }
    let Population { dominance, agreeableness, anxiety, mobility, energy, authority, .. } = population;
    for (name, spread) in
        crate::scene::TRAIT_NAMES.into_iter().zip([dominance, agreeableness, anxiety, mobility, energy, authority])
    {
        distribution(ui, &fields::title(name), spread, TRAIT_LIMITS, " ×");
    }
}
