//! The one place where bytes become text, whatever encoding and line endings an editor saved them with.

use crate::scene::Problem;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The largest input that is read. It also applies to each file in a ZIP, after unpacking.
pub const MAX_FILE_MIB: u64 = 128;
/// Some old programs end a file with this character.
pub const CTRL_Z: char = '\u{1a}';

/// Why a file gives no text.
#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] io::Error),
    #[error("it is larger than the limit of {max_mib} MiB")]
    TooLarge { max_mib: u64 },
    #[error("it is not a text file")]
    NotText,
    #[error("the file is empty")]
    Empty,
}

/// A place in a text. Both numbers count from 1, and columns are characters.
#[derive(Clone, Copy, Debug)]
pub struct TextPosition {
    pub line: usize,
    pub column: usize,
}

impl TextPosition {
    /// Finds the place that is so many bytes into a text.
    pub fn of(offset: usize, text: &str) -> Self {
        let before = &text[..offset];
        let in_line = before.rsplit('\n').next().unwrap_or_default();
        Self { line: before.matches('\n').count() + 1, column: in_line.chars().count() + 1 }
    }
}

impl fmt::Display for TextPosition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Reads a file as text. See [`decode`].
pub fn read_file(path: &Path, warnings: &mut Vec<Problem>) -> Result<String, TextError> {
    decode(&read_file_bytes(path, MAX_FILE_MIB)?, warnings)
}

/// Reads a whole file. One that is too large is refused before any of it is read.
pub fn read_file_bytes(path: &Path, max_mib: u64) -> Result<Vec<u8>, TextError> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_bytes(file, size, max_mib)
}

/// Reads a source to its end, unless it is larger than a limit. It need not keep to its stated size.
pub fn read_bytes(source: impl Read, stated_size: u64, max_mib: u64) -> Result<Vec<u8>, TextError> {
    let max_bytes = max_mib * 1024 * 1024;
    let mut bytes = Vec::new();
    if stated_size <= max_bytes {
        bytes.reserve_exact(stated_size as usize);
        source.take(max_bytes + 1).read_to_end(&mut bytes)?;
    }
    if stated_size.max(bytes.len() as u64) > max_bytes {
        return Err(TextError::TooLarge { max_mib });
    }
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 or, with a warning, Windows-1252. Every line of the result ends in `\n` alone.
pub fn decode(bytes: &[u8], warnings: &mut Vec<Problem>) -> Result<String, TextError> {
    let encoding = detect_encoding(bytes);
    let (text, _had_errors) = encoding.decode_with_bom_removal(bytes);
    if text.contains('\0') {
        return Err(TextError::NotText);
    }
    if text.trim().is_empty() {
        return Err(TextError::Empty);
    }
    if encoding == WINDOWS_1252 {
        warnings.push(Problem::warning("the file is not UTF-8 and was read as Windows-1252; check names with accents"));
    }
    Ok(text.trim_end_matches(CTRL_Z).replace("\r\n", "\n").replace('\r', "\n"))
}

/// Goes by the byte order mark. Without one, UTF-16 shows itself by the zero byte beside a first ASCII character.
pub fn detect_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        for (bytes, expects_warning) in [
            ("\u{feff}(Café\r\n)".into(), false),
            (utf16("\u{feff}(Café\n)"), false),
            (utf16("(Café\n)"), false),
            (b"(Caf\xe9\r)".to_vec(), true),
        ] {
            let mut warnings = Vec::new();
            assert_eq!(decode(&bytes, &mut warnings).unwrap(), "(Café\n)");
            assert_eq!(!warnings.is_empty(), expects_warning);
        }
    }
}
