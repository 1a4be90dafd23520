//! Reading and writing scenes as RON text.

use super::document::{FORMAT_VERSION, Scene};
use super::object::ObjectKind;
use super::problem::{Problem, suggestion};
use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use serde::Deserialize;

/// A longer line is not quoted in a syntax error, as it would wrap and the caret would point at nothing.
const MAX_QUOTED_LINE_BYTES: usize = 160;

/// Why a text is not a scene.
#[derive(Debug, thiserror::Error)]
pub enum ParseError {
    #[error(
        "this scene is in format version {version}, from a newer throng; this one reads up to version {FORMAT_VERSION}"
    )]
    NewerVersion { version: u32 },
    /// The text is not RON, or not the RON of a scene.
    #[error("{}", describe_syntax_error(error, quoted_line.as_deref()))]
    Syntax { error: Box<SpannedError>, quoted_line: Option<String> },
}

impl ParseError {
    fn syntax(error: SpannedError, text: &str) -> Self {
        let line = text.lines().nth(error.span.start.line.saturating_sub(1));
        let quoted_line = line.filter(|line| line.len() <= MAX_QUOTED_LINE_BYTES).map(|line| line.replace('\t', " "));
        Self::Syntax { error: Box::new(error), quoted_line }
    }
}

impl From<ParseError> for Problem {
    fn from(error: ParseError) -> Self {
        Self::error(error.to_string())
    }
}

/// Gives the position and cause of a syntax error, and below them the line with a caret under the fault.
fn describe_syntax_error(error: &SpannedError, quoted_line: Option<&str>) -> String {
    let cause = match &error.code {
        Error::NoSuchStructField { expected, found, .. } => {
            format!("unknown field `{found}`{}", suggestion(found, expected.iter().copied()))
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            format!("unknown choice `{found}`{}", suggestion(found, expected.iter().copied()))
        }
        code => code.to_string(),
    };
    let (line, column) = (error.span.start.line, error.span.start.col);
    let mut message = format!("line {line}, column {column}: {cause}");
    if let Some(quoted_line) = quoted_line {
        message += &format!("\n  | {quoted_line}\n  | {:>column$}", "^");
    }
    message
}

/// Returns the RON dialect of scenes, in which `max_per_s: 2` may be written for `max_per_s: Some(2)`.
fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

impl Scene {
    /// Parses a scene and names its unnamed objects. The values are not yet checked.
    pub(crate) fn from_ron(text: &str) -> Result<Self, ParseError> {
        /// The version is read first and alone, since a newer scene has fields that this build would call misspelt.
        #[derive(Deserialize)]
        #[serde(rename = "Scene")]
        struct Header {
            version: u32,
        }
        if let Ok(Header { version }) = ron_options().from_str(text)
            && version > FORMAT_VERSION
        {
            return Err(ParseError::NewerVersion { version });
        }
        let mut scene: Self = ron_options().from_str(text).map_err(|error| ParseError::syntax(error, text))?;
        scene.name_unnamed_objects();
        Ok(scene)
    }

    /// Gives names such as "Wall 2", so that every message can name the object that it is about.
    fn name_unnamed_objects(&mut self) {
        for &kind in ObjectKind::ALL {
            let (blank, taken): (Vec<_>, Vec<_>) = self.names_mut(kind).into_iter().partition(|name| name.is_empty());
            let numbered = (1..).map(|number| format!("{kind:?} {number}"));
            let unused = numbered.filter(|name| !taken.iter().any(|taken| *taken == name));
            for (blank, name) in blank.into_iter().zip(unused) {
                *blank = name;
            }
        }
    }

    /// Writes the scene as RON, leaving out the sections that are all defaults.
    pub(crate) fn to_ron(&self) -> String {
        let layout = ron::ser::PrettyConfig::new().depth_limit(3).new_line("\n");
        ron_options().to_string_pretty(self, layout).expect("a scene is plain data") + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{ValidScene, built_in, built_in_names};

    #[test]
    fn a_misspelt_field_is_named_with_its_line_and_a_suggestion() {
        let message = Scene::from_ron("(\n  spwans: [],\n)").unwrap_err().to_string();
        assert!(message.starts_with("line 2, column 3: unknown field `spwans`; did you mean `spawns`?"), "{message}");
    }

    #[test]
    fn a_scene_from_a_newer_throng_says_so() {
        let message = Scene::from_ron("(lifts: [Lift(speed: 2)], version: 99)").unwrap_err().to_string();
        assert!(message.contains("newer throng"), "{message}");
    }

    #[test]
    fn a_saved_scene_opens_as_it_was() {
        let old = Scene::from_ron(include_str!("../../tests/formats/version-1.ron")).unwrap();
        for scene in built_in_names().filter_map(built_in).map(ValidScene::into_inner).chain([old]) {
            assert_eq!(Scene::from_ron(&scene.to_ron()).unwrap(), scene);
        }
    }

    #[test]
    fn unnamed_objects_get_names_that_are_not_taken() {
        let scene =
            Scene::from_ron(r#"(goals: [(area: Circle((0, 0), 1)), (name: "Goal 1", area: Circle((5, 0), 1))])"#);
        assert_eq!(scene.unwrap().goals[0].name, "Goal 2");
    }
}
