//! The report on one run.

use super::maps;
use super::page::{Page, Table, number, text};
use crate::analysis::gauges::Sample;
use crate::analysis::survey::{Cell, Survey};
use crate::analysis::{Ending, Figure, Summary};
use glam::Vec2;

pub const CAVEAT: &str =
    "throng's walking is fitted to laboratory crowds; its stress is not calibrated against people.";

/// The tops of the scales of density, stress and jamming, which runs share in order to be compared.
pub fn scales<'a>(runs: impl Iterator<Item = (&'a Summary, &'a Survey)>) -> [f32; 3] {
    let values = runs.flat_map(|(summary, survey)| survey.cells.values().map(move |cell| heats(summary, survey, cell)));
    values.fold([0.1, 0.5, 10.0], |tops, values| [0, 1, 2].map(|part| tops[part].max(values[part])))
}

fn heats(summary: &Summary, survey: &Survey, cell: &Cell) -> [f32; 3] {
    let cell_m2 = survey.cell_m * survey.cell_m;
    [
        cell.person_s / (cell_m2 * (summary.simulated_s as f32).max(1.0)),
        cell.stress_s / cell.person_s,
        cell.jammed_s / cell_m2,
    ]
}

/// Paths, density, stress and jams, each with its caption.
pub fn plans(summary: &Summary, survey: &Survey, tops: [f32; 3]) -> [(String, String); 4] {
    let heat = |part: usize, unit| maps::heat(survey, (tops[part], unit), |cell| heats(summary, survey, cell)[part]);
    [
        (maps::paths(survey), format!("The paths of {} of the {} people", survey.paths.len(), summary.spawned)),
        (heat(0, "/m²"), "Density, averaged over the run".into()),
        (heat(1, ""), "Mean stress of those who were there".into()),
        (heat(2, "s/m²"), "Time spent jammed".into()),
    ]
}

/// One of the values of the survey's series, against time.
pub fn series(survey: &Survey, part: usize) -> Vec<Vec2> {
    [Vec2::ZERO].into_iter().chain(survey.series.iter().map(|sample| Vec2::new(sample[0], sample[part]))).collect()
}

/// The flow over a line, in a window that moves with time.
pub fn flows(samples: &[Sample]) -> Vec<Vec2> {
    let half = (samples.len() / 16).clamp(8, 40);
    let flow = |index: usize| {
        let (from, to) = (samples[index.saturating_sub(half)], samples[(index + half).min(samples.len() - 1)]);
        Vec2::new(
            samples[index].time_s as f32,
            (to.count as f32 - from.count as f32) / (to.time_s - from.time_s) as f32,
        )
    };
    (0..samples.len()).map(flow).collect()
}

fn charts(summary: &Summary, survey: &Survey) -> Vec<(String, String)> {
    let mut figures = vec![
        Figure::new("Evacuation", "time (s)", "people arrived").line("everyone", series(survey, 1)),
        Figure::new("Stress", "time (s)", "stress").line("mean", series(survey, 2)).line("peak", series(survey, 3)),
    ];
    let mut flow = Figure::new("Flow", "time (s)", "persons a second");
    let mut density = Figure::new("Density", "time (s)", "persons a square metre");
    let mut speed = Figure::new("Speed", "time (s)", "mean speed (m/s)");
    for (gauge, total) in survey.gauges.iter().zip(&summary.gauges) {
        let Some(area_m2) = total.area_m2 else {
            flow = flow.line(&gauge.name, flows(&gauge.samples));
            continue;
        };
        let point = |sample: &Sample, value: f32| Vec2::new(sample.time_s as f32, value);
        density = density.line(
            &gauge.name,
            gauge.samples.iter().map(|sample| point(sample, sample.count as f32 / area_m2 as f32)).collect(),
        );
        speed = speed.line(
            &gauge.name,
            gauge.samples.iter().filter(|sample| sample.count > 0).map(|sample| point(sample, sample.speed)).collect(),
        );
    }
    let arrivals = survey.series.iter().map(|&[time_s, count, ..]| Sample {
        time_s: time_s.into(),
        count: count as u32,
        speed: 0.0,
        stress: 0.0,
    });
    figures.extend([flow.line("into the goals", flows(&arrivals.collect::<Vec<_>>())), density, speed]);
    figures.iter().filter(|figure| !figure.is_empty()).map(|figure| (figure.svg(), String::new())).collect()
}

