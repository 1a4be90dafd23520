use crate::gui::editor::canvas::Pointer;
use crate::gui::editor::{About, Canvas, Tool};
use crate::gui::inspector::fields;
use crate::gui::view::threat_colour;
use crate::scene::{self, Growth, Path, Scene, SceneObject, Shape, Source};
use bevy_egui::egui::{Key, Ui};

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Fire,
    Danger,
    Stressor,
    Smoke,
    Deadline,
}

const SORTS: [(Sort, &str); 5] = [
    (Sort::Fire, "Spreading fire"),
    (Sort::Danger, "Fixed danger"),
    (Sort::Stressor, "Moving threat"),
    (Sort::Smoke, "Smoke area"),
    (Sort::Deadline, "Deadline"),
];

pub struct Stressor {
    sort: Sort,
    magnitude: f64,
    radius_m: f64,
    within_s: f64,
}

impl Default for Stressor {
    fn default() -> Self {
        Self { sort: Sort::Fire, magnitude: 3.0, radius_m: 3.0, within_s: 10.0 }
    }
}

impl Tool for Stressor {
    fn about(&self) -> About {
        let hint = match self.sort {
            Sort::Fire | Sort::Danger => "Click to place a stressor, or drag out its reach.",
            Sort::Stressor => "Drag along the line that the threat patrols.",
            Sort::Smoke => "Drag out an area that stresses whoever is in it.",
            Sort::Deadline => "Click a spawn to hurry its people, or anywhere else to hurry everyone.",
        };
        About { name: "Stressor", key: Key::X, hint }
    }

    fn options(&mut self, ui: &mut Ui, _: &Scene) {
        fields::choice(ui, "Kind", &mut self.sort, SORTS);
        match self.sort {
            Sort::Deadline => return fields::number(ui, "Arrive within", &mut self.within_s, 0.0..=86_400.0, " s"),
            Sort::Smoke => {}
            _ => fields::number(ui, "Reach", &mut self.radius_m, 0.5..=200.0, " m"),
        }
        fields::number(ui, "Strength", &mut self.magnitude, 0.0..=20.0, "");
    }

    fn act(&mut self, canvas: &mut Canvas) {
        let Some(pointer) = canvas.pointer else { return };
        let (stem, stressor) = self.draft(canvas, pointer);
        match &stressor.source {
            &Source::Point { at, radius_m } => canvas.patch(&Shape::Circle(at, radius_m), threat_colour(&stressor)),
            Source::Area(shape) => canvas.patch(shape, threat_colour(&stressor)),
            Source::Deadline { spawns, .. } => {
                canvas.caption(&format!("hurry {}", spawns.first().map_or("everyone", String::as_str)))
            }
        }
        canvas.line(&stressor.path_points(), 0.0, threat_colour(&stressor));
        if pointer.is_done {
            canvas.add(stem, SceneObject::Stressor(stressor));
        }
    }
}

impl Stressor {
    fn draft(&self, canvas: &Canvas, pointer: Pointer) -> (&'static str, scene::Stressor) {
        let (at, to) = (canvas.snap(pointer.from.unwrap_or(pointer.at)), canvas.snap(pointer.at));
        // What grows or moves does so from the moment it is placed.
        let from_s =
            canvas.bench.session.schedule_at_s.unwrap_or((canvas.bench.simulation().time_s() * 10.0).floor() / 10.0);
        let new = |source| scene::Stressor { magnitude: self.magnitude, ..scene::Stressor::new("", source) };
        let point = |radius_m| new(Source::Point { at, radius_m });
        let reach_m = if at == to { self.radius_m } else { (at.distance(to) * 10.0).ceil() / 10.0 };
        match self.sort {
            Sort::Fire => {
                ("Fire", scene::Stressor { from_s, growth: Some(Growth { speed: 0.1, by_m: 2.0 }), ..point(reach_m) })
            }
            Sort::Danger => ("Danger", point(reach_m)),
            Sort::Stressor => {
                let points = vec![if at == to { at + glam::DVec2::X * 6.0 } else { to }];
                (
                    "Threat",
                    scene::Stressor {
                        from_s,
                        path: Some(Path { points, speed: 1.0, looped: true }),
                        ..point(self.radius_m)
                    },
                )
            }
            Sort::Smoke => {
                let area = canvas.dragged_rect(pointer).unwrap_or(Shape::Rect(at - 2.0, at + 2.0));
                ("Smoke", scene::Stressor { repulsion: 0.0, ..new(Source::Area(area)) })
            }
            Sort::Deadline => {
                let spawns =
                    canvas.pick_thing(pointer.on_screen, scene::ObjectKind::Spawn).map(|spawn| spawn.name().into());
                (
                    "Deadline",
                    scene::Stressor::new(
                        "",
                        Source::Deadline { by_s: from_s + self.within_s, spawns: spawns.into_iter().collect() },
                    ),
                )
            }
        }
    }
}
