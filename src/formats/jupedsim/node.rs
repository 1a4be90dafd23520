//! A JSON value that knows where it is, so that a wrong one can be named. Null and absent are the same.

use crate::scene::{Distribution, Problem, Shape, suggestion};
use glam::DVec2;
use serde_json::Value;

#[derive(Clone)]
pub struct Node<'a> {
    pub value: &'a Value,
    path: String,
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value) -> Result<Self, Problem> {
        if !value.is_object() {
            return Err(Problem::error("this JSON is not a JuPedSim scenario, which is an object with `exits`"));
        }
        Ok(Self { value, path: String::new() })
    }

    /// The same place, with a value that was unpacked from it.
    pub fn holding<'b>(&self, value: &'b Value) -> Node<'b> {
        Node { value, path: self.path.clone() }
    }

    pub fn get(&self, key: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { value: &self.value[key], path: format!("{}{dot}{key}", self.path) }
    }

    /// This value, or the other where this one is absent.
    pub fn or(self, other: Self) -> Self {
        if self.value.is_null() { other } else { self }
    }

    pub fn refuse(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::error(format!("{}: {cause}", self.path))
    }

    fn read<T>(&self, expected: &str, read: impl Fn(&'a Value) -> Option<T>) -> Result<Option<T>, Problem> {
        if self.value.is_null() {
            return Ok(None);
        }
        read(self.value)
            .map(Some)
            .ok_or_else(|| self.refuse(format!("{:.60} must be {expected}", self.value.to_string())))
    }

    pub fn number(&self) -> Result<Option<f64>, Problem> {
        self.read("a number", number)
    }

    pub fn whole<T: TryFrom<u64>>(&self) -> Result<Option<T>, Problem> {
        self.read("a whole number, not negative and not huge", |value| {
            let whole = || number(value).filter(|n| *n >= 0.0 && n.fract() == 0.0).map(|n| n as u64);
            value.as_u64().or_else(whole)?.try_into().ok()
        })
    }

    pub fn flag(&self) -> Result<Option<bool>, Problem> {
        self.read("true or false", Value::as_bool)
    }

    pub fn text(&self) -> Result<Option<&'a str>, Problem> {
        self.read("text", Value::as_str)
    }

    pub fn id(&self) -> Result<&'a str, Problem> {
        self.text()?.ok_or_else(|| self.refuse("an id is missing"))
    }

    /// One of `choices`, and the first if absent.
    pub fn choice(&self, choices: &[&'a str]) -> Result<&'a str, Problem> {
        match self.text()? {
            None => Ok(choices[0]),
            Some(text) if choices.contains(&text) => Ok(text),
            Some(text) => Err(self.refuse(format!("`{text}` is unknown{}", suggestion(text, choices.iter().copied())))),
        }
    }

    /// The distribution that this `constant` or `gaussian` stands for.
    pub fn spread(&self, mean: f64, sd: f64) -> Result<Distribution, Problem> {
        let varies = self.choice(&["constant", "gaussian"])? == "gaussian" && sd != 0.0;
        Ok(if varies { Distribution::Normal { mean, sd } } else { Distribution::Fixed(mean) })
    }

    pub fn items(&self) -> Result<Vec<Self>, Problem> {
        let items = self.read("a list", Value::as_array)?.into_iter().flatten();
        Ok(items.enumerate().map(|(i, value)| Self { value, path: format!("{}[{i}]", self.path) }).collect())
    }

    /// In the order of the file.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>, Problem> {
        if self.value.as_array().is_some_and(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let fields = self.read("an object", Value::as_object)?.into_iter().flatten();
        Ok(fields.map(|(key, _)| (key.as_str(), self.get(key))).collect())
    }

    /// The ring in this object's `coordinates`.
    pub fn area(&self) -> Result<Shape, Problem> {
        let point = |value: &Value| Some(DVec2::new(number(&value[0])?, number(&value[1])?));
        let ring = |value: &Value| value.as_array()?.iter().map(point).collect::<Option<Vec<_>>>();
        let mut points = self.get("coordinates").read("a list of [x, y]", ring)?.unwrap_or_default();
        if points.first() == points.last() {
            points.pop();
        }
        if points.len() < 3 {
            return Err(self.refuse("`coordinates` needs at least 3 points"));
        }
        Ok(Shape::Polygon(points))
    }
}

/// Forms in a browser leave some numbers in quotes.
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|number| number.is_finite())
}
