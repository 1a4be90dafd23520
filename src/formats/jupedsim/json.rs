//! Reading typed values out of JSON, with errors that name the path of a wrong one.

use super::error::{FieldError, ScenarioError};
use crate::scene::{Distribution, Shape};
use glam::DVec2;
use serde_json::Value;

/// A JSON value together with its path in the document.
///
/// Null and absent are the same: the methods that read a value return `Ok(None)` for both, and an error for a value of
/// the wrong type.
#[derive(Clone)]
pub struct JsonNode<'a> {
    pub value: &'a Value,
    /// The way here from the root, such as `journeys[2].stages`.
    pub path: String,
}

impl<'a> JsonNode<'a> {
    /// Wraps a whole document, which must be an object.
    pub fn root(value: &'a Value) -> Result<Self, ScenarioError> {
        if !value.is_object() {
            return Err(ScenarioError::NotAnObject);
        }
        Ok(Self { value, path: String::new() })
    }

    /// Puts another value at this path, such as JSON that was parsed out of a string here.
    pub fn with_value<'b>(&self, value: &'b Value) -> JsonNode<'b> {
        JsonNode { value, path: self.path.clone() }
    }

    /// Returns a field of this object, which is absent if this is no object.
    pub fn get(&self, key: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { value: &self.value[key], path: format!("{}{dot}{key}", self.path) }
    }

    pub fn is_absent(&self) -> bool {
        self.value.is_null()
    }

    /// Returns this node, or the fallback if this one is absent.
    pub fn or(self, fallback: Self) -> Self {
        if self.is_absent() { fallback } else { self }
    }

    /// Makes an error that names this node's path.
    pub fn error(&self, cause: FieldError) -> ScenarioError {
        ScenarioError::Field { path: self.path.clone(), cause }
    }

    /// Reads a finite number, which may be in quotes.
    pub fn number(&self) -> Result<Option<f64>, ScenarioError> {
        self.convert("a number", as_number)
    }

    /// Reads a whole number that fits in `T`, which may be in quotes or be written as `3.0`.
    pub fn whole_number<T: TryFrom<u64>>(&self) -> Result<Option<T>, ScenarioError> {
        self.convert("a whole number, not negative and not huge", |value| T::try_from(as_whole_number(value)?).ok())
    }

    /// Reads a switch, which is off if it is absent.
    pub fn is_true(&self) -> Result<bool, ScenarioError> {
        Ok(self.convert("true or false", Value::as_bool)?.unwrap_or(false))
    }

    pub fn text(&self) -> Result<Option<&'a str>, ScenarioError> {
        self.convert("text", Value::as_str)
    }

    /// Reads the id of a stage or a journey, which must be present.
    pub fn id(&self) -> Result<&'a str, ScenarioError> {
        self.text()?.ok_or_else(|| self.error(FieldError::MissingId))
    }

    /// Reads a list of ids, which is empty if it is absent.
    pub fn ids(&self) -> Result<Vec<&'a str>, ScenarioError> {
        self.items()?.iter().map(Self::id).collect()
    }

    /// Reads one of `choices`, of which the first is the default.
    pub fn choice(&self, choices: &'static [&'static str]) -> Result<&'a str, ScenarioError> {
        match self.text()? {
            None => Ok(choices[0]),
            Some(text) if choices.contains(&text) => Ok(text),
            Some(text) => Err(self.error(FieldError::UnknownChoice { value: text.into(), choices })),
        }
    }

    /// Reads `constant` or `gaussian`, and returns that kind of distribution with this mean and standard deviation.
    pub fn distribution(&self, mean: f64, sd: f64) -> Result<Distribution, ScenarioError> {
        let varies = self.choice(&["constant", "gaussian"])? == "gaussian" && sd != 0.0;
        Ok(if varies { Distribution::Normal { mean, sd } } else { Distribution::Fixed(mean) })
    }

    /// Returns the items of a list, or none if it is absent.
    pub fn items(&self) -> Result<Vec<Self>, ScenarioError> {
        let items = self.convert("a list", Value::as_array)?.into_iter().flatten();
        Ok(items.enumerate().map(|(index, value)| Self { value, path: format!("{}[{index}]", self.path) }).collect())
    }

    /// Returns the keys and values of an object in the order of the file, or none if it is absent or an empty list.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>, ScenarioError> {
        if self.value.as_array().is_some_and(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let fields = self.convert("an object", Value::as_object)?.into_iter().flatten();
        Ok(fields.map(|(key, _)| (key.as_str(), self.get(key))).collect())
    }

    /// Reads the polygon in this object's `coordinates`, which may repeat its first point at the end.
    pub fn polygon(&self) -> Result<Shape, ScenarioError> {
        let mut points = self.get("coordinates").convert("a list of [x, y]", as_points)?.unwrap_or_default();
        if points.first() == points.last() {
            points.pop();
        }
        if points.len() < 3 {
            return Err(self.error(FieldError::TooFewPoints));
        }
        Ok(Shape::Polygon(points))
    }

    /// Converts the value if it is present. If the conversion gives nothing, the error says what was `expected`.
    fn convert<T>(
        &self,
        expected: &'static str,
        conversion: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<Option<T>, ScenarioError> {
        if self.is_absent() {
            return Ok(None);
        }
        match conversion(self.value) {
            Some(converted) => Ok(Some(converted)),
            None => Err(self.error(FieldError::WrongType { json: self.value.to_string(), expected })),
        }
    }
}

/// Accepts a number in quotes too, because the web editor's forms leave some that way.
fn as_number(value: &Value) -> Option<f64> {
    let number = match value {
        Value::String(text) => text.trim().parse().ok()?,
        other => other.as_f64()?,
    };
    number.is_finite().then_some(number)
}

fn as_whole_number(value: &Value) -> Option<u64> {
    // An integer is taken directly, since a seed may have more digits than an `f64` keeps.
    if let Some(integer) = value.as_u64() {
        return Some(integer);
    }
    let number = as_number(value)?;
    (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
}

fn as_points(value: &Value) -> Option<Vec<DVec2>> {
    let as_point = |pair: &Value| Some(DVec2::new(as_number(&pair[0])?, as_number(&pair[1])?));
    value.as_array()?.iter().map(as_point).collect()
}
