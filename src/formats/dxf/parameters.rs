//! Notes such as `number=20` on JuPedSim's parameters layer, which describe the people in the start area under them.

use super::drawing::Note;
use super::error::DxfError;
use crate::scene::{Distribution, Problem, Spawn};

/// Applies every `key=value` of a note to the first spawn whose area the note lies in.
pub fn apply_note(
    note: &Note,
    metres_per_unit: f64,
    spawns: &mut [Spawn],
    warnings: &mut Vec<Problem>,
) -> Result<(), DxfError> {
    let label = format!("the note at ({:.3}, {:.3})", note.position.x, note.position.y);
    let Some(spawn) = spawns.iter_mut().find(|spawn| spawn.area.contains(note.position * metres_per_unit)) else {
        warnings.push(Problem::warning(format!("{label} is in no start area, and is left out")));
        return Ok(());
    };
    for (key, value) in key_value_pairs(&note.text) {
        let invalid = |expected| DxfError::InvalidParameter {
            position: note.position,
            key: key.into(),
            value: value.into(),
            expected,
        };
        // A decimal comma is as good as a point.
        let fixed_number = || value.replace(',', ".").parse().map(Distribution::Fixed).map_err(|_| invalid("a number"));
        match key.to_lowercase().as_str() {
            "number" => spawn.count = value.parse().map_err(|_| invalid("a whole number"))?,
            "radius" => spawn.radius_m = Some(fixed_number()?),
            "v0" | "desired_speed" => spawn.speed = Some(fixed_number()?),
            _ => warnings.push(Problem::warning(format!("{label}: {key} is not understood, and is left out"))),
        }
    }
    Ok(())
}

/// Finds the `key=value` pairs in a note. In `MTEXT`, `\P` breaks a line, formatting codes end in a semicolon, and
/// braces group them.
fn key_value_pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("\\P")
        .flat_map(|line| line.split(['\n', ';', '{', '}']))
        .filter_map(|piece| piece.split_once('='))
        .map(|(key, value)| (key.trim(), value.trim()))
}
