//! The Floor and Erase tools, which lay and take up tiles.

use super::canvas::Canvas;
use super::tool::{Tool, ToolInfo};
use crate::gui::widgets::theme;
use crate::scene::{Area, Edit, ObjectKind, Scene, SceneObject, Shape};
use bevy_egui::egui::Key;
use geo::{Area as _, BooleanOps};

pub enum FloorTool {
    Lay,
    Erase,
}

impl Tool for FloorTool {
    fn info(&self) -> ToolInfo {
        match self {
            Self::Lay => ToolInfo { name: "Floor", key: Key::F, hint: "Click or drag to lay floor tiles." },
            Self::Erase => ToolInfo { name: "Erase", key: Key::E, hint: "Click or drag to take up the floor." },
        }
    }

    fn update(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let (min, max) = canvas.dragged_tiles(pointer);
        let rectangle = canvas.grid_rectangle(min, max);
        let colour = match self {
            Self::Lay => theme::PREVIEW,
            Self::Erase => theme::ERROR,
        };
        canvas.draw_area(&rectangle, colour);
        if !pointer.released {
            return;
        }
        let edits = match self {
            Self::Lay => vec![Edit::AddTiles(min, max)],
            // Free areas, such as an imported plan, have no tiles to take up, and are covered by an obstacle instead.
            Self::Erase if overlaps_free_area(&canvas.scene, &rectangle) => {
                let cover = Area { name: canvas.editor.unused_name(ObjectKind::Obstacle, "Erased"), shape: rectangle };
                vec![Edit::RemoveTiles(min, max), Edit::Put(SceneObject::Obstacle(cover))]
            }
            Self::Erase => vec![Edit::RemoveTiles(min, max)],
        };
        canvas.editor.edit(edits);
    }
}

/// Whether a shape covers any of the ground that is not made of tiles.
fn overlaps_free_area(scene: &Scene, shape: &Shape) -> bool {
    const MIN_OVERLAP_M2: f64 = 1e-4;
    let origin = shape.centre();
    let free_areas = Shape::union(scene.floor.areas.iter().map(|area| area.shape.clone()), origin);
    free_areas.intersection(&Shape::union([shape.clone()], origin)).unsigned_area() > MIN_OVERLAP_M2
}
