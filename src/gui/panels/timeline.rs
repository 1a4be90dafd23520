//! The timeline: the run so far, its events, and the switch that turns edits into events.

use crate::gui::state::{EditorState, MAX_CHECKPOINT_MIB, Playback};
use crate::gui::widgets::fields::{self, TIME_RANGE_S};
use crate::gui::widgets::theme;
use bevy_egui::egui::{
    Align, Align2, Button, Color32, FontId, Layout, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, WidgetInfo,
    WidgetType, pos2, vec2,
};

const HEIGHT: f32 = 24.0;
/// The timeline spans this long, or this times a power of two.
const MIN_SPAN_S: f64 = 30.0;
/// When Schedule is switched on, it starts this far ahead of the present.
const DEFAULT_SCHEDULE_AHEAD_S: f64 = 10.0;

pub fn show(ui: &mut Ui, editor: &mut EditorState) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), HEIGHT), Layout::right_to_left(Align::Center), |ui| {
        show_schedule_switch(ui, editor);
        show_scrubber(ui, &mut editor.session.playback, editor.session.schedule_at_s);
    });
}

fn show_schedule_switch(ui: &mut Ui, editor: &mut EditorState) {
    if let Some(at_s) = &mut editor.session.schedule_at_s {
        fields::drag_value(ui, at_s, TIME_RANGE_S, " s");
    }
    let is_on = editor.session.schedule_at_s.is_some();
    let switch = ui.add(Button::new(if is_on { "Schedule at" } else { "Schedule" }).selected(is_on));
    if switch.on_hover_text("While this is on, every edit becomes an event at the time given").clicked() {
        let soon_s = (editor.simulation().time_s() + DEFAULT_SCHEDULE_AHEAD_S).round();
        editor.session.schedule_at_s = if is_on { None } else { Some(soon_s) };
    }
}

/// Shows the bar with its events and its playhead. A click or a drag on it pauses the run, and seeks to that time.
fn show_scrubber(ui: &mut Ui, playback: &mut Playback, schedule_at_s: Option<f64>) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Slider, true, "Timeline"));
    let step_s = playback.simulation().clock().step_s;
    let reached_s = playback.furthest_step() as f64 * step_s;
    let event_times_s = playback.script().iter().map(|entry| entry.event.at_s).chain(schedule_at_s);
    let axis = TimeAxis::new(rect, event_times_s.fold(reached_s, f64::max));

    let painter = ui.painter();
    painter.rect_filled(axis.bar_until(axis.span_s), 3.0, theme::BACKDROP);
    painter.rect_filled(axis.bar_until(reached_s), 3.0, ui.visuals().selection.bg_fill);
    axis.draw_tick_labels(painter);
    let mut tooltip = format!("Drag to go back through the run. History takes at most {MAX_CHECKPOINT_MIB} MiB.");
    for entry in playback.script() {
        let at = axis.position(entry.event.at_s);
        draw_diamond(painter, at, if entry.gesture.is_some() { theme::TEXT } else { theme::SCHEDULED });
        if response.hover_pos().is_some_and(|pointer| (pointer.x - at.x).abs() < 5.0) {
            tooltip = format!("{:.1} s: {}", entry.event.at_s, entry.event.summary());
        }
    }
    if let Some(at_s) = schedule_at_s {
        painter.circle_stroke(axis.position(at_s), 7.0, Stroke::new(1.5, theme::SCHEDULED));
    }
    let playhead = axis.position(playback.simulation().time_s());
    painter.circle(playhead, 5.5, Color32::WHITE, Stroke::new(1.0, theme::BACKDROP));

    if let Some(pointer) = response.interact_pointer_pos() {
        playback.playing = false;
        playback.seek((axis.time_s_at(pointer) / step_s).round() as u64);
    }
    response.on_hover_text_at_pointer(tooltip);
}

fn draw_diamond(painter: &Painter, centre: Pos2, colour: Color32) {
    let corners = [vec2(0.0, -6.0), vec2(4.5, 0.0), vec2(0.0, 6.0), vec2(-4.5, 0.0)].map(|offset| centre + offset);
    painter.add(Shape::convex_polygon(corners.into(), colour, Stroke::NONE));
}

/// The mapping between simulated time and places on the timeline.
struct TimeAxis {
    track: Rect,
    span_s: f64,
}

impl TimeAxis {
    /// An axis that reaches a little past `last_s`. Its span changes in doublings, so that the marks stand still.
    fn new(rect: Rect, last_s: f64) -> Self {
        let doublings = (last_s * 1.02 / MIN_SPAN_S).max(1.0).log2().ceil();
        Self { track: rect.shrink2(vec2(7.0, 0.0)), span_s: MIN_SPAN_S * doublings.exp2() }
    }

    fn position(&self, time_s: f64) -> Pos2 {
        pos2(self.track.left() + self.track.width() * (time_s / self.span_s) as f32, self.track.top() + 8.0)
    }

    fn time_s_at(&self, position: Pos2) -> f64 {
        f64::from((position.x - self.track.left()) / self.track.width()) * self.span_s
    }

    fn bar_until(&self, time_s: f64) -> Rect {
        Rect::from_two_pos(self.position(0.0), self.position(time_s)).expand2(vec2(0.0, 2.5))
    }

    fn draw_tick_labels(&self, painter: &Painter) {
        const TICKS: u8 = 6;
        for tick in 0..TICKS {
            let time_s = self.span_s * f64::from(tick) / f64::from(TICKS);
            let at = self.position(time_s) + vec2(0.0, 5.0);
            painter.text(at, Align2::CENTER_TOP, format!("{time_s} s"), FontId::proportional(10.0), Color32::GRAY);
        }
    }
}
