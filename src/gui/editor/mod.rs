//! Drawing on the floor. A tool is one file in `tools/`, and one line in the list there.

mod canvas;
mod picking;
mod tools;

pub use canvas::Canvas;
pub use tools::{delete_selected, duplicate_selected};

use super::Workbench;
use super::panels::pressed;
use crate::scene::Scene;
use bevy_egui::egui::{Button, ComboBox, Grid, Key, Response, Ui, vec2};
use glam::DVec2;

pub struct About {
    pub name: &'static str,
    pub key: Key,
    /// How to use it.
    pub hint: &'static str,
}

pub trait Tool: Send + Sync {
    fn about(&self) -> About;

    /// Its settings, as rows of a two-column grid under the palette.
    fn options(&mut self, _ui: &mut Ui, _scene: &Scene) {}

    /// Each frame: previews what a click or a drag would do, and does it when it comes.
    fn act(&mut self, canvas: &mut Canvas);

    /// Drops whatever it is in the middle of.
    fn cancel(&mut self) {}
}

pub struct Palette {
    tools: Vec<Box<dyn Tool>>,
    current: usize,
    /// Points snap to multiples of this, unless it is 0.
    snap_m: f64,
    /// Where on the ground the present drag began.
    drag_from: Option<DVec2>,
}

impl Default for Palette {
    fn default() -> Self {
        Self { tools: tools::all(), current: 0, snap_m: 0.5, drag_from: None }
    }
}

impl Palette {
    pub fn hint(&self) -> &'static str {
        self.tools[self.current].about().hint
    }

    fn take_up(&mut self, tool: usize) {
        self.tools[self.current].cancel();
        (self.current, self.drag_from) = (tool, None);
    }
}

pub fn palette(ui: &mut Ui, bench: &mut Workbench) {
    let (scene, palette) = (bench.session.scene(), &mut bench.palette);
    if pressed(ui, Key::Escape) {
        bench.selection.take_if(|_| palette.current == 0 && palette.drag_from.is_none());
        palette.take_up(0);
    }
    let size = vec2((ui.available_width() - 4.0) / 2.0, 26.0);
    Grid::new("tools").spacing([4.0, 4.0]).show(ui, |ui| {
        for index in 0..palette.tools.len() {
            let About { name, key, hint } = palette.tools[index].about();
            let button = Button::new(name).shortcut_text(key.name()).selected(index == palette.current).min_size(size);
            if ui.add(button).on_hover_text(hint).clicked() | pressed(ui, key) {
                palette.take_up(index);
            }
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
    ui.add_space(2.0);
    Grid::new("options").num_columns(2).min_col_width(70.0).show(ui, |ui| {
        palette.tools[palette.current].options(ui, &scene);
        let words = |snap_m: f64| if snap_m == 0.0 { "off".into() } else { format!("{snap_m} m") };
        ui.label("Snap").on_hover_text("Hold Shift to place freely");
        ComboBox::from_id_salt("snap").selected_text(words(palette.snap_m)).show_ui(ui, |ui| {
            for snap_m in [0.0, 0.1, 0.25, 0.5, 1.0] {
                ui.selectable_value(&mut palette.snap_m, snap_m, words(snap_m));
            }
        });
    });
}

/// Lets the present tool work in the view.
pub fn work(ui: &Ui, view: &Response, bench: &mut Workbench) {
    let (mut tools, current) = (std::mem::take(&mut bench.palette.tools), bench.palette.current);
    let mut canvas = Canvas::new(ui, view, bench);
    canvas.show_whats_to_come();
    canvas.show_selection();
    tools[current].act(&mut canvas);
    bench.palette.tools = tools;
}
