//! The forms in the side panel. Each edits a copy, and whatever differs afterwards becomes an edit.

mod cornering;
pub mod fields;
mod gauge;
mod model;
mod overview;
mod path_time;
mod person;
mod spawn;
mod thing;

pub use model::model;
pub use overview::overview;
pub use person::person_overlay;

use super::Workbench;
use super::panels::plots;
use super::workbench::Selection;
use bevy_egui::egui::Ui;

/// Whatever is selected, or else the crowd as a whole.
pub fn selection(ui: &mut Ui, bench: &mut Workbench) {
    match bench.selection.clone() {
        Some(Selection::SceneObject(kind, name)) if let Some(thing) = bench.session.scene().object(kind, &name) => {
            thing::show(ui, bench, &thing)
        }
        Some(Selection::Person(id)) => person::show(ui, bench, id),
        _ => {
            plots::crowd(ui, bench.simulation());
            ui.add_space(6.0);
            ui.weak("Click a person to see why they act, or a thing to change it.");
        }
    }
}
