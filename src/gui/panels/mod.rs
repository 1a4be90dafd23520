//! The egui panels round the 3D view, the dialogs, and the text that is written over the view.
//!
//! They need only an egui `Ui` and the [`EditorState`](super::state::EditorState), which is how they are tested without
//! a display.

mod dialogs;
mod dxf_import;
mod file_chooser;
mod inspector;
mod layout;
mod legend;
mod menu;
mod playback_bar;
mod probe;
mod study;
#[cfg(test)]
mod tests;
mod timeline;
mod view_labels;

use bevy::prelude::App;

pub fn plugin(app: &mut App) {
    app.add_plugins((layout::plugin, probe::plugin));
}
