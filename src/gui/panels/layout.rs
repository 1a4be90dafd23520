//! Where each panel goes, and the order in which the panels and the tools take their turns in a frame.

use super::dialogs::DialogHost;
use super::{inspector, legend, menu, playback_bar, study, timeline, view_labels};
use crate::gui::state::{CameraMove, EditorState, SideTab};
use crate::gui::tools::Palette;
use crate::gui::widgets::theme;
use bevy::prelude::{App, Local, ResMut, Result};
use bevy_egui::egui::{Event, Frame, Label, LayerId, Margin, Panel, RichText, ScrollArea, Sense, Ui, UiBuilder};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

const LEFT_PANEL_WIDTH: f32 = 222.0;
const RIGHT_PANEL_WIDTH: f32 = 300.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show_panels);
}

fn show_panels(
    mut contexts: EguiContexts,
    mut editor: ResMut<EditorState>,
    mut panels: Local<Panels>,
    mut has_theme: Local<bool>,
) -> Result {
    let context = contexts.ctx_mut()?;
    if !*has_theme {
        theme::apply(context);
        *has_theme = true;
    }
    let whole_window = UiBuilder::new().layer_id(LayerId::background()).max_rect(context.viewport_rect());
    panels.show(&mut Ui::new(context.clone(), "window".into(), whole_window), &mut editor);
    Ok(())
}

/// The widgets that last from one frame to the next. Everything else is drawn afresh from the [`EditorState`].
#[derive(Default)]
pub struct Panels {
    palette: Palette,
    dialogs: DialogHost,
}

impl Panels {
    /// Draws one frame of the whole user interface, and acts on its input.
    pub fn show(&mut self, ui: &mut Ui, editor: &mut EditorState) {
        editor.projection.window = ui.max_rect();
        editor.problems.update(editor.session.document());

        let has_dialog = self.dialogs.any_open(editor);
        self.dialogs.show(ui.ctx(), editor);
        if has_dialog {
            // A dialog has the keyboard to itself.
            ui.input_mut(|input| input.events.retain(|event| !matches!(event, Event::Key { .. })));
        }
        self.show_edge_panels(ui, editor);
        self.show_viewport(ui, editor);
        study::show(ui.ctx(), editor);

        if !ui.input(|input| input.pointer.any_down()) {
            editor.session.end_gesture();
        }
    }

    fn show_edge_panels(&mut self, ui: &mut Ui, editor: &mut EditorState) {
        let frame = Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(10, 6));
        Panel::top("menu").frame(frame).show(ui, |ui| menu::show(ui, editor));
        Panel::bottom("playback").frame(frame).show(ui, |ui| {
            timeline::show(ui, editor);
            playback_bar::show(ui, editor);
        });
        Panel::left("tools").frame(frame).exact_size(LEFT_PANEL_WIDTH).resizable(false).show(ui, |ui| {
            self.palette.show(ui, editor);
            ui.separator();
            show_problems(ui, editor);
        });
        Panel::right("side").frame(frame).exact_size(RIGHT_PANEL_WIDTH).resizable(false).show(ui, |ui| {
            show_side_tabs(ui, editor);
        });
    }

    /// Takes what the panels leave free as the 3D view's, draws over it, and gives the mouse there to the active tool.
    fn show_viewport(&mut self, ui: &mut Ui, editor: &mut EditorState) {
        editor.projection.viewport = ui.available_rect_before_wrap();
        let viewport = ui.allocate_rect(editor.projection.viewport, Sense::CLICK | Sense::DRAG);
        editor.pointer_in_viewport = viewport.hovered() || viewport.dragged();
        let painter = ui.painter_at(editor.projection.viewport);
        view_labels::draw_scene_labels(&painter, editor);
        inspector::draw_selected_person(&painter, editor);
        self.palette.run_active_tool(ui, &viewport, editor);
        view_labels::draw_status_lines(&painter, editor, self.palette.hint());
        legend::show(ui, editor);
    }
}

fn show_side_tabs(ui: &mut Ui, editor: &mut EditorState) {
    ui.horizontal(|ui| {
        for (tab, name) in [(SideTab::Inspect, "Inspect"), (SideTab::Scene, "Scene"), (SideTab::Model, "Model")] {
            ui.selectable_value(&mut editor.side_tab, tab, name);
        }
    });
    ui.separator();
    ScrollArea::vertical().id_salt(editor.side_tab as u8).auto_shrink(false).show(ui, |ui| match editor.side_tab {
        SideTab::Inspect => inspector::show_inspect_tab(ui, editor),
        SideTab::Scene => inspector::show_scene_tab(ui, editor),
        SideTab::Model => inspector::show_model_tab(ui, editor),
    });
}

/// Lists the scene's errors and warnings. A click on one that has a place takes the camera there.
fn show_problems(ui: &mut Ui, editor: &mut EditorState) {
    let count = editor.problems.all().count();
    if count == 0 {
        ui.weak("No problems");
        return;
    }
    ui.strong(format!("Problems ({count})"));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for problem in editor.problems.all() {
            let colour = if problem.is_error() { theme::ERROR } else { theme::WARNING };
            let text = RichText::new(&problem.message).size(12.5).color(colour);
            let response = ui.add(Label::new(text).sense(Sense::click()));
            if let Some(place) = problem.place
                && response.on_hover_text("Go to the place").clicked()
            {
                let point = editor.simulation().built().floor.local(place);
                editor.camera_moves.push(CameraMove::CloseUp(point));
            }
        }
    });
}
