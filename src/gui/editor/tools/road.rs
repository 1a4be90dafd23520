use super::chain::Chain;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::scene::{self, Scene, SceneObject};
use bevy_egui::egui::{Key, Ui};

#[derive(Default)]
pub struct Road {
    settings: scene::Road,
    chain: Chain,
}

impl Tool for Road {
    fn about(&self) -> About {
        let hint = "Drag a lane the way its cars go. Or click its bends, and the last one twice.";
        About { name: "Road", key: Key::A, hint }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::traffic(ui, &mut self.settings);
    }

    fn act(&mut self, canvas: &mut Canvas) {
        /// The first car comes this long after the road is laid, so that people can get off it.
        const NOTICE_S: f64 = 2.0;
        let (points, is_finished) = self.chain.extend(canvas);
        let first_s =
            canvas.bench.session.schedule_at_s.unwrap_or(canvas.bench.simulation().time_s()).ceil() + NOTICE_S;
        let road = SceneObject::Road(scene::Road { points, first_s, ..self.settings.clone() });
        canvas.trace(&road, theme::PREVIEW);
        if is_finished {
            canvas.add("Road", road);
        }
    }

    fn cancel(&mut self) {
        self.chain = Chain::default();
    }
}
