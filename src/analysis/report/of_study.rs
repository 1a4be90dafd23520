//! The report on a study: its variants side by side.

use super::of_run::{self, CAVEAT};
use super::page::{Cell, Page, Table, number, text};
use crate::analysis::folder::{SURVEY, read_json};
use crate::analysis::statistics::Estimate;
use crate::analysis::study::Design;
use crate::analysis::survey::Survey;
use crate::analysis::{Ending, Figure, Summary};
use glam::Vec2;
use std::collections::BTreeMap;
use std::path::Path;

/// Curves and plans are drawn for so many variants, and so many runs of each.
const MOST_DRAWN: usize = 6;
const MOST_CURVES: usize = 12;

/// The runs of one variant, by seed. One that has not been made has no summary.
struct Runs {
    name: String,
    all: Vec<(u64, Option<Summary>)>,
}

fn gather(folder: &Path, design: &Design) -> Vec<Runs> {
    let variants = design.variants.iter().enumerate();
    let runs = |index| design.seeds().map(|seed| (seed, design.summary(folder, index, seed))).collect();
    variants.map(|(index, variant)| Runs { name: variant.name(), all: runs(index) }).collect()
}

impl Runs {
    fn finished(&self) -> impl Iterator<Item = &Summary> {
        self.all.iter().filter_map(|(_, summary)| summary.as_ref()).filter(|summary| summary.evacuation_s.is_some())
    }

    fn time(&self) -> Option<Estimate> {
        Estimate::of(self.finished().filter_map(|summary| summary.evacuation_s))
    }

    /// Seed by seed, where both finished.
    fn time_less(&self, other: &Self) -> Option<Estimate> {
        let time_s = |run: &(u64, Option<Summary>)| run.1.as_ref()?.evacuation_s;
        Estimate::of(self.all.iter().zip(&other.all).filter_map(|(own, other)| Some(time_s(own)? - time_s(other)?)))
    }

    fn verdict(&self) -> String {
        let count = format!("{} of {} runs finished", self.finished().count(), self.all.len());
        self.time().map_or(format!("{}: {count}", self.name), |time| {
            let margin = time.margin.map_or(String::new(), |margin| format!(" ± {margin:.1}"));
            format!(
                "{}: empty in {:.1}{margin} s, 95th centile {:.1} s ({count})",
                self.name, time.mean, time.centile_95
            )
        })
    }
}

/// A line for each variant.
pub fn verdicts(folder: &Path, design: &Design) -> Vec<String> {
    gather(folder, design).iter().map(Runs::verdict).collect()
}

fn interval(estimate: Option<Estimate>, decimals: usize) -> [Cell; 2] {
    [number(estimate.map(|one| one.mean), decimals), number(estimate.and_then(|one| one.margin), decimals)]
}

/// A row for each variant and each named value of its runs.
fn by_name(variants: &[Runs], decimals: usize, values: impl Fn(&Summary) -> Vec<(String, f64)>) -> Vec<Vec<Cell>> {
    let rows = variants.iter().flat_map(|runs| {
        let mut named = BTreeMap::<_, Vec<_>>::new();
        runs.finished().flat_map(&values).for_each(|(name, value)| named.entry(name).or_default().push(value));
        named.into_iter().map(|(name, values)| {
            [text(&runs.name), text(name)].into_iter().chain(interval(Estimate::of(values), decimals)).collect()
        })
    });
    rows.collect()
}

fn measures(summary: &Summary) -> Vec<(String, f64)> {
    let gauges = summary.gauges.iter().flat_map(|total| {
        let values = [
            ("flow (/s)", total.flow_per_s),
            ("mean density (/m²)", total.mean_density),
            ("peak density (/m²)", total.peak_density),
            ("mean speed (m/s)", total.mean_speed),
        ];
        values.into_iter().filter_map(|(what, value)| Some((format!("{}: {what}", total.name), value?)))
    });
    [("peak stress".into(), summary.peak_stress), ("time jammed (person-seconds)".into(), summary.jammed_person_s)]
        .into_iter()
        .chain(gauges)
        .collect()
}

