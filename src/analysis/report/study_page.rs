//! The report on a study, which sets its variants side by side.

use super::charts::{evacuation_chart, evacuation_curve, render_charts};
use super::maps::{RunData, map_rows};
use super::page::{CaptionedSvg, MODEL_CAVEAT, Page};
use super::table::{Cell, Table, number, text};
use super::variant_results::{RunResult, VariantResults, read_results};
use crate::analysis::figure::Figure;
use crate::analysis::folder::{PLOT_DATA_FILE, read_json};
use crate::analysis::level_of_service::Level;
use crate::analysis::plot_data::PlotData;
use crate::analysis::statistics::Estimate;
use crate::analysis::study::StudyDesign;
use crate::analysis::summary::{Ending, Summary};
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

/// Only this many variants get a headline, curves and maps. The tables have them all.
const MAX_VARIANTS_DRAWN: usize = 6;
/// Evacuation curves are drawn for this many runs of each variant.
const MAX_CURVES_PER_VARIANT: usize = 12;
/// An alert names this many of a variant's unfinished runs.
const MAX_UNFINISHED_LISTED: usize = 20;

/// Lays out the study in a folder, with as many of its runs as have been made.
pub fn study_page(folder: &Path, design: &StudyDesign) -> Page {
    let variants = read_results(folder, design);
    let drawn_variants = &variants[..variants.len().min(MAX_VARIANTS_DRAWN)];
    let first_seed = design.first_seed;
    let last_seed = design.seeds().last().unwrap_or(first_seed);

    let mut page = Page::new(&design.scene_title);
    page.add_note(&format!(
        "A study with seeds {first_seed} to {last_seed} for each variant, by throng {}. {MODEL_CAVEAT}",
        design.throng_version
    ));
    for variant in drawn_variants {
        page.add_headline(&variant.headline());
    }
    for variant in variants.iter().filter(|variant| variant.finished().count() < variant.runs.len()) {
        page.add_alert(&unfinished_alert(variant));
    }
    page.add_table("Time to empty", evacuation_times_table(&variants));
    page.add_note("Intervals are of the mean, by Student's t. They cover the chance in the model, and not its errors.");
    add_charts_and_maps(&mut page, folder, drawn_variants);
    page.add_table("Goals", goals_table(&variants));
    page.add_table("Flows and other measures", measures_table(&variants));
    page.add_table("Runs", runs_table(&variants));
    for variant in drawn_variants {
        let summaries = variant.runs.iter().filter_map(|run| run.summary.as_ref());
        if let Some(summary) = summaries.max_by_key(|summary| (summary.warnings.len(), Reverse(summary.seed))) {
            for warning in &summary.warnings {
                page.add_note(&format!("Warning in “{}”, seed {}: {warning}", variant.name, summary.seed));
            }
        }
    }
    page
}

fn ending_of(run: &RunResult) -> Option<Ending> {
    run.summary.as_ref().map(|summary| summary.ending)
}

/// Says how far a run has got, as the end of a sentence about it.
fn describe_state(run: &RunResult) -> &'static str {
    match ending_of(run) {
        Some(Ending::EveryoneArrived) => "finished",
        Some(Ending::TimeLimit) => "reached the time limit",
        Some(Ending::Interrupted) => "was interrupted",
        None => "has not been made",
    }
}

fn unfinished_alert(variant: &VariantResults) -> String {
    let unfinished = variant.runs.iter().filter(|run| ending_of(run) != Some(Ending::EveryoneArrived));
    let listed: Vec<_> = unfinished
        .take(MAX_UNFINISHED_LISTED)
        .map(|run| format!("seed {} {}", run.id.seed, describe_state(run)))
        .collect();
    format!(
        "Not every run of “{}” finished: {}. The means leave those out, so the times may be too short. A centile \
         that depends on them is not given.",
        variant.name,
        listed.join(", ")
    )
}

/// Adds the variants' evacuation curves and the spread of their times, and then the maps of each one's first run.
fn add_charts_and_maps(page: &mut Page, folder: &Path, variants: &[VariantResults]) {
    let plotted: Vec<_> = variants.iter().map(|variant| read_plot_data(folder, variant)).collect();
    let mut evacuation = evacuation_chart();
    let mut spread = Figure::new("The time of each run", "time to empty (s)", "share of runs that were done");
    let mut first_runs = Vec::new();
    let mut names_of_first_runs = Vec::new();
    for (variant, runs) in variants.iter().zip(&plotted) {
        evacuation = evacuation.lines(&variant.name, runs.iter().map(|(_, plot_data)| evacuation_curve(plot_data)));
        spread = spread.line(&variant.name, cumulative_distribution(variant));
        if let Some((summary, plot_data)) = runs.first() {
            first_runs.push(RunData { summary, plot_data });
            names_of_first_runs.push(&variant.name);
        }
    }
    page.add_figures(render_charts(&[evacuation, spread]));

    page.add_heading("The first run of each variant");
    for row in map_rows(&first_runs) {
        let maps = row.into_iter().zip(&names_of_first_runs);
        page.add_figures(maps.map(|(map, name)| CaptionedSvg { caption: format!("{}: {name}", map.caption), ..map }));
    }
}

/// Reads the plot data of a variant's first few runs that have been made, and returns each with its summary.
fn read_plot_data<'a>(folder: &Path, variant: &'a VariantResults) -> Vec<(&'a Summary, PlotData)> {
    let runs = variant.runs.iter().filter_map(|run| {
        let summary = run.summary.as_ref()?;
        let plot_data = read_json(&run.id.folder_in(folder).join(PLOT_DATA_FILE)).ok()?;
        Some((summary, plot_data))
    });
    runs.take(MAX_CURVES_PER_VARIANT).collect()
}

