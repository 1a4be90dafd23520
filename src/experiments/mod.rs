//! What `throng validate` runs: the papers' experiments, as measurements of ordinary scenes in the real simulation.

mod figure;
mod lab;
mod stress;

use crate::scene::{Override, Problem, suggestion};
use figure::Figure;
use lab::Lab;

pub struct Experiment {
    pub group: &'static str,
    /// Its scene is `GROUP-NAME`.
    pub name: &'static str,
    pub expected: &'static str,
    /// The override that takes away the mechanism under test, and so must make it fail.
    pub off: &'static str,
    measure: fn(&Lab) -> Result<Finding, Problem>,
}

pub struct Finding {
    pub measured: String,
    pub passed: bool,
    pub figure: Figure,
}

impl Experiment {
    /// The overrides come after the experiment's own.
    pub fn run(&self, overrides: &[Override]) -> Result<Finding, Problem> {
        (self.measure)(&Lab::new(&self.scene(), overrides))
    }

    pub fn scene(&self) -> String {
        format!("{}-{}", self.group, self.name)
    }

    fn names(&self) -> [String; 3] {
        [self.group.into(), self.name.into(), self.scene()]
    }
}

/// The experiments with these names or in these groups; all of them if none is given.
pub fn select(wanted: &[String]) -> Result<Vec<&'static Experiment>, Problem> {
    let all = stress::ALL;
    if let Some(unknown) = wanted.iter().find(|name| !all.iter().any(|experiment| experiment.names().contains(name))) {
        let mut known: Vec<_> = all.iter().map(|experiment| experiment.group).collect();
        known.dedup();
        known.extend(all.iter().map(|experiment| experiment.name));
        return Err(Problem::error(format!(
            "there is no group or experiment `{unknown}`{}",
            suggestion(unknown, known)
        )));
    }
    Ok(all
        .iter()
        .filter(|experiment| wanted.is_empty() || experiment.names().iter().any(|name| wanted.contains(name)))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_experiment_passes_and_fails_with_its_mechanism_off() {
        let wrong = select(&[]).unwrap().into_iter().flat_map(|experiment| {
            let (on, off) = (experiment.run(&[]).unwrap(), experiment.run(&[experiment.off.parse().unwrap()]).unwrap());
            assert!(on.figure.svg().contains("<polyline"));
            (!on.passed || off.passed)
                .then(|| format!("{}: on, {}; off, {}", experiment.scene(), on.measured, off.measured))
        });
        assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
    }
}
