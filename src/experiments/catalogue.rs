//! The list of all experiments, by group, and choosing from it by name.

use super::error::{ExperimentError, Result};
use super::experiment::{Experiment, Outcome};
use super::scene::ExperimentScene;
use super::{corners, standards, stress, turning, urgent};
use crate::scene::Override;

const GROUPS: &[(&str, &[Experiment])] = &[
    ("corners", corners::EXPERIMENTS),
    ("turning", turning::EXPERIMENTS),
    ("stress", stress::EXPERIMENTS),
    ("urgent", urgent::EXPERIMENTS),
    ("standards", standards::EXPERIMENTS),
];

/// An experiment that has been chosen to run, with the name of its group.
#[derive(Clone, Copy)]
pub struct Selected {
    pub group: &'static str,
    pub experiment: &'static Experiment,
}

impl Selected {
    /// Runs the experiment. The overrides are applied after the experiment's own changes to its scene.
    pub fn run(self, overrides: &[Override]) -> Result<Outcome> {
        (self.experiment.measure)(&ExperimentScene::new(self.experiment.scene, overrides))
    }

    /// Returns the override that switches off the mechanism under test, if there is one.
    pub fn ablation(self) -> Option<Override> {
        self.experiment.ablation.map(|text| text.parse().expect("an experiment's ablation is well formed"))
    }

    /// Returns the name with its group, such as `corners-swing`.
    pub fn full_name(self) -> String {
        format!("{}-{}", self.group, self.experiment.name)
    }

    fn matches(self, name: &str) -> bool {
        [self.group, self.experiment.name, &self.full_name()].contains(&name)
    }
}

fn all() -> impl Iterator<Item = Selected> {
    GROUPS
        .iter()
        .flat_map(|&(group, experiments)| experiments.iter().map(move |experiment| Selected { group, experiment }))
}

/// Returns the experiments with these names or in these groups, or all of them if no name is given.
pub fn select(names: &[String]) -> Result<Vec<Selected>> {
    if let Some(unknown) = names.iter().find(|name| !all().any(|candidate| candidate.matches(name))) {
        let groups = GROUPS.iter().map(|&(group, _)| group);
        let known = groups.chain(all().map(|candidate| candidate.experiment.name)).collect();
        return Err(ExperimentError::UnknownName { name: unknown.clone(), known });
    }
    Ok(all().filter(|candidate| names.is_empty() || names.iter().any(|name| candidate.matches(name))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_papers_experiment_passes_and_fails_with_its_mechanism_off() {
        let mut failures = Vec::new();
        for selected in select(&[]).unwrap() {
            let Some(ablation) = selected.ablation() else { continue };
            let on = selected.run(&[]).unwrap();
            let off = selected.run(&[ablation]).unwrap();
            assert!(on.figure.svg().contains("<polyline"));
            if !on.passed || off.passed {
                failures.push(format!("{}: on, {}; off, {}", selected.full_name(), on.measured, off.measured));
            }
        }
        assert_eq!(failures, [""; 0]);
    }

    /// `throng validate standards` runs the long ones too.
    #[test]
    fn the_short_tests_of_the_standards_pass() {
        const LONG: [&str; 5] = ["fundamental-diagram", "large-room", "exit-choice", "crowd-at-corner", "counterflow"];
        let mut failures = Vec::new();
        for selected in select(&["standards".into()]).unwrap() {
            if LONG.contains(&selected.experiment.name) {
                continue;
            }
            let outcome = selected.run(&[]).unwrap();
            if !outcome.passed {
                failures.push(format!("{}: {}", selected.full_name(), outcome.measured));
            }
        }
        assert_eq!(failures, [""; 0]);
    }
}
