//! Live plots against time.

use super::legend::swatch;
use crate::behaviour::{Phase, Sample, StressRecord};
use crate::gui::colouring::{EXHAUSTED, Scale};
use crate::gui::session::Note;
use crate::gui::theme;
use crate::runner::Simulation;
use bevy_egui::egui::{Color32, Ui};
use egui_plot::{Line, Plot};

pub struct Series {
    pub name: String,
    pub colour: Color32,
    pub points: Vec<[f64; 2]>,
}

impl Series {
    /// From one person's diary.
    pub fn of(name: &str, colour: Color32, notes: &[(f64, &Note)], value: &dyn Fn(&Note) -> f32) -> Self {
        Self {
            name: name.into(),
            colour,
            points: notes.iter().map(|(time_s, note)| [*time_s, value(note).into()]).collect(),
        }
    }
}

pub fn phase_style(phase: Phase) -> (&'static str, Color32) {
    match phase {
        Phase::Calm => ("calm", Scale::STRESS.colour(0.0)),
        Phase::Shock => ("shock", Color32::from_rgb(250, 235, 110)),
        Phase::Resistance => ("resistance", Scale::STRESS.colour(0.85)),
        Phase::Exhaustion => ("exhausted", EXHAUSTED),
        Phase::Recovery => ("recovery", theme::GOAL),
    }
}

/// The whole crowd's stress, and the head count in each phase.
pub fn crowd(ui: &mut Ui, simulation: &Simulation) {
    let samples = &simulation.world().resource::<StressRecord>().series.samples;
    let series = |name: &str, colour, decimals: usize, of: &dyn Fn(&Sample) -> f32| Series {
        name: format!("{name} {:.decimals$}", samples.last().map_or(0.0, of)),
        colour,
        points: samples.iter().map(|sample| [sample.time_s, of(sample).into()]).collect(),
    };
    let stress = [
        series("mean", theme::TEXT, 2, &|sample| sample.mean),
        series("peak", Scale::STRESS.colour(0.85), 2, &|sample| sample.peak),
    ];
    plot(ui, "Stress", stress);
    let phases = [Phase::Calm, Phase::Shock, Phase::Resistance, Phase::Exhaustion, Phase::Recovery].map(|phase| {
        let (name, colour) = phase_style(phase);
        series(name, colour, 0, &|sample| sample.in_phase[phase as usize] as f32)
    });
    plot(ui, "People in each phase", phases);
    plot(ui, "Evacuation", [series("arrived", theme::GOAL, 0, &|sample| sample.arrived as f32)]);
}

pub fn plot<const N: usize>(ui: &mut Ui, title: &str, series: [Series; N]) {
    ui.add_space(4.0);
    ui.strong(title);
    let start_s = series.iter().find_map(|series| series.points.first()).map_or(0.0, |point| point[0].floor());
    let plot =
        Plot::new(title).height(110.0).include_y(0.0).include_y(1.0).include_x(start_s).include_x(start_s + 20.0);
    still(plot).show(ui, |plot| {
        for series in &series {
            plot.line(Line::new(&series.name, series.points.clone()).color(series.colour).width(1.6_f32));
        }
    });
    ui.horizontal_wrapped(|ui| series.iter().for_each(|series| swatch(ui, series.colour, &series.name)));
}

/// A plot against time that the mouse cannot move.
pub fn still(plot: Plot<'_>) -> Plot<'_> {
    let fixed = plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    fixed.allow_axis_zoom_drag(false).y_axis_min_width(26.0).x_axis_formatter(|mark, _| format!("{} s", mark.value))
}
