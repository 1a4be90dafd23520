use crate::gui::editor::canvas::tidy;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::lens::CameraMove;
use crate::gui::theme;
use crate::scene::{Edit, Scene, SceneObject, Underlay};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

/// Scales the selected underlay, or else the last. Without one it is a ruler.
pub struct Scale {
    distance_m: f64,
    first: Option<DVec2>,
}

impl Default for Scale {
    fn default() -> Self {
        Self { distance_m: 10.0, first: None }
    }
}

impl Tool for Scale {
    fn about(&self) -> About {
        About {
            name: "Scale",
            key: Key::K,
            hint: "Give a real distance, then click its two ends on the picture that you trace.",
        }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::number(ui, "Distance", &mut self.distance_m, 0.1..=5000.0, " m");
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let Some(first) = self.first.or(pointer.from).filter(|&first| first != pointer.at) else {
            self.first = self.first.or(Some(pointer.at).filter(|_| pointer.is_done));
            return canvas.post(pointer.at, theme::PREVIEW);
        };
        let selected = canvas
            .selected_thing()
            .and_then(|thing| if let SceneObject::Underlay(underlay) = thing { Some(underlay) } else { None });
        let (underlay, drawn_m) =
            (selected.or_else(|| canvas.scene.underlays.last().cloned()), first.distance(pointer.at));
        canvas.line(&[first, pointer.at], 0.0, theme::PREVIEW);
        canvas.caption(&format!(
            "{drawn_m:.2} m{}",
            if underlay.is_some() { format!(" becomes {} m", self.distance_m) } else { String::new() }
        ));
        self.first = self.first.filter(|_| !pointer.is_done);
        if let Some(underlay) = underlay.filter(|_| pointer.is_done) {
            let factor = self.distance_m / drawn_m;
            let scaled = Underlay {
                at: tidy(first + (underlay.at - first) * factor),
                width_m: (underlay.width_m * factor * 1000.0).round() / 1000.0,
                ..underlay
            };
            canvas.bench.edit(vec![Edit::Put(SceneObject::Underlay(scaled))]);
            canvas.bench.camera_moves.push(CameraMove::Top);
        }
    }

    fn cancel(&mut self) {
        self.first = None;
    }
}
