//! What each type of entity draws. The numbers here are the group codes of Autodesk's DXF reference.

use super::curves::{self, Spline};
use super::figure::{Figure, MAX_POINTS, object_to_world};
use super::groups::{Fields, Group, Record};
use super::strings::{Decoder, plain_mtext, plain_text};
use super::{hatch, meshes, multiline};
use glam::{DAffine3, DVec3};
use std::f64::consts::TAU;

/// Dimensions, construction lines, pictures and other entities that stand for nothing built. They are ignored.
const ANNOTATIONS: [&[u8]; 22] = [
    b"ACAD_TABLE",
    b"ARC_DIMENSION",
    b"ATTDEF",
    b"DGNUNDERLAY",
    b"DIMENSION",
    b"DWFUNDERLAY",
    b"IMAGE",
    b"LARGE_RADIAL_DIMENSION",
    b"LEADER",
    b"LIGHT",
    b"MLEADER",
    b"MULTILEADER",
    b"OLE2FRAME",
    b"OLEFRAME",
    b"PDFUNDERLAY",
    b"POINT",
    b"RAY",
    b"SEQEND",
    b"TOLERANCE",
    b"VIEWPORT",
    b"WIPEOUT",
    b"XLINE",
];
/// An ellipse whose parameters are a whole turn apart within this is whole, since 2π may be saved as 6.28.
const ELLIPSE_ROUNDING: f64 = 0.005;
/// The same for angles in degrees, in which a whole turn needs no rounding.
pub const ANGLE_ROUNDING: f64 = 1e-5;
/// The flag of a polyline or a spline that joins its last point to its first.
const CLOSED: i64 = 1;

/// Why an entity gives no figures, though it may draw something.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unread {
    UnknownType,
    /// Its data contradict each other, or are too long.
    Malformed,
}

/// An entity other than a block reference, with what is needed to read it.
pub struct Entity<'a> {
    pub record: &'a Record<'a>,
    /// The `VERTEX` records that follow a `POLYLINE`.
    pub vertices: &'a [Record<'a>],
    pub decoder: Decoder,
    /// How far a flattened curve may stray, in the entity's own units.
    pub tolerance: f64,
}

/// A vertex of a polyline, with the shape of the segment after it.
pub struct Vertex {
    position: DVec3,
    bulge: f64,
    /// The segment's width at its start and at its end.
    widths: [f64; 2],
}

impl Entity<'_> {
    pub fn is_annotation(&self) -> bool {
        ANNOTATIONS.contains(&self.record.kind)
    }

    /// Returns what the entity draws, in the coordinates of the block or the model space that holds it.
    pub fn figures(&self) -> Result<Vec<Figure>, Unread> {
        let groups = &self.record.groups[..];
        let in_world = |figures: Option<Vec<Figure>>| figures.ok_or(Unread::Malformed);
        let in_object = |figures: Option<Vec<Figure>>, elevation: f64| {
            let transform = object_to_world(groups.point(210)) * DAffine3::from_translation(DVec3::Z * elevation);
            let mut figures = in_world(figures)?;
            figures.iter_mut().for_each(|figure| figure.transform(&transform));
            Ok(figures)
        };
        const POLYLINE_IN_SPACE: i64 = 8;
        match self.record.kind {
            b"LINE" => Ok(vec![Figure::line(vec![groups.point(10), groups.point(11)])]),
            b"LWPOLYLINE" => in_object(self.light_polyline(), groups.number_or(38, 0.0)),
            b"POLYLINE" if meshes::is_mesh(groups) => in_world(meshes::polyline_faces(groups, self.vertices)),
            b"POLYLINE" if groups.has_flag(70, POLYLINE_IN_SPACE) => in_world(self.heavy_polyline()),
            b"POLYLINE" => in_object(self.heavy_polyline(), 0.0),
            b"CIRCLE" => {
                let circle = Figure::Circle { centre: groups.point(10), points: self.circular_arc(0.0, TAU) };
                in_object(Some(vec![circle]), 0.0)
            }
            b"ARC" => {
                let [start, end] = [50, 51].map(|code| groups.number_or(code, 0.0).to_radians());
                let points = self.circular_arc(start, curves::anticlockwise_sweep(start, end, ANGLE_ROUNDING));
                in_object(Some(vec![Figure::line(points)]), 0.0)
            }
            b"ELLIPSE" => Ok(vec![Figure::line(self.ellipse())]),
            b"SPLINE" => in_world(self.spline().map(|points| vec![Figure::line(points)])),
            b"HATCH" => in_object(hatch::fill(groups, self.tolerance).map(|fill| vec![fill]), groups.point(10).z),
            // The corners of these go in a zigzag, not round the edge.
            b"SOLID" | b"TRACE" => in_object(Some(vec![Figure::polygon(corners(groups, [10, 11, 13, 12]))]), 0.0),
            b"3DFACE" => Ok(vec![Figure::Face(corners(groups, [10, 11, 12, 13]))]),
            b"MESH" => in_world(meshes::mesh_faces(groups)),
            b"MLINE" => in_world(multiline::figures(groups)),
            b"TEXT" | b"ATTRIB" => in_object(Some(vec![self.single_line_note()]), 0.0),
            b"MTEXT" => {
                let pieces = groups.iter().filter(|group| group.code == 3).map(|group| group.text());
                let bytes = pieces.chain([groups.text(1)]).collect::<Vec<_>>().concat();
                Ok(vec![Figure::Note { position: groups.point(10), text: plain_mtext(&self.decoder.decode(&bytes)) }])
            }
            _ => Err(Unread::UnknownType),
        }
    }

    fn light_polyline(&self) -> Option<Vec<Figure>> {
        let groups = &self.record.groups[..];
        let width = groups.number_or(43, 0.0);
        let vertices = groups.parts(10).into_iter().map(|vertex| Vertex::read(vertex, [width; 2]));
        polyline(&vertices.collect::<Vec<_>>(), groups.has_flag(70, CLOSED), self.tolerance)
    }

    fn heavy_polyline(&self) -> Option<Vec<Figure>> {
        const SPLINE_FRAME_POINT: i64 = 16;
        let groups = &self.record.groups[..];
        let widths = [40, 41].map(|code| groups.number_or(code, 0.0));
        let on_curve = self.vertices.iter().filter(|vertex| !vertex.groups.has_flag(70, SPLINE_FRAME_POINT));
        let vertices = on_curve.map(|vertex| Vertex::read(&vertex.groups, widths));
        polyline(&vertices.collect::<Vec<_>>(), groups.has_flag(70, CLOSED), self.tolerance)
    }

    fn circular_arc(&self, start_angle: f64, sweep: f64) -> Vec<DVec3> {
        let groups = &self.record.groups[..];
        let radius = groups.number_or(40, 0.0);
        curves::arc(groups.point(10), [DVec3::X * radius, DVec3::Y * radius], start_angle, sweep, self.tolerance)
    }

    fn ellipse(&self) -> Vec<DVec3> {
        let groups = &self.record.groups[..];
        let major_axis = groups.point(11);
        let minor_axis = groups.point(210).normalize_or(DVec3::Z).cross(major_axis) * groups.number_or(40, 1.0);
        let start = groups.number_or(41, 0.0);
        let sweep = curves::anticlockwise_sweep(start, groups.number_or(42, TAU), ELLIPSE_ROUNDING);
        let sweep = if sweep > 1e-9 { sweep } else { TAU };
        curves::arc(groups.point(10), [major_axis, minor_axis], start, sweep, self.tolerance)
    }

    fn spline(&self) -> Option<Vec<DVec3>> {
        let groups = &self.record.groups[..];
        let spline = Spline {
            degree: groups.integer(71) as usize,
            knots: groups.numbers(40),
            control_points: groups.points(10),
            weights: groups.numbers(41),
            fit_points: groups.points(11),
            end_tangents: [12, 13].map(|code| groups.points(code).pop()),
            is_closed: groups.has_flag(70, CLOSED),
        };
        spline.flatten(self.tolerance, MAX_POINTS)
    }

    fn single_line_note(&self) -> Figure {
        let groups = &self.record.groups[..];
        let text = plain_text(&self.decoder.decode(groups.text(1)));
        let is_attribute = self.record.kind == b"ATTRIB";
        // Text that is not aligned at its lower left is placed by its second point.
        let is_aligned = groups.integer(72) != 0 || groups.integer(if is_attribute { 74 } else { 73 }) != 0;
        let position = groups.point(if is_aligned && groups.group(11).is_some() { 11 } else { 10 });
        if is_attribute && !text.contains('=') {
            return Figure::Note { position, text: format!("{}={text}", self.decoder.decode(groups.text(2))) };
        }
        Figure::Note { position, text }
    }
}

