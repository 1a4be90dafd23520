//! The rows of the form for a spawn.

use crate::gui::widgets::fields::{self, MAX_TIME_S, TIME_RANGE_S, drag_value, number, optional, row};
use crate::gui::widgets::scene_fields::{self, distribution};
use crate::scene::{
    DEFAULT_RADIUS_M, DEFAULT_SPEED, Destination, Distribution, Flow, ObjectKind, RADIUS_LIMITS, Route, SPEED_LIMITS,
    Scene, Spawn, Urgent,
};
use bevy_egui::egui::Ui;

pub fn spawn_rows(ui: &mut Ui, spawn: &mut Spawn, scene: &Scene) {
    number(ui, "People", &mut spawn.count, 0..=1_000_000, "");
    flow_rows(ui, &mut spawn.flows);
    scene_fields::population(ui, &mut spawn.population, scene);
    route_rows(ui, spawn, scene);
    group_and_urgency_rows(ui, spawn);
    fields::checkbox(ui, "Head straight", &mut spawn.target_flow);
    distribution(ui, "Set off after", &mut spawn.premovement_s, TIME_RANGE_S, " s");
    let initial_speed = Distribution::Normal { mean: DEFAULT_SPEED, sd: 0.18 };
    if let Some(speed) = optional(ui, "State a speed", &mut spawn.speed, initial_speed) {
        distribution(ui, "Speed", speed, SPEED_LIMITS, " m/s");
    }
    let initial_awareness = Distribution::Uniform { min: 0.2, max: 0.6 };
    if let Some(awareness) = optional(ui, "State awareness", &mut spawn.awareness, initial_awareness) {
        distribution(ui, "Awareness", awareness, 0.0..=1.0, "");
    }
    if let Some(radius_m) = optional(ui, "State a size", &mut spawn.radius_m, Distribution::Fixed(DEFAULT_RADIUS_M)) {
        distribution(ui, "Body radius", radius_m, RADIUS_LIMITS, " m");
    }
}

/// People are urgent, or in groups, or neither, so ticking one of these clears the other.
fn group_and_urgency_rows(ui: &mut Ui, spawn: &mut Spawn) {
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

/// Shows the flows of people who enter over time, and a button that adds one after the last.
fn flow_rows(ui: &mut Ui, flows: &mut Vec<Flow>) {
    let mut removed = None;
    for (index, flow) in flows.iter_mut().enumerate() {
        row(ui, &format!("Flow {}", index + 1), |ui| {
            drag_value(ui, &mut flow.count, 0..=1_000_000, " people");
            if fields::remove_button(ui, "Remove this flow") {
                removed = Some(index);
            }
        });
        row(ui, "  during", |ui| {
            drag_value(ui, &mut flow.from_s, 0.0..=flow.to_s, "");
            ui.weak("to");
            drag_value(ui, &mut flow.to_s, flow.from_s..=MAX_TIME_S, " s");
        });
    }
    if let Some(index) = removed {
        flows.remove(index);
    }
    row(ui, "", |ui| {
        if ui.button("Add a flow").on_hover_text("More people, who enter over time").clicked() {
            let from_s = flows.last().map_or(0.0, |flow| flow.to_s);
            flows.push(Flow { count: 30, from_s, to_s: from_s + 30.0 });
        }
    });
}

/// Shows the spawn's routes as one list, however the spawn holds them.
fn route_rows(ui: &mut Ui, spawn: &mut Spawn, scene: &Scene) {
    let original = if spawn.routes.is_empty() { spawn.routes_in_use() } else { spawn.routes.clone() };
    let mut routes = original.clone();
    let mut removed = None;
    for (index, route) in routes.iter_mut().enumerate() {
        if original.len() > 1 {
            row(ui, &format!("Route {}", index + 1), |ui| {
                ui.weak("weight");
                drag_value(ui, &mut route.weight, 0.0..=1000.0, "");
                if fields::remove_button(ui, "Remove this route") {
                    removed = Some(index);
                }
            });
        }
        fields::name_list(ui, "Via", &mut route.via, &scene.names(ObjectKind::Waypoint));
        if route.via.len() > 1 {
            number(ui, "Laps", &mut route.laps, 1..=100_000, "");
        }
        scene_fields::destination(ui, &mut route.to, scene);
    }
    if let Some(index) = removed {
        routes.remove(index);
    }
    row(ui, "", |ui| {
        if ui.button("Add a route").on_hover_text("Split the people between routes, by weight").clicked() {
            routes.push(Route { weight: original[0].weight, ..Route::default() });
        }
    });
    if routes != original {
        set_routes(spawn, routes);
    }
}

/// Stores a single route in the spawn's own `via`, `laps` and `to`, and several in its `routes`.
fn set_routes(spawn: &mut Spawn, routes: Vec<Route>) {
    if let [only] = &routes[..] {
        spawn.via = only.via.clone();
        spawn.laps = only.laps;
        spawn.to = only.to.clone();
        spawn.routes = Vec::new();
    } else {
        spawn.via = Vec::new();
        spawn.laps = 1;
        spawn.to = Destination::Nearest;
        spawn.routes = routes;
    }
}
