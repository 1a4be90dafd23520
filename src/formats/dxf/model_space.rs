//! Walking through a drawing's model space, with every block laid out where it is inserted.

use super::document::{Document, LayerState};
use super::entities::{Entity, Unread};
use super::error::DxfError;
use super::figure::{Figure, object_to_world};
use super::groups::{Cursor, Fields, FilePosition, Record};
use glam::{DAffine3, DVec2, DVec3};
use std::rc::Rc;

/// Blocks may lie this deep inside one another. The limit also stops a block that inserts itself.
const MAX_BLOCK_DEPTH: usize = 32;
/// The limit on how long the file would be with every block written out where it is inserted.
const MAX_EXPANDED_MIB: usize = 2048;
/// Each copy of a block counts as this many bytes besides its content, so that empty ones cannot take for ever.
const BYTES_PER_COPY: usize = 200;
/// No real drawing has a coordinate this large, in any unit.
const MAX_COORDINATE: f64 = 1e12;
/// An entity on this layer inside a block takes the layer that the block is inserted on.
const DEFAULT_LAYER: &str = "0";

/// What an entity turns out to be.
pub enum Content {
    Figure(Figure),
    /// An entity of this type that cannot be read.
    Unread {
        kind: String,
        cause: Unread,
    },
    /// A reference to a block of this name that the file does not define.
    MissingBlock(String),
    /// A reference to another drawing, by its block's name.
    ExternalReference(String),
    /// An entity with this value where a number belongs.
    BadNumber(String),
}

/// Where an entity ends up, given the blocks that it lies in.
#[derive(Clone)]
pub struct Placement {
    pub layer: Rc<str>,
    /// The layers of the block references round the entity, outermost first, each with whether it is frozen.
    pub host_layers: Rc<[(Rc<str>, bool)]>,
    /// The polygons outside which those references are hidden, in model space.
    pub clip_boundaries: Rc<[Rc<[DVec2]>]>,
    /// From the innermost block's coordinates to model space.
    transform: DAffine3,
}

/// Receives each thing in model space.
pub trait Visitor {
    /// Returns how far a flattened curve may stray, in the drawing's units.
    fn tolerance(&self) -> f64;
    /// Whether the figures that would go here are of any interest.
    fn wants(&self, placement: &Placement) -> bool;
    fn visit(&mut self, content: Content, placement: &Placement, position: FilePosition) -> Result<(), DxfError>;
}

/// Shows a visitor everything in model space, but for annotations and entities that are marked as invisible.
pub fn walk(document: &Document, visitor: &mut dyn Visitor) -> Result<(), DxfError> {
    let model_space = Placement {
        layer: DEFAULT_LAYER.into(),
        host_layers: Rc::default(),
        clip_boundaries: Rc::default(),
        transform: DAffine3::IDENTITY,
    };
    let mut walker = Walker { document, visitor, expanded_bytes: 0 };
    document.entity_sections.iter().try_for_each(|&section| walker.walk_entities(section, &model_space))
}

struct Walker<'a> {
    document: &'a Document<'a>,
    visitor: &'a mut dyn Visitor,
    /// How much of [`MAX_EXPANDED_MIB`] has been used.
    expanded_bytes: usize,
}

