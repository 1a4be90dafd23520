//! Parsing a text or binary DXF file with the `dxf` crate, and making up for what that crate misses.

use super::drawing::DxfDrawing;
use super::error::DxfError;
use super::flatten::flatten_model_space;
use super::units::LengthUnit;
use crate::formats::panics::catch_panic_silently;
use crate::formats::text::{self, TextError};
use crate::scene::Problem;
use std::fs::File;
use std::path::Path;

/// The first bytes of a binary DXF file.
const BINARY_DXF_SIGNATURE: &[u8] = b"AutoCAD Binary DXF";
/// The first bytes of a DWG file, which users mistake for DXF.
const DWG_SIGNATURE: &[u8] = b"AC10";

/// The group code that starts a record, and whose value is the record's type.
const RECORD_TYPE_CODE: &str = "0";
/// The group code of a layer's name.
const NAME_CODE: &str = "2";
/// The group code of a layer's flags.
const FLAGS_CODE: &str = "70";
/// The bit of a layer's flags that means frozen.
const FROZEN_FLAG: u16 = 1;

impl DxfDrawing {
    /// Reads a text or binary DXF file.
    pub fn read(path: &Path, warnings: &mut Vec<Problem>) -> Result<Self, DxfError> {
        let bytes = text::read_bytes(File::open(path).map_err(TextError::Unreadable)?)?;
        if bytes.starts_with(BINARY_DXF_SIGNATURE) {
            return parse(&bytes, &[]);
        }
        if bytes.starts_with(DWG_SIGNATURE) {
            return Err(DxfError::IsDwg);
        }
        Self::from_text(&text::decode(&bytes, warnings)?)
    }

    /// Parses a text DXF file, in which lines of group codes and of their values alternate.
    pub(super) fn from_text(text: &str) -> Result<Self, DxfError> {
        let lines: Vec<_> = text.trim().lines().map(str::trim).collect();
        let starts_with_group_code = lines.first().is_some_and(|line| line.parse::<u16>().is_ok());
        if !starts_with_group_code {
            return Err(DxfError::NotDxf);
        }
        if lines.last() != Some(&"EOF") {
            return Err(DxfError::Truncated { last_line: lines.len() });
        }
        parse(lines.join("\n").as_bytes(), &find_frozen_layers(&lines))
    }
}

fn parse(mut bytes: &[u8], frozen_layers: &[&str]) -> Result<DxfDrawing, DxfError> {
    // The `dxf` crate panics on some malformed files.
    let document = catch_panic_silently(|| dxf::Drawing::load_with_encoding(&mut bytes, encoding_rs::UTF_8))
        .map_err(|_| DxfError::ParserPanicked)?
        .map_err(DxfError::Syntax)?;
    let mut layers = flatten_model_space(&document)?;
    layers.retain(|_, layer| !layer.polylines.is_empty() || !layer.notes.is_empty());
    for (name, layer) in &mut layers {
        let is_off = document.layers().any(|entry| entry.name.eq_ignore_ascii_case(name) && !entry.is_layer_on);
        let is_frozen = frozen_layers.iter().any(|frozen| frozen.eq_ignore_ascii_case(name));
        layer.is_hidden = is_off || is_frozen;
    }
    Ok(DxfDrawing { layers, header_unit: LengthUnit::from_header(document.header.default_drawing_units) })
}

/// Finds the names of the frozen layers in a text file's lines, because the `dxf` crate drops a layer's flags.
fn find_frozen_layers<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    let (pairs, _) = lines.as_chunks::<2>();
    let records = pairs.chunk_by(|_, &[next_code, _]| next_code != RECORD_TYPE_CODE);
    let mut frozen = Vec::new();
    for record in records.filter(|record| record[0] == [RECORD_TYPE_CODE, "LAYER"]) {
        let value_of = |wanted: &str| record.iter().find(|&&[code, _]| code == wanted).map(|&[_, value]| value);
        let flags: u16 = value_of(FLAGS_CODE).and_then(|flags| flags.parse().ok()).unwrap_or(0);
        if flags & FROZEN_FLAG != 0 {
            frozen.extend(value_of(NAME_CODE));
        }
    }
    frozen
}
