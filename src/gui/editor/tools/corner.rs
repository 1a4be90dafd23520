use crate::gui::editor::canvas::tidy;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::theme;
use crate::gui::workbench::Selection;
use crate::scene::{ObjectKind, Scene, SceneObject, Shadow};
use bevy_egui::egui::{Key, Ui};

/// The tool goes to a corner within this distance of the mouse.
const SEARCH_M: f32 = 0.7;

#[derive(Default)]
pub struct Corner {
    suppresses: bool,
}

impl Tool for Corner {
    fn about(&self) -> About {
        let hint = "Click a corner to adjust or suppress its shadow obstacle, or a curve to give it one.";
        About { name: "Corner", key: Key::C, hint }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::switch(ui, "Suppress", &mut self.suppresses);
    }

    fn act(&mut self, canvas: &mut Canvas) {
        canvas.bench.looks.shadows = true;
        let scene = canvas.scene.clone();
        for shadow in scene.floor.shadows.iter().filter(|shadow| !shadow.enabled) {
            canvas.post(shadow.at, theme::ERROR);
        }
        let Some(pointer) = canvas.pointer else { return };
        if let Some(placed) = canvas.pick_thing(pointer.on_screen, ObjectKind::Shadow) {
            canvas.trace(&placed, theme::PREVIEW);
            if pointer.is_done {
                canvas.bench.select(Selection::SceneObject(ObjectKind::Shadow, placed.name().into()));
            }
            return;
        }
        let floor = &canvas.bench.simulation().built().floor;
        let ray: Vec<_> = canvas.along_ray(pointer.on_screen).map(|point| floor.local(point)).collect();
        let apart = floor
            .mesh
            .corners
            .iter()
            .flat_map(|corner| ray.iter().map(move |&point| (corner.at.distance(point), corner)));
        let Some((_, corner)) = apart.filter(|found| found.0 < SEARCH_M).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return canvas.caption("point at a corner");
        };
        let degrees = |radians: f32| f64::from(radians.to_degrees().round());
        let shadow = SceneObject::Shadow(Shadow {
            name: String::new(),
            at: tidy(floor.global(corner.at)),
            inner_deg: corner.convex_corner.map_or(90.0, |convex_corner| degrees(convex_corner.inner)),
            facing_deg: degrees(corner.outward.to_angle()),
            enabled: !self.suppresses,
        });
        canvas.trace(&shadow, if self.suppresses { theme::ERROR } else { theme::PREVIEW });
        if pointer.is_done {
            canvas.add("Shadow", shadow);
        }
    }
}
