//! Reading and writing scenes as RON text.

use super::document::{FORMAT_VERSION, Scene};
use super::object::ObjectKind;
use super::problem::Problem;
use super::shorthand::Draft;
use super::syntax_error::SyntaxError;
use super::tokens::{TokenKind, tokens};
use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use serde::Deserialize;
use std::collections::HashSet;

/// The limit on a text's opening brackets, of which each point or object has one. It bounds the memory that is taken.
const MAX_BRACKETS: usize = 5_000_000;

/// Why a text is not a scene.
#[derive(Debug, thiserror::Error)]
pub enum ParseError {
    #[error(
        "this scene is in format version {version}, from a newer throng; this one reads up to version {FORMAT_VERSION}"
    )]
    NewerVersion { version: u32 },
    /// The text is not RON, or not the RON of a scene.
    #[error(transparent)]
    Syntax(SyntaxError),
    #[error("it has more than the limit of {MAX_BRACKETS} points and objects")]
    TooLarge,
}

impl From<ParseError> for Problem {
    fn from(error: ParseError) -> Self {
        Self::error(error.to_string())
    }
}

/// Returns the RON dialect of scenes, in which `max_per_s: 2` may be written for `max_per_s: Some(2)`.
fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Parses a text, writing out its shorthands as the parser comes upon them.
fn parse_with_shorthands(text: &str) -> Result<Scene, ParseError> {
    let mut draft = Draft::new(text);
    loop {
        let strict = draft.strict();
        let error = match ron_options().from_str(&strict) {
            Ok(scene) => return Ok(scene),
            Err(error) => error,
        };
        let offset = draft.plain_offset(offset_of(&error, &strict));
        let wants_a_name = matches!(error.code, Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_));
        if !(wants_a_name && draft.wrap_values_like(offset)) {
            check_version(stated_version(draft.plain()))?;
            let is_shorthand = draft.is_wrapped(offset);
            return Err(ParseError::Syntax(SyntaxError::new(&error.code, draft.plain(), offset, is_shorthand)));
        }
    }
}

/// Returns the offset in bytes of the token that an error is about.
fn offset_of(error: &SpannedError, text: &str) -> usize {
    // The span is the last thing that the parser took in. It is at fault itself only if it is a wrong name or value.
    let is_taken_in = matches!(
        error.code,
        Error::NoSuchStructField { .. }
            | Error::NoSuchEnumVariant { .. }
            | Error::DuplicateStructField { .. }
            | Error::ExpectedDifferentStructName { .. }
            | Error::IntegerOutOfBounds
            | Error::ExpectedStringEnd
    );
    let position = if is_taken_in { error.span.start } else { error.span.end };
    let line_start: usize = text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
    let in_line: usize = text[line_start..].chars().take(position.col.saturating_sub(1)).map(char::len_utf8).sum();
    text.len() - text[line_start + in_line..].trim_start().len()
}

/// Reads the version alone, since a newer scene has fields that this build would call misspelt.
fn stated_version(text: &str) -> u32 {
    #[derive(Deserialize)]
    #[serde(rename = "Scene")]
    struct Header {
        version: u32,
    }
    ron_options().from_str(text).map_or(FORMAT_VERSION, |header: Header| header.version)
}

fn check_version(version: u32) -> Result<(), ParseError> {
    if version > FORMAT_VERSION { Err(ParseError::NewerVersion { version }) } else { Ok(()) }
}

impl Scene {
    /// Parses a scene and names its unnamed objects. The values are not yet checked.
    pub(crate) fn from_ron(text: &str) -> Result<Self, ParseError> {
        let mut brackets = tokens(text).filter(|(kind, _)| *kind == TokenKind::Other('('));
        if text.len() > MAX_BRACKETS && brackets.nth(MAX_BRACKETS).is_some() {
            return Err(ParseError::TooLarge);
        }
        let mut scene = parse_with_shorthands(text)?;
        check_version(scene.version)?;
        scene.name_unnamed_objects();
        Ok(scene)
    }

    /// Gives names such as "Wall 2", so that every message can name the object that it is about.
    fn name_unnamed_objects(&mut self) {
        for &kind in ObjectKind::ALL {
            let (blank, taken): (Vec<_>, Vec<_>) = self.names_mut(kind).into_iter().partition(|name| name.is_empty());
            let taken: HashSet<_> = taken.into_iter().map(|name| &*name).collect();
            let numbered = (1..).map(|number| format!("{kind:?} {number}"));
            let unused = numbered.filter(|name| !taken.contains(name));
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
    fn a_bare_number_is_a_fixed_value_and_a_bare_name_a_goal() {
        let scene = |speed: &str, wait: &str, to: &str| {
            let spawn = format!("(area: Circle((0, 0), 1), count: 3, speed: {speed}, premovement_s: {wait}, to: {to})");
            let road = "(points: [(0, 0), (9, 0)], speed: 8)";
            Scene::from_ron(&format!(
                r#"(title: "speed: 2", spawns: [{spawn}, {spawn}], roads: [{road}], // speed: 3
                    events: [(at_s: 1, edits: [Put(Spawn({spawn}))])])"#
            ))
        };
        let strict = scene("Fixed(1.3)", "Fixed(20)", r#"Goal("East")"#).unwrap();
        assert_eq!(scene("1.3", "20", r#""East""#).unwrap(), strict);
    }

    #[test]
    fn typography_from_a_web_page_is_made_plain_except_within_strings() {
        let pasted = "(title:\u{a0}“A\u{a0}hall”,\u{200b} goals: [(name: \"„x“\", area: Circle((−2, 0), 1))])";
        let typed = "(title: \"A\u{a0}hall\", goals: [(name: \"„x“\", area: Circle((-2, 0), 1))])";
        assert_eq!(Scene::from_ron(pasted).unwrap(), Scene::from_ron(typed).unwrap());
    }

    #[test]
    fn a_slip_is_explained_at_its_own_column() {
        // The caret belongs where the `|` is. A shorthand before it must not shift that.
        for (fields, expected) in [
            ("area: Circle((0, 0), 1), radius_m: 0,|2", "decimal comma"),
            ("area: Circle((0, 0), 1), count: 3|.5", "must be whole"),
            ("area: Circle((0, 0), 1) |count: 3", "expected a comma"),
            ("area: |5", "expected one of Rect, Circle"),
            ("name: |Hall", "text in double quotes"),
            ("|cuont: 3", "did you mean `count`"),
            ("count: 3, |count: 4", "given twice"),
            ("|# people", "comment begins with //"),
        ] {
            let marked = format!("(spawns: [(speed: 1.3, {fields})])");
            let message = Scene::from_ron(&marked.replace('|', "")).unwrap_err().to_string();
            let place = format!("line 1, column {}:", marked.find('|').unwrap() + 1);
            assert!(message.starts_with(&place) && message.contains(expected), "{marked}: {message}");
        }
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
