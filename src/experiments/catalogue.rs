//! The list of all experiments, by group, and choosing from it by name.

use super::error::{ExperimentError, Result};
use super::experiment::{Experiment, Mechanism, Outcome};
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

/// How strongly the mechanism under test acts.
#[derive(Clone, Copy, Debug)]
pub enum Strength {
    Full,
    /// A mechanism that is either there or not is switched off instead.
    Tenth,
    Off,
}

/// An experiment that has been chosen to run, with the name of its group.
#[derive(Clone, Copy)]
pub struct Selected {
    pub group: &'static str,
    pub experiment: &'static Experiment,
}

impl Selected {
    /// Runs the experiment. The overrides are applied after the experiment's own changes to its scene.
    pub fn run(self, overrides: &[Override], strength: Strength) -> Result<Outcome> {
        let mut overrides = overrides.to_vec();
        let mut weakening = None;
        match (strength, self.experiment.mechanism) {
            (Strength::Full, _) | (_, None) => {}
            (Strength::Tenth, Some(Mechanism { to_a_tenth: Some(to_a_tenth), .. })) => weakening = Some(to_a_tenth),
            (_, Some(Mechanism { off, .. })) => {
                overrides.push(off.parse().expect("a mechanism's switch is well formed"))
            }
        }
        (self.experiment.measure)(&ExperimentScene::new(self.experiment.scene, &overrides, weakening))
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
