//! Why people move as they do: a plugin for each behaviour.

mod giving_way;
mod walking;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((giving_way::plugin, walking::plugin));
}
