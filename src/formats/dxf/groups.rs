//! The lowest level of a DXF file: groups, each a code and a value, and the records that they make up.
//!
//! Text and binary files hold the same groups. They are read straight from the file's bytes, one record at a time, so
//! a drawing costs no memory for what is not used.

use super::error::DxfError;
use glam::DVec3;
use std::fmt;

/// The first bytes of a binary DXF file.
pub const BINARY_SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// The limit on the groups of one record, which is enough for a mesh of a million vertices and their faces.
const MAX_GROUPS_IN_RECORD: usize = 10_000_000;
/// The group code that starts a record, and whose value is the record's type.
const TYPE_CODE: u16 = 0;
const COMMENT_CODE: u16 = 999;
/// Codes from this one up are the extended data of other applications.
const FIRST_EXTENDED_CODE: u16 = 1000;
/// What follows this code belongs to an embedded object, which reuses its owner's codes.
const EMBEDDED_OBJECT_CODE: u16 = 101;

/// A code and its value. The code says what the value means within its record.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub code: u16,
    value: Value<'a>,
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Number(f64),
    /// Text in the file's own encoding, or what should have been a number and is not.
    Text(&'a [u8]),
}

/// An entity, a table entry or an object: a type such as `LINE`, and the groups up to the next type.
pub struct Record<'a> {
    pub kind: &'a [u8],
    pub groups: Vec<Group<'a>>,
    pub position: FilePosition,
}

/// Where in a file something is.
#[derive(Clone, Copy, Debug)]
pub enum FilePosition {
    Line(usize),
    Byte(usize),
}

/// A position in a file, from which records are read in turn. A copy of it is a bookmark.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    syntax: Syntax,
    offset: usize,
    lines_read: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    /// Lines of codes and of values alternate.
    Text,
    /// Each code takes two bytes.
    Binary,
    /// Each code takes one byte, as in files up to AutoCAD R12.
    OldBinary,
}

/// How a binary file stores a value, which follows from its code.
#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Text,
    /// A byte of length, and so many bytes.
    Chunk,
    Double,
    /// A signed integer of so many bytes.
    Integer(usize),
}

fn storage_of(code: u16) -> Storage {
    match code {
        10..60 | 110..150 | 210..240 | 460..470 | 1010..1060 => Storage::Double,
        60..80 | 170..180 | 270..290 | 370..390 | 400..410 | 1060..1071 => Storage::Integer(2),
        90..100 | 420..430 | 440..460 | 1071 => Storage::Integer(4),
        160..170 => Storage::Integer(8),
        290..300 => Storage::Integer(1),
        310..320 | 1004 => Storage::Chunk,
        _ => Storage::Text,
    }
}

impl<'a> Cursor<'a> {
    /// Starts at the first record of a file.
    pub fn new(bytes: &'a [u8]) -> Result<Self, DxfError> {
        let mut cursor = match bytes.strip_prefix(BINARY_SIGNATURE) {
            Some(rest) => {
                let syntax = if rest.starts_with(&[0, 0]) { Syntax::Binary } else { Syntax::OldBinary };
                Self { bytes, syntax, offset: BINARY_SIGNATURE.len(), lines_read: 0 }
            }
            None => Self { bytes, syntax: Syntax::Text, offset: 0, lines_read: 0 },
        };
        loop {
            let before = cursor;
            match cursor.group() {
                Ok(Group { code: TYPE_CODE, .. }) => return Ok(before),
                Ok(Group { code: COMMENT_CODE, .. }) => {}
                _ => return Err(DxfError::NotDxf),
            }
        }
    }

    pub fn is_text(&self) -> bool {
        self.syntax == Syntax::Text
    }

