//! Building and checking every variant of a study's scene, before any of them is run.

use super::options::ParameterSweep;
use crate::routing;
use crate::scene::{Override, Problem, Scene};
use crate::sim::BuiltScene;

/// These limits stop a slip in the arguments from building or running scenes for days.
const MAX_VARIANTS: usize = 1000;
const MAX_RUNS: usize = 1_000_000;

/// Why a study cannot be made.
#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    #[error("a study has at most {MAX_VARIANTS} variants and {MAX_RUNS} runs in all")]
    TooLarge,
    #[error("{key} is varied twice; give all its values in one list")]
    VariedTwice { key: String },
    #[error("seeds are varied by --runs, from --seed on")]
    SeedVaried,
    /// The scene cannot work with these changes. There is at least one problem, and the message is the first.
    #[error("{}{}", variant_prefix(changes), problems[0])]
    InvalidVariant { changes: Vec<String>, problems: Vec<Problem> },
}

impl StudyError {
    /// Returns the lines of a report on this error. An invalid variant has one for each of its problems.
    pub fn problems(self) -> Vec<Problem> {
        let Self::InvalidVariant { changes, mut problems } = self else {
            return vec![Problem::error(self.to_string())];
        };
        for problem in &mut problems {
            problem.message.insert_str(0, &variant_prefix(&changes));
        }
        problems
    }
}

/// Returns the start of a message about a variant, which is empty if nothing is varied.
fn variant_prefix(changes: &[String]) -> String {
    if changes.is_empty() { String::new() } else { format!("with {}: ", changes.join(", ")) }
}

/// A variant that is ready to be simulated.
pub struct BuiltVariant {
    /// The value of each setting that is varied, as `KEY=VALUE`.
    pub changes: Vec<String>,
    pub built: BuiltScene,
    /// The warnings that each of its runs records in its summary.
    pub warnings: Vec<String>,
}

/// Builds a variant for every combination of the sweeps' values, and fails unless all of them can work.
pub fn build_variants(
    scene: &Scene,
    sweeps: &[ParameterSweep],
    runs_per_variant: u32,
    load_warnings: &[Problem],
) -> Result<Vec<BuiltVariant>, StudyError> {
    check_sweeps(sweeps, runs_per_variant)?;
    let mut variants = Vec::new();
    for changes in combinations(sweeps) {
        match build_with_changes(scene, &changes) {
            Ok((built, own_warnings)) => {
                let warnings = load_warnings.iter().chain(&own_warnings).map(Problem::to_string).collect();
                variants.push(BuiltVariant { changes, built, warnings });
            }
            Err(problems) => return Err(StudyError::InvalidVariant { changes, problems }),
        }
    }
    Ok(variants)
}

fn check_sweeps(sweeps: &[ParameterSweep], runs_per_variant: u32) -> Result<(), StudyError> {
    let variant_count = sweeps.iter().map(|sweep| sweep.values.len()).fold(1, usize::saturating_mul);
    if variant_count > MAX_VARIANTS || variant_count * runs_per_variant as usize > MAX_RUNS {
        return Err(StudyError::TooLarge);
    }
    for (index, sweep) in sweeps.iter().enumerate() {
        if sweeps[index + 1..].iter().any(|later| later.key == sweep.key) {
            return Err(StudyError::VariedTwice { key: sweep.key.clone() });
        }
    }
    if sweeps.iter().any(|sweep| sweep.key == "run.seed") {
        return Err(StudyError::SeedVaried);
    }
    Ok(())
}

/// Returns every way to choose a value from each sweep, with the last sweep changing fastest. No sweeps give one
/// combination, of no changes.
fn combinations(sweeps: &[ParameterSweep]) -> Vec<Vec<String>> {
    let mut combinations = vec![Vec::new()];
    for ParameterSweep { key, values } in sweeps {
        let mut extended = Vec::new();
        for changes in &combinations {
            for value in values {
                extended.push([changes.clone(), vec![format!("{key}={value}")]].concat());
            }
        }
        combinations = extended;
    }
    combinations
}

/// Applies changes to a scene and builds it. Returns it with its warnings, or else the errors that stop it working.
fn build_with_changes(scene: &Scene, changes: &[String]) -> Result<(BuiltScene, Vec<Problem>), Vec<Problem>> {
    let mut scene = scene.clone();
    for text in changes {
        let changed = text.parse::<Override>().and_then(|change| change.apply(&scene));
        scene = changed.map_err(|error| vec![error.into()])?;
    }
    let built = BuiltScene::new(scene.validate().map_err(|error| error.problems())?);
    let (mut errors, warnings): (Vec<_>, Vec<_>) = routing::problems(&built).into_iter().partition(Problem::is_error);
    if let Err(error) = built.scene.check_has_people() {
        errors.push(error.into());
    }
    if errors.is_empty() { Ok((built, warnings)) } else { Err(errors) }
}
