//! The tools that turn clicks and drags on the floor into edits.
//!
//! A tool is one file that implements [`tool::Tool`], and one line in the list in [`palette`]. In each frame the active
//! tool is handed a [`canvas::Canvas`], from which it reads the mouse and on which it draws its preview.

mod area;
mod canvas;
mod corner;
mod door;
mod floor;
mod free_wall;
mod gauge;
mod handles;
mod outlines;
mod palette;
mod picking;
mod pillar;
mod polyline_input;
mod queue;
mod road;
mod room;
mod scale;
mod select;
mod spawn;
mod stairs;
mod stressor;
mod tool;
mod wall;

pub use palette::Palette;
