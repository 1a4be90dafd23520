//! The live plots of a gauge.

use crate::analysis::flow_curve;
use crate::analysis::{Readings, Sample};
use crate::gui::panels::plots::{Series, plot};
use crate::gui::theme;
use crate::runner::Simulation;
use bevy_egui::egui::Ui;

pub fn plots(ui: &mut Ui, simulation: &Simulation, name: &str) {
    let readings = &simulation.world().resource::<Readings>().all;
    let Some(reading) = readings.iter().find(|reading| reading.gauge.name == name) else { return };
    let (total, samples) = (reading.total(), &reading.series.samples);
    let series = |name: String, colour, of: &dyn Fn(&Sample) -> f64| Series {
        name,
        colour,
        points: samples.iter().map(|sample| [sample.time_s, of(sample)]).collect(),
    };
    let shown = |value: Option<f64>| value.map_or("none yet".into(), |value| format!("{value:.2}"));
    if let Some(area_m2) = total.area_m2 {
        let words = format!(
            "{} inside; mean {}, peak {}",
            samples.last().map_or(0, |now| now.count),
            shown(total.mean_density),
            shown(total.peak_density)
        );
        plot(ui, "Density (/m²)", [series(words, theme::GAUGE, &|sample| f64::from(sample.count) / area_m2)]);
    } else {
        let name = format!("{} have crossed; mean flow {}", total.crossings.unwrap_or(0), shown(total.flow_per_s));
        let points = flow_curve(samples)
            .into_iter()
            .filter(|point| point.is_finite())
            .map(|point| point.as_dvec2().into())
            .collect();
        plot(ui, "Flow (/s)", [Series { name, colour: theme::GAUGE, points }]);
    }
    let speed =
        series(format!("speed, mean {}", shown(total.mean_speed)), theme::TURNING, &|sample| sample.speed.into());
    let stress =
        series(format!("stress, mean {}", shown(total.mean_stress)), theme::DANGER, &|sample| sample.stress.into());
    plot(ui, "Speed (m/s) and stress", [speed, stress]);
}
