//! Which runs a study consists of, and where in its folder each of them is.

use crate::analysis::folder::{SUMMARY_FILE, read_json};
use crate::analysis::summary::Summary;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// The content of `study.json`: every variant is run with every seed.
#[derive(Serialize, Deserialize)]
pub struct StudyDesign {
    #[serde(rename = "throng")]
    pub throng_version: String,
    #[serde(rename = "scene")]
    pub scene_title: String,
    /// The seeds count up from this one.
    pub first_seed: u64,
    #[serde(rename = "runs")]
    pub runs_per_variant: u32,
    pub variants: Vec<Variant>,
}

/// The scene with one value for each setting that is varied.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Variant {
    /// The values, each as `KEY=VALUE`.
    pub changes: Vec<String>,
    /// The fingerprint of the scene with those changes.
    pub fingerprint: String,
}

/// Identifies one run of a study.
#[derive(Clone, Copy)]
pub struct RunId {
    /// An index into [`StudyDesign::variants`].
    pub variant: usize,
    pub seed: u64,
}

impl StudyDesign {
    /// Returns the seeds that each variant is run with.
    pub fn seeds(&self) -> impl Iterator<Item = u64> {
        (0..self.runs_per_variant).map(|index| self.first_seed.wrapping_add(index.into()))
    }

    /// Reads a run's summary, if its folder holds one of this very variant and seed.
    pub fn read_summary(&self, study_folder: &Path, run: RunId) -> Option<Summary> {
        let summary: Summary = read_json(&run.folder_in(study_folder).join(SUMMARY_FILE)).ok()?;
        let is_same_run = summary.fingerprint == self.variants[run.variant].fingerprint && summary.seed == run.seed;
        is_same_run.then_some(summary)
    }
}

impl Variant {
    /// Names the variant by its changes.
    pub fn name(&self) -> String {
        if self.changes.is_empty() { "as it stands".into() } else { self.changes.join(", ") }
    }
}

impl RunId {
    /// Returns the run's folder, in whose name variants count from 1.
    pub fn folder_in(self, study_folder: &Path) -> PathBuf {
        study_folder.join(format!("variant-{}-seed-{}", self.variant + 1, self.seed))
    }
}
