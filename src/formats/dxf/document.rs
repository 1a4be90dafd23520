//! An index of a DXF file: its header, its layers' states, and where its blocks and entities are.

use super::error::DxfError;
use super::groups::{Cursor, Fields, Group, Record};
use super::strings::Decoder;
use glam::{DAffine3, DVec3};
use std::collections::HashMap;

/// What must be known of a whole file before its entities can be read. Names are keys in lower case, since DXF names
/// ignore case.
pub struct Document<'a> {
    pub decoder: Decoder,
    /// The header's `$INSUNITS`, which is 0 for no unit.
    pub unit_code: i64,
    /// The start of each section of entities. Most files have one.
    pub entity_sections: Vec<Cursor<'a>>,
    layer_states: HashMap<String, LayerState>,
    blocks: HashMap<String, Block<'a>>,
    /// The owner of each dictionary, by their handles.
    owners: HashMap<&'a [u8], &'a [u8]>,
    /// The boundary of each clipped block reference, by the reference's handle.
    clip_boundaries: HashMap<&'a [u8], Vec<DVec3>>,
}

/// Whether the CAD program shows a layer.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum LayerState {
    #[default]
    Shown,
    /// What is on the layer is hidden.
    Off,
    /// So are all the parts of the blocks that are inserted on it, whatever their own layers.
    Frozen,
}

/// A named group of entities, which an `INSERT` places.
pub struct Block<'a> {
    pub base_point: DVec3,
    /// Whether it stands for another drawing, which is not in this file.
    pub is_external: bool,
    pub entities: Cursor<'a>,
}

impl<'a> Document<'a> {
    /// Reads through a whole file, which must end with `EOF`.
    pub fn index(bytes: &'a [u8], is_utf8: bool) -> Result<Self, DxfError> {
        let mut document = Self {
            decoder: Decoder { is_utf8, code_page: None },
            unit_code: 0,
            entity_sections: Vec::new(),
            layer_states: HashMap::new(),
            blocks: HashMap::new(),
            owners: HashMap::new(),
            clip_boundaries: HashMap::new(),
        };
        let mut filters = Vec::new();
        let mut section: &[u8] = &[];
        let mut cursor = Cursor::new(bytes)?;
        loop {
            let Record { kind, groups, position } = cursor.record()?;
            match (section, kind) {
                (_, b"EOF") => break,
                (_, b"SECTION") => {
                    section = groups.text(2);
                    match section {
                        b"HEADER" => document.read_header(&groups),
                        b"ENTITIES" => document.entity_sections.push(cursor),
                        b"TABLES" | b"BLOCKS" | b"OBJECTS" | b"CLASSES" => {}
                        _ => section = b"OTHER",
                    }
                }
                (b"", _) => return Err(DxfError::OutsideSection { position }),
                (_, b"ENDSEC") => section = &[],
                (b"TABLES", b"LAYER") => document.add_layer(&groups),
                (b"BLOCKS", b"BLOCK") => document.add_block(&groups, cursor),
                (b"OBJECTS", b"DICTIONARY") => {
                    document.owners.insert(groups.text(5), owner_of(&groups));
                }
                (b"OBJECTS", b"SPATIAL_FILTER") => filters.push((owner_of(&groups), read_clip_boundary(&groups))),
                _ => {}
            }
        }
        for (dictionary, boundary) in filters {
            // A filter lies in the dictionary `ACAD_FILTER`, which lies in the block reference's own dictionary.
            let reference = document.owners.get(dictionary).and_then(|outer| document.owners.get(outer));
            document.clip_boundaries.extend(reference.copied().zip(boundary));
        }
        Ok(document)
    }

    pub fn layer_state(&self, name: &str) -> LayerState {
        self.layer_states.get(&name.to_lowercase()).copied().unwrap_or_default()
    }

    pub fn block(&self, name: &str) -> Option<&Block<'a>> {
        self.blocks.get(&name.to_lowercase())
    }

    /// Returns the polygon outside which a block reference is hidden, in the block's coordinates.
    pub fn clip_boundary(&self, reference_handle: &[u8]) -> Option<&[DVec3]> {
        self.clip_boundaries.get(reference_handle).map(Vec::as_slice)
    }

    fn read_header(&mut self, groups: &[Group]) {
        let variables = groups.parts(9);
        let variable = |name: &[u8]| variables.iter().copied().find(|groups| groups.text(9) == name).unwrap_or(&[]);
        let stated = Decoder::new(variable(b"$ACADVER").text(1), variable(b"$DWGCODEPAGE").text(3));
        self.decoder = Decoder { is_utf8: self.decoder.is_utf8 || stated.is_utf8, ..stated };
        self.unit_code = variable(b"$INSUNITS").integer(70);
    }

    fn add_layer(&mut self, groups: &[Group]) {
        const FROZEN: i64 = 1;
        // A layer is switched off by making its colour negative.
        let state = match (groups.has_flag(70, FROZEN), groups.integer(62) < 0) {
            (true, _) => LayerState::Frozen,
            (false, true) => LayerState::Off,
            (false, false) => LayerState::Shown,
        };
        self.layer_states.insert(self.decoder.decode(groups.text(2)).to_lowercase(), state);
    }

    fn add_block(&mut self, groups: &[Group], entities: Cursor<'a>) {
        const ATTACHED_OR_OVERLAID: i64 = 4 | 8;
        let is_external = groups.has_flag(70, ATTACHED_OR_OVERLAID);
        let name = self.decoder.decode(groups.text(2)).to_lowercase();
        self.blocks.insert(name, Block { base_point: groups.point(10), is_external, entities });
    }
}

/// Returns the handle of an object's owner. Any groups of the same code before it list the object's reactors.
fn owner_of<'a>(groups: &[Group<'a>]) -> &'a [u8] {
    groups.iter().rfind(|group| group.code == 330).map_or(&[], |group| group.text())
}

/// Reads a `SPATIAL_FILTER`, which AutoCAD's XCLIP makes, unless it is switched off.
fn read_clip_boundary(groups: &[Group]) -> Option<Vec<DVec3>> {
    if groups.number_or(71, 1.0) == 0.0 {
        return None;
    }
    let corners = match groups.points(10)[..] {
        [] | [_] => return None,
        [a, b] => vec![a, a.with_x(b.x), b, a.with_y(b.y)],
        ref corners => corners.to_vec(),
    };
    // Two matrices of three rows come last. The first leads into the block, and the second into the boundary's plane.
    let values = groups.numbers(40);
    let matrix = |rows: &[f64]| DAffine3::from_cols_array(&std::array::from_fn(|i| rows[i % 3 * 4 + i / 3]));
    let into_block = match values.last_chunk::<24>() {
        Some(both) => matrix(&both[..12]) * matrix(&both[12..]).inverse(),
        None => DAffine3::IDENTITY,
    };
    Some(corners.into_iter().map(|corner| into_block.transform_point3(corner)).collect())
}