impl Walker<'_> {
    /// Walks from a cursor to the end of its section or block.
    fn walk_entities(&mut self, mut cursor: Cursor, outer: &Placement) -> Result<(), DxfError> {
        loop {
            let start = cursor.offset();
            let record = cursor.record()?;
            let mut vertices = Vec::new();
            while record.kind == b"POLYLINE"
                && let Some(vertex) = cursor.record_if(b"VERTEX")?
            {
                vertices.push(vertex);
            }
            self.count_bytes(cursor.offset() - start)?;
            if matches!(record.kind, b"ENDSEC" | b"ENDBLK" | b"BLOCK" | b"SECTION" | b"EOF") {
                return Ok(());
            }
            let is_in_paper_space = record.groups.integer(67) != 0 && outer.host_layers.is_empty();
            let is_invisible = record.groups.integer(60) != 0;
            if is_in_paper_space || is_invisible {
                continue;
            }
            let mut placement = outer.clone();
            let layer = self.document.decoder.decode(record.groups.text(8));
            if !layer.is_empty() && layer != DEFAULT_LAYER {
                placement.layer = layer.into();
            }
            if record.kind == b"INSERT" {
                self.lay_out_block(&record, &placement)?;
            } else if self.visitor.wants(&placement) {
                self.visit_entity(&record, &vertices, &placement)?;
            }
        }
    }

    fn visit_entity(&mut self, record: &Record, vertices: &[Record], placement: &Placement) -> Result<(), DxfError> {
        let axes = placement.transform.matrix3;
        let scale = axes.x_axis.length().max(axes.y_axis.length());
        let tolerance = self.visitor.tolerance() / scale;
        let entity = Entity { record, vertices, decoder: self.document.decoder, tolerance };
        if entity.is_annotation() {
            return Ok(());
        }
        let mut visit = |content| self.visitor.visit(content, placement, record.position);
        let mut groups = std::iter::once(record).chain(vertices).flat_map(|record| &record.groups);
        if let Some(value) = groups.find_map(|group| group.fault()) {
            return visit(Content::BadNumber(value));
        }
        let figures = match entity.figures() {
            Ok(figures) => figures,
            Err(cause) => return visit(Content::Unread { kind: String::from_utf8_lossy(record.kind).into(), cause }),
        };
        for mut figure in figures {
            figure.transform(&placement.transform);
            let wild = first_wild(figure.paths().iter().flatten().copied().chain(figure.first_point()));
            visit(wild.unwrap_or(Content::Figure(figure)))?;
        }
        Ok(())
    }

    /// Walks through a block's entities once for each row and column of an `INSERT`.
    fn lay_out_block(&mut self, insert: &Record, placement: &Placement) -> Result<(), DxfError> {
        let groups = &insert.groups[..];
        let name = self.document.decoder.decode(groups.text(2));
        if let Some(value) = groups.iter().find_map(|group| group.fault()) {
            return self.visitor.visit(Content::BadNumber(value), placement, insert.position);
        }
        let Some(block) = self.document.block(&name) else {
            return self.visitor.visit(Content::MissingBlock(name.into()), placement, insert.position);
        };
        if block.is_external {
            return self.visitor.visit(Content::ExternalReference(name.into()), placement, insert.position);
        }
        if placement.host_layers.len() == MAX_BLOCK_DEPTH {
            return Err(DxfError::BlocksTooDeep { block: name.into(), max_depth: MAX_BLOCK_DEPTH });
        }
        let [columns, rows] = [70, 71].map(|code| groups.integer(code).max(1) as usize);
        self.count_bytes(columns.saturating_mul(rows).saturating_mul(BYTES_PER_COPY))?;

        // An array's spacing is rotated with the insert but not scaled, so its offset goes between these two.
        let position_and_rotation = placement.transform
            * object_to_world(groups.point(210))
            * DAffine3::from_translation(groups.point(10))
            * DAffine3::from_rotation_z(groups.number_or(50, 0.0).to_radians());
        let scale = DVec3::from_array([41, 42, 43].map(|code| groups.number_or(code, 1.0)));
        let scale_about_base = DAffine3::from_scale(scale) * DAffine3::from_translation(-block.base_point);
        let spacing = DVec3::new(groups.number_or(44, 0.0), groups.number_or(45, 0.0), 0.0);

        let is_frozen = self.document.layer_state(&placement.layer) == LayerState::Frozen;
        let mut inside = placement.clone();
        inside.host_layers = placement.host_layers.iter().cloned().chain([(inside.layer.clone(), is_frozen)]).collect();
        for copy in 0..rows * columns {
            let offset = DVec3::new((copy % columns) as f64, (copy / columns) as f64, 0.0) * spacing;
            inside.transform = position_and_rotation * DAffine3::from_translation(offset) * scale_about_base;
            if let Some(boundary) = self.document.clip_boundary(groups.text(5)) {
                self.count_bytes(size_of_val(boundary))?;
                let corners = boundary.iter().map(|&corner| inside.transform.transform_point3(corner));
                if let Some(wild) = first_wild(corners.clone()) {
                    return self.visitor.visit(wild, placement, insert.position);
                }
                let in_plan = corners.map(DVec3::truncate).collect();
                inside.clip_boundaries = placement.clip_boundaries.iter().cloned().chain([in_plan]).collect();
            }
            self.walk_entities(block.entities, &inside)?;
        }
        Ok(())
    }

    /// Adds to the drawing's size, and fails once that passes [`MAX_EXPANDED_MIB`].
    fn count_bytes(&mut self, count: usize) -> Result<(), DxfError> {
        self.expanded_bytes = self.expanded_bytes.saturating_add(count);
        if self.expanded_bytes >> 20 >= MAX_EXPANDED_MIB {
            return Err(DxfError::TooLargeLaidOut { max_mib: MAX_EXPANDED_MIB });
        }
        Ok(())
    }
}

/// Finds a coordinate that is not finite or is absurdly large.
fn first_wild(points: impl Iterator<Item = DVec3>) -> Option<Content> {
    let wild = points.flat_map(|point| point.to_array()).find(|value| value.is_nan() || value.abs() >= MAX_COORDINATE);
    wild.map(|value| Content::BadNumber(format!("{value:e}")))
}
