//! The report on one run.

use super::charts::{render_charts, run_charts};
use super::maps::{RunData, map_rows};
use super::page::{MODEL_CAVEAT, Page};
use super::table::{Table, number, text};
use crate::analysis::level_of_service::{Level, Scale};
use crate::analysis::plot_data::PlotData;
use crate::analysis::summary::{Ending, Summary};

/// Lays out a run's outcome, its maps, its charts and its tables.
pub fn run_page(summary: &Summary, plot_data: &PlotData) -> Page {
    let mut page = Page::new(&summary.scene_title);
    page.add_note(&format!("One run with seed {}, by throng {}. {MODEL_CAVEAT}", summary.seed, summary.throng_version));
    page.add_headline(&format!("{}.", summary.headline()));
    if summary.ending != Ending::EveryoneArrived {
        page.add_alert(&format!("This run did not finish: {}.", summary.describe_remaining().join("; ")));
    }
    if summary.hit_by_cars > 0 {
        page.add_alert(&format!("Cars hit {} people.", summary.hit_by_cars));
    }

    page.add_heading("The place");
    page.add_figures(map_rows(&[RunData { summary, plot_data }]).into_iter().flatten());
    page.add_heading("Over time");
    page.add_figures(render_charts(&run_charts(summary, plot_data)));

    page.add_table("Goals", goals_table(summary));
    page.add_table("Times by spawn and goal", travel_times_table(summary));
    page.add_table("Late entries", late_entries_table(summary));
    page.add_table("Queues", queues_table(summary));
    page.add_table("Fruin's levels of service", levels_table(summary));
    page.add_table("Gauges", gauges_table(summary));
    page.add_table("Jams", jams_table(summary));
    page.attach_table(evacuation_table(plot_data));
    page.attach_table(readings_table(plot_data));
    page.add_note("The curves are in tables/evacuation.csv and tables/readings.csv.");
    for warning in &summary.warnings {
        page.add_note(&format!("Warning: {warning}"));
    }
    page
}

fn goals_table(summary: &Summary) -> Table {
    let mut table = Table::new("goals", &["goal", "people", "last arrival (s)"]);
    for (goal, &count) in &summary.arrived_by_goal {
        let times_to_goal = summary.travel_times.iter().filter(|times| times.goal == *goal);
        let last_arrival_s = times_to_goal.map(|times| times.last_s).reduce(f64::max);
        table.add_row([text(goal), number(f64::from(count), 0), number(last_arrival_s, 1)]);
    }
    table
}

fn travel_times_table(summary: &Summary) -> Table {
    let columns = &["spawn", "goal", "people", "first arrival (s)", "last arrival (s)", "mean time on the floor (s)"];
    let mut table = Table::new("times", columns);
    for times in &summary.travel_times {
        table.add_row([
            text(&times.spawn),
            text(&times.goal),
            number(f64::from(times.count), 0),
            number(times.first_s, 1),
            number(times.last_s, 1),
            number(times.mean_travel_s, 1),
        ]);
    }
    table
}

fn late_entries_table(summary: &Summary) -> Table {
    let columns = &["spawn", "entered late", "mean wait for room (s)", "longest wait (s)", "turned away"];
    let mut table = Table::new("late-entries", columns);
    for late in &summary.late_entries {
        table.add_row([
            text(&late.spawn),
            number(late.count as f64, 0),
            number(late.mean_wait_s, 1),
            number(late.longest_wait_s, 1),
            number(late.turned_away as f64, 0),
        ]);
    }
    table
}

fn queues_table(summary: &Summary) -> Table {
    let columns = &[
        "waypoint",
        "servers",
        "served",
        "still waiting",
        "mean wait (s)",
        "95th centile (s)",
        "longest wait (s)",
        "mean line",
        "longest line",
        "busy (%)",
    ];
    let mut table = Table::new("queues", columns);
    for queue in &summary.queues {
        table.add_row([
            text(&queue.waypoint),
            number(f64::from(queue.servers), 0),
            number(queue.served as f64, 0),
            number(queue.still_waiting as f64, 0),
            number(queue.mean_wait_s, 1),
            number(queue.wait_95th_centile_s, 1),
            number(queue.longest_wait_s, 1),
            number(queue.mean_length, 1),
            number(f64::from(queue.longest_length), 0),
            number(100.0 * queue.utilisation, 0),
        ]);
    }
    table
}

/// Lists the time spent at each level, with the least area a person that the level has on each scale.
fn levels_table(summary: &Summary) -> Table {
    let columns = &[
        "level",
        "person-seconds",
        "share of time (%)",
        "on a walkway, from (m²)",
        "on a stair, from (m²)",
        "in a queue, from (m²)",
    ];
    let mut table = Table::new("levels", columns);
    for (&level, &time_s) in &summary.level_of_service_person_s {
        let min_area = |scale: Scale| {
            number(if level == Level::F { 0.0 } else { f64::from(scale.min_areas_m2()[level as usize]) }, 2)
        };
        table.add_row([
            text(format!("{level:?}")),
            number(time_s, 0),
            number(summary.percent_at(level), 1),
            min_area(Scale::Walkway),
            min_area(Scale::Stair),
            min_area(Scale::Queue),
        ]);
    }
    table
}

fn gauges_table(summary: &Summary) -> Table {
    let columns = &[
        "gauge",
        "crossings",
        "flow (/s)",
        "mean density (/m²)",
        "peak density (/m²)",
        "mean speed (m/s)",
        "mean stress",
        "from (s)",
        "until (s)",
    ];
    let mut table = Table::new("gauges", columns);
    for total in &summary.gauges {
        table.add_row([
            text(&total.name),
            number(total.crossings.map(|count| count as f64), 0),
            number(total.flow_per_s, 3),
            number(total.mean_density, 3),
            number(total.peak_density, 3),
            number(total.mean_speed, 3),
            number(total.mean_stress, 3),
            number(total.from_s, 1),
            number(total.until_s.unwrap_or(summary.simulated_s), 1),
        ]);
    }
    table
}

fn jams_table(summary: &Summary) -> Table {
    let mut table = Table::new("jams", &["x (m)", "y (m)", "area (m²)", "from (s)", "until (s)", "person-seconds"]);
    for jam in &summary.jams {
        table.add_row([jam.x, jam.y, jam.area_m2, jam.from_s, jam.until_s, jam.person_s].map(|value| number(value, 1)));
    }
    table
}

/// Lists the data behind the charts of evacuation and stress.
fn evacuation_table(plot_data: &PlotData) -> Table {
    let mut table = Table::new("evacuation", &["time (s)", "arrived", "mean stress", "peak stress"]);
    for sample in &plot_data.crowd_samples {
        table.add_row([
            number(f64::from(sample.time_s), 2),
            number(f64::from(sample.arrived), 0),
            number(f64::from(sample.mean_stress), 3),
            number(f64::from(sample.peak_stress), 3),
        ]);
    }
    table
}

/// Lists every sample of every gauge. Speed and stress are blank where there was nobody to measure.
fn readings_table(plot_data: &PlotData) -> Table {
    let mut table = Table::new("readings", &["gauge", "time (s)", "people", "speed (m/s)", "stress"]);
    for gauge in &plot_data.gauges {
        for sample in &gauge.samples {
            let if_measured = |mean: f32| (sample.count > 0).then_some(f64::from(mean));
            table.add_row([
                text(&gauge.name),
                number(sample.time_s, 2),
                number(f64::from(sample.count), 0),
                number(if_measured(sample.speed), 3),
                number(if_measured(sample.stress), 3),
            ]);
        }
    }
    table
}
