use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{Scene, SceneObject, Slope, Zone};
use bevy_egui::egui::{Key, Ui};
use glam::DVec2;

#[derive(Default)]
pub struct Stairs(Slope);

impl Tool for Stairs {
    fn about(&self) -> About {
        About {
            name: "Stairs",
            key: Key::I,
            hint: "Drag out a stair or a ramp, from a corner of its foot to the far one of its top.",
        }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::slope(ui, &mut self.0);
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let Some((area, from)) = canvas.dragged_rect(pointer).zip(pointer.from) else {
            return canvas.post(canvas.snap(pointer.at), theme::ZONE);
        };
        let span = pointer.at - from;
        let up = if span.x.abs() > span.y.abs() { span.with_y(0.0) } else { span.with_x(0.0) }.normalize();
        let tip = area.centre() + up / 2.0;
        canvas.patch(&area, theme::ZONE);
        canvas.line(
            &[0.5, 0.0, -0.5].map(|side: f64| tip + up.rotate(DVec2::new(-side.abs(), side))),
            0.0,
            theme::ZONE,
        );
        if pointer.is_done {
            let slope = Some(Slope { rises_deg: up.to_angle().to_degrees().round(), ..self.0 });
            canvas.add("Stairs", SceneObject::Zone(Zone { name: String::new(), area, speed_factor: 1.0, slope }));
        }
    }
}
