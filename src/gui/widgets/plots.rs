//! Live line plots against time.

use super::labels::legend_entry;
use crate::gui::state::PersonSample;
use bevy_egui::egui::{Color32, Ui};
use egui_plot::{Line, Plot};

/// The time axis spans at least this long, so that a young plot does not rescale in every frame.
const MIN_TIME_SPAN_S: f64 = 20.0;

/// One line of a plot.
pub struct PlotLine {
    pub name: String,
    pub colour: Color32,
    /// Each point is a time in seconds and a value.
    pub points: Vec<[f64; 2]>,
}

impl PlotLine {
    /// A line through one quantity of a person's history.
    pub fn of_person(
        name: &str,
        colour: Color32,
        samples: &[PersonSample],
        value: impl Fn(&PersonSample) -> f32,
    ) -> Self {
        let points = samples.iter().map(|sample| [sample.time_s, value(sample).into()]).collect();
        Self { name: name.into(), colour, points }
    }
}

/// Shows a titled plot of lines against time, with a legend under it.
pub fn time_plot(ui: &mut Ui, title: &str, lines: &[PlotLine]) {
    ui.add_space(4.0);
    ui.strong(title);
    let start_s = lines.iter().find_map(|line| line.points.first()).map_or(0.0, |[time_s, _]| time_s.floor());
    let frame = fixed_time_axes(title).height(110.0).include_y(0.0).include_y(1.0);
    frame.include_x(start_s).include_x(start_s + MIN_TIME_SPAN_S).show(ui, |plot| {
        for line in lines {
            plot.line(Line::new(&line.name, line.points.clone()).color(line.colour).width(1.6_f32));
        }
    });
    ui.horizontal_wrapped(|ui| {
        for line in lines {
            legend_entry(ui, line.colour, &line.name);
        }
    });
}

/// An empty plot against time, which the mouse can neither pan nor zoom.
pub fn fixed_time_axes<'a>(id: &str) -> Plot<'a> {
    Plot::new(id)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .y_axis_min_width(26.0)
        .x_axis_formatter(|mark, _| format!("{} s", mark.value))
}
