//! The timeline: the run so far, its events, and the switch that turns edits into events.

use crate::gui::inspector::fields;
use crate::gui::session::HISTORY_MIB;
use crate::gui::{Workbench, theme};
use bevy_egui::egui::{
    Align, Align2, Color32, FontId, Layout, Rect, Sense, Shape, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2,
};

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    let row = vec2(ui.available_width(), 24.0);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let (soon_s, schedule) = ((bench.simulation().time_s() + 10.0).round(), &mut bench.session.schedule_at_s);
        if let Some(at_s) = schedule {
            fields::drag(ui, at_s, 0.0..=86_400.0, " s");
        }
        let switch = ui.add(
            bevy_egui::egui::Button::new(if schedule.is_some() { "Schedule at" } else { "Schedule" })
                .selected(schedule.is_some()),
        );
        if switch.on_hover_text("While this is on, every edit becomes an event at the time given").clicked() {
            *schedule = schedule.xor(Some(soon_s));
        }
        scrubber(ui, bench);
    });
}

fn scrubber(ui: &mut Ui, bench: &mut Workbench) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Slider, true, "Timeline"));
    let (schedule_at_s, playback) = (bench.session.schedule_at_s, &mut bench.session.playback);
    let (step_s, track) = (playback.simulation().clock().step_s, rect.shrink2(vec2(7.0, 0.0)));
    let reached_s = playback.horizon() as f64 * step_s;
    let last_s = playback.script().iter().map(|cue| cue.event.at_s).chain(schedule_at_s).fold(reached_s, f64::max);
    // The scale changes in doublings, so that the marks stand still.
    let span_s = 30.0 * (last_s * 1.02 / 30.0).max(1.0).log2().ceil().exp2();
    let at = |time_s: f64| pos2(track.left() + track.width() * (time_s / span_s) as f32, rect.top() + 8.0);
    let (painter, bar) = (ui.painter(), |until_s| Rect::from_two_pos(at(0.0), at(until_s)).expand2(vec2(0.0, 2.5)));
    painter.rect_filled(bar(span_s), 3.0, theme::BACKDROP);
    painter.rect_filled(bar(reached_s), 3.0, ui.visuals().selection.bg_fill);
    for time_s in (0..6).map(|tick| span_s * f64::from(tick) / 6.0) {
        painter.text(
            at(time_s) + vec2(0.0, 5.0),
            Align2::CENTER_TOP,
            format!("{time_s} s"),
            FontId::proportional(10.0),
            Color32::GRAY,
        );
    }
    let mut hint = format!("Drag to go back through the run. History takes at most {HISTORY_MIB} MiB.");
    for cue in playback.script() {
        let diamond = [(0.0, -6.0), (4.5, 0.0), (0.0, 6.0), (-4.5, 0.0)].map(|(x, y)| at(cue.event.at_s) + vec2(x, y));
        painter.add(Shape::convex_polygon(
            diamond.into(),
            if cue.gesture.is_some() { theme::TEXT } else { theme::SCHEDULED },
            Stroke::NONE,
        ));
        if response.hover_pos().is_some_and(|pointer| (pointer.x - diamond[0].x).abs() < 5.0) {
            hint = format!("{:.1} s: {}", cue.event.at_s, cue.event.summary());
        }
    }
    if let Some(at_s) = schedule_at_s {
        painter.circle_stroke(at(at_s), 7.0, Stroke::new(1.5, theme::SCHEDULED));
    }
    painter.circle(at(playback.simulation().time_s()), 5.5, Color32::WHITE, Stroke::new(1.0, theme::BACKDROP));
    if let Some(pointer) = response.interact_pointer_pos() {
        playback.playing = false;
        playback.seek((f64::from((pointer.x - track.left()) / track.width()) * span_s / step_s).round() as u64);
    }
    response.on_hover_text_at_pointer(hint);
}
