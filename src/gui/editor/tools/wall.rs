use crate::gui::editor::picking::distance_to_line;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::theme;
use crate::scene::{Edit, Tiles};
use bevy_egui::egui::Key;
use glam::{DVec2, IVec2};

pub struct Wall;

impl Tool for Wall {
    fn about(&self) -> About {
        About {
            name: "Wall",
            key: Key::W,
            hint: "Click between two tiles to build a wall, or on one to remove it. Drag for a run.",
        }
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let (Some(pointer), tiles) = (canvas.pointer, &canvas.scene.floor.tiles) else { return };
        let run = pointer.from.map(|from| straight_run(canvas.corner(from), canvas.corner(pointer.at)));
        let standing = || {
            let on_wall = |&(point, (a, b)): &(DVec2, (IVec2, IVec2))| {
                tiles.has_wall(a, b)
                    && distance_to_line(point, tiles.metres(a), tiles.metres(b)) < tiles.wall_thickness_m / 2.0 + 0.05
            };
            canvas
                .along_ray(pointer.on_screen)
                .map(|point| (point, nearest_edge(tiles, point)))
                .find(on_wall)
                .map(|(_, edge)| edge)
        };
        let (a, b) = run.filter(|(a, b)| a != b).or_else(standing).unwrap_or_else(|| nearest_edge(tiles, pointer.at));
        let (from, to, removes) = (tiles.metres(a), tiles.metres(b), tiles.has_wall(a, b));
        canvas.fence(from, to, if removes { theme::ERROR } else { theme::PREVIEW });
        canvas.caption(&format!("{}{:.1} m", if removes { "remove " } else { "" }, from.distance(to)));
        if pointer.is_done {
            canvas.bench.edit(vec![if removes { Edit::RemoveWall(a, b) } else { Edit::AddWall(a, b) }]);
        }
    }
}

fn straight_run(from: IVec2, to: IVec2) -> (IVec2, IVec2) {
    let span = (to - from).abs();
    (from, if span.x >= span.y { to.with_y(from.y) } else { to.with_x(from.x) })
}

fn nearest_edge(tiles: &Tiles, point: DVec2) -> (IVec2, IVec2) {
    let in_tiles = point / tiles.size_m;
    let (line, tile, off) =
        (in_tiles.round().as_ivec2(), in_tiles.floor().as_ivec2(), (in_tiles - in_tiles.round()).abs());
    if off.x < off.y {
        (tile.with_x(line.x), tile.with_x(line.x) + IVec2::Y)
    } else {
        (tile.with_y(line.y), tile.with_y(line.y) + IVec2::X)
    }
}
