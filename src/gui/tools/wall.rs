//! The Wall tool, which builds and removes walls along the edges of tiles.

use super::canvas::{Canvas, Pointer};
use super::picking::distance_to_segment;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::theme;
use crate::scene::{Edit, Tiles};
use bevy_egui::egui::Key;
use glam::{DVec2, IVec2};

/// The two grid corners at the ends of a straight run along the edges of tiles.
type GridRun = (IVec2, IVec2);

pub struct WallTool;

impl Tool for WallTool {
    fn info(&self) -> ToolInfo {
        let hint = "Click between two tiles to build a wall, or on one to remove it. Drag for a run.";
        ToolInfo { name: "Wall", key: Key::W, hint }
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let tiles = &canvas.scene.floor.tiles;
        let (a, b) = dragged_run(canvas, pointer)
            .or_else(|| wall_under_pointer(canvas, pointer))
            .unwrap_or_else(|| nearest_tile_edge(tiles, pointer.position));
        let from = tiles.metres(a);
        let to = tiles.metres(b);
        let edit = if tiles.has_wall(a, b) {
            canvas.draw_wall(from, to, theme::ERROR);
            canvas.draw_caption(&format!("remove {:.1} m", from.distance(to)));
            Edit::RemoveWall(a, b)
        } else {
            canvas.draw_wall(from, to, theme::PREVIEW);
            canvas.draw_caption(&format!("{:.1} m", from.distance(to)));
            Edit::AddWall(a, b)
        };
        if pointer.released {
            canvas.editor.edit(vec![edit]);
        }
    }
}

/// The run along the longer side of the drag, if it is at least one tile long.
fn dragged_run(canvas: &Canvas, pointer: Pointer) -> Option<GridRun> {
    let start = canvas.nearest_grid_corner(pointer.drag_start?);
    let end = canvas.nearest_grid_corner(pointer.position);
    let span = (end - start).abs();
    let straightened_end = if span.x >= span.y { end.with_y(start.y) } else { end.with_x(start.x) };
    (straightened_end != start).then_some((start, straightened_end))
}

/// The tile edge whose wall the mouse is on, be it on the wall's top or on its side.
fn wall_under_pointer(canvas: &Canvas, pointer: Pointer) -> Option<GridRun> {
    const TOLERANCE_M: f64 = 0.05;
    let tiles = &canvas.scene.floor.tiles;
    canvas.ray_samples(pointer.screen_position).into_iter().find_map(|point| {
        let (a, b) = nearest_tile_edge(tiles, point);
        let distance_m = distance_to_segment(point, tiles.metres(a), tiles.metres(b));
        (tiles.has_wall(a, b) && distance_m < tiles.wall_thickness_m / 2.0 + TOLERANCE_M).then_some((a, b))
    })
}

fn nearest_tile_edge(tiles: &Tiles, point: DVec2) -> GridRun {
    let in_tiles = point / tiles.size_m;
    let tile = in_tiles.floor().as_ivec2();
    let nearest_grid_lines = in_tiles.round().as_ivec2();
    let to_grid_lines = (in_tiles - in_tiles.round()).abs();
    if to_grid_lines.x < to_grid_lines.y {
        let start = tile.with_x(nearest_grid_lines.x);
        (start, start + IVec2::Y)
    } else {
        let start = tile.with_y(nearest_grid_lines.y);
        (start, start + IVec2::X)
    }
}
