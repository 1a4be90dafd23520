//! `throng validate`: running the built-in experiments, and reporting which of them pass.

use super::console::print_result;
use super::error::CommandError;
use crate::analysis::{OutputError, write_file};
use crate::experiments::{self, ExperimentError, Outcome, Selected, Strength};
use crate::formats::BadInput;
use crate::scene::Override;
use rayon::prelude::*;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The arguments of `throng validate`.
#[derive(clap::Args)]
pub struct ValidateArgs {
    /// Groups (corners, turning, stress, urgent, standards) or single experiments [default: all]
    #[arg(value_name = "GROUP_OR_NAME")]
    wanted: Vec<String>,
    /// Print a JSON list of group, name, measured, expected, passed and unmet
    #[arg(long)]
    json: bool,
    /// Draw an SVG figure for each experiment into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Change a value in every scene, as in model.herding.enabled=false. run.seed=N makes N the first seed
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<Override>,
    /// Switch off the mechanism that each experiment tests, to see it fail
    #[arg(long)]
    without_mechanism: bool,
    /// Cut that mechanism to a tenth of its strength, or switch it off if it has no strength
    #[arg(long, conflicts_with = "without_mechanism")]
    weak_mechanism: bool,
}

impl ValidateArgs {
    pub fn execute(self) -> Result<ExitCode, CommandError> {
        // There is no input file to blame, so an error is put under the command's name.
        let results = self.run_experiments().map_err(|error| BadInput::new(Path::new("validate"), [error.into()]))?;
        if let Some(folder) = &self.out {
            write_figures(folder, &results)?;
        }
        print_result(if self.json { format_json(&results) } else { format_table(&results) });
        let all_passed = results.iter().all(|(_, outcome)| outcome.passed());
        Ok(if all_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    /// Runs the chosen experiments in parallel, and returns their outcomes in the order in which they are listed.
    fn run_experiments(&self) -> Result<Vec<(Selected, Outcome)>, ExperimentError> {
        let strength = match (self.without_mechanism, self.weak_mechanism) {
            (true, _) => Strength::Off,
            (_, true) => Strength::Tenth,
            _ => Strength::Full,
        };
        let run = |selected: Selected| Ok((selected, selected.run(&self.set, strength)?));
        experiments::select(&self.wanted)?.into_par_iter().map(run).collect()
    }
}

fn write_figures(folder: &Path, results: &[(Selected, Outcome)]) -> Result<(), OutputError> {
    for (selected, outcome) in results {
        let path = folder.join(format!("{}.svg", selected.full_name()));
        std::fs::create_dir_all(folder).map_err(OutputError::unwritable(&path))?;
        write_file(&path, outcome.figure.svg())?;
    }
    Ok(())
}

fn format_json(results: &[(Selected, Outcome)]) -> String {
    let rows = results.iter().map(|(selected, outcome)| {
        json!({
            "group": selected.group,
            "name": selected.experiment.name,
            "measured": outcome.measured,
            "expected": selected.experiment.expected,
            "passed": outcome.passed(),
            "unmet": outcome.unmet(),
        })
    });
    format!("{:#}", rows.collect::<serde_json::Value>())
}

/// Gives each experiment two lines, measured above expected, and one that fails a third with the unmet criteria.
/// It ends with the count of those that passed.
fn format_table(results: &[(Selected, Outcome)]) -> String {
    let width = results.iter().map(|(selected, _)| selected.full_name().len()).max().unwrap_or(0);
    let mut table = String::new();
    for (selected, outcome) in results {
        let verdict = if outcome.passed() { "pass" } else { "FAIL" };
        table += &format!("{verdict}  {:width$}  measured  {}\n", selected.full_name(), outcome.measured);
        table += &format!("      {:width$}  expected  {}\n", "", selected.experiment.expected);
        if !outcome.passed() {
            table += &format!("      {:width$}  unmet     {}\n", "", outcome.unmet().join("; "));
        }
    }
    let passed = results.iter().filter(|(_, outcome)| outcome.passed()).count();
    format!("{table}{passed} of {} experiments passed", results.len())
}
