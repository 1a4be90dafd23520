//! `throng validate`.

use super::{Failure, say};
use crate::analysis::OutputError;
use crate::experiments::{self, Finding, Trial};
use crate::formats::{BadInput, write_atomically};
use crate::scene::Override;
use rayon::prelude::*;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Validate {
    /// Groups (corners, turning, stress, urgent, standards) or single experiments [default: all]
    #[arg(value_name = "GROUP_OR_NAME")]
    wanted: Vec<String>,
    /// Print a JSON list of group, name, measured, expected and passed
    #[arg(long)]
    json: bool,
    /// Draw an SVG figure for each experiment into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Change a value in every scene, as in model.herding.enabled=false
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<Override>,
    /// Switch off the mechanism that each experiment tests, to see it fail
    #[arg(long)]
    without_mechanism: bool,
}

impl Validate {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let refuse = |problem| BadInput::new(Path::new("validate"), [problem]);
        let run = |trial: Trial| {
            let off = trial.experiment.off.and_then(|off| off.parse().ok()).filter(|_| self.without_mechanism);
            Ok((trial, trial.run(&self.set.iter().cloned().chain(off).collect::<Vec<_>>())?))
        };
        let chosen = experiments::select(&self.wanted).map_err(refuse)?;
        let findings = chosen.into_par_iter().map(run).collect::<Result<Vec<_>, _>>().map_err(refuse)?;
        if let Some(folder) = &self.out {
            for (trial, finding) in &findings {
                let path = folder.join(format!("{}.svg", trial.full_name()));
                let written = std::fs::create_dir_all(folder)
                    .and_then(|()| write_atomically(&path, finding.figure.svg().as_bytes()));
                written.map_err(OutputError::unwritable(&path))?;
            }
        }
        say(if self.json { json(&findings) } else { table(&findings) });
        Ok(ExitCode::from(u8::from(findings.iter().any(|(_, finding)| !finding.passed))))
    }
}

fn json(findings: &[(Trial, Finding)]) -> String {
    let rows = findings.iter().map(|(Trial { group, experiment }, Finding { measured, passed, .. })| {
        let (name, expected) = (experiment.name, experiment.expected);
        json!({ "group": group, "name": name, "measured": measured, "expected": expected, "passed": passed })
    });
    format!("{:#}", rows.collect::<serde_json::Value>())
}

fn table(findings: &[(Trial, Finding)]) -> String {
    let width = findings.iter().map(|(trial, _)| trial.full_name().len()).max().unwrap_or(0);
    let rows = findings.iter().map(|(trial, finding)| {
        let (verdict, name) = (if finding.passed { "pass" } else { "FAIL" }, trial.full_name());
        format!(
            "{verdict}  {name:width$}  measured  {}\n      {:width$}  expected  {}\n",
            finding.measured, "", trial.experiment.expected
        )
    });
    let passed = findings.iter().filter(|(_, finding)| finding.passed).count();
    format!("{}{passed} of {} experiments passed", rows.collect::<String>(), findings.len())
}
