//! The tools, in the order of the palette.

mod area;
mod chain;
mod corner;
mod door;
mod floor;
mod free_wall;
mod gauge;
mod handles;
mod pillar;
mod road;
mod room;
mod scale;
mod select;
mod spawn;
mod stairs;
mod stressor;
mod wall;

pub use select::{delete_selected, duplicate_selected};

use super::Tool;

/// The first is the one that Escape goes back to.
pub fn all() -> Vec<Box<dyn Tool>> {
    vec![
        Box::<select::Select>::default(),
        Box::new(room::Room),
        Box::new(wall::Wall),
        Box::<door::Door>::default(),
        Box::new(floor::Floor::Paint),
        Box::new(floor::Floor::Erase),
        Box::<free_wall::FreeWall>::default(),
        Box::<pillar::Pillar>::default(),
        Box::<spawn::Spawn>::default(),
        Box::new(area::Area::Goal),
        Box::new(area::Area::Waypoint { wait_s: 0.0 }),
        Box::new(area::Area::Zone { speed_factor: 0.5 }),
        Box::<stressor::Stressor>::default(),
        Box::<corner::Corner>::default(),
        Box::new(spawn::Spawn::urgent()),
        Box::new(spawn::Spawn::groups()),
        Box::<road::Road>::default(),
        Box::<stairs::Stairs>::default(),
        Box::<gauge::Gauge>::default(),
        Box::<scale::Scale>::default(),
    ]
}
