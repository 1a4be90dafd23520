//! Drawing a line of straight pieces: one drag, or a click at each corner and the last one twice.

use crate::gui::editor::Canvas;
use crate::gui::panels::pressed;
use crate::gui::theme;
use bevy_egui::egui::Key;
use glam::DVec2;

/// The points so far.
#[derive(Default)]
pub struct Chain(Vec<DVec2>);

impl Chain {
    /// The line as it would be with the mouse's point, and whether it is now finished.
    pub fn extend(&mut self, canvas: &Canvas) -> (Vec<DVec2>, bool) {
        let (mut points, mut is_finished) = (self.0.clone(), pressed(canvas.ui, Key::Enter));
        if let Some(pointer) = canvas.pointer.filter(|_| !is_finished) {
            let here = canvas.snap(pointer.at);
            is_finished = pointer.is_done && points.last().map_or(pointer.from.is_some(), |&last| last == here);
            points.extend(pointer.from.filter(|_| self.0.is_empty()).map(|from| canvas.snap(from)));
            points.push(here);
            points.dedup();
            canvas.post(here, theme::PREVIEW);
            if pointer.is_done {
                self.0.clone_from(&points);
            }
        }
        let [.., from, to] = points[..] else { return (points, false) };
        canvas.caption(&format!("{:.2} m", from.distance(to)));
        if is_finished {
            self.0.clear();
        }
        (points, is_finished)
    }
}
