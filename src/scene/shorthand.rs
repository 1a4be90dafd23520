//! Accepting what people naturally type or paste into a scene, by rewriting it as strict RON.
//!
//! RON cannot be taught that a number stands for `Fixed(number)`. So when the parser finds a bare value where it wants a
//! choice, that value is wrapped, along with every other at the same path of fields, and the text is parsed again.

use super::fingerprint::hash;
use super::tokens::{TokenKind, tokens};
use std::ops::Range;

/// A scene's text, with the shorthands that have been found in it so far.
pub struct Draft {
    /// The text with its typography made plain. Every character is in its original line and column.
    plain: String,
    /// Each value that is to be wrapped, with the variant that wraps it, in the order of the text.
    wrapped: Vec<(Range<usize>, &'static str)>,
}

impl Draft {
    /// Replaces the spaces, quotes and minus signs that word processors and web pages put in, except within strings.
    pub fn new(text: &str) -> Self {
        if text.is_ascii() {
            return Self { plain: text.into(), wrapped: Vec::new() };
        }
        let mut plain = String::with_capacity(text.len());
        for (kind, range) in tokens(text) {
            match kind {
                TokenKind::Other('−' | '–') => plain.push('-'),
                TokenKind::Other('\u{200b}' | '\u{2060}' | '\u{feff}') => plain.push(' '),
                TokenKind::Other(space) if space.is_whitespace() && !space.is_ascii() => plain.push(' '),
                TokenKind::CurlyText => plain += &text[range].replace(['“', '”', '„'], "\""),
                _ => plain += &text[range],
            }
        }
        Self { plain, wrapped: Vec::new() }
    }

    /// Returns the text as it was written, but for its typography.
    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// Returns the text with its shorthands written out.
    pub fn strict(&self) -> String {
        let mut strict = String::with_capacity(self.plain.len());
        let mut copied = 0;
        for (value, variant) in &self.wrapped {
            strict.extend([&self.plain[copied..value.start], variant, "(", &self.plain[value.clone()], ")"]);
            copied = value.end;
        }
        strict + &self.plain[copied..]
    }

    /// Converts an offset in [`Self::strict`] to one in [`Self::plain`]. Within a wrapper it gives the value's start.
    pub fn plain_offset(&self, mut offset: usize) -> usize {
        for (value, variant) in &self.wrapped {
            if offset < value.end + variant.len() + "()".len() {
                return offset.min(value.start);
            }
            offset -= variant.len() + "()".len();
        }
        offset
    }

    /// Whether a wrapped value starts at this offset in [`Self::plain`].
    pub fn is_wrapped(&self, offset: usize) -> bool {
        self.wrapped.iter().any(|(value, _)| value.start == offset)
    }

    /// Wraps the value at this offset in [`Self::plain`], and all its like. Returns false if there is none to wrap.
    pub fn wrap_values_like(&mut self, offset: usize) -> bool {
        let values = bare_values(&self.plain);
        let Some(found) = values.iter().find(|value| value.range.contains(&offset)) else { return false };
        if self.is_wrapped(found.range.start) {
            return false;
        }
        let alike = values.iter().filter(|value| value.path == found.path && value.variant == found.variant);
        self.wrapped.extend(alike.map(|value| (value.range.clone(), value.variant)));
        self.wrapped.sort_by_key(|(value, _)| value.start);
        true
    }
}

/// A number or a string that is the whole value of a field.
struct BareValue {
    range: Range<usize>,
    /// A hash of the fields and variants that lead to it.
    path: u64,
    /// What it is short for, as with `--set`.
    variant: &'static str,
}

fn bare_values(text: &str) -> Vec<BareValue> {
    let mut values = Vec::new();
    // The path of each open bracket, and the path as far as the present token.
    let mut open_paths = vec![0];
    let mut path = 0;
    let mut follows_colon = false;
    for (kind, range) in tokens(text) {
        let is_number = || text[range.clone()].replace('_', "").parse::<f64>().is_ok();
        match kind {
            TokenKind::Comment => continue,
            TokenKind::Other(space) if space.is_whitespace() => continue,
            TokenKind::Text if follows_colon => values.push(BareValue { range, path, variant: "Goal" }),
            TokenKind::Word if follows_colon && is_number() => values.push(BareValue { range, path, variant: "Fixed" }),
            TokenKind::Word if !is_number() => path = hash(&format!("{path} {}", &text[range])),
            TokenKind::Other('(' | '[') => open_paths.push(path),
            TokenKind::Other(')' | ']') => path = open_paths.pop().unwrap_or(0),
            TokenKind::Other(',') => path = open_paths.last().copied().unwrap_or(0),
            _ => {}
        }
        follows_colon = kind == TokenKind::Other(':');
    }
    values
}
