//! Charts of a run over time: arrivals, stress, and the flow, density and speed at its gauges.

use super::page::CaptionedSvg;
use crate::analysis::figure::Figure;
use crate::analysis::gauges::Sample;
use crate::analysis::plot_data::{CrowdSample, PlotData};
use crate::analysis::summary::Summary;
use glam::Vec2;

/// Returns all the charts of one run. Those of gauges and queues are empty if the scene has none of their kind.
pub fn run_charts(summary: &Summary, plot_data: &PlotData) -> [Figure; 6] {
    let evacuation = evacuation_chart().line("everyone", evacuation_curve(plot_data));
    let stress = Figure::new("Stress", "time (s)", "stress")
        .line("mean", crowd_curve(plot_data, |sample| sample.mean_stress))
        .line("peak", crowd_curve(plot_data, |sample| sample.peak_stress));
    let mut flow = Figure::new("Flow", "time (s)", "persons a second");
    let mut density = Figure::new("Density", "time (s)", "persons a square metre");
    let mut speed = Figure::new("Speed", "time (s)", "mean speed (m/s)");
    for (gauge, total) in plot_data.gauges.iter().zip(&summary.gauges) {
        match total.area_m2 {
            Some(area_m2) => {
                density = density.line(&gauge.name, density_curve(&gauge.samples, area_m2 as f32));
                speed = speed.line(&gauge.name, speed_curve(&gauge.samples));
            }
            None => flow = flow.line(&gauge.name, flow_curve(&gauge.samples)),
        }
    }
    flow = flow.line("into the goals", arrival_flow_curve(plot_data));
    let mut queues = Figure::new("Queues", "time (s)", "people in line");
    for (name, lengths) in &plot_data.queues {
        queues = queues.line(name, lengths.clone());
    }
    [evacuation, stress, flow, density, speed, queues]
}

/// Draws the charts that have any data. They have titles of their own, and need no captions.
pub fn render_charts(charts: &[Figure]) -> impl Iterator<Item = CaptionedSvg> {
    charts
        .iter()
        .filter(|chart| !chart.is_empty())
        .map(|chart| CaptionedSvg { svg: chart.svg(), caption: String::new() })
}

/// Starts an empty chart for curves from [`evacuation_curve`].
pub fn evacuation_chart() -> Figure {
    Figure::new("Evacuation", "time (s)", "people arrived")
}

/// Returns the number of people who have arrived, against time.
pub fn evacuation_curve(plot_data: &PlotData) -> Vec<Vec2> {
    crowd_curve(plot_data, |sample| sample.arrived)
}

/// Returns one value of the whole crowd against time, starting from 0 at the start of the run.
fn crowd_curve(plot_data: &PlotData, value: fn(&CrowdSample) -> f32) -> Vec<Vec2> {
    let points = plot_data.crowd_samples.iter().map(|sample| Vec2::new(sample.time_s, value(sample)));
    [Vec2::ZERO].into_iter().chain(points).collect()
}

/// Returns the flow over a line in persons a second, against time.
///
/// It is averaged over a moving window of an eighth of the samples, but of no fewer than 16 and no more than 80.
pub fn flow_curve(samples: &[Sample]) -> Vec<Vec2> {
    let half_window = (samples.len() / 16).clamp(8, 40);
    let point = |index: usize| {
        let first = samples[index.saturating_sub(half_window)];
        let last = samples[(index + half_window).min(samples.len() - 1)];
        let flow_per_s = (last.count as f32 - first.count as f32) / (last.time_s - first.time_s) as f32;
        Vec2::new(samples[index].time_s as f32, flow_per_s)
    };
    (0..samples.len()).map(point).collect()
}

/// Returns the flow into all the goals together, by counting arrivals as crossings of one line.
fn arrival_flow_curve(plot_data: &PlotData) -> Vec<Vec2> {
    let as_crossings = |sample: &CrowdSample| Sample {
        time_s: sample.time_s.into(),
        count: sample.arrived as u32,
        speed: 0.0,
        stress: 0.0,
    };
    let samples: Vec<_> = plot_data.crowd_samples.iter().map(as_crossings).collect();
    flow_curve(&samples)
}

fn density_curve(samples: &[Sample], area_m2: f32) -> Vec<Vec2> {
    samples.iter().map(|sample| Vec2::new(sample.time_s as f32, sample.count as f32 / area_m2)).collect()
}

/// Returns the mean speed in an area, at the times when anyone was in it.
fn speed_curve(samples: &[Sample]) -> Vec<Vec2> {
    let occupied = samples.iter().filter(|sample| sample.count > 0);
    occupied.map(|sample| Vec2::new(sample.time_s as f32, sample.speed)).collect()
}
