//! The bar along the bottom: play, pause, step, restart, speed, the clock and the head counts.

use super::{command, pressed};
use crate::gui::{Workbench, theme};
use crate::runner::Simulation;
use crate::sim::{Entries, Status};
use bevy_egui::egui::{Align, Button, ComboBox, Key, Layout, RichText, Ui, vec2};

const SPEEDS: [f64; 8] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 32.0];

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    ui.horizontal(|ui| {
        let playback = &mut bench.session.playback;
        let by_key = pressed(ui, Key::Space);
        let play = Button::new(if playback.playing { "⏸ Pause" } else { "▶ Play" }).min_size(vec2(78.0, 0.0));
        playback.playing ^= ui.add(play).on_hover_text("Play or pause (Space)").clicked() || by_key;
        if command(ui, "⏭ Step", "Take one step, and pause", Key::Period) {
            playback.playing = false;
            playback.step();
        }
        if command(ui, "⏮ Restart", "Start again, with your edits in place from the beginning", Key::F5) {
            bench.session.restart();
        }
        let playback = &mut bench.session.playback;
        ComboBox::from_id_salt("speed").width(64.0).selected_text(format!("{} ×", playback.speed)).show_ui(ui, |ui| {
            for speed in SPEEDS {
                ui.selectable_value(&mut playback.speed, speed, format!("{speed} ×"));
            }
        });
        ui.label(RichText::new(clock(playback.simulation().time_s())).monospace().size(15.0).strong());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| head_counts(ui, playback.simulation()));
    });
}

fn clock(time_s: f64) -> String {
    let tenths = (time_s * 10.0 + 1e-6) as u64;
    format!("{:2}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

/// From right to left.
fn head_counts(ui: &mut Ui, simulation: &Simulation) {
    let (count, people) = (simulation.head_count(), simulation.people());
    let mut show = |count: u64, what: &str, colour| {
        ui.label(what);
        ui.label(RichText::new(count.to_string()).size(15.0).color(colour));
        ui.add_space(8.0);
    };
    show(
        count.arrived,
        if simulation.is_finished() && count.arrived > 0 { "arrived: everyone" } else { "arrived" },
        theme::GOAL,
    );
    show(count.present, "on the floor", theme::TEXT);
    let entries = simulation.world().resource::<Entries>();
    let held_up =
        simulation.built().scene.spawns.iter().map(|spawn| entries.waiting_for_room(spawn, simulation.time_s())).sum();
    let with = |status| people.iter().filter(|person| person.status == status).count() as u64;
    for (count, what, colour) in [
        (count.to_come - held_up, "to come", theme::SPAWN),
        (held_up, "waiting for room", theme::WARNING),
        (with(Status::Stuck), "stuck", theme::WARNING),
        (with(Status::NoRoute), "cut off", theme::ERROR),
    ] {
        if count > 0 {
            show(count, what, colour);
        }
    }
}
