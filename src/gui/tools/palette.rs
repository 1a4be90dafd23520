//! The list of tools, the buttons that choose one, and the running of the active one.

use super::area::AreaTool;
use super::canvas::{Canvas, PointerState};
use super::corner::CornerTool;
use super::door::DoorTool;
use super::floor::FloorTool;
use super::free_wall::FreeWallTool;
use super::gauge::GaugeTool;
use super::outlines::{draw_object, draw_scheduled_edits};
use super::pillar::PillarTool;
use super::queue::QueueTool;
use super::road::RoadTool;
use super::room::RoomTool;
use super::scale::ScaleTool;
use super::select::SelectTool;
use super::spawn::SpawnTool;
use super::stairs::StairsTool;
use super::stressor::StressorTool;
use super::tool::{Tool, ToolInfo};
use super::wall::WallTool;
use crate::gui::state::EditorState;
use crate::gui::widgets::keyboard::consume_key;
use bevy_egui::egui::{Button, Color32, ComboBox, Grid, Key, Response, Ui, vec2};

/// The index of the Select tool, which Escape goes back to.
const SELECT_TOOL: usize = 0;
/// The spacings that points can snap to, where 0 is no snapping.
const SNAP_CHOICES_M: [f64; 5] = [0.0, 0.1, 0.25, 0.5, 1.0];

/// Every tool, in the order of the buttons.
fn all_tools() -> Vec<Box<dyn Tool>> {
    vec![
        Box::new(SelectTool::default()),
        Box::new(RoomTool),
        Box::new(WallTool),
        Box::new(DoorTool::default()),
        Box::new(FloorTool::Lay),
        Box::new(FloorTool::Erase),
        Box::new(FreeWallTool::default()),
        Box::new(PillarTool::default()),
        Box::new(SpawnTool::default()),
        Box::new(AreaTool::Goal),
        Box::new(AreaTool::Waypoint { wait_s: 0.0 }),
        Box::new(AreaTool::Zone { speed_factor: 0.5 }),
        Box::new(StressorTool::default()),
        Box::new(CornerTool::default()),
        Box::new(SpawnTool::urgent()),
        Box::new(SpawnTool::groups()),
        Box::new(RoadTool::default()),
        Box::new(StairsTool::default()),
        Box::new(GaugeTool::default()),
        Box::new(ScaleTool::default()),
        Box::new(QueueTool::default()),
    ]
}

/// The tools with their settings, and which of them is active.
pub struct Palette {
    tools: Vec<Box<dyn Tool>>,
    active: usize,
    /// Points snap to multiples of this, unless it is 0.
    snap_m: f64,
    pointer_state: PointerState,
}

impl Default for Palette {
    fn default() -> Self {
        Self { tools: all_tools(), active: SELECT_TOOL, snap_m: 0.5, pointer_state: PointerState::default() }
    }
}

impl Palette {
    /// A line on how to use the active tool.
    pub fn hint(&self) -> &'static str {
        self.tools[self.active].info().hint
    }

    fn activate(&mut self, index: usize) {
        self.tools[self.active].cancel();
        self.pointer_state.cancel_drag();
        self.active = index;
    }

    /// Shows the tools' buttons and the active tool's options, and handles the tools' keys.
    pub fn show(&mut self, ui: &mut Ui, editor: &mut EditorState) {
        if consume_key(ui, Key::Escape) {
            // With nothing else to cancel, Escape clears the selection.
            if self.active == SELECT_TOOL && !self.pointer_state.is_dragging() {
                editor.selection = None;
            }
            self.activate(SELECT_TOOL);
        }
        self.show_buttons(ui);
        ui.add_space(2.0);
        Grid::new("options").num_columns(2).min_col_width(70.0).show(ui, |ui| {
            self.tools[self.active].show_options(ui, &editor.session.scene());
            self.show_snap_choice(ui);
        });
    }

    fn show_buttons(&mut self, ui: &mut Ui) {
        let size = vec2((ui.available_width() - 4.0) / 2.0, 26.0);
        Grid::new("tools").spacing([4.0, 4.0]).show(ui, |ui| {
            for index in 0..self.tools.len() {
                let ToolInfo { name, key, hint } = self.tools[index].info();
                let button = Button::new(name).shortcut_text(key.name()).selected(index == self.active).min_size(size);
                let by_mouse = ui.add(button).on_hover_text(hint).clicked();
                let by_key = consume_key(ui, key);
                if by_mouse || by_key {
                    self.activate(index);
                }
                if index % 2 == 1 {
                    ui.end_row();
                }
            }
        });
    }

    fn show_snap_choice(&mut self, ui: &mut Ui) {
        let name = |snap_m: f64| if snap_m == 0.0 { "off".into() } else { format!("{snap_m} m") };
        ui.label("Snap").on_hover_text("Hold Shift to place freely");
        ComboBox::from_id_salt("snap").selected_text(name(self.snap_m)).show_ui(ui, |ui| {
            for snap_m in SNAP_CHOICES_M {
                ui.selectable_value(&mut self.snap_m, snap_m, name(snap_m));
            }
        });
    }

    /// Outlines the scheduled edits and the selection in the 3D view, and gives the active tool its turn there.
    pub fn run_active_tool(&mut self, ui: &Ui, viewport: &Response, editor: &mut EditorState) {
        let mut canvas = Canvas::new(ui, viewport, editor, self.snap_m, &mut self.pointer_state);
        draw_scheduled_edits(&canvas);
        if let Some(object) = canvas.selected_object() {
            draw_object(&canvas, &object, Color32::WHITE);
        }
        self.tools[self.active].update(&mut canvas);
    }
}
