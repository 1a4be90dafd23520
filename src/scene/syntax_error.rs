//! Saying what is wrong with a scene's text in its author's terms: the place, the cause and the mend.

use super::problem::suggestion;
use super::tokens::{TokenKind, tokens};
use ron::Error;

/// A longer line is not quoted, as it would wrap and the caret would point at nothing.
const MAX_QUOTED_LINE_BYTES: usize = 160;

/// A place where a text is not the RON of a scene. It is displayed with its line, and a caret under the fault.
#[derive(Debug, thiserror::Error)]
#[error("line {line}, column {column}: {cause}{quotation}")]
pub struct SyntaxError {
    line: usize,
    column: usize,
    cause: String,
    quotation: String,
}

impl SyntaxError {
    /// Explains the parser's error at an offset in the text. `is_shorthand` says that a bare value there was tried as
    /// the choice that it usually stands for.
    pub(super) fn new(error: &Error, text: &str, offset: usize, is_shorthand: bool) -> Self {
        let line_start = text[..offset].rfind('\n').map_or(0, |index| index + 1);
        let line_text = text[line_start..].lines().next().unwrap_or_default();
        let column = text[line_start..offset].chars().count() + 1;
        let found = match tokens(&text[offset..]).next() {
            Some((_, range)) => format!("`{:.40}`", text[offset..][range].lines().next().unwrap_or_default()),
            None => "the end of the file".into(),
        };
        let mut cause = describe(error, &found, is_shorthand);
        if has_decimal_comma_near(line_text, offset - line_start) {
            cause += "; if a comma here is a decimal comma, write it as a point";
        }
        let quotation = match line_text.len() {
            1..=MAX_QUOTED_LINE_BYTES => format!("\n  | {}\n  | {:>column$}", line_text.replace('\t', " "), "^"),
            _ => String::new(),
        };
        Self { line: text[..line_start].matches('\n').count() + 1, column, cause, quotation }
    }
}

/// Words an error, given what was `found` in the text.
fn describe(error: &Error, found: &str, is_shorthand: bool) -> String {
    let expected = match error {
        Error::NoSuchStructField { expected, found, .. } => {
            return format!("unknown field `{found}`{}", suggestion(found, expected.iter().copied()));
        }
        Error::NoSuchEnumVariant { expected, .. } if is_shorthand => {
            return format!("expected one of {} without quotes, and found {found}", expected.join(", "));
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            return format!("unknown choice `{found}`{}", suggestion(found, expected.iter().copied()));
        }
        Error::MissingStructField { field, .. } => {
            return format!("the field `{field}` is missing before this bracket");
        }
        Error::DuplicateStructField { field, .. } => return format!("the field `{field}` is given twice"),
        Error::ExpectedDifferentLength { .. } => return "this has too few values; a point is written (x, y)".into(),
        Error::Eof => return "the file ends too early; is a closing bracket missing?".into(),
        Error::ExpectedStringEnd => return "this text has no closing quote".into(),
        Error::UnclosedBlockComment => return "a comment has no closing */".into(),
        Error::InvalidEscape(_) => return r"a backslash in quotes must be doubled, as \\; a path may use /".into(),
        Error::TrailingCharacters => return "this follows the scene's last bracket; was that closed too early?".into(),
        Error::ExceededRecursionLimit => return "the brackets are nested too deep".into(),
        Error::IntegerOutOfBounds => "a whole number, not negative and not huge",
        Error::ExpectedInteger | Error::InvalidIntegerDigit { .. } => "a whole number",
        Error::ExpectedFloat | Error::FloatUnderscore | Error::UnderscoreAtBeginning => "a number",
        Error::ExpectedBoolean => "true or false",
        Error::ExpectedString => "text in double quotes",
        Error::ExpectedArray => "a list in square brackets",
        Error::ExpectedArrayEnd => "a comma or `]`",
        Error::ExpectedComma => "a comma or a closing bracket",
        Error::ExpectedMapColon => "a colon after the field's name",
        Error::ExpectedStructLikeEnd | Error::ExpectedOptionEnd => "`)`",
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) | Error::ExpectedDifferentStructName { .. } => {
            "values in round brackets"
        }
        Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) | Error::InvalidIdentifier(_) => {
            "the name of a field or of a choice"
        }
        other => return other.to_string(),
    };
    let advice = match found {
        "`#`" => "; a comment begins with //",
        "`{`" => "; a scene is RON and not JSON, and has round brackets",
        _ if found.starts_with("`.") => "; this number must be whole",
        _ => "",
    };
    format!("expected {expected}, and found {found}{advice}")
}

/// Whether a comma stands between two digits, shortly before or after an offset in a line.
fn has_decimal_comma_near(line: &str, offset: usize) -> bool {
    const BYTES_BEFORE: usize = 24;
    const BYTES_AFTER: usize = 2;
    let is_digit_at = |index: usize| line.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let mut near = tokens(line).take_while(|(_, range)| range.start <= offset + BYTES_AFTER);
    near.any(|(kind, range)| {
        let is_between_digits = is_digit_at(range.start.wrapping_sub(1)) && is_digit_at(range.end);
        kind == TokenKind::Other(',') && range.start + BYTES_BEFORE >= offset && is_between_digits
    })
}
