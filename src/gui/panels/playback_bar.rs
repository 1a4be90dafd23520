//! The bar along the bottom: play, pause, step, restart, speed, the clock and the head counts.

use crate::gui::state::{EditorState, Playback};
use crate::gui::widgets::keyboard::{button_with_key, consume_key};
use crate::gui::widgets::theme;
use crate::runner::Simulation;
use crate::sim::{Entries, Status};
use bevy_egui::egui::{Align, Button, Color32, ComboBox, Key, Layout, RichText, Ui, vec2};

/// The choices of playback speed, in simulated seconds for each real one.
const SPEEDS: [f64; 8] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 32.0];

pub fn show(ui: &mut Ui, editor: &mut EditorState) {
    let session = &mut editor.session;
    ui.horizontal(|ui| {
        show_play_button(ui, &mut session.playback);
        if button_with_key(ui, "⏭ Step", "Take one step, and pause", Key::Period) {
            session.playback.playing = false;
            session.playback.step();
        }
        if button_with_key(ui, "⏮ Restart", "Start again, with your edits in place from the beginning", Key::F5) {
            session.restart();
        }
        show_speed_choice(ui, &mut session.playback.speed);
        let simulation = session.playback.simulation();
        ui.label(RichText::new(format_clock(simulation.time_s())).monospace().size(15.0).strong());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| show_head_counts(ui, simulation));
    });
}

fn show_play_button(ui: &mut Ui, playback: &mut Playback) {
    let by_key = consume_key(ui, Key::Space);
    let button = Button::new(if playback.playing { "⏸ Pause" } else { "▶ Play" }).min_size(vec2(78.0, 0.0));
    if ui.add(button).on_hover_text("Play or pause (Space)").clicked() || by_key {
        playback.playing = !playback.playing;
    }
}

fn show_speed_choice(ui: &mut Ui, speed: &mut f64) {
    ComboBox::from_id_salt("speed").width(64.0).selected_text(format!("{speed} ×")).show_ui(ui, |ui| {
        for choice in SPEEDS {
            ui.selectable_value(speed, choice, format!("{choice} ×"));
        }
    });
}

/// Writes a time as minutes, seconds and tenths.
fn format_clock(time_s: f64) -> String {
    let tenths = (time_s * 10.0 + 1e-6) as u64;
    format!("{:2}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

/// Shows how many people are in each state. The layout runs from right to left, so the first is the rightmost.
fn show_head_counts(ui: &mut Ui, simulation: &Simulation) {
    let head_count = simulation.head_count();
    let has_everyone_arrived = simulation.is_finished() && head_count.arrived > 0;
    show_count(ui, head_count.arrived, if has_everyone_arrived { "arrived: everyone" } else { "arrived" }, theme::GOAL);
    show_count(ui, head_count.present, "on the floor", theme::TEXT);

    let entries = simulation.world().resource::<Entries>();
    let built = simulation.built();
    let waiting =
        (0..built.scene.spawns.len()).map(|spawn| entries.waiting_for_room(built, spawn, simulation.time_s())).sum();
    let people = simulation.people();
    let count_with = |status| people.iter().filter(|person| person.status == status).count() as u64;
    let mut show_if_any = |count: u64, label: &str, colour: Color32| {
        if count > 0 {
            show_count(ui, count, label, colour);
        }
    };
    show_if_any(head_count.to_come - waiting, "to come", theme::SPAWN);
    show_if_any(waiting, "waiting for room", theme::WARNING);
    show_if_any(count_with(Status::Stuck), "stuck", theme::WARNING);
    show_if_any(count_with(Status::NoRoute), "cut off", theme::ERROR);
}

fn show_count(ui: &mut Ui, count: u64, label: &str, colour: Color32) {
    ui.label(label);
    ui.label(RichText::new(count.to_string()).size(15.0).color(colour));
    ui.add_space(8.0);
}
