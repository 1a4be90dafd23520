//! The 3D view.

mod camera;
mod matte;
mod people;
mod place;
mod sculpt;

pub use place::{WALL_HEIGHT_M, marked_areas};

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((matte::plugin, camera::plugin, place::plugin, people::plugin));
}
