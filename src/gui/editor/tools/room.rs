use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::theme;
use crate::scene::Edit;
use bevy_egui::egui::Key;

pub struct Room;

impl Tool for Room {
    fn about(&self) -> About {
        About { name: "Room", key: Key::R, hint: "Drag out a room: floor, with walls all round." }
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let (a, b) = (canvas.corner(pointer.from.unwrap_or(pointer.at)), canvas.corner(pointer.at));
        if !a.cmpne(b).all() {
            return canvas.post(canvas.scene.floor.tiles.metres(b), theme::PREVIEW);
        }
        let sides = [(a, a.with_x(b.x)), (a.with_x(b.x), b), (b, a.with_y(b.y)), (a.with_y(b.y), a)];
        canvas.patch(&canvas.block_shape((a, b)), theme::PREVIEW);
        for (from, to) in sides {
            canvas.fence(canvas.scene.floor.tiles.metres(from), canvas.scene.floor.tiles.metres(to), theme::PREVIEW);
        }
        if pointer.is_done {
            canvas.bench.edit(
                [Edit::AddTiles(a, b)].into_iter().chain(sides.map(|(from, to)| Edit::AddWall(from, to))).collect(),
            );
        }
    }
}
