//! Turning a drawing's entities into polylines and notes in plan, with every block expanded where it is inserted.

use super::curves::{self, BulgeVertex};
use super::drawing::{Layer, Note, Polyline};
use super::error::DxfError;
use dxf::entities::{Entity, EntityType, Insert};
use glam::{DAffine2, DVec2, dvec2};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// Blocks may lie this deep inside one another. The limit also stops a block that inserts itself.
const MAX_BLOCK_DEPTH: usize = 16;
/// The limit on the expanded drawing's size. Each entity and each copy of a block counts as a point too, so that
/// arrays of empty blocks cannot take for ever.
const MAX_POINTS: usize = 2_000_000;
/// No real drawing has a coordinate this large, in any unit.
const MAX_COORDINATE: f64 = 1e12;
/// An entity on this layer inside a block takes the layer that the block is inserted on.
const DEFAULT_LAYER: &str = "0";

/// Flattens everything in model space, and returns it by layer name.
pub fn flatten_model_space(document: &dxf::Drawing) -> Result<BTreeMap<String, Layer>, DxfError> {
    let blocks = document.blocks().map(|block| (block.name.to_uppercase(), block)).collect();
    let mut flattener = Flattener { blocks, layers: BTreeMap::new(), point_count: 0 };
    let model_space = Placement { transform: DAffine2::IDENTITY, layer: DEFAULT_LAYER, depth: 0 };
    for entity in document.entities().filter(|entity| !entity.common.is_in_paper_space) {
        flattener.add_entity(entity, model_space)?;
    }
    Ok(flattener.layers)
}

/// Walks through entities and blocks, and collects what they draw.
struct Flattener<'a> {
    /// The block definitions by their names in upper case, since DXF names ignore case.
    blocks: BTreeMap<String, &'a dxf::Block>,
    layers: BTreeMap<String, Layer>,
    /// How much of [`MAX_POINTS`] has been used.
    point_count: usize,
}

/// Where an entity ends up, given the blocks that it lies in.
#[derive(Clone, Copy)]
struct Placement<'a> {
    /// The transform from the innermost block's coordinates to model space.
    transform: DAffine2,
    /// The layer that the entity goes onto, unless it names one other than [`DEFAULT_LAYER`].
    layer: &'a str,
    /// How many blocks the entity lies in.
    depth: usize,
}

impl Flattener<'_> {
    fn add_entity<'e>(&mut self, entity: &'e Entity, mut placement: Placement<'e>) -> Result<(), DxfError> {
        self.count_points(1)?;
        if !entity.common.is_visible {
            return Ok(());
        }
        if entity.common.layer != DEFAULT_LAYER {
            placement.layer = &entity.common.layer;
        }
        match &entity.specific {
            EntityType::Insert(insert) => self.expand_block(insert, placement)?,
            EntityType::MText(text) => {
                self.add_note(&text.insertion_point, text.extended_text.concat() + &text.text, placement);
            }
            EntityType::Text(text) => self.add_note(&text.location, text.value.clone(), placement),
            other => self.add_curve(other, placement)?,
        }
        Ok(())
    }

    fn add_note(&mut self, position: &dxf::Point, text: String, placement: Placement) {
        let position = placement.transform.transform_point2(in_plan(position));
        self.layers.entry(placement.layer.into()).or_default().notes.push(Note { position, text });
    }

    /// Adds the polyline that an entity draws. Entities of a type that [`flatten_curve`] does not know are skipped.
    fn add_curve(&mut self, entity: &EntityType, placement: Placement) -> Result<(), DxfError> {
        let Some((object_transform, mut points)) = flatten_curve(entity) else { return Ok(()) };
        self.count_points(points.len())?;
        let transform = placement.transform * object_transform;
        for point in &mut points {
            *point = transform.transform_point2(*point);
        }
        points.dedup();
        if !points.iter().all(|point| point.is_finite() && point.abs().max_element() < MAX_COORDINATE) {
            return Err(DxfError::InvalidCoordinate { layer: placement.layer.into() });
        }
        if points.len() > 1 {
            let polyline = Polyline { points, is_from_circle: matches!(entity, EntityType::Circle(_)) };
            self.layers.entry(placement.layer.into()).or_default().polylines.push(polyline);
        }
        Ok(())
    }

    /// Adds a block's entities once for each row and column of an `INSERT`. A block that is not defined is skipped.
    fn expand_block(&mut self, insert: &Insert, placement: Placement) -> Result<(), DxfError> {
        let Some(&block) = self.blocks.get(&insert.name.to_uppercase()) else { return Ok(()) };
        if placement.depth == MAX_BLOCK_DEPTH {
            return Err(DxfError::BlocksTooDeep { block: insert.name.clone(), max_depth: MAX_BLOCK_DEPTH });
        }
        // An array's spacing is rotated with the insert but not scaled, so its offset goes between these two.
        let position_and_rotation = placement.transform
            * object_to_world(&insert.extrusion_direction)
            * DAffine2::from_angle_translation(insert.rotation.to_radians(), in_plan(&insert.location));
        let scale_about_base = DAffine2::from_scale(dvec2(insert.x_scale_factor, insert.y_scale_factor))
            * DAffine2::from_translation(-in_plan(&block.base_point));
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.count_points(1)?;
                let offset = dvec2(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing);
                let transform = position_and_rotation * DAffine2::from_translation(offset) * scale_about_base;
                let inside = Placement { transform, layer: placement.layer, depth: placement.depth + 1 };
                for entity in &block.entities {
                    self.add_entity(entity, inside)?;
                }
            }
        }
        Ok(())
    }

    /// Adds to the drawing's size, and fails once that passes [`MAX_POINTS`].
    fn count_points(&mut self, count: usize) -> Result<(), DxfError> {
        self.point_count += count;
        if self.point_count > MAX_POINTS {
            return Err(DxfError::TooManyPoints { max_points: MAX_POINTS });
        }
        Ok(())
    }
}

