//! Parsing JSON so that no value is lost to a repeated key, and no huge text is built in memory.

use crate::formats::text::TextPosition;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::error::Category;
use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

/// The limit on the values of a document. Each takes about 100 bytes of memory.
const MAX_VALUES: usize = 5_000_000;

/// Why a text is not usable JSON.
#[derive(Debug, thiserror::Error)]
#[error("the JSON is not valid at {position}: {cause}")]
pub struct JsonError {
    position: TextPosition,
    cause: String,
}

/// Parses a document, after a first pass that builds nothing.
pub fn parse(text: &str) -> Result<Value, JsonError> {
    let checked = Inspector { value_count: &Cell::new(0) }.deserialize(&mut serde_json::Deserializer::from_str(text));
    checked.and_then(|()| serde_json::from_str(text)).map_err(|error| JsonError::new(&error, text))
}

impl JsonError {
    fn new(error: &serde_json::Error, text: &str) -> Self {
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        // The parser counts columns in bytes.
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let (before, rest) = line.split_at(line.floor_char_boundary(error.column().saturating_sub(1)));
        let follows_digit_and_comma = before.strip_suffix(',').is_some_and(|before| before.ends_with(char::is_numeric));
        let cause = match (error.classify(), rest.chars().next()) {
            (Category::Eof, _) => "the text ends too early; is it cut off, or a closing bracket missing?".into(),
            (Category::Data, _) => message.into(),
            (_, Some('/' | '#')) => "JSON has no comments; remove this one".into(),
            (_, Some('\'' | '“' | '”' | '„')) => "JSON takes plain double quotes only".into(),
            (_, Some('0'..='9')) if follows_digit_and_comma => "write a decimal comma as a point".into(),
            (_, Some('`')) => "remove the Markdown fence round the JSON".into(),
            _ if rest.starts_with("NaN") || rest.starts_with("Infinity") => "every number must be finite".into(),
            (_, Some('T' | 'F' | 'N')) => format!("{message}; JSON has true, false and null, in lower case"),
            (_, Some(odd)) if !odd.is_ascii() => format!("the character U+{:04X} does not belong here", u32::from(odd)),
            (_, Some('}' | ']')) if message == "trailing comma" => "remove the comma before this bracket".into(),
            _ => message.into(),
        };
        Self { position: TextPosition { line: error.line(), column: before.chars().count() + 1 }, cause }
    }
}

/// Walks through a document, counting its values and looking for repeated keys.
#[derive(Clone, Copy)]
struct Inspector<'a> {
    value_count: &'a Cell<usize>,
}

impl<'de> DeserializeSeed<'de> for Inspector<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.value_count.update(|count| count + 1);
        if self.value_count.get() > MAX_VALUES {
            return Err(Error::custom(format_args!("it has more than the limit of {MAX_VALUES} values")));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Inspector<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let mut keys = HashSet::new();
        while let Some(key) = fields.next_key::<String>()? {
            if let Some(key) = keys.replace(key) {
                return Err(Error::custom(format_args!("\"{key}\" is given twice; rename or remove one")));
            }
            fields.next_value_seed(self)?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        Ok(())
    }

    fn visit_f64<E>(self, _: f64) -> Result<(), E> {
        Ok(())
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        Ok(())
    }

    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        Ok(())
    }

    fn visit_bool<E>(self, _: bool) -> Result<(), E> {
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }
}
