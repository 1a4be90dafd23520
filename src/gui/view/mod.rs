//! The 3D view.

mod camera;
mod figure;
mod heat;
mod matte;
mod overlays;
mod people;
mod place;
mod sculpt;
mod street;
mod threats;
mod underlay;

pub use overlays::TRAIL_S;
pub use place::{WALL_HEIGHT_M, marked_areas};
pub use threats::threat_colour;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        matte::plugin,
        camera::plugin,
        place::plugin,
        people::plugin,
        threats::plugin,
        overlays::plugin,
        heat::plugin,
        street::plugin,
        underlay::plugin,
    ));
}
