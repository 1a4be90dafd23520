//! The bar along the top.

use super::command;
use crate::formats::Loaded;
use crate::gui::Workbench;
use crate::gui::lens::CameraMove;
use crate::scene::{SHOWCASE, built_in};
use bevy_egui::egui::{Align, Key, Label, Layout, MenuBar, RichText, Ui};

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("Scenes", |ui| {
            for scene in SHOWCASE.iter().chain(crate::scene::EXPERIMENTS).filter_map(|(name, _)| built_in(name)) {
                if ui.button(&scene.title).on_hover_text(&scene.description).clicked() {
                    bench.open(Loaded { scene, warnings: Vec::new() });
                }
            }
        });
        ui.separator();
        let scene = bench.playback.simulation().stage().scene.clone();
        ui.label(RichText::new(&scene.title).strong());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if command(ui, "Top view", "Look straight down on the whole floor", Key::T) {
                bench.camera_moves.push(CameraMove::Top);
            }
            if command(
                ui,
                "3D view",
                "Show the whole floor. Drag to pan, right-drag to orbit, scroll to zoom",
                Key::Home,
            ) {
                bench.camera_moves.push(CameraMove::Frame);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(&scene.description).weak()).truncate())
            });
        });
    });
}
