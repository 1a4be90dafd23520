//! The panels round the 3D view, and what is written over it.

mod labels;
mod legend;
mod menu;
pub mod plots;
#[cfg(test)]
mod tests;
mod timeline;
mod transport;

pub use labels::tag;
pub use legend::swatch;

use super::lens::CameraMove;
use super::{Workbench, dialogs, editor, inspector, theme};
use bevy_egui::egui::{Event, Frame, Key, Label, Margin, Panel, RichText, ScrollArea, Sense, Ui};

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Inspect,
    Scene,
    Model,
}

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    bench.lens.window = ui.max_rect();
    bench.problems.follow(bench.session.document());
    let is_asking = bench.dialogs.is_open();
    dialogs::show(ui.ctx(), bench);
    if is_asking {
        // A dialog has the keyboard to itself.
        ui.input_mut(|input| input.events.retain(|event| !matches!(event, Event::Key { .. })));
    }
    let bar = Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(10, 6));
    Panel::top("menu").frame(bar).show(ui, |ui| menu::show(ui, bench));
    Panel::bottom("transport").frame(bar).show(ui, |ui| {
        timeline::show(ui, bench);
        transport::show(ui, bench);
    });
    Panel::left("tools").frame(bar).exact_size(222.0).resizable(false).show(ui, |ui| {
        editor::palette(ui, bench);
        ui.separator();
        problems(ui, bench);
    });
    Panel::right("side").frame(bar).exact_size(300.0).resizable(false).show(ui, |ui| side(ui, bench));
    bench.lens.view = ui.available_rect_before_wrap();
    let view = ui.allocate_rect(bench.lens.view, Sense::CLICK | Sense::DRAG);
    bench.pointer_in_view = view.hovered() || view.dragged();
    let painter = ui.painter_at(bench.lens.view);
    labels::paint(&painter, bench);
    inspector::person_overlay(&painter, bench);
    editor::work(ui, &view, bench);
    labels::headlines(&painter, bench);
    legend::show(ui, bench);
    super::study::show(ui.ctx(), bench);
    if !ui.input(|input| input.pointer.any_down()) {
        bench.session.end_gesture();
    }
}

fn side(ui: &mut Ui, bench: &mut Workbench) {
    ui.horizontal(|ui| {
        for (tab, name) in [(Tab::Inspect, "Inspect"), (Tab::Scene, "Scene"), (Tab::Model, "Model")] {
            ui.selectable_value(&mut bench.tab, tab, name);
        }
    });
    ui.separator();
    ScrollArea::vertical().id_salt(bench.tab as u8).auto_shrink(false).show(ui, |ui| match bench.tab {
        Tab::Inspect => inspector::selection(ui, bench),
        Tab::Scene => inspector::overview(ui, bench),
        Tab::Model => inspector::model(ui, bench),
    });
}

fn problems(ui: &mut Ui, bench: &mut Workbench) {
    match bench.problems.all().count() {
        0 => return drop(ui.weak("No problems")),
        count => ui.strong(format!("Problems ({count})")),
    };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for problem in bench.problems.all() {
            let text = RichText::new(&problem.message).size(12.5).color(if problem.is_error() {
                theme::ERROR
            } else {
                theme::WARNING
            });
            let line = ui.add(Label::new(text).sense(Sense::click()));
            if let Some(place) = problem.place.filter(|_| line.on_hover_text("Go to the place").clicked()) {
                bench
                    .camera_moves
                    .push(CameraMove::CloseUp(bench.session.playback.simulation().built().floor.local(place)));
            }
        }
    });
}

/// Whether a key was pressed without Ctrl or Alt, and not into a text field.
pub fn pressed(ui: &Ui, key: Key) -> bool {
    !ui.ctx().text_edit_focused() && ui.input_mut(|input| input.consume_key(bevy_egui::egui::Modifiers::NONE, key))
}

/// A button that a key presses too.
fn command(ui: &mut Ui, label: &str, hint: &str, key: Key) -> bool {
    let by_key = pressed(ui, key);
    ui.button(label).on_hover_text(format!("{hint} ({})", key.symbol_or_name())).clicked() || by_key
}
