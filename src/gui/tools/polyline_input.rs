//! Entering a polyline, for the tools that draw one: by one drag, or by a click at each point and the last one twice.

use super::canvas::Canvas;
use crate::gui::widgets::keyboard::consume_key;
use crate::gui::widgets::theme;
use bevy_egui::egui::Key;
use glam::DVec2;

/// A polyline that is being entered.
#[derive(Default)]
pub struct PolylineInput {
    clicked_points: Vec<DVec2>,
}

/// The polyline as it stands in one frame.
pub struct PolylineDraft {
    /// These are the points so far, and then the one under the mouse.
    pub points: Vec<DVec2>,
    /// Whether the user has ended it in this frame. A finished line has at least two points.
    pub is_finished: bool,
}

impl PolylineInput {
    /// Takes in this frame's mouse and Enter key, and shows the next point and the length of the last piece.
    pub fn update(&mut self, canvas: &Canvas) -> PolylineDraft {
        let mut points = self.clicked_points.clone();
        let mut is_finished = consume_key(canvas.ui, Key::Enter);
        if !is_finished && let Some(pointer) = canvas.pointer {
            let next = canvas.snap(pointer.position);
            if let Some(&last) = points.last() {
                is_finished = pointer.released && last == next;
            } else if let Some(drag_start) = pointer.drag_start {
                points.push(canvas.snap(drag_start));
                is_finished = pointer.released;
            }
            points.push(next);
            points.dedup();
            canvas.draw_post(next, theme::PREVIEW);
            if pointer.released {
                self.clicked_points.clone_from(&points);
            }
        }
        let [.., from, to] = points[..] else { return PolylineDraft { points, is_finished: false } };
        canvas.draw_caption(&format!("{:.2} m", from.distance(to)));
        if is_finished {
            self.clear();
        }
        PolylineDraft { points, is_finished }
    }

    pub fn clear(&mut self) {
        self.clicked_points.clear();
    }
}
