//! Notes such as `number=20` on JuPedSim's parameters layer, which describe the people in the start area under them.

use super::error::DxfError;
use crate::geometry::BoxIndex;
use crate::scene::{Distribution, Problem, Shape, Spawn};
use geo::Area;
use glam::DVec2;
use std::collections::BTreeMap;

/// A text on the parameters layer.
pub struct Note {
    /// Where it is, in the drawing's units, as messages quote it.
    pub position: DVec2,
    pub text: String,
}

/// What a note can set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Number,
    Radius,
    Speed,
}

/// Applies each note to the smallest start area that it lies in, and warns of whatever has no effect.
pub fn apply_notes(
    notes: &[Note],
    metres_per_unit: f64,
    spawns: &mut [Spawn],
    warnings: &mut Vec<Problem>,
) -> Result<(), DxfError> {
    let index = BoxIndex::new(spawns.iter().map(|spawn| spawn.area.bounds()));
    let mut given = BTreeMap::new();
    for note in notes.iter().filter(|note| !note.text.trim().is_empty()) {
        let at = note.position * metres_per_unit;
        let label = format!("the note at ({:.3}, {:.3})", note.position.x, note.position.y);
        let mut warn = |message: String| warnings.push(Problem::warning(label.clone() + &message).at(at));
        let size = |&spawn: &usize| Shape::union([spawns[spawn].area.clone()], at).unsigned_area();
        let under = index.overlapping((at, at)).into_iter().filter(|&spawn| spawns[spawn].area.contains(at));
        let Some(spawn) = under.min_by(|a, b| size(a).total_cmp(&size(b))) else {
            warn(" is in no start area, and is left out".into());
            continue;
        };
        for statement in statements(&note.text) {
            let Some((key, name, value)) = parse_statement(&statement) else {
                warn(format!(": `{statement}` is left out, as only number=, radius= and v0= are understood"));
                continue;
            };
            let number = parse_value(key, value).map_err(|expected| DxfError::InvalidParameter {
                position: note.position,
                key: name.into(),
                value: value.into(),
                expected,
            })?;
            if let Some(earlier) = given.insert((spawn, key), number).filter(|&earlier| earlier != number) {
                warn(format!(": {statement} replaces the {earlier} that \"{}\" already had", spawns[spawn].name));
            }
            match key {
                Key::Number => spawns[spawn].count = number as u32,
                Key::Radius => spawns[spawn].radius_m = Some(Distribution::Fixed(number)),
                Key::Speed => spawns[spawn].speed = Some(Distribution::Fixed(number)),
            }
        }
    }
    let empty: Vec<_> = (0..spawns.len()).filter(|&spawn| !given.contains_key(&(spawn, Key::Number))).collect();
    if let Some(&first) = empty.first().filter(|_| !notes.is_empty()) {
        let (count, name) = (empty.len(), &spawns[first].name);
        let message = format!("start areas with no note of a number have no people ({count}, such as \"{name}\")");
        warnings.push(Problem::warning(message).at(spawns[first].area.centre()));
    }
    Ok(())
}

/// Splits a note into statements such as `number=20`. A colon is as good as an equals sign, and a line may have several.
fn statements(text: &str) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    for line in text.split(['\n', ';']) {
        // A comma before a letter separates statements. Any other is a decimal comma.
        let next_characters = line.chars().skip(1).chain([' ']);
        let separated = line.chars().zip(next_characters).map(|(character, next)| match character {
            ',' if !next.is_ascii_digit() => ' ',
            ':' => '=',
            _ => character,
        });
        let line = separated.collect::<String>().split('=').map(str::trim).collect::<Vec<_>>().join("=");
        let first_of_line = statements.len();
        for word in line.split_whitespace() {
            match statements[first_of_line..].last_mut() {
                Some(statement) if !word.contains('=') => *statement += &format!(" {word}"),
                _ => statements.push(word.into()),
            }
        }
    }
    statements
}

/// Returns a statement's key, that key as it is written, and its value.
fn parse_statement(statement: &str) -> Option<(Key, &str, &str)> {
    let (name, value) = statement.split_once('=')?;
    let key = match name.to_lowercase().as_str() {
        "number" => Key::Number,
        "radius" => Key::Radius,
        "v0" | "desired_speed" => Key::Speed,
        _ => return None,
    };
    Some((key, name, value))
}

/// Parses a value, which may be followed by its unit, or says what it should have been.
fn parse_value(key: Key, value: &str) -> Result<f64, &'static str> {
    let measure = |unit| value.strip_suffix(unit).unwrap_or(value).trim().replace(',', ".").parse();
    match key {
        Key::Number => value.parse::<u32>().map(f64::from).map_err(|_| "a whole number"),
        Key::Radius => measure("m").map_err(|_| "a number of metres"),
        Key::Speed => measure("m/s").map_err(|_| "a number of metres a second"),
    }
}
