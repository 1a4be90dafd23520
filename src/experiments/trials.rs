//! Judging a result that depends on chance, by repeating it with consecutive seeds.
//!
//! A claim about a typical run is judged by its mean margin: how far each run is on the right side of its limit. Seeds
//! are added while Student's 95 % interval of that mean includes zero, so a clear result is quick and a close one is
//! measured more exactly. What must hold in every run is checked in each, as an ordinary criterion.

use super::error::Result;
use super::experiment::Criterion;
use super::numbers::mean;
use super::scene::ExperimentScene;
use crate::analysis::Estimate;

/// The number of seeds after each round.
const ROUNDS: [u64; 4] = [3, 6, 12, 24];

/// The name of a claim, and by how much one run meets it. The margin is negative if the run falls short.
pub type Margin = (&'static str, f32);

/// The runs of one experiment, in the order of their seeds, and the claims that were judged by them.
pub struct Trials<R> {
    pub runs: Vec<R>,
    claims: Vec<Criterion>,
}

impl<R: Send> Trials<R> {
    /// Measures the scene with more seeds until every claim clearly holds, one clearly fails, or the rounds are over.
    pub fn until_clear<const N: usize>(
        scene: &ExperimentScene,
        measure: impl Fn(&ExperimentScene) -> Result<R> + Sync,
        margins: impl Fn(&R) -> [Margin; N],
    ) -> Result<Self> {
        let mut trials = Self { runs: Vec::new(), claims: Vec::new() };
        for seeds in ROUNDS {
            let done = trials.runs.len() as u64;
            trials.runs.extend(scene.seeds_on(done).over_seeds(seeds - done, &measure)?);
            let by_run: Vec<_> = trials.runs.iter().map(&margins).collect();
            let evidence: [_; N] = std::array::from_fn(|claim| Evidence::weigh(by_run.iter().map(|run| run[claim].1)));
            trials.claims =
                by_run[0].iter().zip(evidence).map(|(&(name, _), evidence)| (name, evidence.holds)).collect();
            if evidence.iter().all(|claim| claim.is_clear)
                || evidence.iter().any(|claim| claim.is_clear && !claim.holds)
            {
                break;
            }
        }
        Ok(trials)
    }

    /// Returns the mean of a quantity over the runs.
    pub fn mean(&self, quantity: impl Fn(&R) -> f32) -> f32 {
        mean(self.runs.iter().map(quantity))
    }

    /// Returns the mean of each of several quantities over the runs.
    pub fn means<const N: usize>(&self, quantities: impl Fn(&R) -> [f32; N]) -> [f32; N] {
        std::array::from_fn(|index| self.mean(|run| quantities(run)[index]))
    }

    /// Whether something holds in every run.
    pub fn always(&self, condition: impl Fn(&R) -> bool) -> bool {
        self.runs.iter().all(condition)
    }

    /// Returns the claims as criteria, and after them some others.
    pub fn criteria(&self, others: impl IntoIterator<Item = Criterion>) -> Vec<Criterion> {
        self.claims.iter().copied().chain(others).collect()
    }

    /// Adds to a description of the means how many seeds they are of.
    pub fn describe(&self, means: String) -> String {
        format!("{means} ({} seeds)", self.runs.len())
    }
}

/// What the margins of several runs say about one claim.
#[derive(Clone, Copy)]
struct Evidence {
    /// Whether the mean margin is positive.
    holds: bool,
    /// Whether more runs are unlikely to change that. None can mend a run that could not be measured.
    is_clear: bool,
}

impl Evidence {
    fn weigh(margins: impl Iterator<Item = f32>) -> Self {
        match Estimate::from_values(margins.map(f64::from)) {
            Some(Estimate { mean, margin: Some(half_width), .. }) if !mean.is_nan() => {
                Self { holds: mean > 0.0, is_clear: mean.abs() >= half_width }
            }
            _ => Self { holds: false, is_clear: true },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Judges a claim whose margin is a function of the seed, and returns the seeds used and the verdict.
    fn judge(first_seed: u64, margin: impl Fn(u64) -> f32) -> (Vec<u64>, bool) {
        let overrides = [format!("run.seed={first_seed}").parse().unwrap()];
        let scene = ExperimentScene::new("blind-corner", &overrides, None);
        let seed_of = |scene: &ExperimentScene| Ok(scene.document()?.run.seed);
        let trials = Trials::until_clear(&scene, seed_of, |&seed| [("claim", margin(seed))]).unwrap();
        (trials.runs, trials.claims[0].1)
    }

    #[test]
    fn a_clear_result_takes_three_seeds_starting_with_the_users() {
        assert_eq!(judge(7, |seed| 10.0 + seed as f32), (vec![7, 8, 9], true));
        assert_eq!(judge(u64::MAX, |_| -1.0), (vec![u64::MAX, 0, 1], false));
    }

    #[test]
    fn one_seeds_luck_neither_passes_nor_fails_a_claim() {
        let unlucky_first = |seed| if seed == 1 { -5.0 } else { 1.0 };
        assert_eq!(judge(1, unlucky_first), ((1..=24).collect(), true));
        assert!(!judge(1, |seed| -unlucky_first(seed)).1);
    }

    #[test]
    fn no_effect_fails_and_so_does_a_run_that_cannot_be_measured() {
        assert_eq!(judge(1, |_| 0.0), (vec![1, 2, 3], false));
        assert_eq!(judge(1, |seed| if seed == 2 { f32::NAN } else { 1.0 }), (vec![1, 2, 3], false));
    }
}