/// Drops a point's height.
fn in_plan(point: &dxf::Point) -> DVec2 {
    dvec2(point.x, point.y)
}

/// Returns the transform out of an entity's object coordinate system, in plan. An entity whose normal points down has
/// its x axis mirrored.
fn object_to_world(normal: &dxf::Vector) -> DAffine2 {
    DAffine2::from_scale(dvec2(1.0_f64.copysign(normal.z), 1.0))
}

/// Returns the transform out of an entity's own coordinates, and its points in them, if it is a line or a curve.
fn flatten_curve(entity: &EntityType) -> Option<(DAffine2, Vec<DVec2>)> {
    let circular_arc = |centre: &dxf::Point, radius: f64, start_angle: f64, sweep: f64| {
        curves::arc(in_plan(centre), [DVec2::X * radius, DVec2::Y * radius], start_angle, sweep)
    };
    match entity {
        EntityType::Line(line) => Some((DAffine2::IDENTITY, vec![in_plan(&line.p1), in_plan(&line.p2)])),
        EntityType::LwPolyline(polyline) => {
            let vertices = polyline
                .vertices
                .iter()
                .map(|vertex| BulgeVertex { position: dvec2(vertex.x, vertex.y), bulge: vertex.bulge });
            let points = curves::bulged_polyline(vertices.collect(), polyline.is_closed());
            Some((object_to_world(&polyline.extrusion_direction), points))
        }
        EntityType::Polyline(polyline) if !polyline.is_polyface_mesh() && !polyline.is_3d_polygon_mesh() => {
            let vertices = polyline
                .vertices()
                .filter(|vertex| !vertex.is_spline_frame_control_point())
                .map(|vertex| BulgeVertex { position: in_plan(&vertex.location), bulge: vertex.bulge });
            let points = curves::bulged_polyline(vertices.collect(), polyline.is_closed());
            Some((object_to_world(&polyline.normal), points))
        }
        EntityType::Circle(circle) => {
            Some((object_to_world(&circle.normal), circular_arc(&circle.center, circle.radius, 0.0, TAU)))
        }
        EntityType::Arc(arc) => {
            let start_angle = arc.start_angle.to_radians();
            let sweep = curves::anticlockwise_sweep(start_angle, arc.end_angle.to_radians());
            Some((object_to_world(&arc.normal), circular_arc(&arc.center, arc.radius, start_angle, sweep)))
        }
        EntityType::Ellipse(ellipse) => {
            let major_axis = dvec2(ellipse.major_axis.x, ellipse.major_axis.y);
            let minor_axis = major_axis.perp() * ellipse.minor_axis_ratio.copysign(ellipse.normal.z);
            let sweep = curves::anticlockwise_sweep(ellipse.start_parameter, ellipse.end_parameter);
            let points =
                curves::arc(in_plan(&ellipse.center), [major_axis, minor_axis], ellipse.start_parameter, sweep);
            Some((DAffine2::IDENTITY, points))
        }
        EntityType::Spline(spline) => Some((DAffine2::IDENTITY, curves::spline(spline))),
        _ => None,
    }
}