/// Returns the share of a variant's runs that had finished by each time, as a staircase.
fn cumulative_distribution(variant: &VariantResults) -> Vec<Vec2> {
    let mut times_s: Vec<_> = variant.runs.iter().filter_map(RunResult::evacuation_s).collect();
    times_s.sort_by(f64::total_cmp);
    let share = |count: usize| count as f32 / variant.runs.len() as f32;
    let mut points = Vec::new();
    for (finished_before, time_s) in times_s.into_iter().enumerate() {
        points.push(Vec2::new(time_s as f32, share(finished_before)));
        points.push(Vec2::new(time_s as f32, share(finished_before + 1)));
    }
    points
}

fn mean_cell(estimate: Option<Estimate>, decimals: usize) -> Cell {
    number(estimate.map(|estimate| estimate.mean), decimals)
}

fn margin_cell(estimate: Option<Estimate>, decimals: usize) -> Cell {
    number(estimate.and_then(|estimate| estimate.margin), decimals)
}

/// Lists each variant's evacuation time, and how it differs from the first variant's.
fn evacuation_times_table(variants: &[VariantResults]) -> Table {
    let columns = &[
        "variant",
        "runs",
        "finished",
        "mean (s)",
        "± (95 %)",
        "95th centile (s)",
        "against the first (s)",
        "± of that",
    ];
    let mut table = Table::new("variants", columns);
    for (index, variant) in variants.iter().enumerate() {
        let time = variant.evacuation_time();
        let difference = if index == 0 { None } else { variant.evacuation_time_difference(&variants[0]) };
        table.add_row([
            text(&variant.name),
            number(variant.runs.len() as f64, 0),
            number(variant.finished().count() as f64, 0),
            mean_cell(time, 1),
            margin_cell(time, 1),
            number(variant.percentile_95_s(), 1),
            mean_cell(difference, 1),
            margin_cell(difference, 1),
        ]);
    }
    table
}

fn goals_table(variants: &[VariantResults]) -> Table {
    let mut table = Table::new("goals", &["variant", "goal", "people", "± (95 %)"]);
    add_estimate_rows(&mut table, variants, 1, |summary| {
        summary.arrived_by_goal.iter().map(|(goal, &count)| (goal.clone(), count.into())).collect()
    });
    table
}

fn measures_table(variants: &[VariantResults]) -> Table {
    let mut table = Table::new("measures", &["variant", "measure", "mean", "± (95 %)"]);
    add_estimate_rows(&mut table, variants, 2, named_measures);
    table
}

/// Returns a run's stress, its crowding, its waits and whatever its gauges measured, each with its name.
fn named_measures(summary: &Summary) -> Vec<(String, f64)> {
    let mut measures = vec![
        ("peak stress".into(), summary.peak_stress),
        ("time jammed (person-seconds)".into(), summary.jammed_person_s),
    ];
    for level in Level::ALL {
        measures.extend(summary.percent_at(level).map(|percent| (format!("time at level {level:?} (%)"), percent)));
    }
    for queue in &summary.queues {
        let name = &queue.waypoint;
        measures.extend(queue.mean_wait_s.map(|wait_s| (format!("{name}: mean wait (s)"), wait_s)));
        measures.push((format!("{name}: longest wait (s)"), queue.longest_wait_s));
        measures.push((format!("{name}: longest line"), queue.longest_length.into()));
    }
    let longest_delay_s = summary.late_entries.iter().map(|late| late.longest_wait_s).fold(0.0, f64::max);
    measures.push(("longest wait for room to enter (s)".into(), longest_delay_s));
    for total in &summary.gauges {
        for (quantity, value) in [
            ("flow (/s)", total.flow_per_s),
            ("mean density (/m²)", total.mean_density),
            ("peak density (/m²)", total.peak_density),
            ("mean speed (m/s)", total.mean_speed),
        ] {
            if let Some(value) = value {
                measures.push((format!("{}: {quantity}", total.name), value));
            }
        }
    }
    measures
}

/// Adds a row for each variant and each named value of its finished runs, with the value's mean and margin.
fn add_estimate_rows(
    table: &mut Table,
    variants: &[VariantResults],
    decimals: usize,
    named_values: fn(&Summary) -> Vec<(String, f64)>,
) {
    for variant in variants {
        let mut values_by_name = BTreeMap::<_, Vec<_>>::new();
        for (name, value) in variant.finished().flat_map(named_values) {
            values_by_name.entry(name).or_default().push(value);
        }
        for (name, values) in values_by_name {
            let estimate = Estimate::from_values(values);
            table.add_row([
                text(&variant.name),
                text(name),
                mean_cell(estimate, decimals),
                margin_cell(estimate, decimals),
            ]);
        }
    }
}

fn runs_table(variants: &[VariantResults]) -> Table {
    let mut table = Table::new("runs", &["variant", "seed", "state", "time to empty (s)", "remaining"]);
    for variant in variants {
        for run in &variant.runs {
            table.add_row([
                text(&variant.name),
                // A seed is text, because it may have more digits than an `f64` keeps.
                text(run.id.seed.to_string()),
                text(describe_state(run)),
                number(run.evacuation_s(), 2),
                number(run.summary.as_ref().map(|summary| summary.remaining as f64), 0),
            ]);
        }
    }
    table
}
