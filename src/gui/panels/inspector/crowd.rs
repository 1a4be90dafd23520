//! The live plots of the whole crowd: its stress, the head count in each phase of stress, and the arrivals.

use crate::behaviour::{StressPhase, StressRecord, StressSample};
use crate::gui::widgets::colouring::{high_stress_colour, stress_phase_style};
use crate::gui::widgets::plots::{PlotLine, time_plot};
use crate::gui::widgets::theme;
use crate::runner::Simulation;
use bevy_egui::egui::{Color32, Ui};

const PHASES: [StressPhase; 5] =
    [StressPhase::Calm, StressPhase::Shock, StressPhase::Resistance, StressPhase::Exhaustion, StressPhase::Recovery];

pub fn show_plots(ui: &mut Ui, simulation: &Simulation) {
    let samples = &simulation.world().resource::<StressRecord>().series.samples;
    let mean = line_with_latest("mean", theme::TEXT, 2, samples, |sample| sample.mean);
    let peak = line_with_latest("peak", high_stress_colour(), 2, samples, |sample| sample.peak);
    time_plot(ui, "Stress", &[mean, peak]);

    let phases = PHASES.map(|phase| {
        let (name, colour) = stress_phase_style(phase);
        line_with_latest(name, colour, 0, samples, |sample| sample.in_phase[phase as usize] as f32)
    });
    time_plot(ui, "People in each phase", &phases);

    let arrived = line_with_latest("arrived", theme::GOAL, 0, samples, |sample| sample.arrived as f32);
    time_plot(ui, "Evacuation", &[arrived]);
}

/// A line whose name in the legend ends in its latest value, to so many decimals.
fn line_with_latest(
    name: &str,
    colour: Color32,
    decimals: usize,
    samples: &[StressSample],
    value: impl Fn(&StressSample) -> f32,
) -> PlotLine {
    let latest = samples.last().map_or(0.0, &value);
    let points = samples.iter().map(|sample| [sample.time_s, value(sample).into()]).collect();
    PlotLine { name: format!("{name} {latest:.decimals$}"), colour, points }
}
