//! Scenes as RON text.

use super::{FORMAT_VERSION, Kind, Problem, Scene, suggestion};
use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use serde::Deserialize;

/// `max_per_s: 2` may be written for `max_per_s: Some(2)`.
pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

impl Scene {
    pub(crate) fn from_ron(text: &str) -> Result<Self, Problem> {
        /// Read first and alone, since a newer scene has fields that this build would call misspelt.
        #[derive(Deserialize)]
        #[serde(rename = "Scene")]
        struct Header {
            version: u32,
        }
        if let Ok(Header { version }) = options().from_str(text)
            && version > FORMAT_VERSION
        {
            return Err(Problem::error(format!(
                "this scene is in format version {version}, from a newer throng; this one reads up to version {FORMAT_VERSION}"
            )));
        }
        let mut scene: Self = options().from_str(text).map_err(|error| explain(&error, text))?;
        scene.name_the_unnamed();
        Ok(scene)
    }

    /// Gives names such as "Wall 2", so that every message can name its thing.
    fn name_the_unnamed(&mut self) {
        for &kind in Kind::ALL {
            let (blank, given): (Vec<_>, Vec<_>) = self.names_mut(kind).into_iter().partition(|name| name.is_empty());
            let unused =
                (1..).map(|n| format!("{kind:?} {n}")).filter(|name| !given.iter().any(|given| *given == name));
            blank.into_iter().zip(unused).for_each(|(blank, name)| *blank = name);
        }
    }

    /// Sections that are all defaults are left out.
    pub(crate) fn to_ron(&self) -> String {
        let layout = ron::ser::PrettyConfig::new().depth_limit(3).new_line("\n");
        options().to_string_pretty(self, layout).expect("a scene is plain data") + "\n"
    }
}

/// The place and cause of a syntax error, above the line it is in.
fn explain(error: &SpannedError, text: &str) -> Problem {
    const LONGEST_SHOWN: usize = 160;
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
    if let Some(source) = text.lines().nth(line.saturating_sub(1)).filter(|source| source.len() <= LONGEST_SHOWN) {
        message += &format!("\n  | {}\n  | {:>column$}", source.replace('\t', " "), "^");
    }
    Problem::error(message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelt_field_is_named_with_its_line_and_a_suggestion() {
        let message = Scene::from_ron("(\n  spwans: [],\n)").unwrap_err().message;
        assert!(message.starts_with("line 2, column 3: unknown field `spwans`; did you mean `spawns`?"), "{message}");
    }

    #[test]
    fn a_scene_from_a_newer_throng_says_so() {
        let message = Scene::from_ron("(lifts: [Lift(speed: 2)], version: 99)").unwrap_err().message;
        assert!(message.contains("newer throng"), "{message}");
    }

    #[test]
    fn a_saved_scene_opens_as_it_was() {
        let old = Scene::from_ron(include_str!("../../tests/formats/version-1.ron")).unwrap();
        for scene in crate::scene::built_in_names().filter_map(crate::scene::built_in).chain([old]) {
            assert_eq!(Scene::from_ron(&scene.to_ron()).unwrap(), scene);
        }
    }

    #[test]
    fn unnamed_things_get_names_that_are_not_taken() {
        let scene =
            Scene::from_ron(r#"(goals: [(area: Circle((0, 0), 1)), (name: "Goal 1", area: Circle((5, 0), 1))])"#);
        assert_eq!(scene.unwrap().goals[0].name, "Goal 2");
    }
}
