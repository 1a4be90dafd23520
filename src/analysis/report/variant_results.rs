//! Reading a study's runs back from its folder, and comparing its variants' evacuation times.

use crate::analysis::statistics::{Estimate, censored_percentile_95};
use crate::analysis::study::{RunId, StudyDesign};
use crate::analysis::summary::Summary;
use std::path::Path;

/// The runs of one variant, in the order of their seeds.
pub struct VariantResults {
    pub name: String,
    pub runs: Vec<RunResult>,
}

/// One run of a study, as far as it has got.
pub struct RunResult {
    pub id: RunId,
    /// The run's summary, unless it has not been made yet.
    pub summary: Option<Summary>,
}

/// Reads the summaries of every variant of a study.
pub fn read_results(folder: &Path, design: &StudyDesign) -> Vec<VariantResults> {
    let mut results = Vec::new();
    for (index, variant) in design.variants.iter().enumerate() {
        let ids = design.seeds().map(|seed| RunId { variant: index, seed });
        let runs = ids.map(|id| RunResult { id, summary: design.read_summary(folder, id) }).collect();
        results.push(VariantResults { name: variant.name(), runs });
    }
    results
}

/// Returns a line for each variant of the study in a folder, with its evacuation time and how many runs finished.
pub fn variant_headlines(folder: &Path, design: &StudyDesign) -> Vec<String> {
    read_results(folder, design).iter().map(VariantResults::headline).collect()
}

impl RunResult {
    /// Returns the time of the last arrival, if the run has been made and everyone arrived.
    pub fn evacuation_s(&self) -> Option<f64> {
        self.summary.as_ref()?.evacuation_s
    }
}

impl VariantResults {
    /// Returns the summaries of the runs in which everyone arrived. Only these count in the statistics.
    pub fn finished(&self) -> impl Iterator<Item = &Summary> {
        self.runs.iter().filter_map(|run| run.summary.as_ref()).filter(|summary| summary.evacuation_s.is_some())
    }

    /// Estimates the evacuation time in seconds, if any run finished.
    pub fn evacuation_time(&self) -> Option<Estimate> {
        Estimate::from_values(self.runs.iter().filter_map(RunResult::evacuation_s))
    }

    /// Returns the 95th percentile of the evacuation time over all the runs, unless the unfinished could change it.
    pub fn percentile_95_s(&self) -> Option<f64> {
        let times_s: Vec<_> = self.runs.iter().filter_map(RunResult::evacuation_s).collect();
        let unfinished = self.runs.iter().filter(|run| run.evacuation_s().is_none());
        let reached_s: Vec<_> = unfinished.map(|run| run.summary.as_ref().map_or(0.0, |it| it.simulated_s)).collect();
        censored_percentile_95(&times_s, &reached_s)
    }

    /// Estimates how much longer this variant takes than another, by pairing the finished runs that share a seed.
    pub fn evacuation_time_difference(&self, baseline: &Self) -> Option<Estimate> {
        let pairs = self.runs.iter().zip(&baseline.runs);
        Estimate::from_values(pairs.filter_map(|(own, other)| Some(own.evacuation_s()? - other.evacuation_s()?)))
    }

    /// Sums the variant up in one line.
    pub fn headline(&self) -> String {
        let name = &self.name;
        let progress = format!("{} of {} runs finished", self.finished().count(), self.runs.len());
        let Some(Estimate { mean, margin, .. }) = self.evacuation_time() else {
            return format!("{name}: {progress}");
        };
        let margin = margin.map_or(String::new(), |margin| format!(" ± {margin:.1}"));
        let percentile = self.percentile_95_s().map_or("unknown".into(), |time_s| format!("{time_s:.1} s"));
        let which = if self.finished().count() < self.runs.len() { "finished runs " } else { "" };
        format!("{name}: {which}empty in {mean:.1}{margin} s, 95th centile {percentile} ({progress})")
    }
}
