//! A DXF file's model space as plain polylines and notes, layer by layer.

use super::units::LengthUnit;
use glam::DVec2;
use std::collections::BTreeMap;
use std::fmt;

/// A polyline whose ends are at most this far apart, in the drawing's units, is closed.
const CLOSING_TOLERANCE: f64 = 1e-6;
/// A message names this many layers at most.
const MAX_LAYERS_LISTED: usize = 40;

/// A drawing with its blocks expanded and its curves flattened. Coordinates are still in the drawing's own units.
pub struct DxfDrawing {
    /// The layers that have anything on them, by name.
    pub layers: BTreeMap<String, Layer>,
    /// The unit that the file's header states, which is often wrong.
    pub(super) header_unit: Option<LengthUnit>,
}

/// Everything that is drawn on one layer.
#[derive(Default)]
pub struct Layer {
    /// Whether the layer is switched off or frozen.
    pub is_hidden: bool,
    pub polylines: Vec<Polyline>,
    pub(super) notes: Vec<Note>,
}

/// A line or flattened curve of two or more points. A closed one repeats its first point at the end.
pub struct Polyline {
    pub points: Vec<DVec2>,
    /// Whether it came from a `CIRCLE`, which may since have been stretched by its block's scale.
    pub(super) is_from_circle: bool,
}

/// A `TEXT` or `MTEXT` entity.
pub struct Note {
    pub position: DVec2,
    /// The text, with any `MTEXT` formatting codes still in it.
    pub text: String,
}

/// A drawing's layers, as an error message lists them to help the user choose.
#[derive(Debug)]
pub struct LayerList(Vec<LayerSummary>);

#[derive(Debug)]
struct LayerSummary {
    name: String,
    polyline_count: usize,
    is_hidden: bool,
}

impl DxfDrawing {
    pub(super) fn layer_list(&self) -> LayerList {
        let summaries = self.layers.iter().map(|(name, layer)| LayerSummary {
            name: name.clone(),
            polyline_count: layer.polylines.len(),
            is_hidden: layer.is_hidden,
        });
        LayerList(summaries.collect())
    }
}

impl Polyline {
    /// Whether it has at least three corners and ends where it starts.
    pub(super) fn is_closed(&self) -> bool {
        self.points.len() > 3 && self.points[0].distance(self.points[self.points.len() - 1]) <= CLOSING_TOLERANCE
    }
}

impl fmt::Display for LayerList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut entries = Vec::new();
        for LayerSummary { name, polyline_count, is_hidden } in self.0.iter().take(MAX_LAYERS_LISTED) {
            let hidden = if *is_hidden { ", hidden" } else { "" };
            entries.push(format!("\"{name}\" ({polyline_count} lines{hidden})"));
        }
        if self.0.len() > MAX_LAYERS_LISTED {
            entries.push("and more".into());
        }
        f.write_str(&entries.join(", "))
    }
}