impl Vertex {
    /// Reads the groups of one vertex. The polyline's own widths apply where it has none.
    pub fn read(groups: &[Group], default_widths: [f64; 2]) -> Self {
        let own_widths = [40, 41].map(|code| groups.number_or(code, 0.0));
        let widths = if own_widths == [0.0; 2] { default_widths } else { own_widths };
        Self { position: groups.point(10), bulge: groups.number_or(42, 0.0), widths: widths.map(f64::abs) }
    }
}

/// Flattens a polyline. The first figure is its centre line, and any others are segments of differing width.
pub fn polyline(vertices: &[Vertex], is_closed: bool, tolerance: f64) -> Option<Vec<Figure>> {
    let segment_count = if is_closed { vertices.len() } else { vertices.len().saturating_sub(1) };
    let width = vertices.first().map_or(0.0, |first| first.widths[0]);
    let is_even = vertices[..segment_count].iter().all(|vertex| vertex.widths == [width; 2]);
    let mut points = Vec::from_iter(vertices.first().map(|first| first.position));
    let mut bands = Vec::new();
    for (index, vertex) in vertices[..segment_count].iter().enumerate() {
        let end = vertices[(index + 1) % vertices.len()].position;
        let segment = curves::bulged_segment(vertex.position, end, vertex.bulge, tolerance);
        if !is_even && vertex.widths != [0.0; 2] {
            bands.push(band(&segment, vertex.widths));
        }
        points.extend(&segment[1..]);
        if points.len() > MAX_POINTS {
            return None;
        }
    }
    bands.insert(0, Figure::Stroke { points, width: if is_even { width } else { 0.0 } });
    Some(bands)
}

/// Returns the area that a segment of evenly spaced points covers, as its width goes from one value to another.
fn band(points: &[DVec3], [start_width, end_width]: [f64; 2]) -> Figure {
    let last = points.len() - 1;
    let edge_point = |index: usize, side: f64| {
        let along = points[(index + 1).min(last)] - points[index.saturating_sub(1)];
        let width = start_width + (end_width - start_width) * index as f64 / last as f64;
        points[index] + DVec3::Z.cross(along).normalize_or_zero() * side * width
    };
    let left = (0..=last).map(|index| edge_point(index, 0.5));
    Figure::polygon(left.chain((0..=last).rev().map(|index| edge_point(index, -0.5))).collect())
}

/// Returns those of an entity's corners that it has, since a triangle may leave out its fourth.
fn corners(groups: &[Group], codes: [u16; 4]) -> Vec<DVec3> {
    codes.into_iter().filter(|&code| groups.group(code).is_some()).map(|code| groups.point(code)).collect()
}
