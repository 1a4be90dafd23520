//! A DXF file's model space as plain lines and notes, layer by layer, with its blocks laid out.

use super::{Unit, curves};
use crate::formats::text;
use crate::scene::Problem;
use dxf::entities::{Entity, EntityType, Insert};
use glam::{DAffine2, DVec2, dvec2};
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::path::Path;

const DEEPEST_BLOCKS: usize = 16;
/// Counting each entity as a point too, and each block as often as it is placed.
const MOST_POINTS: usize = 2_000_000;

pub struct Sketch {
    pub layers: BTreeMap<String, Layer>,
    /// As the header has it.
    pub(super) unit: Option<Unit>,
}

#[derive(Default)]
pub struct Layer {
    /// Off or frozen.
    pub is_hidden: bool,
    pub strokes: Vec<Stroke>,
    pub(super) notes: Vec<(DVec2, String)>,
}

/// A line of some length, in the drawing's units. A closed one ends where it starts.
pub struct Stroke {
    pub points: Vec<DVec2>,
    pub(super) is_circle: bool,
}

impl Stroke {
    pub(super) fn is_closed(&self) -> bool {
        self.points.len() > 3 && self.points[0].distance(self.points[self.points.len() - 1]) <= 1e-6
    }
}

impl Sketch {
    pub fn read(path: &Path, warnings: &mut Vec<Problem>) -> Result<Self, Problem> {
        let bytes = text::bytes(path)?;
        if bytes.starts_with(b"AutoCAD Binary DXF") {
            return Self::parse(&bytes, &[]);
        }
        if bytes.starts_with(b"AC10") {
            return Err(Problem::error("it is a DWG drawing; save it as DXF from the CAD program"));
        }
        Self::from_text(&text::read_from(bytes.as_slice(), warnings)?)
    }

    pub(super) fn from_text(text: &str) -> Result<Self, Problem> {
        let lines: Vec<_> = text.trim().lines().map(str::trim).collect();
        if lines.first().is_none_or(|code| code.parse::<u16>().is_err()) {
            return Err(Problem::error("it is not a DXF drawing"));
        }
        if lines.last() != Some(&"EOF") {
            return Err(Problem::error(format!("the drawing is cut off: it ends at line {} without EOF", lines.len())));
        }
        Self::parse(lines.join("\n").as_bytes(), &frozen_layers(&lines))
    }

    fn parse(bytes: &[u8], frozen: &[&str]) -> Result<Self, Problem> {
        let load =
            || dxf::Drawing::load_with_encoding(&mut &*bytes, encoding_rs::UTF_8).map_err(|error| error.to_string());
        // The reader panics on some malformed files.
        let drawing = crate::formats::quietly(load).unwrap_or_else(|_| Err("its structure is broken".into()));
        let drawing = drawing.map_err(|cause| Problem::error(format!("the DXF is not valid: {cause}")))?;
        let blocks = drawing.blocks().map(|block| (block.name.to_uppercase(), block)).collect();
        let mut tracer = Tracer { blocks, layers: BTreeMap::new(), points: 0 };
        for entity in drawing.entities().filter(|entity| !entity.common.is_in_paper_space) {
            tracer.trace(entity, DAffine2::IDENTITY, "0", 0)?;
        }
        let mut layers = tracer.layers;
        layers.retain(|_, layer| !layer.strokes.is_empty() || !layer.notes.is_empty());
        for (name, layer) in &mut layers {
            let is_off = drawing.layers().any(|known| known.name.eq_ignore_ascii_case(name) && !known.is_layer_on);
            layer.is_hidden = is_off || frozen.iter().any(|frozen| frozen.eq_ignore_ascii_case(name));
        }
        Ok(Self { layers, unit: Unit::of_header(drawing.header.default_drawing_units) })
    }
}

/// The reader drops a layer's flags, of which the lowest bit means frozen.
fn frozen_layers<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    let (pairs, _) = lines.as_chunks::<2>();
    let records = pairs.chunk_by(|_, next| next[0] != "0").filter(|record| record[0] == ["0", "LAYER"]);
    let frozen = records.filter_map(|record| {
        let value = |code| record.iter().find(|pair| pair[0] == code).map(|pair| pair[1]);
        value("2")
            .filter(|_| value("70").and_then(|flags| flags.parse::<u16>().ok()).is_some_and(|flags| flags & 1 == 1))
    });
    frozen.collect()
}

struct Tracer<'a> {
    blocks: BTreeMap<String, &'a dxf::Block>,
    layers: BTreeMap<String, Layer>,
    points: usize,
}

fn flat(point: &dxf::Point) -> DVec2 {
    dvec2(point.x, point.y)
}

/// An entity that faces down has its x axis turned round.
fn facing(normal: &dxf::Vector) -> DAffine2 {
    DAffine2::from_scale(dvec2(1.0_f64.copysign(normal.z), 1.0))
}

