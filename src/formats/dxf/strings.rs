//! Decoding a drawing's names and notes: code pages, escapes, and the formatting codes of `MTEXT`.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};
use std::borrow::Cow;

/// From this version on, which is AutoCAD 2007, text is UTF-8 whatever the code page.
const FIRST_UTF8_VERSION: &[u8] = b"AC1021";

/// How a file's text is encoded, by what its header says.
#[derive(Clone, Copy, Default)]
pub struct Decoder {
    pub is_utf8: bool,
    /// The encoding that `$DWGCODEPAGE` names, if it names a known one.
    pub code_page: Option<&'static Encoding>,
}

impl Decoder {
    /// Takes the values of `$ACADVER` and `$DWGCODEPAGE`.
    pub fn new(version: &[u8], code_page: &[u8]) -> Self {
        let name = String::from_utf8_lossy(code_page).to_lowercase();
        let code_page = match name.trim_start_matches("ansi_").trim_start_matches("dos") {
            "932" => Some(SHIFT_JIS),
            "936" => Some(GBK),
            "949" => Some(EUC_KR),
            "950" => Some(BIG5),
            page => ["windows-", "cp", ""]
                .into_iter()
                .find_map(|prefix| Encoding::for_label(format!("{prefix}{page}").as_bytes()))
                .filter(|encoding| encoding.is_ascii_compatible()),
        };
        Self { is_utf8: version >= FIRST_UTF8_VERSION, code_page }
    }

    /// Decodes a name or a note, with its escapes.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let code_page = self.code_page.unwrap_or(WINDOWS_1252);
        let by_code_page = || code_page.decode_without_bom_handling(bytes);
        // Many programs write UTF-8 whatever the version. Text in a code page of single bytes is next to never valid
        // UTF-8 by chance, but a short Chinese name often is.
        let text = match str::from_utf8(bytes) {
            Ok(text) if self.is_utf8 || code_page.is_single_byte() || by_code_page().1 => text.into(),
            _ => by_code_page().0,
        };
        if text.contains('\\') { unescape(&text).into() } else { text }
    }
}

/// Replaces the escapes by which older files hold characters outside their code page.
fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(start) = text.find('\\') {
        plain += &text[..start];
        let (replacement, length) = escaped_character(&text[start..]).unwrap_or(('\\', 1));
        plain.push(replacement);
        text = &text[start + length..];
    }
    plain + text
}

/// Reads a leading `\U+XXXX` (Unicode) or `\M+NXXXX` (two bytes in Asian code page N), and returns its length too.
fn escaped_character(text: &str) -> Option<(char, usize)> {
    let hex_at = |start: usize| u16::from_str_radix(text.get(start..start + 4)?, 16).ok();
    let encoding = match text.as_bytes() {
        [_, b'U' | b'u', b'+', ..] => return Some((char::from_u32(hex_at(3)?.into())?, 7)),
        [_, b'M', b'+', b'1', ..] => SHIFT_JIS,
        [_, b'M', b'+', b'2', ..] => BIG5,
        [_, b'M', b'+', b'3', ..] => EUC_KR,
        [_, b'M', b'+', b'5', ..] => GBK,
        _ => return None,
    };
    Some((encoding.decode_without_bom_handling(&hex_at(4)?.to_be_bytes()).0.chars().next()?, 8))
}

/// Returns what an `MTEXT` says, without its fonts, colours and other formatting.
pub fn plain_mtext(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                // These switch underlining, overlining and striking through.
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                // A stacked fraction is kept as it is written, so that it is not taken for another number.
                Some('S') => plain.extend(characters.by_ref().take_while(|&character| character != ';')),
                Some(code) if code.is_ascii_alphabetic() => {
                    characters.find(|&character| character == ';');
                }
                Some(literal) => plain.push(literal),
            },
            _ => plain.push(character),
        }
    }
    plain_text(&plain)
}

/// Returns what a `TEXT` says, without the codes for underlining and with its control characters decoded.
pub fn plain_text(text: &str) -> String {
    let codes = [("%%u", ""), ("%%U", ""), ("%%o", ""), ("%%O", ""), ("^J", "\n"), ("^M", "\n"), ("^I", " ")];
    codes.into_iter().fold(text.into(), |text, (code, meaning)| text.replace(code, meaning))
}