    /// Reads the next record, less any extended data. Nothing may be read after the record `EOF`.
    pub fn record(&mut self) -> Result<Record<'a>, DxfError> {
        let position = self.position();
        let kind = self.group()?.text();
        let mut groups = Vec::new();
        let mut is_embedded = false;
        if kind == b"EOF" {
            return Ok(Record { kind, groups, position });
        }
        loop {
            let before = *self;
            let group = self.group()?;
            if group.code == TYPE_CODE {
                *self = before;
                return Ok(Record { kind, groups, position });
            }
            is_embedded |= group.code == EMBEDDED_OBJECT_CODE;
            if groups.len() == MAX_GROUPS_IN_RECORD {
                return Err(DxfError::RecordTooLong { position, max_groups: MAX_GROUPS_IN_RECORD });
            }
            if !is_embedded && group.code < FIRST_EXTENDED_CODE {
                groups.push(group);
            }
        }
    }

    /// Reads the next record only if it is of this type.
    pub fn record_if(&mut self, kind: &[u8]) -> Result<Option<Record<'a>>, DxfError> {
        let mut ahead = *self;
        if ahead.group()?.text() == kind { self.record().map(Some) } else { Ok(None) }
    }

    /// Returns how many bytes of the file lie before this position.
    pub fn offset(&self) -> usize {
        self.offset
    }

    fn position(&self) -> FilePosition {
        if self.is_text() { FilePosition::Line(self.lines_read + 1) } else { FilePosition::Byte(self.offset) }
    }

    fn group(&mut self) -> Result<Group<'a>, DxfError> {
        let position = self.position();
        if self.is_text() { self.text_group() } else { self.binary_group().ok_or(DxfError::Truncated { position }) }
    }

    fn text_group(&mut self) -> Result<Group<'a>, DxfError> {
        let mut code_line = self.line()?;
        while code_line.is_empty() {
            code_line = self.line()?;
        }
        let Some(code) = str::from_utf8(code_line).ok().and_then(|text| text.parse().ok()) else {
            let found = String::from_utf8_lossy(code_line).into_owned();
            return Err(DxfError::NotAGroupCode { position: FilePosition::Line(self.lines_read), found });
        };
        let text = self.line()?;
        let number = match storage_of(code) {
            Storage::Double | Storage::Integer(_) => parse_number(text),
            Storage::Text | Storage::Chunk => None,
        };
        Ok(Group { code, value: number.map_or(Value::Text(text), Value::Number) })
    }

    /// Reads a line, whichever way it ends, without the spaces round it.
    fn line(&mut self) -> Result<&'a [u8], DxfError> {
        let rest = &self.bytes[self.offset..];
        if rest.is_empty() {
            return Err(DxfError::Truncated { position: FilePosition::Line(self.lines_read) });
        }
        let mut length = 0;
        while length < rest.len() && rest[length] != b'\n' && rest[length] != b'\r' {
            length += 1;
        }
        self.offset += match rest[length..] {
            [] => length,
            [b'\r', b'\n', ..] => length + 2,
            // A file that was converted to Windows' line endings twice.
            [b'\r', b'\r', b'\n', ..] => length + 3,
            _ => length + 1,
        };
        self.lines_read += 1;
        Ok(rest[..length].trim_ascii())
    }

    fn binary_group(&mut self) -> Option<Group<'a>> {
        /// In an old file, this byte says that a code of two bytes follows.
        const LONG_CODE: u8 = 255;
        let code = match (self.syntax, self.take(1)?[0]) {
            (Syntax::Binary, low) => u16::from_le_bytes([low, self.take(1)?[0]]),
            (_, LONG_CODE) => u16::from_le_bytes(self.take(2)?.try_into().ok()?),
            (_, code) => code.into(),
        };
        let value = match storage_of(code) {
            Storage::Double => Value::Number(f64::from_le_bytes(self.take(8)?.try_into().ok()?)),
            Storage::Integer(size) => {
                // The bytes go in at the top, so that shifting them down extends the sign.
                let mut padded = [0; 8];
                padded[8 - size..].copy_from_slice(self.take(size)?);
                Value::Number((i64::from_le_bytes(padded) >> (8 * (8 - size))) as f64)
            }
            Storage::Chunk => {
                let length = self.take(1)?[0];
                Value::Text(self.take(length.into())?)
            }
            Storage::Text => {
                let length = self.bytes[self.offset..].iter().position(|&byte| byte == 0)?;
                Value::Text(self.take(length + 1)?[..length].trim_ascii())
            }
        };
        Some(Group { code, value })
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let taken = self.bytes.get(self.offset..self.offset + count)?;
        self.offset += count;
        Some(taken)
    }
}

