//! What `throng validate` runs: the papers' experiments, as measurements of ordinary scenes in the real simulation.

mod corners;
mod lab;
mod standards;
mod stress;
mod turning;
mod urgent;

use crate::analysis::Figure;
use crate::scene::{Override, Problem, suggestion};
use lab::Lab;

const GROUPS: &[(&str, &[Experiment])] = &[
    ("corners", corners::ALL),
    ("turning", turning::ALL),
    ("stress", stress::ALL),
    ("urgent", urgent::ALL),
    ("standards", standards::ALL),
];

pub struct Experiment {
    pub name: &'static str,
    /// The built-in scene that it runs, or the first of them.
    scene: &'static str,
    measure: fn(&Lab) -> Result<Finding, Problem>,
    /// The override that takes away the mechanism under test, and so must make it fail. A standard's test has none.
    pub off: Option<&'static str>,
    pub expected: &'static str,
}

const fn experiment(
    [name, scene]: [&'static str; 2],
    measure: fn(&Lab) -> Result<Finding, Problem>,
    off: &'static str,
    expected: &'static str,
) -> Experiment {
    Experiment { name, scene, measure, off: Some(off), expected }
}

/// An experiment in its group.
#[derive(Clone, Copy)]
pub struct Trial {
    pub group: &'static str,
    pub experiment: &'static Experiment,
}

pub struct Finding {
    pub measured: String,
    pub passed: bool,
    pub figure: Figure,
}

impl Trial {
    /// The overrides come after the experiment's own.
    pub fn run(self, overrides: &[Override]) -> Result<Finding, Problem> {
        (self.experiment.measure)(&Lab::new(self.experiment.scene, overrides))
    }

    pub fn full_name(self) -> String {
        format!("{}-{}", self.group, self.experiment.name)
    }

    fn is_called(self, name: &str) -> bool {
        [self.group, self.experiment.name, &self.full_name()].contains(&name)
    }
}

/// The experiments with these names or in these groups; all of them if none is given.
pub fn select(wanted: &[String]) -> Result<Vec<Trial>, Problem> {
    let all = || GROUPS.iter().flat_map(|&(group, all)| all.iter().map(move |experiment| Trial { group, experiment }));
    if let Some(unknown) = wanted.iter().find(|name| !all().any(|trial| trial.is_called(name))) {
        let known = GROUPS.iter().map(|group| group.0).chain(all().map(|trial| trial.experiment.name));
        return Err(Problem::error(format!(
            "there is no group or experiment `{unknown}`{}",
            suggestion(unknown, known)
        )));
    }
    Ok(all().filter(|trial| wanted.is_empty() || wanted.iter().any(|name| trial.is_called(name))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_papers_experiment_passes_and_fails_with_its_mechanism_off() {
        let trials = select(&[]).unwrap().into_iter().filter_map(|trial| Some((trial, trial.experiment.off?)));
        let wrong = trials.flat_map(|(trial, off)| {
            let (on, off) = (trial.run(&[]).unwrap(), trial.run(&[off.parse().unwrap()]).unwrap());
            assert!(on.figure.svg().contains("<polyline"));
            (!on.passed || off.passed)
                .then(|| format!("{}: on, {}; off, {}", trial.full_name(), on.measured, off.measured))
        });
        assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
    }

    /// `throng validate standards` runs the long ones too.
    #[test]
    fn the_short_tests_of_the_standards_pass() {
        const LONG: [&str; 5] = ["fundamental-diagram", "large-room", "exit-choice", "crowd-at-corner", "counterflow"];
        let trials =
            select(&["standards".into()]).unwrap().into_iter().filter(|trial| !LONG.contains(&trial.experiment.name));
        let findings = trials.map(|trial| (trial.full_name(), trial.run(&[]).unwrap()));
        let wrong = findings
            .filter(|(_, finding)| !finding.passed)
            .map(|(name, finding)| format!("{name}: {}", finding.measured));
        assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
    }
}
