//! Opening a DXF file, and taking stock of its layers.

use super::document::{Document, LayerState};
use super::error::DxfError;
use super::figure::Figure;
use super::groups::{BINARY_SIGNATURE, FilePosition};
use super::model_space::{Content, Placement, Visitor, walk};
use crate::formats::text::{self, TextError};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use glam::DVec2;
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

/// The largest drawing that is read. Only the layers in use are built, so it can be larger than other files.
const MAX_FILE_MIB: u64 = 1024;
/// The first bytes of a DWG file, which users mistake for DXF.
const DWG_SIGNATURE: &[u8] = b"AC10";
/// A message names this many layers at most.
const MAX_LAYERS_LISTED: usize = 40;
/// A layer's sketch stops growing at this many points.
const MAX_SKETCH_POINTS: usize = 50_000;

/// A drawing that has been checked to be DXF, and whose layers are known.
pub struct DxfDrawing {
    /// The layers that have anything on them, by name.
    pub layers: BTreeMap<String, Layer>,
    bytes: Vec<u8>,
    /// Whether the text is known to be UTF-8, whatever the header says.
    is_utf8: bool,
}

/// What there is on one layer.
#[derive(Default)]
pub struct Layer {
    /// Whether the layer is switched off or frozen.
    pub is_hidden: bool,
    /// How many lines, curves and areas it has, whether or not they can be read.
    pub line_count: usize,
    /// The first of those, roughly flattened and in the drawing's units, for a preview.
    pub sketch: Vec<Vec<DVec2>>,
    sketch_points: usize,
    /// Whether it has closed outlines or areas, which may be obstacles.
    pub(super) has_outlines: bool,
}

/// Some of a drawing's layers, as a message lists them to help the user choose.
#[derive(Debug)]
pub struct LayerList(Vec<String>);

impl DxfDrawing {
    /// Reads a text or binary DXF file.
    pub fn read(path: &Path) -> Result<Self, DxfError> {
        Self::from_bytes(text::read_file_bytes(path, MAX_FILE_MIB)?)
    }

    pub(super) fn from_bytes(mut bytes: Vec<u8>) -> Result<Self, DxfError> {
        if bytes.starts_with(DWG_SIGNATURE) {
            return Err(DxfError::IsDwg);
        }
        if bytes.trim_ascii().is_empty() {
            return Err(TextError::Empty.into());
        }
        // A text editor may have saved the file with a byte order mark, or as UTF-16.
        let mut is_utf8 = false;
        if !bytes.starts_with(BINARY_SIGNATURE) {
            let encoding = text::detect_encoding(&bytes);
            is_utf8 = Encoding::for_bom(&bytes).is_some() || ![UTF_8, WINDOWS_1252].contains(&encoding);
            if is_utf8 {
                bytes = encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes();
            }
            bytes.pop_if(|last| char::from(*last) == text::CTRL_Z);
        }
        let mut drawing = Self { layers: BTreeMap::new(), bytes, is_utf8 };
        let document = drawing.document()?;
        let mut survey = Survey::default();
        walk(&document, &mut survey)?;
        for (name, layer) in &mut survey.0 {
            layer.is_hidden = document.layer_state(name) != LayerState::Shown;
        }
        drawing.layers = survey.0;
        Ok(drawing)
    }

    pub(super) fn document(&self) -> Result<Document<'_>, DxfError> {
        Document::index(&self.bytes, self.is_utf8)
    }

    /// Lists the layers that pass a test.
    pub(super) fn list_layers(&self, is_listed: impl Fn(&str, &Layer) -> bool) -> LayerList {
        let listed = self.layers.iter().filter(|(name, layer)| is_listed(name, layer));
        let describe = |(name, layer): (&String, &Layer)| {
            format!("\"{name}\" ({} lines{})", layer.line_count, if layer.is_hidden { ", hidden" } else { "" })
        };
        LayerList(listed.map(describe).collect())
    }
}

/// Counts and sketches what is on each layer.
#[derive(Default)]
struct Survey(BTreeMap<String, Layer>);

impl Visitor for Survey {
    fn tolerance(&self) -> f64 {
        f64::INFINITY
    }

    fn wants(&self, _: &Placement) -> bool {
        true
    }

    fn visit(&mut self, content: Content, placement: &Placement, _: FilePosition) -> Result<(), DxfError> {
        // A layer that has only block references can be chosen too.
        for (host, _) in placement.host_layers.iter() {
            self.layer(host);
        }
        let layer = self.layer(&placement.layer);
        layer.line_count += usize::from(!matches!(content, Content::Figure(Figure::Note { .. })));
        let Content::Figure(figure) = content else { return Ok(()) };
        for path in figure.paths().iter().filter(|path| path.len() > 1) {
            let is_area = !matches!(figure, Figure::Stroke { .. });
            layer.has_outlines |= is_area || (path.len() > 3 && path[0].abs_diff_eq(path[path.len() - 1], 1e-6));
            if layer.sketch_points < MAX_SKETCH_POINTS {
                layer.sketch_points += path.len();
                let points = path.iter().chain(is_area.then_some(&path[0]));
                layer.sketch.push(points.map(|point| point.truncate()).collect());
            }
        }
        Ok(())
    }
}

impl Survey {
    fn layer(&mut self, name: &str) -> &mut Layer {
        if !self.0.contains_key(name) {
            self.0.insert(name.into(), Layer::default());
        }
        self.0.get_mut(name).expect("the layer has just been added")
    }
}

impl LayerList {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for LayerList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0[..self.0.len().min(MAX_LAYERS_LISTED)].join(", "))?;
        match self.0.len().saturating_sub(MAX_LAYERS_LISTED) {
            0 => Ok(()),
            rest => write!(f, ", and {rest} more"),
        }
    }
}
