//! The operating system's window, and the 3D view of the scene that Bevy draws in it.
//!
//! The simulation has a Bevy world of its own. The systems here read it through
//! [`EditorState`](super::state::EditorState), and keep the meshes of the window's world in step with it.

mod building;
mod camera;
mod cars;
mod frame;
mod heat_map;
mod markings;
mod matte;
mod mesh_builder;
mod overlays;
mod people;
mod person_meshes;
mod roads;
mod screenshot;
mod stressors;
mod underlay;
mod window;

pub use building::WALL_HEIGHT_M;
pub use markings::marked_areas;
pub use overlays::TRAIL_DURATION_S;
pub use stressors::stressor_colour;
pub use window::{WindowError, create_app, run_app};

use bevy::prelude::App;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        frame::plugin,
        matte::plugin,
        camera::plugin,
        building::plugin,
        markings::plugin,
        people::plugin,
        stressors::plugin,
        overlays::plugin,
        heat_map::plugin,
        cars::plugin,
        underlay::plugin,
        screenshot::plugin,
    ));
}
