//! The report that a user sees when a file or an argument cannot be used.

use crate::scene::Problem;
use std::fmt;
use std::path::Path;

/// A report lists this many problems, and counts the rest.
const MAX_PROBLEMS_SHOWN: usize = 20;

/// Why an input cannot be used. It is displayed as a line for each problem, each starting with the file's name.
#[derive(Debug, thiserror::Error)]
pub struct BadInput {
    file: String,
    problems: Vec<Problem>,
}

impl BadInput {
    /// Reports these problems against a file.
    pub(crate) fn new(file: &Path, problems: impl IntoIterator<Item = Problem>) -> Self {
        Self { file: file.display().to_string(), problems: problems.into_iter().collect() }
    }

    /// Fails with a report on the file if there are any problems.
    pub(crate) fn fail_if_any(file: &Path, problems: Vec<Problem>) -> Result<(), Self> {
        if problems.is_empty() { Ok(()) } else { Err(Self::new(file, problems)) }
    }
}

impl fmt::Display for BadInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.problems.iter().take(MAX_PROBLEMS_SHOWN);
        let mut lines: Vec<_> = shown.map(|problem| format!("{}: {problem}", self.file)).collect();
        if self.problems.len() > MAX_PROBLEMS_SHOWN {
            lines.push(format!("and {} more", self.problems.len() - MAX_PROBLEMS_SHOWN));
        }
        f.write_str(&lines.join("\n"))
    }
}
