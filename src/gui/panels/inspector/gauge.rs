//! The live plots of a gauge.

use crate::analysis::{Readings, Sample, flow_curve};
use crate::gui::widgets::plots::{PlotLine, time_plot};
use crate::gui::widgets::theme;
use crate::runner::Simulation;
use bevy_egui::egui::Ui;

/// Plots the density in an area gauge or the flow over a line gauge, and then the speed and the stress there.
pub fn show_plots(ui: &mut Ui, simulation: &Simulation, gauge_name: &str) {
    let readings = &simulation.world().resource::<Readings>().all;
    let Some(reading) = readings.iter().find(|reading| reading.until_s.is_none() && reading.gauge.name == gauge_name)
    else {
        return;
    };
    let total = reading.total();
    let samples = &reading.series.samples;

    if let Some(area_m2) = total.area_m2 {
        let inside = samples.last().map_or(0, |latest| latest.count);
        let density = PlotLine {
            name: format!(
                "{inside} inside; mean {}, peak {}",
                format_statistic(total.mean_density),
                format_statistic(total.peak_density)
            ),
            colour: theme::GAUGE,
            points: points(samples, |sample| f64::from(sample.count) / area_m2),
        };
        time_plot(ui, "Density (/m²)", &[density]);
    } else {
        let flow = PlotLine {
            name: format!(
                "{} have crossed; mean flow {}",
                total.crossings.unwrap_or(0),
                format_statistic(total.flow_per_s)
            ),
            colour: theme::GAUGE,
            points: flow_curve(samples)
                .into_iter()
                .filter(|point| point.is_finite())
                .map(|point| point.as_dvec2().into())
                .collect(),
        };
        time_plot(ui, "Flow (/s)", &[flow]);
    }

    let speed = PlotLine {
        name: format!("speed, mean {}", format_statistic(total.mean_speed)),
        colour: theme::TURNING,
        points: points(samples, |sample| sample.speed.into()),
    };
    let stress = PlotLine {
        name: format!("stress, mean {}", format_statistic(total.mean_stress)),
        colour: theme::DANGER,
        points: points(samples, |sample| sample.stress.into()),
    };
    time_plot(ui, "Speed (m/s) and stress", &[speed, stress]);
}

fn points(samples: &[Sample], value: impl Fn(&Sample) -> f64) -> Vec<[f64; 2]> {
    samples.iter().map(|sample| [sample.time_s, value(sample)]).collect()
}

/// Writes a statistic, which has no value until somebody has been measured.
fn format_statistic(value: Option<f64>) -> String {
    value.map_or("none yet".into(), |value| format!("{value:.2}"))
}
