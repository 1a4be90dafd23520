//! The panels round the 3D view, and what is written over it.

mod labels;
mod legend;
mod menu;
mod plots;
mod transport;

use super::Workbench;
use super::lens::CameraMove;
use super::theme;
use bevy_egui::egui::{self, Frame, Key, Modifiers, Panel, PointerButton, Sense, Ui};

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    bench.lens.window = ui.max_rect();
    let bar = Frame::new().fill(theme::PANEL).inner_margin(egui::Margin::symmetric(10, 6));
    Panel::top("menu").frame(bar).show(ui, |ui| menu::show(ui, bench));
    Panel::bottom("transport").frame(bar).show(ui, |ui| transport::show(ui, bench));
    if !bench.problems.is_empty() {
        Panel::bottom("problems").frame(bar).show(ui, |ui| {
            for problem in bench.problems.iter().take(4) {
                ui.colored_label(if problem.is_error() { theme::ERROR } else { theme::WARNING }, &problem.message);
            }
        });
    }
    Panel::right("side")
        .frame(bar)
        .exact_size(290.0)
        .resizable(false)
        .show(ui, |ui| plots::crowd(ui, bench.playback.simulation()));
    bench.lens.view = ui.available_rect_before_wrap();
    let view = ui.allocate_rect(bench.lens.view, Sense::click_and_drag());
    bench.pointer_in_view = view.hovered() || view.dragged();
    let ground = |pointer| bench.lens.to_ground(pointer, 0.0);
    if let Some(pointer) = view.interact_pointer_pos().filter(|_| view.dragged_by(PointerButton::Primary))
        && let Some((from, to)) = ground(pointer - view.drag_delta()).zip(ground(pointer))
    {
        bench.camera_moves.push(CameraMove::Pan(from - to));
    }
    labels::paint(&ui.painter_at(bench.lens.view), bench);
    legend::show(ui, bench);
}

/// Whether a plain key was pressed, other than into a text field.
fn pressed(ui: &Ui, key: Key) -> bool {
    !ui.ctx().text_edit_focused() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
}

/// A button that a key presses too.
fn command(ui: &mut Ui, label: &str, hint: &str, key: Key) -> bool {
    let by_key = pressed(ui, key);
    ui.button(label).on_hover_text(format!("{hint} ({})", key.symbol_or_name())).clicked() || by_key
}
