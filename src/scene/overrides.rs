//! Changing one value by its dotted path, as `--set floor.doors.East.width_m=1.2` does.

use super::{Problem, Scene, suggestion};
use serde_json::{Value, json};
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    path: String,
    value: String,
}

impl FromStr for Override {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (path, value) = text.split_once('=').ok_or("expected KEY=VALUE, such as model.contact.enabled=false")?;
        Ok(Self { path: path.trim().into(), value: value.trim().into() })
    }
}

impl Override {
    pub fn apply(&self, scene: &Scene) -> Result<Scene, Problem> {
        let refuse = |cause: String| Problem::error(format!("--set {}={}: {cause}", self.path, self.value));
        let document = serde_json::to_value(scene).map_err(|error| refuse(error.to_string()))?;
        let literal = serde_json::from_str(&self.value).unwrap_or_else(|_| json!(self.value));
        // A bare number may stand for a distribution, and a bare name for a destination.
        let readings = [literal.clone(), json!({ "Fixed": literal }), json!({ "Goal": self.value }), json!(self.value)];
        let mut first_fault = None;
        for reading in readings {
            let mut document = document.clone();
            *find(&mut document, &self.path).map_err(refuse)? = reading;
            match serde_json::from_value(document) {
                Ok(scene) => return Ok(scene),
                Err(error) => first_fault = first_fault.or(Some(error.to_string())),
            }
        }
        Err(refuse(with_suggestion(first_fault.unwrap_or_default())))
    }
}

/// Follows a path, making the fields that were left out as defaults. Items go by name or by position from 0.
fn find<'a>(value: &'a mut Value, path: &str) -> Result<&'a mut Value, String> {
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
                Some(variant) => find(&mut fields[&variant], path),
                None => find(fields.entry(key).or_insert(Value::Null), rest),
            }
        }
        Value::Array(items) => {
            let names = || items.iter().filter_map(|item| item["name"].as_str());
            // Names may hold dots themselves.
            let after = |name: &str| path.strip_prefix(name).filter(|rest| rest.is_empty() || rest.starts_with('.'));
            let named = items.iter().enumerate().filter_map(|(i, item)| Some((i, after(item["name"].as_str()?)?)));
            let (index, rest) = named
                .min_by_key(|(_, rest)| rest.len())
                .or_else(|| key.parse().ok().filter(|&i| i < items.len()).map(|i| (i, rest)))
                .ok_or_else(|| format!("nothing is called `{key}`{}", suggestion(key, names())))?;
            find(&mut items[index], rest.trim_start_matches('.'))
        }
        _ => Err(format!("`{key}` is not part of the value {value}")),
    }
}

/// Serde words it "unknown field `a`, expected one of `b`, `c`".
fn with_suggestion(fault: String) -> String {
    let mut quoted = fault.split('`').skip(1).step_by(2);
    match quoted.next() {
        Some(name) if fault.starts_with("unknown") => format!("`{name}` is unknown{}", suggestion(name, quoted)),
        _ => fault.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Destination, Distribution};

    fn set(text: &str) -> Result<Scene, Problem> {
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
        assert!(set("model.contcat.enabled=false").unwrap_err().message.ends_with("did you mean `contact`?"));
        assert!(set("spawns.Lobby.count=1").unwrap_err().message.contains("nothing is called `Lobby`"));
        assert!(set("model.contact.enabled=maybe").unwrap_err().message.contains("expected a boolean"));
    }
}