pub fn page(summary: &Summary, survey: &Survey) -> Page {
    let mut page = Page::new(&summary.scene);
    page.add(
        "p class=\"note\"",
        &format!("One run with seed {}, by throng {}. {CAVEAT}", summary.seed, summary.throng),
    );
    page.add("p class=\"lead\"", &format!("{}.", summary.outcome()));
    if summary.ending != Ending::EveryoneArrived {
        page.add("p class=\"alert\"", &format!("This run did not finish: {}.", summary.who_remains().join("; ")));
    }
    if summary.hit_by_cars > 0 {
        page.add("p class=\"alert\"", &format!("Cars hit {} people.", summary.hit_by_cars));
    }
    page.add("h2", "The place");
    page.figures(plans(summary, survey, scales([(summary, survey)].into_iter())));
    page.add("h2", "Over time");
    page.figures(charts(summary, survey));

    let goals = summary.arrived_by_goal.iter().map(|(goal, &count)| {
        let last_s =
            summary.times.iter().filter(|times| times.goal == *goal).map(|times| times.last_s).reduce(f64::max);
        vec![text(goal), number(f64::from(count), 0), number(last_s, 1)]
    });
    page.table(
        "Goals",
        Table { name: "goals", columns: &["goal", "people", "last arrival (s)"], rows: goals.collect() },
    );
    let times = summary.times.iter().map(|times| {
        let seconds = [times.first_s, times.last_s, times.mean_travel_s].map(|time_s| number(time_s, 1));
        [text(&times.spawn), text(&times.goal), number(f64::from(times.count), 0)].into_iter().chain(seconds).collect()
    });
    let columns = &["spawn", "goal", "people", "first arrival (s)", "last arrival (s)", "mean time on the floor (s)"];
    page.table("Times by spawn and goal", Table { name: "times", columns, rows: times.collect() });
    let gauges = summary.gauges.iter().map(|total| {
        let values = [total.flow_per_s, total.mean_density, total.peak_density, total.mean_speed, total.mean_stress];
        [text(&total.name), number(total.crossings.map(|count| count as f64), 0)]
            .into_iter()
            .chain(values.map(|value| number(value, 3)))
            .collect()
    });
    let columns = &[
        "gauge",
        "crossings",
        "flow (/s)",
        "mean density (/m²)",
        "peak density (/m²)",
        "mean speed (m/s)",
        "mean stress",
    ];
    page.table("Gauges", Table { name: "gauges", columns, rows: gauges.collect() });
    let jams = summary.jams.iter().map(|jam| {
        [jam.x, jam.y, jam.area_m2, jam.from_s, jam.until_s, jam.person_s].map(|value| number(value, 1)).into()
    });
    let columns = &["x (m)", "y (m)", "area (m²)", "from (s)", "until (s)", "person-seconds"];
    page.table("Jams", Table { name: "jams", columns, rows: jams.collect() });

    let curve = survey.series.iter().map(|sample| {
        sample.iter().zip([2, 0, 3, 3]).map(|(&value, decimals)| number(f64::from(value), decimals)).collect()
    });
    page.tables.push(Table {
        name: "evacuation",
        columns: &["time (s)", "arrived", "mean stress", "peak stress"],
        rows: curve.collect(),
    });
    let readings = survey.gauges.iter().flat_map(|gauge| {
        gauge.samples.iter().map(|sample| {
            let means =
                [sample.speed, sample.stress].map(|mean| number(Some(f64::from(mean)).filter(|_| sample.count > 0), 3));
            [text(&gauge.name), number(sample.time_s, 2), number(f64::from(sample.count), 0)]
                .into_iter()
                .chain(means)
                .collect()
        })
    });
    page.tables.push(Table {
        name: "readings",
        columns: &["gauge", "time (s)", "people", "speed (m/s)", "stress"],
        rows: readings.collect(),
    });
    page.add("p class=\"note\"", "The curves are in tables/evacuation.csv and tables/readings.csv.");
    for warning in &summary.warnings {
        page.add("p class=\"note\"", &format!("Warning: {warning}"));
    }
    page
}