fn points_of(entity: &EntityType) -> Option<(DAffine2, Vec<DVec2>)> {
    let round = |centre, radius: f64, from, sweep| {
        curves::arc(flat(centre), [DVec2::X * radius, DVec2::Y * radius], from, sweep).collect()
    };
    Some(match entity {
        EntityType::Line(line) => (DAffine2::IDENTITY, vec![flat(&line.p1), flat(&line.p2)]),
        EntityType::LwPolyline(line) => {
            let vertices = line.vertices.iter().map(|vertex| (dvec2(vertex.x, vertex.y), vertex.bulge));
            (facing(&line.extrusion_direction), curves::bulged(vertices.collect(), line.is_closed()))
        }
        EntityType::Polyline(line) if !line.is_polyface_mesh() && !line.is_3d_polygon_mesh() => {
            let vertices = line.vertices().filter(|vertex| !vertex.is_spline_frame_control_point());
            let vertices = vertices.map(|vertex| (flat(&vertex.location), vertex.bulge));
            (facing(&line.normal), curves::bulged(vertices.collect(), line.is_closed()))
        }
        EntityType::Circle(circle) => (facing(&circle.normal), round(&circle.center, circle.radius, 0.0, TAU)),
        EntityType::Arc(arc) => {
            let (from, to) = (arc.start_angle.to_radians(), arc.end_angle.to_radians());
            (facing(&arc.normal), round(&arc.center, arc.radius, from, curves::sweep(from, to)))
        }
        EntityType::Ellipse(oval) => {
            let major = dvec2(oval.major_axis.x, oval.major_axis.y);
            let axes = [major, major.perp() * oval.minor_axis_ratio.copysign(oval.normal.z)];
            let sweep = curves::sweep(oval.start_parameter, oval.end_parameter);
            (DAffine2::IDENTITY, curves::arc(flat(&oval.center), axes, oval.start_parameter, sweep).collect())
        }
        EntityType::Spline(spline) => (DAffine2::IDENTITY, curves::spline(spline)),
        _ => return None,
    })
}

impl Tracer<'_> {
    fn count(&mut self, points: usize) -> Result<(), Problem> {
        self.points += points;
        if self.points > MOST_POINTS {
            return Err(Problem::error(format!("with its blocks laid out, the drawing has over {MOST_POINTS} points")));
        }
        Ok(())
    }

    /// What a block has on layer 0 goes onto the layer that the block is placed on.
    fn trace(&mut self, entity: &Entity, place: DAffine2, inherited: &str, depth: usize) -> Result<(), Problem> {
        self.count(1)?;
        let name = if entity.common.layer == "0" { inherited } else { &entity.common.layer };
        let mut note =
            |at, text| self.layers.entry(name.into()).or_default().notes.push((place.transform_point2(flat(at)), text));
        match &entity.specific {
            _ if !entity.common.is_visible => {}
            EntityType::Insert(insert) => self.lay_out(insert, place, name, depth)?,
            EntityType::MText(text) => note(&text.insertion_point, text.extended_text.concat() + &text.text),
            EntityType::Text(text) => note(&text.location, text.value.clone()),
            other => {
                let Some((own, mut points)) = points_of(other) else { return Ok(()) };
                self.count(points.len())?;
                points.iter_mut().for_each(|point| *point = (place * own).transform_point2(*point));
                points.dedup();
                if !points.iter().all(|point| point.abs().max_element() < 1e12 && point.is_finite()) {
                    return Err(Problem::error(format!("layer \"{name}\" has a coordinate that is no sound number")));
                }
                let stroke =
                    (points.len() > 1).then_some(Stroke { points, is_circle: matches!(other, EntityType::Circle(_)) });
                self.layers.entry(name.into()).or_default().strokes.extend(stroke);
            }
        }
        Ok(())
    }

    fn lay_out(&mut self, insert: &Insert, place: DAffine2, layer: &str, depth: usize) -> Result<(), Problem> {
        let Some(&block) = self.blocks.get(&insert.name.to_uppercase()) else { return Ok(()) };
        if depth == DEEPEST_BLOCKS {
            return Err(Problem::error(format!(
                "block \"{}\" holds itself, or lies over {DEEPEST_BLOCKS} deep",
                insert.name
            )));
        }
        let turned = place
            * facing(&insert.extrusion_direction)
            * DAffine2::from_angle_translation(insert.rotation.to_radians(), flat(&insert.location));
        let scaled = DAffine2::from_scale(dvec2(insert.x_scale_factor, insert.y_scale_factor))
            * DAffine2::from_translation(-flat(&block.base_point));
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.count(1)?;
                let cell = DAffine2::from_translation(dvec2(
                    f64::from(column) * insert.column_spacing,
                    f64::from(row) * insert.row_spacing,
                ));
                block
                    .entities
                    .iter()
                    .try_for_each(|entity| self.trace(entity, turned * cell * scaled, layer, depth + 1))?;
            }
        }
        Ok(())
    }
}
