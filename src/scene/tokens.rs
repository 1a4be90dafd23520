//! Just enough of RON's lexical rules to tell a scene's values from its strings and comments.

use std::ops::Range;

/// What a piece of RON text is.
#[derive(Clone, Copy, PartialEq)]
pub enum TokenKind {
    /// A name, a number or the like.
    Word,
    Text,
    /// Text between typographic quotes, which RON does not know.
    CurlyText,
    Comment,
    /// Any other single character, which may be white space.
    Other(char),
}

/// Splits a text into tokens, each with its range of bytes. Together they cover all of it.
pub fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let (kind, length) = first_token(&text[offset..])?;
        offset += length;
        Some((kind, offset - length..offset))
    })
}

fn first_token(text: &str) -> Option<(TokenKind, usize)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let is_in_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '.' | '+' | '-');
    let other = (TokenKind::Other(first), first.len_utf8());
    Some(match first {
        '"' => (TokenKind::Text, quoted_length(text)),
        'r' if rest.trim_start_matches('#').starts_with('"') => (TokenKind::Text, raw_length(text)),
        '“' | '”' | '„' => match rest.char_indices().find(|(_, character)| "“”\"\n".contains(*character)) {
            Some((index, quote)) if quote != '\n' => (TokenKind::CurlyText, other.1 + index + quote.len_utf8()),
            _ => other,
        },
        '/' if rest.starts_with('/') => (TokenKind::Comment, text.find('\n').unwrap_or(text.len())),
        '/' if rest.starts_with('*') => (TokenKind::Comment, block_comment_length(text)),
        _ if is_in_word(first) => {
            (TokenKind::Word, text.find(|character| !is_in_word(character)).unwrap_or(text.len()))
        }
        _ => other,
    })
}

fn quoted_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => return index + 1,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    text.len()
}

/// Measures a string such as `r#"…"#`, which ends with as many hashes as it begins with.
fn raw_length(text: &str) -> usize {
    let Some((opening, content)) = text.split_once('"') else { return text.len() };
    let closing = opening.replacen('r', "\"", 1);
    content.find(&closing).map_or(text.len(), |index| opening.len() + 1 + index + closing.len())
}

/// Measures a comment between `/*` and `*/`, which may hold others.
fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut index) = (0, 0);
    while let Some(pair) = text.as_bytes().get(index..index + 2) {
        let change = i32::from(pair == b"/*") - i32::from(pair == b"*/");
        depth += change;
        index += if change == 0 { 1 } else { 2 };
        if depth == 0 {
            return index;
        }
    }
    text.len()
}
