//! The Inspect tab, which shows whatever is selected, or else the crowd as a whole.

use super::{crowd, object, person};
use crate::gui::state::{EditorState, Selection};
use bevy_egui::egui::Ui;

pub fn show_inspect_tab(ui: &mut Ui, editor: &mut EditorState) {
    match editor.selection.clone() {
        Some(Selection::Object(kind, name)) if let Some(selected) = editor.session.scene().object(kind, &name) => {
            object::show(ui, editor, &selected);
        }
        Some(Selection::Person(id)) => person::show(ui, editor, id),
        _ => {
            crowd::show_plots(ui, editor.simulation());
            ui.add_space(6.0);
            ui.weak("Click a person to see why they act, or a thing to change it.");
        }
    }
}
