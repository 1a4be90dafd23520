//! The one place where bytes become text, however an editor saved them.

use crate::scene::Problem;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Applies after unpacking, too.
const LARGEST_FILE_MIB: u64 = 128;

pub fn read(path: &Path, warnings: &mut Vec<Problem>) -> Result<String, Problem> {
    read_from(File::open(path).map_err(unreadable)?, warnings)
}

pub fn unreadable(cause: impl std::fmt::Display) -> Problem {
    Problem::error(format!("cannot be read: {cause}"))
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    within_limit(File::open(path).map_err(unreadable)?)
}

fn within_limit(source: impl Read) -> Result<Vec<u8>, Problem> {
    let (mut bytes, limit) = (Vec::new(), LARGEST_FILE_MIB << 20);
    if source.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > limit {
        return Err(Problem::error(format!("it is larger than the limit of {LARGEST_FILE_MIB} MiB")));
    }
    Ok(bytes)
}

pub fn read_from(source: impl Read, warnings: &mut Vec<Problem>) -> Result<String, Problem> {
    let bytes = within_limit(source)?;
    let encoding = match (Encoding::for_bom(&bytes), bytes.as_slice()) {
        (Some((marked, _)), _) => marked,
        (_, [1..=127, 0, ..]) => UTF_16LE,
        (_, [0, 1..=127, ..]) => UTF_16BE,
        _ if std::str::from_utf8(&bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let text = encoding.decode_with_bom_removal(&bytes).0;
    if text.contains('\0') {
        return Err(Problem::error("it is not a text file"));
    }
    if text.trim().is_empty() {
        return Err(Problem::error("the file is empty"));
    }
    if encoding == WINDOWS_1252 {
        warnings.push(Problem::warning("the file is not UTF-8 and was read as Windows-1252; check names with accents"));
    }
    // Ctrl-Z is how some old programs end a file.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        for (bytes, warned) in [
            ("\u{feff}(Café\r\n)".into(), false),
            (utf16("\u{feff}(Café\n)"), false),
            (utf16("(Café\n)"), false),
            (b"(Caf\xe9\r)".to_vec(), true),
        ] {
            let mut warnings = Vec::new();
            assert_eq!(read_from(bytes.as_slice(), &mut warnings).unwrap(), "(Café\n)");
            assert_eq!(!warnings.is_empty(), warned);
        }
    }
}
