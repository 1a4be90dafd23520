//! The colours, form fields, labels and plots that the 3D view, the tools and the panels share.
//!
//! Nothing here changes the editor's state: a widget works on the values that it is handed.

pub mod colouring;
pub mod fields;
pub mod keyboard;
pub mod labels;
pub mod plots;
pub mod scene_fields;
pub mod theme;

use bevy::prelude::App;

pub fn plugin(app: &mut App) {
    app.add_plugins(keyboard::plugin);
}
