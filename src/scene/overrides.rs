//! Changing one value by its dotted path, as `--set floor.doors.East.width_m=1.2` does.
//!
//! The scene is turned into JSON, changed there and read back, so every serialised field has a path.

use super::document::Scene;
use super::problem::{Problem, suggestion};
use serde_json::{Value, json};
use std::str::FromStr;

/// A new value for one field of a scene, parsed from `KEY=VALUE`.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    path: String,
    value: String,
}

/// Why an override cannot be parsed or applied.
#[derive(Debug, thiserror::Error)]
pub enum OverrideError {
    #[error("expected KEY=VALUE, such as model.contact.enabled=false")]
    MissingEquals,
    #[error("--set {path}={value}: {cause}")]
    Rejected { path: String, value: String, cause: Rejection },
}

/// Why a scene does not take a well-formed override.
#[derive(Debug, thiserror::Error)]
pub enum Rejection {
    /// The path goes into a list, and no item has that name or index.
    #[error("nothing is called `{key}`{}", suggestion(key, known.iter().map(String::as_str)))]
    UnknownItem { key: String, known: Vec<String> },
    /// The path goes on past a value that has no fields.
    #[error("`{key}` is not part of the value {value}")]
    NotAContainer { key: String, value: Box<Value> },
    /// The changed JSON is no scene: a field is unknown, or the value has the wrong type.
    #[error("{}", describe_serde_error(.0))]
    NotAScene(#[from] serde_json::Error),
}

impl From<OverrideError> for Problem {
    fn from(error: OverrideError) -> Self {
        Self::error(error.to_string())
    }
}

impl FromStr for Override {
    type Err = OverrideError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (path, value) = text.split_once('=').ok_or(OverrideError::MissingEquals)?;
        Ok(Self { path: path.trim().into(), value: value.trim().into() })
    }
}

impl Override {
    /// Returns the changed scene. It is not validated, as a later override may bring it back into range.
    pub fn apply(&self, scene: &Scene) -> Result<Scene, OverrideError> {
        self.try_interpretations(scene).map_err(|cause| OverrideError::Rejected {
            path: self.path.clone(),
            value: self.value.clone(),
            cause,
        })
    }

    /// Tries the value as plain JSON, and then as each shorthand. If all fail, the error is that of the plain value.
    fn try_interpretations(&self, scene: &Scene) -> Result<Scene, Rejection> {
        let document = serde_json::to_value(scene)?;
        let scene_with = |value: Value| -> Result<Scene, Rejection> {
            let mut document = document.clone();
            *follow_path(&mut document, &self.path)? = value;
            Ok(serde_json::from_value(document)?)
        };
        let literal = serde_json::from_str(&self.value).unwrap_or_else(|_| json!(self.value));
        // A bare number may stand for a distribution, and a bare name for a destination.
        let shorthands = [json!({ "Fixed": literal }), json!({ "Goal": self.value }), json!(self.value)];
        scene_with(literal)
            .or_else(|error| shorthands.into_iter().find_map(|value| scene_with(value).ok()).ok_or(error))
    }
}

/// Returns the value at a dotted path, creating the fields that were left out as defaults.
fn follow_path<'a>(value: &'a mut Value, path: &str) -> Result<&'a mut Value, Rejection> {
    if path.is_empty() {
        return Ok(value);
    }
    let (key, rest) = path.split_once('.').unwrap_or((path, ""));
    if value.is_null() {
        *value = json!({});
    }
    match value {
        Value::Object(fields) => {
            // The name of a variant may be skipped: `speed.mean` for `speed.Normal.mean`.
            match fields.keys().next().filter(|name| name.starts_with(char::is_uppercase) && *name != key).cloned() {
                Some(variant) => follow_path(&mut fields[&variant], path),
                None => follow_path(fields.entry(key).or_insert(Value::Null), rest),
            }
        }
        Value::Array(items) => {
            let by_index = || key.parse().ok().filter(|&index| index < items.len()).map(|index| (index, rest));
            let Some((index, rest)) = find_named_item(items, path).or_else(by_index) else {
                let known = items.iter().filter_map(|item| item["name"].as_str()).map(String::from).collect();
                return Err(Rejection::UnknownItem { key: key.into(), known });
            };
            follow_path(&mut items[index], rest.trim_start_matches('.'))
        }
        _ => Err(Rejection::NotAContainer { key: key.into(), value: Box::new(value.clone()) }),
    }
}

/// Finds the item whose name begins the path, and returns its index and the rest of the path.
///
/// Names may hold dots themselves, so the longest name that fits wins.
fn find_named_item<'p>(items: &[Value], path: &'p str) -> Option<(usize, &'p str)> {
    let matches = items.iter().enumerate().filter_map(|(index, item)| {
        let rest = path.strip_prefix(item["name"].as_str()?)?;
        (rest.is_empty() || rest.starts_with('.')).then_some((index, rest))
    });
    matches.min_by_key(|(_, rest)| rest.len())
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`" to suggest the likely name. Other errors pass through.
fn describe_serde_error(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let mut quoted = message.split('`').skip(1).step_by(2);
    match quoted.next() {
        Some(name) if message.starts_with("unknown") => format!("`{name}` is unknown{}", suggestion(name, quoted)),
        _ => message.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Destination, Distribution};

    fn set(text: &str) -> Result<Scene, OverrideError> {
        let scene = Scene::from_ron(
            r#"(spawns: [(name: "No. 1", area: Circle((0, 0), 1), speed: Normal(mean: 2, sd: 0.18))])"#,
        )
        .unwrap();
        text.parse::<Override>().unwrap().apply(&scene)
    }

    #[test]
    fn a_path_reaches_defaults_named_items_and_variants() {
        assert!(!set("model.contact.enabled=false").unwrap().model.contact.enabled);
        assert_eq!(set("spawns.No. 1.count=7").unwrap().spawns[0].count, 7);
        assert_eq!(
            set("spawns.0.speed.mean=1").unwrap().spawns[0].speed,
            Some(Distribution::Normal { mean: 1.0, sd: 0.18 })
        );
        assert_eq!(set("spawns.0.speed=2").unwrap().spawns[0].speed, Some(Distribution::Fixed(2.0)));
        assert_eq!(set("spawns.0.to=East").unwrap().spawns[0].to, Destination::Goal("East".into()));
    }

    #[test]
    fn a_wrong_path_or_value_is_explained() {
        assert!(set("model.contcat.enabled=false").unwrap_err().to_string().ends_with("did you mean `contact`?"));
        assert!(set("spawns.Lobby.count=1").unwrap_err().to_string().contains("nothing is called `Lobby`"));
        assert!(set("model.contact.enabled=maybe").unwrap_err().to_string().contains("expected a boolean"));
    }
}
