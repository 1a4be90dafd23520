use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::theme;
use crate::scene::{Area, Edit, ObjectKind, SceneObject, Shape};
use bevy_egui::egui::Key;
use geo::{Area as _, BooleanOps};

pub enum Floor {
    Paint,
    Erase,
}

impl Tool for Floor {
    fn about(&self) -> About {
        match self {
            Self::Paint => About { name: "Floor", key: Key::F, hint: "Click or drag to lay floor tiles." },
            Self::Erase => About { name: "Erase", key: Key::E, hint: "Click or drag to take up the floor." },
        }
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let ((a, b), block) = (canvas.block(pointer), canvas.block_shape(canvas.block(pointer)));
        canvas.patch(&block, if matches!(self, Self::Paint) { theme::PREVIEW } else { theme::ERROR });
        if !pointer.is_done {
            return;
        }
        if matches!(self, Self::Paint) {
            canvas.bench.edit(vec![Edit::AddTiles(a, b)]);
            return;
        }
        // Free areas, such as an imported plan, have no tiles to take up, and are covered instead.
        let areas = Shape::union(canvas.scene.floor.areas.iter().map(|area| area.shape.clone()), pointer.at);
        let is_on_area = areas.intersection(&Shape::union([block.clone()], pointer.at)).unsigned_area() > 1e-4;
        let cover = Area { name: canvas.bench.fresh_name(ObjectKind::Obstacle, "Erased"), shape: block };
        canvas.bench.edit(
            [Edit::RemoveTiles(a, b)]
                .into_iter()
                .chain(is_on_area.then_some(Edit::Put(SceneObject::Obstacle(cover))))
                .collect(),
        );
    }
}
