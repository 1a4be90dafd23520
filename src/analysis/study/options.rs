//! The values of `--vary` and `--shard`, and their parsers.

use std::str::FromStr;

/// The values that one of a scene's settings takes in turn, written as `KEY=A,B,C`.
#[derive(Clone, Debug)]
pub struct ParameterSweep {
    /// The setting's dotted path, as for `--set`.
    pub(super) key: String,
    pub(super) values: Vec<String>,
}

/// Why a text is not a [`ParameterSweep`]. Whoever shows the message shows the text beside it.
#[derive(Debug, thiserror::Error)]
pub enum ParseSweepError {
    #[error("expected KEY=A,B,C, such as floor.doors.East.width_m=1,1.5,2")]
    NoEqualsSign,
    #[error("every value must be given, and given once")]
    EmptyOrRepeatedValue,
}

impl FromStr for ParameterSweep {
    type Err = ParseSweepError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, list) = text.split_once('=').ok_or(ParseSweepError::NoEqualsSign)?;
        let mut values: Vec<String> = Vec::new();
        for value in split_outside_brackets(list).map(str::trim) {
            if value.is_empty() || values.iter().any(|earlier| earlier == value) {
                return Err(ParseSweepError::EmptyOrRepeatedValue);
            }
            values.push(value.into());
        }
        Ok(Self { key: key.trim().into(), values })
    }
}

/// Splits a list at its commas. A comma within square brackets or braces is part of its value.
fn split_outside_brackets(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |character| {
        match character {
            '[' | '{' => depth += 1,
            ']' | '}' => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0
    })
}

/// One of several equal parts of a study's runs, so that machines can share the work. It is written as `I/N`.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// Which part this is, counting from 1.
    number: usize,
    count: usize,
}

/// The error for a text that is not a [`Shard`].
#[derive(Debug, thiserror::Error)]
#[error("expected I/N with I from 1 to N, such as 2/8")]
pub struct ParseShardError;

impl Shard {
    /// The only part of a study that is not split.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// Picks this shard's share of all the runs, which are dealt out in turn.
    pub(super) fn select<T>(self, runs: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        runs.skip(self.number - 1).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = ParseShardError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (number, count) = text.split_once('/').ok_or(ParseShardError)?;
        match (number.parse(), count.parse()) {
            (Ok(number), Ok(count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err(ParseShardError),
        }
    }
}
