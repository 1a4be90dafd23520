//! The lines of a report on a scene. Typed errors convert into them to be shown to the scene's author.

use glam::DVec2;
use std::fmt;

/// How bad a problem is. Errors sort before warnings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The scene cannot work.
    Error,
    /// The scene works, but perhaps not as meant.
    Warning,
}

/// One line of a report: an error or a warning, in words for the scene's author.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub severity: Severity,
    /// The text, which names the object and the cause.
    pub message: String,
    /// Where on the plan to look, in the scene's coordinates.
    pub place: Option<DVec2>,
}

impl Problem {
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), place: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Adds the position that the window marks and moves the camera to.
    pub fn at(self, place: DVec2) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}

/// Returns the ending for a message about an unknown name: the known name most like it, or else a list of them.
pub fn suggestion<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MAX_LISTED: usize = 24;
    /// Above this Jaro-Winkler similarity, a known name is taken to be the one that was meant.
    const MIN_SIMILARITY: f64 = 0.8;
    let known: Vec<_> = known.into_iter().collect();
    let similarity = |name: &str| strsim::jaro_winkler(&unknown.to_lowercase(), &name.to_lowercase());
    match known.iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b))) {
        None => String::new(),
        Some(best) if similarity(best) > MIN_SIMILARITY => format!("; did you mean `{best}`?"),
        Some(_) if known.len() > MAX_LISTED => format!("; the choices include {}", known[..MAX_LISTED].join(", ")),
        Some(_) => format!("; the choices are {}", known.join(", ")),
    }
}