/// Parses a number. Some programs write it with their country's decimal comma, which is not ambiguous here.
fn parse_number(bytes: &[u8]) -> Option<f64> {
    let text = str::from_utf8(bytes).ok()?;
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok()
}

impl<'a> Group<'a> {
    /// Returns the value as a number, which is NaN if it is none.
    pub fn number(self) -> f64 {
        match self.value {
            Value::Number(number) => number,
            Value::Text(_) => f64::NAN,
        }
    }

    /// Returns the value as text in the file's encoding, which is empty for a number.
    pub fn text(self) -> &'a [u8] {
        match self.value {
            Value::Number(_) => &[],
            Value::Text(text) => text,
        }
    }

    /// Returns the value as it was written, if it should be a finite number and is not.
    pub fn fault(self) -> Option<String> {
        match (self.value, storage_of(self.code)) {
            (Value::Number(number), _) => (!number.is_finite()).then(|| number.to_string()),
            (Value::Text(_), Storage::Text | Storage::Chunk) => None,
            (Value::Text(text), _) => Some(String::from_utf8_lossy(text).into_owned()),
        }
    }
}

/// Looking values up by their code, in a record or in a part of one.
pub trait Fields<'a> {
    /// Returns the first group with a code.
    fn group(&self, code: u16) -> Option<Group<'a>>;
    /// Returns every number with a code.
    fn numbers(&self, code: u16) -> Vec<f64>;
    /// Returns every point whose x has this code. The codes of its y and z are higher by 10 and 20.
    fn points(&self, code: u16) -> Vec<DVec3>;
    /// Splits into the parts that each begin with a code. What comes before the first is left out.
    fn parts(&self, code: u16) -> Vec<&[Group<'a>]>;

    fn number_or(&self, code: u16, default: f64) -> f64 {
        self.group(code).map_or(default, Group::number)
    }

    /// Returns a count, a choice or a set of flags, which is 0 if it is absent.
    fn integer(&self, code: u16) -> i64 {
        self.number_or(code, 0.0) as i64
    }

    fn has_flag(&self, code: u16, flag: i64) -> bool {
        self.integer(code) & flag != 0
    }

    fn text(&self, code: u16) -> &'a [u8] {
        self.group(code).map_or(&[], Group::text)
    }

    /// Returns the first point whose x has this code. An absent coordinate is 0.
    fn point(&self, code: u16) -> DVec3 {
        DVec3::from_array([code, code + 10, code + 20].map(|code| self.number_or(code, 0.0)))
    }
}

impl<'a> Fields<'a> for [Group<'a>] {
    fn group(&self, code: u16) -> Option<Group<'a>> {
        self.iter().copied().find(|group| group.code == code)
    }

    fn numbers(&self, code: u16) -> Vec<f64> {
        self.iter().filter(|group| group.code == code).map(|group| group.number()).collect()
    }

    fn points(&self, code: u16) -> Vec<DVec3> {
        self.parts(code).into_iter().map(|part| part.point(code)).collect()
    }

    fn parts(&self, code: u16) -> Vec<&[Group<'a>]> {
        self.chunk_by(|_, next| next.code != code).filter(|part| part[0].code == code).collect()
    }
}

impl fmt::Display for FilePosition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(byte) => write!(f, "byte {byte}"),
        }
    }
}
