//! The Room tool, which lays a block of tiles with walls all round it.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::theme;
use crate::scene::Edit;
use bevy_egui::egui::Key;

pub struct RoomTool;

impl Tool for RoomTool {
    fn info(&self) -> ToolInfo {
        ToolInfo { name: "Room", key: Key::R, hint: "Drag out a room: floor, with walls all round." }
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let tiles = &canvas.scene.floor.tiles;
        let a = canvas.nearest_grid_corner(pointer.start());
        let b = canvas.nearest_grid_corner(pointer.position);
        if a.x == b.x || a.y == b.y {
            canvas.draw_post(tiles.metres(b), theme::PREVIEW);
            return;
        }
        canvas.draw_area(&canvas.grid_rectangle(a, b), theme::PREVIEW);
        let mut edits = vec![Edit::AddTiles(a, b)];
        for side in [a, a.with_x(b.x), b, a.with_y(b.y), a].windows(2) {
            canvas.draw_wall(tiles.metres(side[0]), tiles.metres(side[1]), theme::PREVIEW);
            edits.push(Edit::AddWall(side[0], side[1]));
        }
        if pointer.released {
            canvas.editor.edit(edits);
        }
    }
}
