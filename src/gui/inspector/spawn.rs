//! The form for a spawn.

use super::fields::{self, distribution, drag, number, optional, row};
use crate::scene::{
    DEFAULT_RADIUS_M, DEFAULT_SPEED, Destination, Distribution, Flow, ObjectKind, RADIUS_LIMITS, Route, SPEED_LIMITS,
    Scene, Spawn, Urgent,
};
use bevy_egui::egui::Ui;

pub fn rows(ui: &mut Ui, spawn: &mut Spawn, scene: &Scene) {
    number(ui, "People", &mut spawn.count, 0..=1_000_000, "");
    flows(ui, &mut spawn.flows);
    fields::population(ui, &mut spawn.population, scene);
    routes(ui, spawn, scene);
    manner(ui, spawn);
    fields::switch(ui, "Head straight", &mut spawn.target_flow);
    distribution(ui, "Set off after", &mut spawn.premovement_s, 0.0..=86_400.0, " s");
    if let Some(speed) =
        optional(ui, "State a speed", &mut spawn.speed, Distribution::Normal { mean: DEFAULT_SPEED, sd: 0.18 })
    {
        distribution(ui, "Speed", speed, SPEED_LIMITS, " m/s");
    }
    if let Some(awareness) =
        optional(ui, "State awareness", &mut spawn.awareness, Distribution::Uniform { min: 0.2, max: 0.6 })
    {
        distribution(ui, "Awareness", awareness, 0.0..=1.0, "");
    }
    if let Some(radius_m) = optional(ui, "State a size", &mut spawn.radius_m, Distribution::Fixed(DEFAULT_RADIUS_M)) {
        distribution(ui, "Body radius", radius_m, RADIUS_LIMITS, " m");
    }
}

/// People are urgent, or in groups, or neither.
fn manner(ui: &mut Ui, spawn: &mut Spawn) {
    if let Some(size) = optional(ui, "In groups", &mut spawn.group_size, 4) {
        number(ui, "Group size", size, 1..=200, "");
        spawn.urgent = None;
    }
    if let Some(urgent) = optional(ui, "Urgent", &mut spawn.urgent, Urgent::default()) {
        number(ui, "Top speed", &mut urgent.top_speed, urgent.end_speed.max(0.1)..=10.0, " m/s");
        number(ui, "End speed", &mut urgent.end_speed, 0.0..=urgent.top_speed, " m/s");
        number(ui, "Acceleration", &mut urgent.acceleration, 0.1..=10.0, " m/s²");
        number(ui, "Braking", &mut urgent.braking, 0.1..=10.0, " m/s²");
        spawn.group_size = None;
    }
}

fn flows(ui: &mut Ui, flows: &mut Vec<Flow>) {
    let mut number = 0;
    flows.retain_mut(|flow| {
        let mut is_kept = true;
        number += 1;
        row(ui, &format!("Flow {number}"), |ui| {
            drag(ui, &mut flow.count, 0..=1_000_000, " people");
            is_kept = !ui.small_button("✖").on_hover_text("Remove this flow").clicked();
        });
        row(ui, "  during", |ui| {
            drag(ui, &mut flow.from_s, 0.0..=flow.to_s, "");
            ui.weak("to");
            drag(ui, &mut flow.to_s, flow.from_s..=86_400.0, " s");
        });
        is_kept
    });
    row(ui, "", |ui| {
        if ui.button("Add a flow").on_hover_text("More people, who enter over time").clicked() {
            let from_s = flows.last().map_or(0.0, |flow| flow.to_s);
            flows.push(Flow { count: 30, from_s, to_s: from_s + 30.0 });
        }
    });
}

/// One route is held in the spawn's `via` and `to`, and several in its `routes`.
fn routes(ui: &mut Ui, spawn: &mut Spawn, scene: &Scene) {
    let was = if spawn.routes.is_empty() { spawn.routes_in_use() } else { spawn.routes.clone() };
    let (mut routes, mut number) = (was.clone(), 0);
    routes.retain_mut(|route| {
        let mut is_kept = true;
        number += 1;
        if was.len() > 1 {
            row(ui, &format!("Route {number}"), |ui| {
                ui.weak("weight");
                drag(ui, &mut route.weight, 0.0..=1000.0, "");
                is_kept = !ui.small_button("✖").on_hover_text("Remove this route").clicked();
            });
        }
        fields::names(ui, "Via", &mut route.via, &scene.names(ObjectKind::Waypoint));
        if route.via.len() > 1 {
            fields::number(ui, "Laps", &mut route.laps, 1..=100_000, "");
        }
        fields::destination(ui, &mut route.to, scene);
        is_kept
    });
    row(ui, "", |ui| {
        if ui.button("Add a route").on_hover_text("Split the people between routes, by weight").clicked() {
            routes.push(Route { weight: was[0].weight, ..Route::default() });
        }
    });
    if routes != was {
        (spawn.via, spawn.laps, spawn.to, spawn.routes) = match &routes[..] {
            [only] => (only.via.clone(), only.laps, only.to.clone(), Vec::new()),
            _ => (Vec::new(), 1, Destination::Nearest, routes),
        };
    }
}
