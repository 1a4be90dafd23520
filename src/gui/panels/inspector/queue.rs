//! The rows for a waypoint's wait and servers, and the live plot of its queue.

use crate::analysis::QueueTotal;
use crate::gui::widgets::fields::{self, TIME_RANGE_S, number, optional};
use crate::gui::widgets::plots::{PlotLine, time_plot};
use crate::gui::widgets::scene_fields::distribution;
use crate::gui::widgets::theme;
use crate::routing::Queues;
use crate::runner::Simulation;
use crate::scene::{ObjectKind, Waypoint};
use bevy_egui::egui::Ui;

pub fn service_rows(ui: &mut Ui, waypoint: &mut Waypoint) {
    let label = if waypoint.servers.is_some() { "Service time" } else { "Wait" };
    distribution(ui, label, &mut waypoint.wait_s, TIME_RANGE_S, " s");
    let Some(servers) = optional(ui, "Has servers", &mut waypoint.servers, 1) else {
        waypoint.queue.clear();
        return;
    };
    number(ui, "Servers", servers, 1..=1000, "");
    fields::row(ui, "Line", |ui| {
        if waypoint.queue.is_empty() {
            ui.weak("finds its own way").on_hover_text("The Queue tool draws one");
        } else {
            ui.label("drawn");
            if fields::remove_button(ui, "Let the line find its own way") {
                waypoint.queue.clear();
            }
        }
    });
}

/// Plots the length of a waypoint's line, and says how long people have waited in it.
pub fn show_plot(ui: &mut Ui, simulation: &Simulation, name: &str) {
    let id = simulation.built().identities.find(ObjectKind::Waypoint, name);
    let Some(queue) = id.and_then(|id| simulation.world().resource::<Queues>().0.get(&id)) else { return };
    let total = QueueTotal::new(name, queue, simulation.time_s());
    let samples = queue.record.series.samples.iter();
    let length = PlotLine {
        name: format!("{} in line, at most {}", total.still_waiting, total.longest_length),
        colour: theme::WAYPOINT,
        points: samples.map(|&(time_s, length)| [time_s.into(), length.into()]).collect(),
    };
    time_plot(ui, "Queue", &[length]);
    if let Some(mean_wait_s) = total.mean_wait_s {
        ui.label(format!(
            "{} served; mean wait {mean_wait_s:.0} s, longest {:.0} s",
            total.served, total.longest_wait_s
        ));
    }
}