fn draw(page: &mut Page, folder: &Path, design: &Design, variants: &[Runs]) {
    let mut curves = Figure::new("Evacuation", "time (s)", "people arrived");
    let mut spread = Figure::new("The time of each run", "time to empty (s)", "share of runs that were done");
    let mut firsts = Vec::new();
    for (index, runs) in variants.iter().enumerate().take(MOST_DRAWN) {
        let made = runs.all.iter().filter_map(|(seed, summary)| {
            Some((summary.as_ref()?, read_json::<Survey>(&design.folder_of(folder, index, *seed).join(SURVEY)).ok()?))
        });
        let made: Vec<_> = made.take(MOST_CURVES).collect();
        curves = curves.lines(&runs.name, made.iter().map(|(_, survey)| of_run::series(survey, 1)));
        let mut times: Vec<_> = runs.finished().filter_map(|summary| summary.evacuation_s).collect();
        times.sort_by(f64::total_cmp);
        let steps = times.iter().enumerate().flat_map(|(done, &time_s)| {
            [done, done + 1].map(|done| Vec2::new(time_s as f32, done as f32 / runs.all.len() as f32))
        });
        spread = spread.line(&runs.name, steps.collect());
        firsts.extend(made.into_iter().next().map(|(summary, survey)| (&runs.name, summary, survey)));
    }
    page.figures(
        [curves, spread].iter().filter(|figure| !figure.is_empty()).map(|figure| (figure.svg(), String::new())),
    );
    page.add("h2", "The first run of each variant");
    let tops = of_run::scales(firsts.iter().map(|(_, summary, survey)| (*summary, survey)));
    let plans: Vec<_> = firsts.iter().map(|(_, summary, survey)| of_run::plans(summary, survey, tops)).collect();
    for kind in 0..4 {
        page.figures(
            firsts
                .iter()
                .zip(&plans)
                .map(|((name, ..), plans)| (plans[kind].0.clone(), format!("{}: {name}", plans[kind].1))),
        );
    }
}

pub fn page(folder: &Path, design: &Design) -> Page {
    let (mut page, variants) = (Page::new(&design.scene), gather(folder, design));
    let seeds = format!("seeds {} to {}", design.first_seed, design.seeds().last().unwrap_or(design.first_seed));
    page.add(
        "p class=\"note\"",
        &format!("A study with {seeds} for each variant, by throng {}. {CAVEAT}", design.throng),
    );
    variants.iter().take(MOST_DRAWN).for_each(|runs| page.add("p class=\"lead\"", &runs.verdict()));

    let state = |summary: &Option<Summary>| match summary.as_ref().map(|summary| summary.ending) {
        Some(Ending::EveryoneArrived) => "finished",
        Some(Ending::TimeLimit) => "reached the time limit",
        Some(Ending::Interrupted) => "was interrupted",
        None => "has not been made",
    };
    for runs in variants.iter().filter(|runs| runs.finished().count() < runs.all.len()) {
        let unfinished = runs.all.iter().filter(|(_, summary)| state(summary) != "finished");
        let list: Vec<_> =
            unfinished.take(20).map(|(seed, summary)| format!("seed {seed} {}", state(summary))).collect();
        let words = format!(
            "Not every run of “{}” finished: {}. The figures leave those out, so the times may be too short.",
            runs.name,
            list.join(", ")
        );
        page.add("p class=\"alert\"", &words);
    }

    let rows = variants.iter().enumerate().map(|(index, runs)| {
        let counts = [text(&runs.name), number(runs.all.len() as f64, 0), number(runs.finished().count() as f64, 0)];
        let times = interval(runs.time(), 1).into_iter().chain([number(runs.time().map(|time| time.centile_95), 1)]);
        counts.into_iter().chain(times).chain(interval(runs.time_less(&variants[0]).filter(|_| index > 0), 1)).collect()
    });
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
    page.table("Time to empty", Table { name: "variants", columns, rows: rows.collect() });
    page.add(
        "p class=\"note\"",
        "Intervals are of the mean, by Student's t. They cover the chance in the model, and not its errors.",
    );
    draw(&mut page, folder, design, &variants);

    let counts =
        |summary: &Summary| summary.arrived_by_goal.iter().map(|(goal, &count)| (goal.clone(), count.into())).collect();
    page.table(
        "Goals",
        Table {
            name: "goals",
            columns: &["variant", "goal", "people", "± (95 %)"],
            rows: by_name(&variants, 1, counts),
        },
    );
    page.table(
        "Flows and other measures",
        Table {
            name: "measures",
            columns: &["variant", "measure", "mean", "± (95 %)"],
            rows: by_name(&variants, 2, measures),
        },
    );
    let rows = variants.iter().flat_map(|runs| {
        runs.all.iter().map(|(seed, summary)| {
            let of = |value: fn(&Summary) -> Option<f64>, decimals| number(summary.as_ref().and_then(value), decimals);
            vec![
                text(&runs.name),
                text(seed.to_string()),
                text(state(summary)),
                of(|one| one.evacuation_s, 2),
                of(|one| Some(one.remaining as f64), 0),
            ]
        })
    });
    page.table(
        "Runs",
        Table {
            name: "runs",
            columns: &["variant", "seed", "state", "time to empty (s)", "remaining"],
            rows: rows.collect(),
        },
    );
    page
}
